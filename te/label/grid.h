/* The ITU-T grids, and the word that names a point of one (RFC 6205). Private to te/label. */
#pragma once

#include "te/label/space.h"

/* The values of the Grid field. */
enum grid_family { GRID_DWDM = 1, GRID_CWDM = 2, GRID_FLEXIBLE = 3 };

enum { ANCHOR_MHZ = 193100000, SLICE_MHZ = 6250, CWDM_ANCHOR_NM = 1471, CWDM_STEP_NM = 20 };

/* Point n lies at origin + n * step: in nanometres for CWDM, and otherwise in megahertz. */
struct grid {
    enum grid_family family;
    uint32_t spacing_code; /* the C.S. field */
    int64_t origin, step;
};

/* The grid of a space of wavelengths. NULL if no grid has its spacing. */
const struct grid *grid_of(const struct label_space *space);
/* False if the position is not a point that a label can name. */
bool grid_point(const struct grid *grid, int64_t position, int64_t *n);
/* False, with the reason, unless the space has a grid with `span` more points after its first. */
bool grid_check(const struct label_space *space, int64_t span, struct phrase *why);

/* With an Identifier of 0. */
uint32_t grid_word(const struct grid *grid, int64_t n);
uint32_t grid_word_without_identifier(uint32_t word);
/* Whether the word has that grid's own family and spacing. False for NULL. */
bool grid_names(const struct grid *grid, uint32_t word);
/* The position that a word names, whatever its spacing. False if it is not of the family. */
bool grid_read(enum grid_family family, uint32_t word, int64_t *position);
/* The point of a grid that a word names, whatever its spacing. False if it names none. */
bool grid_read_point(const struct grid *grid, uint32_t word, int64_t *n);

/* "193.15THz" or "1551nm". */
struct phrase grid_position_text(enum grid_family family, int64_t position);
/* "37.5GHz". */
struct phrase grid_width_text(int64_t mhz);
/* Scans a frequency or wavelength. Gives a reason only for one that the space's grid lacks. */
bool grid_scan(const struct label_space *space, const char **text, int64_t *n, struct phrase *why);
/* "of 50GHz from 193.1THz". */
struct phrase grid_describe(const struct label_space *space);
