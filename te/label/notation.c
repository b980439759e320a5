/* Labels and spaces as people read and type them: what is the same for every kind. */
#include "te/label/rules.h"
#include "te/label/scanner.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { WORD_DIGITS = 8, QUOTED_MAX = 60 };

/* Cut short, so that the rest of a reason always fits. */
static struct phrase quoted(const char *text)
{
    const size_t length = strnlen(text, QUOTED_MAX);

    return phrase("\"%s%s\"", printable((struct span){(const uint8_t *)text, length}).text,
                  text[length] ? "..." : "");
}

struct phrase label_text(enum label_kind kind, const struct label *label)
{
    const struct label_rules *rules = label_rules_of(kind);
    struct phrase result = {"0x"};

    if (label_word_count(label) == 0)
        return phrase("none");
    if (rules->print && rules->print(label, &result))
        return result;
    for (size_t i = 0; i < label_word_count(label); i++)
        snprintf(result.text + 2 + i * WORD_DIGITS, WORD_DIGITS + 1, "%08x",
                 label_word_at(label, i));
    return result;
}

/* Up to eight digits are a number. More must make whole words, as nothing says where to pad. */
static bool parse_hexadecimal(const char *digits, struct label *label)
{
    const size_t count = strspn(digits, "0123456789abcdefABCDEF");

    if (count == 0 || !scan_end(digits + count) || count / 2 > LABEL_MAX_SIZE ||
        (count > WORD_DIGITS && count % WORD_DIGITS != 0))
        return false;
    for (size_t at = 0; at < count; at += WORD_DIGITS) {
        char word[WORD_DIGITS + 1] = "";
        memcpy(word, digits + at, count < WORD_DIGITS ? count : WORD_DIGITS);
        label_append(label, (uint32_t)strtoul(word, NULL, 16));
    }
    return true;
}

static bool parse_readable(const struct label_space *space, const struct traffic *traffic,
                           const char *text, struct label *label, struct phrase *why)
{
    const struct label_rules *rules = label_rules_of(space->kind);

    *why = phrase("%s is not a label here: write one like %s", quoted(text).text,
                  rules->example ? rules->example : "0x0000002a");
    if (!rules->parse || !rules->parse(space, traffic, text, label, why))
        return false;
    if (label_space_contains(space, traffic, label))
        return true;
    if (traffic && label_space_contains(space, NULL, label))
        *why = phrase("%s cannot carry %s: choose another label, or change the traffic",
                      quoted(text).text, traffic_text(traffic).text);
    else
        *why = phrase("%s is not on the link, which has %s", quoted(text).text,
                      label_space_text(space).text);
    return false;
}

bool label_parse(const struct label_space *space, const struct traffic *traffic, const char *text,
                 struct label *label, struct phrase *why)
{
    struct label result = {.type = (uint8_t)label_rules_of(space->kind)->type};
    struct phrase reason;
    const char *at = text;
    uint32_t word;

    if (scan_word(&at, "0x")) {
        if (!parse_hexadecimal(at, &result)) {
            *why = phrase("%s is not a raw label: after 0x, write up to 8 hexadecimal digits, or "
                          "8 for each of up to %d words",
                          quoted(text).text, LABEL_MAX_WORDS);
            return false;
        }
    } else if (scan_number(&at, &word) && scan_end(at)) {
        label_append(&result, word);
    } else if (!parse_readable(space, traffic, text, &result, &reason)) {
        *why = reason;
        return false;
    }
    *label = result;
    return true;
}

struct phrase label_space_text(const struct label_space *space)
{
    const struct label_rules *rules = label_rules_of(space->kind);

    if (space->kind == LABELS_NONE)
        return phrase("no labels");
    const struct phrase amount =
        phrase("%u %s%s", space->count, rules->unit, space->count == 1 ? "" : "s");
    return rules->describe ? phrase("%s %s", amount.text, rules->describe(space).text) : amount;
}

bool label_space_parse_first(struct label_space *space, const char *text, struct phrase *why)
{
    const struct label_rules *rules = label_rules_of(space->kind);
    int64_t first;

    if (!rules->parse_first) {
        *why = phrase("%ss have no first one to choose: leave it out", rules->unit);
        return false;
    }
    struct phrase reason = phrase("%s cannot be the first %s: write one like %s", quoted(text).text,
                                  rules->unit, rules->first_example);
    if (!rules->parse_first(space, &text, &first, &reason) || !scan_end(text)) {
        *why = reason;
        return false;
    }
    space->first = first;
    return true;
}
