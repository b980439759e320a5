#include "app/output/cell.h"

#include "te/base/text.h"

#include <locale.h>
#include <stdlib.h>
#include <string.h>
#include <wchar.h>

const json_t *cell_value(const json_t *record, const struct column *column)
{
    const json_t *value = record;

    for (const char *key = column->key; value && *key;) {
        const size_t length = strcspn(key, ".");
        value = json_object_getn(value, key, length);
        key += length + (key[length] == '.');
    }
    const bool empty = json_is_null(value) || (json_is_array(value) && !json_array_size(value)) ||
                       (json_is_string(value) && !json_string_length(value));
    return empty ? NULL : value;
}

static struct phrase seconds_text(double seconds)
{
    const long long whole = seconds > 0 && seconds < 1e15 ? (long long)seconds : 0;

    if (whole < 10)
        return phrase("%.2gs", seconds < 0.05 ? 0 : (double)(int)(seconds * 10) / 10);
    if (whole < 60)
        return phrase("%llds", whole);
    if (whole < 3600)
        return phrase("%lldm%02llds", whole / 60, whole % 60);
    if (whole < 86400)
        return phrase("%lldh%02lldm", whole / 3600, whole / 60 % 60);
    return phrase("%lldd%02lldh", whole / 86400, whole / 3600 % 24);
}

/* In pieces, as a text may be longer than a phrase. A piece ends between two characters. */
void output_printable(FILE *stream, const char *text)
{
    for (size_t left = strlen(text); left > 0;) {
        size_t length = left < TEXT_SIZE ? left : TEXT_SIZE - 1;
        while (length > 1 && (text[length] & 0xc0) == 0x80)
            length--;
        fputs(printable((struct span){(const uint8_t *)text, length}).text, stream);
        text += length;
        left -= length;
    }
}

static void write_value(FILE *stream, const json_t *value, enum format format)
{
    if (json_is_array(value)) {
        for (size_t i = 0; i < json_array_size(value); i++) {
            fputs(i == 0 ? "" : format == FORMAT_PLAIN ? ", " : " ", stream);
            write_value(stream, json_array_get(value, i), format);
        }
    } else if (json_is_string(value)) {
        output_printable(stream, json_string_value(value));
    } else if (json_is_boolean(value)) {
        fputs(json_is_true(value) ? "yes" : "no", stream);
    } else if (json_is_number(value) && format == FORMAT_SECONDS) {
        fputs(seconds_text(json_number_value(value)).text, stream);
    } else if (json_is_integer(value) && format == FORMAT_RATE) {
        fputs(rate_text((uint64_t)json_integer_value(value)).text, stream);
    } else if (json_is_integer(value)) {
        fprintf(stream, "%" JSON_INTEGER_FORMAT, json_integer_value(value));
    } else if (json_is_real(value)) {
        fprintf(stream, "%.17g", json_real_value(value));
    } else {
        fputc('-', stream);
    }
}

char *cell_text(const json_t *value, enum format format)
{
    char *text = NULL;
    size_t length;
    FILE *stream = open_memstream(&text, &length);

    if (!stream)
        return NULL;
    write_value(stream, value, format);
    if (fclose(stream) == 0)
        return text;
    free(text);
    return NULL;
}

size_t cell_width(const char *text)
{
    /* Names are UTF-8 whatever the user's locale is. */
    static locale_t utf8;
    size_t width = 0;
    mbstate_t state = {0};

    if (!utf8)
        utf8 = newlocale(LC_CTYPE_MASK, "C.UTF-8", (locale_t)0);
    const locale_t before = uselocale(utf8);
    for (size_t left = strlen(text); left > 0;) {
        wchar_t character;
        size_t length = mbrtowc(&character, text, left, &state);
        const int columns = length <= left ? wcwidth(character) : (*text & 0xc0) != 0x80;
        length = length <= left ? length : 1;
        width += columns < 0 ? 1 : (size_t)columns;
        text += length;
        left -= length;
    }
    uselocale(before);
    return width;
}

const char *cell_colour(const char *text, enum format format)
{
    static const char *const colours[] = {"\033[32m", "\033[33m", "\033[31m"};
    enum { GOOD, PENDING, BAD };
    static const struct keyword states[] = {
        {"up", GOOD},
        {"tunnel-up", GOOD},
        {"link-up", GOOD},
        {"down", BAD},
        {"tunnel-down", BAD},
        {"link-down", BAD},
        {"lost", BAD},
        {"dormant", PENDING},
        {"degraded", PENDING},
        {"testing", PENDING},
        {"deleting", PENDING},
        {"unanswered", PENDING},
        {NULL, 0},
    };
    uint32_t state;

    return format == FORMAT_STATE && keyword_value(states, text, &state) ? colours[state] : NULL;
}
