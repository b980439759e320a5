#include "app/config/quantity.h"

#include "te/label/scanner.h"

#include <ctype.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <time.h>

#define HEX_DIGITS "0123456789abcdefABCDEF"

const struct keyword truth_names[] = {
    {"true", 1}, {"yes", 1}, {"on", 1}, {"false", 0}, {"no", 0}, {"off", 0}, {NULL, 0},
};

struct unit {
    const char *name;
    uint64_t factor;
};

void number_store(void *field, size_t size, uint64_t number)
{
    if (size == sizeof(uint8_t))
        *(uint8_t *)field = (uint8_t)number;
    else if (size == sizeof(uint16_t))
        *(uint16_t *)field = (uint16_t)number;
    else if (size == sizeof(uint32_t))
        *(uint32_t *)field = (uint32_t)number;
    else
        *(uint64_t *)field = number;
}

bool number_parse(const char *text, uint64_t *number)
{
    const bool hexadecimal = strncasecmp(text, "0x", 2) == 0;
    const char *digits = hexadecimal ? text + 2 : text;

    if (!*digits || digits[strspn(digits, hexadecimal ? HEX_DIGITS : "0123456789")])
        return false;
    errno = 0;
    *number = strtoull(digits, NULL, hexadecimal ? 16 : 10);
    return errno == 0;
}

/* A decimal number and a unit, which one of `endings` follows. The result must be whole. */
static bool quantity_parse(const char *text, const struct unit *units, const char *const *endings,
                           uint64_t *result)
{
    uint64_t digits = 0;
    uint64_t divisor = 1;
    bool fraction = false;

    if (!isdigit((unsigned char)*text))
        return false;
    for (; isdigit((unsigned char)*text) || (*text == '.' && !fraction); text++) {
        if (digits > UINT64_MAX / 100 || divisor > UINT64_MAX / 100)
            return false;
        digits = *text == '.' ? digits : 10 * digits + (uint64_t)(*text - '0');
        divisor *= fraction ? 10 : 1;
        fraction |= *text == '.';
    }
    text = skip_spaces(text);
    for (; units->name; units++) {
        const size_t length = strlen(units->name);
        for (size_t i = 0; strncasecmp(text, units->name, length) == 0 && endings[i]; i++) {
            if (strcasecmp(text + length, endings[i]) != 0)
                continue;
            const __uint128_t scaled = (__uint128_t)digits * units->factor;
            *result = (uint64_t)(scaled / divisor);
            return scaled % divisor == 0 && scaled / divisor <= INT64_MAX;
        }
    }
    return false;
}

bool rate_parse(const char *text, uint64_t *bits_per_second)
{
    static const struct unit units[] = {
        {"", 1}, {"k", 1000}, {"M", 1000000}, {"G", 1000000000}, {"T", 1000000000000}, {0},
    };
    static const char *const endings[] = {"", "bps", "b/s", "bit/s", "bits/s", "bit", NULL};

    return quantity_parse(text, units, endings, bits_per_second);
}

bool duration_parse(const char *text, usec *duration)
{
    static const struct unit units[] = {
        {"us", 1},
        {"ms", MILLISECOND},
        {"s", SECOND},
        {"sec", SECOND},
        {"m", 60 * SECOND},
        {"min", 60 * SECOND},
        {"h", 3600 * SECOND},
        {"d", 86400 * SECOND},
        {0},
    };
    static const char *const endings[] = {"", NULL};
    uint64_t microseconds = 0;

    if (strcmp(text, "0") != 0 && !quantity_parse(text, units, endings, &microseconds))
        return false;
    *duration = (usec)microseconds;
    return true;
}

bool frequency_parse(const char *text, uint64_t *megahertz)
{
    static const struct unit units[] = {{"M", 1}, {"G", 1000}, {"T", 1000000}, {0}};
    static const char *const endings[] = {"Hz", NULL};

    return quantity_parse(text, units, endings, megahertz);
}

bool percentage_parse(const char *text, uint64_t *percent)
{
    static const struct unit units[] = {{"%", 1}, {0}};
    static const char *const endings[] = {"", NULL};

    return quantity_parse(strcmp(text, "0") == 0 ? "0%" : text, units, endings, percent) &&
           *percent <= 100;
}

bool utc_time_parse(const char *text, usec *time)
{
    struct tm fields = {0};
    const char *rest = strptime(text, "%Y-%m-%d", &fields);

    if (!rest || !*rest || !strchr("Tt ", *rest))
        return false;
    rest = strptime(rest + 1, "%H:%M:%S", &fields);
    if (!rest || strcasecmp(rest, "Z") != 0)
        return false;
    /* timegm moves a day that does not exist into the next month. */
    const int day = fields.tm_mday;
    *time = timegm(&fields) * SECOND;
    return *time >= 0 && fields.tm_mday == day;
}

bool raw_label_parse(const char *text, struct label *label)
{
    if (strncasecmp(text, "0x", 2) != 0)
        return false;
    const char *digits = text + 2;
    const size_t count = strspn(digits, HEX_DIGITS);
    if (count == 0 || digits[count] || count / 2 > LABEL_MAX_SIZE || (count > 8 && count % 8 != 0))
        return false;
    *label = (struct label){.type = LABEL_GENERALIZED};
    for (size_t at = 0; at < count; at += 8) {
        char word[9] = {0};
        memcpy(word, digits + at, count < 8 ? count : 8);
        const struct label part =
            label_from_word(LABEL_GENERALIZED, (uint32_t)strtoul(word, NULL, 16));
        memcpy(label->bytes + label->length, part.bytes, part.length);
        label->length += part.length;
    }
    return true;
}
