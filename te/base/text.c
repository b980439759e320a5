#include "te/base/text.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* The length of the UTF-8 character at the start (RFC 3629), or 0 if it is invalid or cut short. */
static size_t decode_character(const uint8_t *bytes, size_t left, uint32_t *character)
{
    static const uint32_t smallest[] = {0, 0, 0x80, 0x800, 0x10000};
    const uint8_t lead = bytes[0];

    if (lead < 0x80) {
        *character = lead;
        return 1;
    }
    const size_t length = lead >= 0xf0 ? 4 : lead >= 0xe0 ? 3 : 2;
    if (lead < 0xc0 || lead > 0xf4 || length > left)
        return 0;
    uint32_t value = lead & (0xffU >> (length + 1));
    for (size_t i = 1; i < length; i++) {
        if ((bytes[i] & 0xc0) != 0x80)
            return 0;
        value = value << 6 | (bytes[i] & 0x3fU);
    }
    if (value < smallest[length] || value > 0x10ffff || (value >= 0xd800 && value <= 0xdfff))
        return 0;
    *character = value;
    return length;
}

/* C0, DEL and C1, and the characters that break a line or reverse its direction. */
static bool is_control(uint32_t character)
{
    return character < 0x20 || (character >= 0x7f && character <= 0x9f) ||
           (character >= 0x2028 && character <= 0x202e) ||
           (character >= 0x2066 && character <= 0x2069);
}

struct phrase phrase(const char *format, ...)
{
    struct phrase result;
    va_list arguments;

    va_start(arguments, format);
    const int wanted = vsnprintf(result.text, sizeof result.text, format, arguments);
    va_end(arguments);
    if (wanted >= TEXT_SIZE) {
        const uint8_t *bytes = (const uint8_t *)result.text;
        size_t last = TEXT_SIZE - 2;
        uint32_t character;
        while (last > 0 && (bytes[last] & 0xc0) == 0x80)
            last--;
        if (decode_character(bytes + last, TEXT_SIZE - 1 - last, &character) == 0)
            result.text[last] = '\0';
    }
    return result;
}

void phrase_add(struct phrase *whole, const char *separator, const char *text)
{
    *whole = phrase("%s%s%s", whole->text, *whole->text ? separator : "", text);
}

/* `text` has that much room, and may be the bytes themselves. */
static void copy_printable(char *text, size_t room, struct span bytes)
{
    size_t used = 0;

    for (size_t at = 0; at < bytes.length && bytes.data[at] != 0;) {
        if (bytes.data[at] >= ' ' && bytes.data[at] <= '~' && used + 1 < room) {
            text[used++] = (char)bytes.data[at++];
            continue;
        }
        uint32_t character = 0;
        const size_t length = decode_character(bytes.data + at, bytes.length - at, &character);
        const bool keep = length > 0 && !is_control(character);
        const size_t written = keep ? length : 1;
        if (used + written >= room)
            break;
        for (size_t i = 0; i < written; i++)
            text[used++] = (char)(keep ? bytes.data[at + i] : '?');
        at += length > 0 ? length : 1;
    }
    text[used] = '\0';
}

struct phrase printable(struct span bytes)
{
    struct phrase result;

    copy_printable(result.text, sizeof result.text, bytes);
    return result;
}

struct phrase printable_text(const char *text)
{
    return printable((struct span){(const uint8_t *)text, strlen(text)});
}

char *make_printable(char *text)
{
    const size_t length = strlen(text);

    copy_printable(text, length + 1, (struct span){(const uint8_t *)text, length});
    return text;
}

struct phrase rate_text(uint64_t bits_per_second)
{
    static const char *const units[] = {"", "k", "M", "G", "T"};
    double rate = (double)bits_per_second;
    size_t unit = 0;

    for (; rate >= 1000 && unit + 1 < COUNT_OF(units); unit++)
        rate /= 1000;
    return phrase("%.10g%s", rate, units[unit]);
}

const char *keyword_name(const struct keyword *table, uint32_t value)
{
    while (table->name && table->value != value)
        table++;
    return table->name;
}

bool keyword_value(const struct keyword *table, const char *name, uint32_t *value)
{
    while (table->name && strcasecmp(table->name, name) != 0)
        table++;
    if (table->name)
        *value = table->value;
    return table->name != NULL;
}

struct phrase hexadecimal_text(struct span bytes)
{
    struct phrase digits = {""};

    for (size_t i = 0; i < bytes.length && 2 * i + 2 < TEXT_SIZE; i++)
        snprintf(digits.text + 2 * i, sizeof "00", "%02x", bytes.data[i]);
    return digits;
}

bool hexadecimal_parse(const char *digits, uint8_t *bytes, size_t most, size_t *length)
{
    const size_t count = strspn(digits, "0123456789abcdefABCDEF");

    if (digits[count] != '\0' || count % 2 != 0 || count / 2 > most)
        return false;
    *length = count / 2;
    for (size_t i = 0; i < *length; i++)
        bytes[i] = (uint8_t)strtoul((const char[]){digits[2 * i], digits[2 * i + 1], 0}, NULL, 16);
    return true;
}
