/*
 * SONET/SDH time slots (RFC 4606 section 3).
 *
 * The cells of an AUG-1 are the leaves of its multiplex tree, with the alternatives side by side:
 *
 *   2 branches   three AU-3s (U), or a VC-4 of three TUG-3s (K)
 *   3 thirds     U or K
 *   7 groups     L
 *   9 cells      M: two VT3s, three VC-12s or four VC-11s
 *
 * A signal holds every leaf below it, so it meets whatever contains it or lies within it. Its
 * rivals are the alternatives that it rules out: the other branch, and other sizes in its group.
 */
#include "te/label/rules.h"
#include "te/label/scanner.h"

enum {
    GROUP_CELLS = 9,
    GROUPS = 7,
    THIRDS = 3,
    THIRD_CELLS = GROUPS * GROUP_CELLS,
    BRANCH_CELLS = THIRDS * THIRD_CELLS,
    AUG_CELLS = 2 * BRANCH_CELLS,
};

struct slot {
    uint32_t s, u, k, l, m;
};

/* How an elementary signal sits in the tree. */
struct container {
    uint32_t cells;
    uint32_t per_aug;
    struct run in_group; /* for one smaller than a group, its values of M - 1 */
    bool au3_only;
};

static const struct container containers[] = {
    [SIGNAL_VC11] = {1, 84, {5, 4}, false},
    [SIGNAL_VC12] = {1, 63, {2, 3}, false},
    [SIGNAL_VT3] = {1, 42, {0, 2}, true}, /* SONET only, which has no TUG-3 */
    [SIGNAL_VC2] = {GROUP_CELLS, 21, {0, 0}, false},
    [SIGNAL_VC3] = {THIRD_CELLS, 3, {0, 0}, false},
    [SIGNAL_VC4] = {AUG_CELLS, 1, {0, 0}, false},
    [SIGNAL_VC3_VIA_AU3] = {THIRD_CELLS, 3, {0, 0}, true},
};

static struct slot slot_of_word(uint32_t word)
{
    return (struct slot){word >> 16, word >> 12 & 15, word >> 8 & 15, word >> 4 & 15, word & 15};
}

static uint32_t word_of_slot(struct slot slot)
{
    return slot.s << 16 | slot.u << 12 | slot.k << 8 | slot.l << 4 | slot.m;
}

static bool slot_is_possible(struct slot slot)
{
    return slot.s <= UINT16_MAX && slot.u <= THIRDS && slot.k <= THIRDS && slot.l <= GROUPS &&
           slot.m <= GROUP_CELLS;
}

/* A contiguous concatenation is one large container. */
static struct container container_of(const struct traffic *traffic)
{
    struct container container = containers[traffic->sonet.signal_type];

    container.cells *= sonet_contiguous_count(&traffic->sonet);
    return container;
}

static size_t sonet_components(const struct traffic *traffic)
{
    return sonet_component_count(&traffic->sonet);
}

/* Only VC-4s are concatenated contiguously, 4, 16, 64 or 256 of them. */
static bool is_standard_concatenation(const struct sonet_traffic *sonet)
{
    const uint32_t count = sonet_contiguous_count(sonet);

    if (sonet->contiguous_flags != 0 && !(sonet->contiguous_flags & SONET_STANDARD_CONCATENATION))
        return false;
    return count == 1 || (sonet->signal_type == SIGNAL_VC4 && sonet->virtual_count == 0 &&
                          (count == 4 || count == 16 || count == 64 || count == 256));
}

static bool sonet_carries(const struct label_space *space, const struct traffic *traffic)
{
    const struct sonet_traffic *sonet = &traffic->sonet;

    if (traffic->kind != TRAFFIC_SONET || sonet->signal_type >= COUNT_OF(containers) ||
        (sonet->transparency & SONET_TRANSPARENCY_FLAGS) || !is_standard_concatenation(sonet))
        return false;
    const size_t components = sonet_components(traffic);
    return components <= LABEL_MAX_WORDS &&
           components * sonet_contiguous_count(sonet) <=
               (size_t)space->count * containers[sonet->signal_type].per_aug;
}

/* False if the container cannot start at that cell. */
static bool place_container(const struct label_space *space, const struct container *container,
                            uint32_t cell, struct place *place)
{
    const uint32_t in_aug = cell % AUG_CELLS;
    const uint32_t in_group = cell % GROUP_CELLS;
    const bool in_tug3 = in_aug >= BRANCH_CELLS;
    const struct run own = container->in_group;
    const uint32_t own_end = own.start + own.length;

    if (cell % container->cells != 0 || cell + container->cells > space->count * AUG_CELLS ||
        (in_tug3 && container->au3_only))
        return false;
    *place = (struct place){.held = {cell, container->cells}};
    if (container->cells < AUG_CELLS)
        place->rivals[0] = (struct run){cell - in_aug + (in_tug3 ? 0 : BRANCH_CELLS), BRANCH_CELLS};
    if (own.length == 0)
        return true;
    place->rivals[1] = (struct run){cell - in_group, own.start};
    place->rivals[2] = (struct run){cell - in_group + own_end, GROUP_CELLS - own_end};
    return in_group >= own.start && in_group < own_end;
}

/* Adds the cells before the branch `number` of `count`. False if there is no such branch. */
static bool descend(uint32_t *cell, uint32_t number, uint32_t count, uint32_t cells_each)
{
    *cell += (number - 1) * cells_each;
    return number >= 1 && number <= count;
}

/* Fields below the container's level are ignored on receipt, and so is K beside U. */
static bool cell_of_slot(const struct label_space *space, uint32_t size, struct slot slot,
                         uint32_t *cell)
{
    *cell = size < AUG_CELLS && slot.u == 0 ? BRANCH_CELLS : 0;
    return descend(cell, slot.s, space->count, AUG_CELLS) &&
           (size > THIRD_CELLS || descend(cell, slot.u ? slot.u : slot.k, THIRDS, THIRD_CELLS)) &&
           (size > GROUP_CELLS || descend(cell, slot.l, GROUPS, GROUP_CELLS)) &&
           (size > 1 || descend(cell, slot.m, GROUP_CELLS, 1));
}

static struct slot slot_of_cell(uint32_t size, uint32_t cell)
{
    const uint32_t third = size > THIRD_CELLS ? 0 : cell % BRANCH_CELLS / THIRD_CELLS + 1;
    const bool in_tug3 = cell % AUG_CELLS >= BRANCH_CELLS;

    return (struct slot){
        .s = cell / AUG_CELLS + 1,
        .u = in_tug3 ? 0 : third,
        .k = in_tug3 ? third : 0,
        .l = size > GROUP_CELLS ? 0 : cell % THIRD_CELLS / GROUP_CELLS + 1,
        .m = size > 1 ? 0 : cell % GROUP_CELLS + 1,
    };
}

/* Without the traffic, S is the only field known to be significant. */
static size_t sonet_locate(const struct label_space *space, const struct traffic *traffic,
                           const struct label *label, struct place *places)
{
    const struct container container = traffic ? container_of(traffic) : containers[SIGNAL_VC4];
    const size_t count = label_word_count(label);

    if (traffic && count != sonet_components(traffic))
        return 0;
    for (size_t i = 0; i < count; i++) {
        uint32_t cell;
        if (!cell_of_slot(space, container.cells, slot_of_word(label_word_at(label, i)), &cell) ||
            !place_container(space, &container, cell, &places[i]) ||
            (traffic && place_conflicts(&places[i], places, i)))
            return 0;
    }
    return count;
}

static bool sonet_next(const struct label_space *space, const struct traffic *traffic,
                       uint32_t cell, struct label *label, struct place *place)
{
    const struct container container = container_of(traffic);
    const uint32_t size = container.cells;

    for (cell = (cell + size - 1) / size * size; cell < space->count * AUG_CELLS; cell += size) {
        if (place_container(space, &container, cell, place)) {
            *label = label_from_word(LABEL_GENERALIZED, word_of_slot(slot_of_cell(size, cell)));
            return true;
        }
    }
    return false;
}

static bool sonet_rank(const struct label *label, int64_t *rank)
{
    *rank = label_word(label);
    return true;
}

static bool sonet_print(const struct label *label, struct phrase *text)
{
    struct phrase list = {"SUKLM"};

    for (size_t i = 0; i < label_word_count(label); i++) {
        const struct slot slot = slot_of_word(label_word_at(label, i));
        if (!slot_is_possible(slot))
            return false;
        list = phrase("%s%c%u.%u.%u.%u.%u", list.text, i == 0 ? ' ' : '+', slot.s, slot.u, slot.k,
                      slot.l, slot.m);
    }
    *text = list;
    return true;
}

static bool scan_slot(const char **text, struct slot *slot)
{
    uint32_t *const lower[] = {&slot->u, &slot->k, &slot->l, &slot->m};

    if (!scan_number(text, &slot->s))
        return false;
    for (size_t i = 0; i < COUNT_OF(lower); i++)
        if (!scan_word(text, ".") || !scan_number(text, lower[i]))
            return false;
    return true;
}

static bool sonet_parse(const struct label_space *space, const struct traffic *traffic,
                        const char *text, struct label *label, struct phrase *why)
{
    struct slot slot;

    (void)space;
    (void)traffic;
    scan_word(&text, "SUKLM");
    do {
        if (!scan_slot(&text, &slot))
            return false;
        if (!slot_is_possible(slot) || label_word_count(label) == LABEL_MAX_WORDS) {
            *why = phrase("a label lists up to %d time slots, with U and K up to %d, L up to %d "
                          "and M up to %d",
                          LABEL_MAX_WORDS, THIRDS, GROUPS, GROUP_CELLS);
            return false;
        }
        label_append(label, word_of_slot(slot));
    } while (scan_word(&text, "+"));
    return scan_end(text);
}

static struct phrase sonet_describe(const struct label_space *space)
{
    return phrase("(STM-%u, STS-%u)", space->count, THIRDS * space->count);
}

const struct label_rules sonet_rules = {
    .unit = "AUG-1",
    .most = LABEL_SPACE_MAX,
    .cells_each = AUG_CELLS,
    .type = LABEL_GENERALIZED,
    .carries = sonet_carries,
    .components = sonet_components,
    .locate = sonet_locate,
    .next = sonet_next,
    .rank = sonet_rank,
    .print = sonet_print,
    .parse = sonet_parse,
    .example = "SUKLM 1.0.0.0.0",
    .describe = sonet_describe,
};
