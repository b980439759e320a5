#include "sim/probe/language/words.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdlib.h>

#define BLANKS " \t\r"

char *take_word(char **text)
{
    char *word = *text + strspn(*text, BLANKS);
    char *end = word + strcspn(word, BLANKS);

    *text = end + strspn(end, BLANKS);
    *end = '\0';
    return word;
}

const char *after_prefix(const char *text, const char *prefix)
{
    return strncmp(text, prefix, strlen(prefix)) == 0 ? text + strlen(prefix) : NULL;
}

static double take_unit(const char **text)
{
    static const struct {
        const char *name;
        double factor;
    } units[] = {{"ms", 1}, {"s", 1e3}, {"k", 1e3}, {"M", 1e6}, {"G", 1e9}, {"T", 1e12}};

    for (size_t i = 0; i < COUNT_OF(units); i++) {
        const char *rest = after_prefix(*text, units[i].name);
        if (rest) {
            *text = rest;
            return units[i].factor;
        }
    }
    return 1;
}

bool amount_parse(const char *text, uint64_t most, uint64_t *amount, struct phrase *why)
{
    double sum = 0;
    double product = 1;

    for (const char *rest = text; isdigit((unsigned char)*rest); rest++) {
        char *end;
        product *= strtod(rest, &end);
        rest = end;
        product *= take_unit(&rest);
        if (*rest == '*')
            continue;
        sum += product;
        product = 1;
        if (*rest == '+')
            continue;
        if (*rest || !(sum <= (double)most))
            break;
        *amount = (uint64_t)sum;
        return true;
    }
    *why = phrase("\"%s\" is not a number from 0 to %" PRIu64, text, most);
    return false;
}

bool ipv4_parse(const char *text, struct address *address, struct phrase *why)
{
    if (address_parse(text, address) && address->family == ADDRESS_IPV4)
        return true;
    *why = phrase("\"%s\" is not an IPv4 address", text);
    return false;
}

bool write_hexadecimal(struct writer *writer, const char *text, struct phrase *why)
{
    const char *digits = after_prefix(text, "0x");
    uint8_t bytes[LINE_MAX_SIZE / 2];
    size_t length = 0;

    if (!digits || (*digits && !hexadecimal_parse(digits, bytes, sizeof bytes, &length)) ||
        length % 4 != 0) {
        *why = phrase("\"%.40s\" is not 0x and whole words of 8 hexadecimal digits", text);
        return false;
    }
    write_span(writer, (struct span){bytes, length});
    return true;
}
