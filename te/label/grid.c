#include "te/label/grid.h"

#include "te/label/scanner.h"

#include <math.h>

enum { FAMILY_SHIFT = 29, SPACING_SHIFT = 25, IDENTIFIER_MASK = 0x01ff0000 };

/* The speed of light, in nanometres times megahertz. */
static const double light_speed = 299792458e3;

/* RFC 6205 sections 3.2 and 3.3, and RFC 7699 section 4.1. */
static const struct grid grids[] = {
    {GRID_DWDM, 1, ANCHOR_MHZ, 100000},
    {GRID_DWDM, 2, ANCHOR_MHZ, 50000},
    {GRID_DWDM, 3, ANCHOR_MHZ, 25000},
    {GRID_DWDM, 4, ANCHOR_MHZ, 12500},
    {GRID_CWDM, 1, CWDM_ANCHOR_NM, CWDM_STEP_NM},
    {GRID_FLEXIBLE, 5, ANCHOR_MHZ, SLICE_MHZ},
};

const struct grid *grid_of(const struct label_space *space)
{
    const enum grid_family family = space->kind == LABELS_CWDM         ? GRID_CWDM
                                    : space->kind == LABELS_FLEXI_GRID ? GRID_FLEXIBLE
                                                                       : GRID_DWDM;

    for (const struct grid *grid = grids; grid < grids + COUNT_OF(grids); grid++)
        if (grid->family == family && (family != GRID_DWDM || grid->step == space->spacing_mhz))
            return grid;
    return NULL;
}

static int64_t grid_position(const struct grid *grid, int64_t n)
{
    return grid->origin + n * grid->step;
}

static bool has_point(const struct grid *grid, int64_t n)
{
    return n >= INT16_MIN && n <= INT16_MAX && grid_position(grid, n) > 0;
}

bool grid_point(const struct grid *grid, int64_t position, int64_t *n)
{
    *n = (position - grid->origin) / grid->step;
    return grid_position(grid, *n) == position && has_point(grid, *n);
}

static const struct grid *require_grid(const struct label_space *space, struct phrase *why)
{
    const struct grid *grid = grid_of(space);

    if (!grid)
        *why = phrase("the spacing must be 100GHz, 50GHz, 25GHz or 12.5GHz, not %s",
                      grid_width_text(space->spacing_mhz).text);
    return grid;
}

bool grid_check(const struct label_space *space, int64_t span, struct phrase *why)
{
    const struct grid *grid = require_grid(space, why);

    if (!grid)
        return false;
    if (has_point(grid, space->first) && has_point(grid, space->first + span))
        return true;
    *why = phrase("the spectrum goes beyond what a label can name: move its start, or narrow it");
    return false;
}

uint32_t grid_word(const struct grid *grid, int64_t n)
{
    return (uint32_t)grid->family << FAMILY_SHIFT | grid->spacing_code << SPACING_SHIFT |
           (uint16_t)n;
}

uint32_t grid_word_without_identifier(uint32_t word)
{
    return word & ~(uint32_t)IDENTIFIER_MASK;
}

/* Reads n, which is signed, and says whether the word has this grid's family and spacing. */
static bool is_word_of(const struct grid *grid, uint32_t word, int64_t *n)
{
    *n = (int64_t)(word & 0x7fff) - (word & 0x8000);
    return grid_word(grid, *n) == grid_word_without_identifier(word);
}

bool grid_names(const struct grid *grid, uint32_t word)
{
    int64_t n;

    return grid && is_word_of(grid, word, &n);
}

bool grid_read(enum grid_family family, uint32_t word, int64_t *position)
{
    int64_t n;

    for (const struct grid *grid = grids; grid < grids + COUNT_OF(grids); grid++) {
        if (grid->family == family && is_word_of(grid, word, &n)) {
            *position = grid_position(grid, n);
            return *position > 0;
        }
    }
    return false;
}

/* RFC 6205 section 3.1: a label's spacing only serves to name a frequency, so any will do. */
bool grid_read_point(const struct grid *grid, uint32_t word, int64_t *n)
{
    int64_t position;

    return is_word_of(grid, word, n) ||
           (grid_read(grid->family, word, &position) && grid_point(grid, position, n));
}

struct phrase grid_position_text(enum grid_family family, int64_t position)
{
    return family == GRID_CWDM ? phrase("%.12gnm", (double)position)
                               : phrase("%.12gTHz", (double)position / 1e6);
}

struct phrase grid_width_text(int64_t mhz)
{
    return phrase("%.12gGHz", (double)mhz / 1e3);
}

static double wavelength_nm(const struct grid *grid, int64_t n)
{
    const double position = (double)grid_position(grid, n);

    return grid->family == GRID_CWDM ? position : light_speed / position;
}

static struct phrase point_text(const struct grid *grid, int64_t n)
{
    const struct phrase position = grid_position_text(grid->family, grid_position(grid, n));

    if (grid->family == GRID_CWDM)
        return position;
    return phrase("%s (%.2fnm)", position.text, wavelength_nm(grid, n));
}

/* Names the point n and the next, or leaves the caller's reason if they are off the grid's ends. */
static bool refuse(const struct grid *grid, const char *typed, const char *fault, int64_t n,
                   struct phrase *why)
{
    if (has_point(grid, n) && has_point(grid, n + 1))
        *why = phrase("%s %s the %s grid: the nearest are %s and %s", typed, fault,
                      grid->family == GRID_CWDM ? "CWDM" : grid_width_text(grid->step).text,
                      point_text(grid, n).text, point_text(grid, n + 1).text);
    return false;
}

static int64_t point_below(const struct grid *grid, double position)
{
    return (int64_t)floor((position - (double)grid->origin) / (double)grid->step);
}

/* Tables of wavelengths are rounded, so one names the only point that rounds to its digits. */
static bool snap_wavelength(const struct grid *grid, struct decimal nm, int64_t *n,
                            struct phrase *why)
{
    if (nm.value < 1)
        return false;
    const int64_t below =
        point_below(grid, grid->family == GRID_CWDM ? nm.value : light_speed / nm.value);
    unsigned matches = 0;

    for (int64_t near = below - 1; near <= below + 2; near++) {
        if (has_point(grid, near) &&
            fabs(wavelength_nm(grid, near) - nm.value) <= nm.precision / 2) {
            *n = near;
            matches++;
        }
    }
    if (matches == 1)
        return true;
    const struct phrase typed = phrase("%.*fnm", (int)lround(-log10(nm.precision)), nm.value);
    return refuse(grid, typed.text, matches ? "has too few digits for" : "is not on", below, why);
}

bool grid_scan(const struct label_space *space, const char **text, int64_t *n, struct phrase *why)
{
    const struct grid *grid = require_grid(space, why);
    struct decimal nm;
    int64_t mhz;

    if (!grid)
        return false;
    if (scan_quantity(text, "nm", &nm))
        return snap_wavelength(grid, nm, n, why);
    if (grid->family == GRID_CWDM || !scan_frequency(text, &mhz))
        return false;
    if (grid_point(grid, mhz, n))
        return true;
    return refuse(grid, grid_position_text(grid->family, mhz).text, "is not on",
                  point_below(grid, (double)mhz), why);
}

struct phrase grid_describe(const struct label_space *space)
{
    const struct grid *grid = grid_of(space);

    if (!grid || !has_point(grid, space->first))
        return phrase("on no grid");
    const struct phrase step =
        grid->family == GRID_CWDM ? phrase("%dnm", CWDM_STEP_NM) : grid_width_text(grid->step);
    return phrase("of %s from %s", step.text,
                  grid_position_text(grid->family, grid_position(grid, space->first)).text);
}
