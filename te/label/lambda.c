/* One wavelength: a fixed-grid channel (RFC 6205), or a flexi-grid slot (RFC 7699). */
#include "te/label/grid.h"
#include "te/label/rules.h"
#include "te/label/scanner.h"

static struct label channel_label(const struct grid *grid, int64_t n)
{
    return label_from_word(LABEL_GENERALIZED, grid_word(grid, n));
}

static bool channel_read(enum grid_family family, const struct label *label, int64_t *position)
{
    return label_word_count(label) == 1 && grid_read(family, label_word(label), position);
}

static bool channel_check(const struct label_space *space, struct phrase *why)
{
    return grid_check(space, space->count - 1, why);
}

static size_t channel_locate(const struct label_space *space, const struct traffic *traffic,
                             const struct label *label, struct place *places)
{
    const struct grid *grid = grid_of(space);
    int64_t n;

    (void)traffic;
    if (!grid || label_word_count(label) != 1 || !grid_read_point(grid, label_word(label), &n))
        return 0;
    return place_cells(space, n - space->first, 1, places);
}

static bool channel_next(const struct label_space *space, const struct traffic *traffic,
                         uint32_t cell, struct label *label, struct place *place)
{
    (void)traffic;
    *label = channel_label(grid_of(space), space->first + cell);
    return place_cells(space, cell, 1, place);
}

static bool channel_print(enum grid_family family, const struct label *label, struct phrase *text)
{
    int64_t position;

    if (!channel_read(family, label, &position))
        return false;
    *text = grid_position_text(family, position);
    return true;
}

static bool channel_parse(const struct label_space *space, const struct traffic *traffic,
                          const char *text, struct label *label, struct phrase *why)
{
    int64_t n;

    (void)traffic;
    if (!grid_scan(space, &text, &n, why) || !scan_end(text))
        return false;
    *label = channel_label(grid_of(space), n);
    return true;
}

static struct label slot_label(const struct grid *grid, int64_t n, uint16_t m)
{
    struct label label = channel_label(grid, n);

    label_append(&label, (uint32_t)m << 16);
    return label;
}

static uint16_t slot_width(const struct label *label)
{
    return (uint16_t)(label_word_at(label, 1) >> 16);
}

static int64_t width_mhz(uint16_t m)
{
    return (int64_t)m * SLOT_WIDTH_UNIT_MHZ;
}

/* A compound label (RFC 7699 section 4.3) is longer, and is not taken for its first slot. */
static bool slot_centre(const struct label *label, int64_t *mhz)
{
    return label_word_count(label) == 2 && slot_width(label) > 0 &&
           grid_read(GRID_FLEXIBLE, label_word(label), mhz);
}

/* The label for a centre and width on either kind of frequency grid. */
static bool name_spectrum(const struct label_space *space, int64_t centre, uint16_t m,
                          struct label *label)
{
    const bool flexible = space->kind == LABELS_FLEXI_GRID;
    const struct grid *grid = flexible || space->kind == LABELS_DWDM ? grid_of(space) : NULL;
    int64_t n;

    if (!grid || !grid_point(grid, centre, &n))
        return false;
    *label = flexible ? slot_label(grid, n, m) : channel_label(grid, n);
    return true;
}

static bool dwdm_rank(const struct label *label, int64_t *rank)
{
    return channel_read(GRID_DWDM, label, rank);
}

/* RFC 7792 section 4.1.1. */
static bool dwdm_carries(const struct label_space *space, const struct traffic *traffic)
{
    if (traffic->kind == TRAFFIC_FLEXI_GRID)
        return width_mhz(traffic->slot_width) == space->spacing_mhz;
    return traffic->kind == TRAFFIC_TOKEN_BUCKET;
}

static bool keep_channel(const struct label_space *from, const struct label_space *to,
                         struct label *label)
{
    *label = label_from_word(LABEL_GENERALIZED, grid_word_without_identifier(label_word(label)));
    return from->kind == to->kind;
}

static bool dwdm_translate(const struct label_space *from, const struct label_space *to,
                           struct label *label)
{
    int64_t centre;

    if (to->kind == LABELS_DWDM && grid_names(grid_of(to), label_word(label)))
        return keep_channel(from, to, label);
    return dwdm_rank(label, &centre) &&
           name_spectrum(to, centre, (uint16_t)(from->spacing_mhz / SLOT_WIDTH_UNIT_MHZ), label);
}

static bool dwdm_print(const struct label *label, struct phrase *text)
{
    return channel_print(GRID_DWDM, label, text);
}

static bool cwdm_rank(const struct label *label, int64_t *rank)
{
    return channel_read(GRID_CWDM, label, rank);
}

static bool cwdm_print(const struct label *label, struct phrase *text)
{
    return channel_print(GRID_CWDM, label, text);
}

static bool flexi_check(const struct label_space *space, struct phrase *why)
{
    if (space->count >= 2)
        return grid_check(space, space->count, why);
    *why = phrase("the spectrum must hold the narrowest slot: give it 12.5GHz or more");
    return false;
}

static bool flexi_carries(const struct label_space *space, const struct traffic *traffic)
{
    return traffic->kind == TRAFFIC_FLEXI_GRID && 2U * traffic->slot_width <= space->count;
}

/* A slot of width m reaches m slices to each side of its centre. */
static size_t flexi_locate(const struct label_space *space, const struct traffic *traffic,
                           const struct label *label, struct place *places)
{
    const uint16_t m = slot_width(label);
    int64_t centre;
    int64_t n;

    if (!slot_centre(label, &centre) || !grid_point(grid_of(space), centre, &n) ||
        (traffic && traffic->slot_width != m))
        return 0;
    return place_cells(space, n - m - space->first, 2U * m, places);
}

static bool flexi_next(const struct label_space *space, const struct traffic *traffic,
                       uint32_t cell, struct label *label, struct place *place)
{
    const uint16_t m = traffic->slot_width;

    *label = slot_label(grid_of(space), space->first + cell + m, m);
    return place_cells(space, cell, 2U * m, place);
}

static bool flexi_translate(const struct label_space *from, const struct label_space *to,
                            struct label *label)
{
    const uint16_t m = slot_width(label);
    int64_t centre;

    if (to->kind != from->kind && width_mhz(m) != to->spacing_mhz)
        return false;
    return slot_centre(label, &centre) && name_spectrum(to, centre, m, label);
}

static bool flexi_print(const struct label *label, struct phrase *text)
{
    int64_t centre;

    if (!slot_centre(label, &centre))
        return false;
    *text = phrase("%s/%s", grid_position_text(GRID_FLEXIBLE, centre).text,
                   grid_width_text(width_mhz(slot_width(label))).text);
    return true;
}

/* Without a width of its own, the slot is as wide as the traffic. */
static bool flexi_parse(const struct label_space *space, const struct traffic *traffic,
                        const char *text, struct label *label, struct phrase *why)
{
    struct traffic typed;
    int64_t n;

    if (!grid_scan(space, &text, &n, why))
        return false;
    if (!scan_end(text))
        traffic = scan_word(&text, "/") && traffic_parse_width(text, &typed) ? &typed : NULL;
    if (!traffic || traffic->kind != TRAFFIC_FLEXI_GRID)
        return false;
    *label = slot_label(grid_of(space), n, traffic->slot_width);
    return true;
}

const struct label_rules dwdm_rules = {
    .unit = "channel",
    .most = LABEL_SPACE_MAX,
    .cells_each = 1,
    .type = LABEL_GENERALIZED,
    .check = channel_check,
    .carries = dwdm_carries,
    .locate = channel_locate,
    .next = channel_next,
    .translate = dwdm_translate,
    .rank = dwdm_rank,
    .print = dwdm_print,
    .parse = channel_parse,
    .example = "193.1THz or 1552.52nm",
    .describe = grid_describe,
    .parse_first = grid_scan,
    .first_example = "193.1THz",
};

const struct label_rules cwdm_rules = {
    .unit = "channel",
    .most = LABEL_SPACE_MAX,
    .cells_each = 1,
    .type = LABEL_GENERALIZED,
    .check = channel_check,
    .locate = channel_locate,
    .next = channel_next,
    .translate = keep_channel,
    .rank = cwdm_rank,
    .print = cwdm_print,
    .parse = channel_parse,
    .example = "1551nm",
    .describe = grid_describe,
    .parse_first = grid_scan,
    .first_example = "1471nm",
};

const struct label_rules flexi_grid_rules = {
    .unit = "slice",
    .most = LABEL_SPACE_MAX,
    .cells_each = 1,
    .type = LABEL_GENERALIZED,
    .check = flexi_check,
    .carries = flexi_carries,
    .locate = flexi_locate,
    .next = flexi_next,
    .translate = flexi_translate,
    .rank = slot_centre,
    .print = flexi_print,
    .parse = flexi_parse,
    .example = "193.1THz/37.5GHz",
    .describe = grid_describe,
    .parse_first = grid_scan,
    .first_example = "191.3THz",
};
