#include "te/label/rules.h"

const struct label_rules *label_rules_of(enum label_kind kind)
{
    static const struct label_rules no_rules = {.unit = "label", .type = LABEL_GENERALIZED};
    static const struct label_rules *const rules[] = {
        [LABELS_NONE] = &no_rules,
        [LABELS_PACKET] = &packet_rules,
        [LABELS_DWDM] = &dwdm_rules,
        [LABELS_CWDM] = &cwdm_rules,
        [LABELS_FLEXI_GRID] = &flexi_grid_rules,
        [LABELS_WAVEBAND] = &waveband_rules,
        [LABELS_PORT] = &port_rules,
        [LABELS_SONET] = &sonet_rules,
        [LABELS_FREEFORM] = &freeform_rules,
    };

    return (size_t)kind < COUNT_OF(rules) ? rules[kind] : &no_rules;
}

bool label_space_check(const struct label_space *space, struct phrase *why)
{
    const struct label_rules *rules = label_rules_of(space->kind);

    if (space->kind == LABELS_NONE)
        return true;
    if (space->count == 0 || space->count > rules->most) {
        *why = phrase("the number of %ss must be from 1 to %u, not %u", rules->unit, rules->most,
                      space->count);
        return false;
    }
    return !rules->check || rules->check(space, why);
}

enum traffic_verdict label_space_carries(const struct label_space *space,
                                         const struct traffic *traffic)
{
    const struct label_rules *rules = label_rules_of(space->kind);

    if (traffic_is_malformed(traffic))
        return TRAFFIC_MALFORMED;
    if (!rules->locate)
        return TRAFFIC_UNSUPPORTED;
    const bool fits =
        rules->carries ? rules->carries(space, traffic) : traffic->kind == TRAFFIC_TOKEN_BUCKET;
    return fits ? TRAFFIC_FITS : TRAFFIC_UNSUPPORTED;
}

size_t place_cells(const struct label_space *space, int64_t start, uint32_t length,
                   struct place *place)
{
    if (start < 0 || start + length > space->count)
        return 0;
    *place = (struct place){.held = {(uint32_t)start, length}};
    return 1;
}

static bool runs_meet(struct run a, struct run b)
{
    return a.length > 0 && a.start < b.start + b.length && b.start < a.start + a.length;
}

bool place_conflicts(const struct place *place, const struct place *others, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        if (runs_meet(place->held, others[i].held))
            return true;
        for (size_t rival = 0; rival < COUNT_OF(place->rivals); rival++)
            if (runs_meet(place->rivals[rival], others[i].held))
                return true;
    }
    return false;
}

size_t label_locate(const struct label_space *space, const struct traffic *traffic,
                    const struct label *label, struct place *places)
{
    const struct label_rules *rules = label_rules_of(space->kind);

    if (!rules->locate || label_word_count(label) == 0 ||
        (traffic && label_space_carries(space, traffic) != TRAFFIC_FITS))
        return 0;
    return rules->locate(space, traffic, label, places);
}

bool label_space_contains(const struct label_space *space, const struct traffic *traffic,
                          const struct label *label)
{
    struct place places[LABEL_MAX_WORDS];

    return label_locate(space, traffic, label, places) > 0;
}

bool labels_overlap(const struct label_space *space, const struct label *a,
                    const struct traffic *a_traffic, const struct label *b,
                    const struct traffic *b_traffic)
{
    struct place a_places[LABEL_MAX_WORDS];
    struct place b_places[LABEL_MAX_WORDS];
    const size_t a_count = label_locate(space, a_traffic, a, a_places);
    const size_t b_count = label_locate(space, b_traffic, b, b_places);

    for (size_t i = 0; i < a_count; i++)
        if (place_conflicts(&a_places[i], b_places, b_count))
            return true;
    return false;
}

bool label_translate(const struct label_space *from, const struct label *label,
                     const struct label_space *to, struct label *translated)
{
    const struct label_rules *rules = label_rules_of(from->kind);
    struct label result = *label;

    if (!label_space_contains(from, NULL, label))
        return false;
    const bool named =
        rules->translate ? rules->translate(from, to, &result) : from->kind == to->kind;
    if (!named || (to != from && !label_space_contains(to, NULL, &result)))
        return false;
    *translated = result;
    return true;
}

bool labels_alike(const struct label_space *space, const struct label *a, const struct label *b)
{
    struct label plain_a;
    struct label plain_b;

    return label_equal(a, b) ||
           (label_translate(space, a, space, &plain_a) &&
            label_translate(space, b, space, &plain_b) && label_equal(&plain_a, &plain_b));
}

static bool is_bound(const struct label *bound)
{
    for (size_t i = 0; i < label_word_count(bound); i++)
        if (label_word_at(bound, i) != 0)
            return true;
    return false;
}

/* False too if either is not of the kind. */
static bool in_order(const struct label_rules *rules, const struct label *a, const struct label *b)
{
    int64_t a_rank;
    int64_t b_rank;

    if (!rules->rank)
        return label_compare(a, b) <= 0;
    return rules->rank(a, &a_rank) && rules->rank(b, &b_rank) && a_rank <= b_rank;
}

bool label_in_range(enum label_kind kind, const struct label *label, const struct label *low,
                    const struct label *high)
{
    const struct label_rules *rules = label_rules_of(kind);

    return label_word_count(label) > 0 && (!is_bound(low) || in_order(rules, low, label)) &&
           (!is_bound(high) || in_order(rules, label, high));
}

bool label_space_equal(const struct label_space *a, const struct label_space *b)
{
    if (a->kind != b->kind || a->first != b->first || a->count != b->count ||
        a->spacing_mhz != b->spacing_mhz || a->band_size != b->band_size)
        return false;
    for (size_t i = 0; a->kind == LABELS_FREEFORM && i < a->count; i++)
        if (!label_equal(&a->listed[i], &b->listed[i]))
            return false;
    return true;
}
