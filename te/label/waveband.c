/* Wavebands (RFC 3471 section 3.3): equal runs of DWDM channels, numbered from 1. */
#include "te/label/grid.h"
#include "te/label/rules.h"
#include "te/label/scanner.h"

/* The ends are frequencies. Start is above end in a mirrored band (RFC 3473 section 2.4.1). */
struct band {
    uint32_t id;
    int64_t start, end;
};

static bool band_read(const struct label *label, struct band *band)
{
    band->id = label_word(label);
    return label_word_count(label) == 3 &&
           grid_read(GRID_DWDM, label_word_at(label, 1), &band->start) &&
           grid_read(GRID_DWDM, label_word_at(label, 2), &band->end);
}

static struct label band_label(uint32_t id, uint32_t start_word, uint32_t end_word)
{
    struct label label = label_from_word(LABEL_WAVEBAND, id);

    label_append(&label, start_word);
    label_append(&label, end_word);
    return label;
}

/* The band between two channels, under the number that the space gives it. */
static struct label own_band(const struct label_space *space, int64_t start, int64_t end)
{
    const struct grid *grid = grid_of(space);
    const int64_t lowest = start < end ? start : end;

    return band_label((uint32_t)((lowest - space->first) / space->band_size + 1),
                      grid_word(grid, start), grid_word(grid, end));
}

static struct label numbered_band(const struct label_space *space, int64_t cell)
{
    const int64_t start = space->first + cell * space->band_size;

    return own_band(space, start, start + space->band_size - 1);
}

/* The label's ends as channels of the space's grid. */
static bool band_channels(const struct label_space *space, const struct label *label,
                          int64_t *start, int64_t *end)
{
    const struct grid *grid = grid_of(space);
    struct band band;

    return grid && space->band_size > 0 && band_read(label, &band) &&
           grid_point(grid, band.start, start) && grid_point(grid, band.end, end);
}

static bool band_check(const struct label_space *space, struct phrase *why)
{
    if (space->band_size > 0)
        return grid_check(space, (int64_t)space->count * space->band_size - 1, why);
    *why = phrase("a band must have at least 1 channel");
    return false;
}

static size_t band_locate(const struct label_space *space, const struct traffic *traffic,
                          const struct label *label, struct place *places)
{
    int64_t start;
    int64_t end;

    (void)traffic;
    if (!band_channels(space, label, &start, &end))
        return 0;
    const int64_t offset = (start < end ? start : end) - space->first;
    const int64_t size = (start < end ? end - start : start - end) + 1;
    if (size != space->band_size || offset % size != 0)
        return 0;
    return place_cells(space, offset / size, 1, places);
}

static bool band_next(const struct label_space *space, const struct traffic *traffic, uint32_t cell,
                      struct label *label, struct place *place)
{
    (void)traffic;
    *label = numbered_band(space, cell);
    return place_cells(space, cell, 1, place);
}

static bool band_translate(const struct label_space *from, const struct label_space *to,
                           struct label *label)
{
    int64_t start;
    int64_t end;

    if (to->kind != from->kind || !band_channels(to, label, &start, &end))
        return false;
    if (to->first == from->first && to->spacing_mhz == from->spacing_mhz)
        *label =
            band_label(label_word(label), grid_word_without_identifier(label_word_at(label, 1)),
                       grid_word_without_identifier(label_word_at(label, 2)));
    else
        *label = own_band(to, start, end);
    return true;
}

static bool band_rank(const struct label *label, int64_t *rank)
{
    struct band band;

    if (!band_read(label, &band))
        return false;
    *rank = band.start < band.end ? band.start : band.end;
    return true;
}

static bool band_print(const struct label *label, struct phrase *text)
{
    struct band band;

    if (!band_read(label, &band))
        return false;
    *text = phrase("band %u (%s-%s)", band.id, grid_position_text(GRID_DWDM, band.start).text,
                   grid_position_text(GRID_DWDM, band.end).text);
    return true;
}

/* "band 1", "193.1THz-193.25THz", or both as band_print writes them. */
static bool band_parse(const struct label_space *space, const struct traffic *traffic,
                       const char *text, struct label *label, struct phrase *why)
{
    const bool named = scan_word(&text, "band");
    uint32_t id = 0;
    int64_t start;
    int64_t end;

    (void)traffic;
    if (!band_check(space, why) || (named && !scan_number(&text, &id)))
        return false;
    if (named && scan_end(text)) {
        /* Any other number stands for the band before the first, lest its channels wrap round. */
        *label = numbered_band(space, id <= space->count ? (int64_t)id - 1 : -1);
        return true;
    }
    if ((named && !scan_word(&text, "(")) || !grid_scan(space, &text, &start, why) ||
        !scan_word(&text, "-") || !grid_scan(space, &text, &end, why) ||
        (named && !scan_word(&text, ")")) || !scan_end(text))
        return false;
    *label = own_band(space, start, end);
    if (named)
        *label = band_label(id, label_word_at(label, 1), label_word_at(label, 2));
    return true;
}

static struct phrase band_describe(const struct label_space *space)
{
    return phrase("of %u channel%s %s", space->band_size, space->band_size == 1 ? "" : "s",
                  grid_describe(space).text);
}

const struct label_rules waveband_rules = {
    .unit = "band",
    .most = LABEL_SPACE_MAX,
    .cells_each = 1,
    .type = LABEL_WAVEBAND,
    .check = band_check,
    .locate = band_locate,
    .next = band_next,
    .translate = band_translate,
    .rank = band_rank,
    .print = band_print,
    .parse = band_parse,
    .example = "band 1 or 193.1THz-193.25THz",
    .describe = band_describe,
    .parse_first = grid_scan,
    .first_example = "193.1THz",
};
