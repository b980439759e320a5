/* Labels with no structure: packet labels, port numbers, and listed bytes (RFC 3471 3.2.1). */
#include "te/label/rules.h"
#include "te/label/scanner.h"

#include <inttypes.h>

static bool check_numbers(const struct label_space *space, int64_t lowest, int64_t highest,
                          struct phrase *why)
{
    if (space->first >= lowest && space->first <= highest - space->count + 1)
        return true;
    *why = phrase("%s must lie between %" PRId64 " and %" PRId64, label_space_text(space).text,
                  lowest, highest);
    return false;
}

static bool packet_check(const struct label_space *space, struct phrase *why)
{
    return check_numbers(space, LABEL_FIRST_UNRESERVED, LABEL_LAST_PACKET, why);
}

static bool port_check(const struct label_space *space, struct phrase *why)
{
    return check_numbers(space, 0, UINT32_MAX, why);
}

static bool number_rank(const struct label *label, int64_t *rank)
{
    *rank = label_word(label);
    return label_word_count(label) == 1;
}

static size_t number_locate(const struct label_space *space, const struct traffic *traffic,
                            const struct label *label, struct place *places)
{
    int64_t number;

    (void)traffic;
    return number_rank(label, &number) ? place_cells(space, number - space->first, 1, places) : 0;
}

static bool number_next(const struct label_space *space, const struct traffic *traffic,
                        uint32_t cell, struct label *label, struct place *place)
{
    (void)traffic;
    *label = label_from_word(label_rules_of(space->kind)->type, (uint32_t)(space->first + cell));
    return place_cells(space, cell, 1, place);
}

static struct phrase number_describe(const struct label_space *space)
{
    return phrase("from %" PRId64, space->first);
}

static bool number_parse_first(const struct label_space *space, const char **text, int64_t *first,
                               struct phrase *why)
{
    uint32_t number;

    (void)why;
    scan_word(text, label_rules_of(space->kind)->unit);
    if (!scan_number(text, &number))
        return false;
    *first = number;
    return true;
}

static bool packet_print(const struct label *label, struct phrase *text)
{
    if (label_word_count(label) != 1 || label_word(label) > LABEL_LAST_PACKET)
        return false;
    *text = phrase("%u", label_word(label));
    return true;
}

static bool port_print(const struct label *label, struct phrase *text)
{
    if (label_word_count(label) != 1)
        return false;
    *text = phrase("port %u", label_word(label));
    return true;
}

static bool port_parse(const struct label_space *space, const struct traffic *traffic,
                       const char *text, struct label *label, struct phrase *why)
{
    int64_t number;

    (void)traffic;
    if (!number_parse_first(space, &text, &number, why) || !scan_end(text))
        return false;
    *label = label_from_word(LABEL_GENERALIZED, (uint32_t)number);
    return true;
}

/* The space's count if it does not list the label. */
static uint32_t listed_position(const struct label_space *space, const struct label *label)
{
    uint32_t position = 0;

    while (position < space->count && !label_equal(&space->listed[position], label))
        position++;
    return position;
}

static bool freeform_check(const struct label_space *space, struct phrase *why)
{
    for (uint32_t i = 0; i < space->count; i++) {
        if (!space->listed || label_word_count(&space->listed[i]) == 0) {
            *why = phrase("label %u of the list must have 4 to %d bytes, in whole words", i + 1,
                          LABEL_MAX_SIZE);
            return false;
        }
        if (listed_position(space, &space->listed[i]) != i) {
            *why = phrase("%s is listed twice: remove one",
                          label_text(LABELS_FREEFORM, &space->listed[i]).text);
            return false;
        }
    }
    return true;
}

static size_t freeform_locate(const struct label_space *space, const struct traffic *traffic,
                              const struct label *label, struct place *places)
{
    (void)traffic;
    return place_cells(space, listed_position(space, label), 1, places);
}

static bool freeform_next(const struct label_space *space, const struct traffic *traffic,
                          uint32_t cell, struct label *label, struct place *place)
{
    (void)traffic;
    *label = space->listed[cell];
    label->type = LABEL_GENERALIZED;
    return place_cells(space, cell, 1, place);
}

const struct label_rules packet_rules = {
    .unit = "label",
    .most = LABEL_LAST_PACKET + 1 - LABEL_FIRST_UNRESERVED,
    .cells_each = 1,
    .type = LABEL_MPLS,
    .check = packet_check,
    .locate = number_locate,
    .next = number_next,
    .rank = number_rank,
    .print = packet_print,
    .example = "1000",
    .describe = number_describe,
    .parse_first = number_parse_first,
    .first_example = "16",
};

const struct label_rules port_rules = {
    .unit = "port",
    .most = LABEL_SPACE_MAX,
    .cells_each = 1,
    .type = LABEL_GENERALIZED,
    .check = port_check,
    .locate = number_locate,
    .next = number_next,
    .rank = number_rank,
    .print = port_print,
    .parse = port_parse,
    .example = "port 7",
    .describe = number_describe,
    .parse_first = number_parse_first,
    .first_example = "1",
};

const struct label_rules freeform_rules = {
    .unit = "listed label",
    .most = LABEL_SPACE_MAX,
    .cells_each = 1,
    .type = LABEL_GENERALIZED,
    .check = freeform_check,
    .locate = freeform_locate,
    .next = freeform_next,
};
