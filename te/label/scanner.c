#include "te/label/scanner.h"

#include <math.h>
#include <string.h>
#include <strings.h>

const char *skip_spaces(const char *text)
{
    static const char *const spaces[] = {" ", "\t", "\u00a0", "\u2009", "\u202f", "\u3000"};

    for (size_t i = 0; i < COUNT_OF(spaces);)
        if (strncmp(text, spaces[i], strlen(spaces[i])) == 0) {
            text += strlen(spaces[i]);
            i = 0;
        } else {
            i++;
        }
    return text;
}

static bool is_digit(char character)
{
    return character >= '0' && character <= '9';
}

bool scan_word(const char **text, const char *word)
{
    const char *at = skip_spaces(*text);
    const size_t length = strlen(word);

    if (strncasecmp(at, word, length) != 0)
        return false;
    *text = at + length;
    return true;
}

bool scan_number(const char **text, uint32_t *number)
{
    const char *at = skip_spaces(*text);
    uint64_t value = 0;

    if (!is_digit(*at))
        return false;
    for (; is_digit(*at); at++) {
        value = 10 * value + (uint64_t)(*at - '0');
        if (value > UINT32_MAX)
            return false;
    }
    *number = (uint32_t)value;
    *text = at;
    return true;
}

bool scan_quantity(const char **text, const char *unit, struct decimal *quantity)
{
    const char *at = *text;
    uint32_t whole;

    if (!scan_number(&at, &whole))
        return false;
    double digits = whole;
    double scale = 1;
    if (at[0] == '.' && is_digit(at[1])) {
        for (at++; is_digit(*at) && scale < 1e9; at++) {
            digits = 10 * digits + (*at - '0');
            scale *= 10;
        }
    }
    if (!scan_word(&at, unit))
        return false;
    *quantity = (struct decimal){digits / scale, 1 / scale};
    *text = at;
    return true;
}

bool scan_frequency(const char **text, int64_t *mhz)
{
    const char *at = *text;
    struct decimal quantity;
    double typed;

    if (scan_quantity(&at, "THz", &quantity))
        typed = quantity.value * 1e6;
    else if (scan_quantity(&at, "GHz", &quantity))
        typed = quantity.value * 1e3;
    else
        return false;
    if (fabs(typed - round(typed)) > 1e-4)
        return false;
    *mhz = llround(typed);
    *text = at;
    return true;
}

bool scan_end(const char *text)
{
    return *skip_spaces(text) == '\0';
}
