/*
 * Reads typed labels and signal names piece by piece. Each function skips leading spaces, and moves
 * *text past its piece only if it finds one.
 */
#pragma once

#include "te/base/language.h"

struct decimal {
    double value;
    double precision; /* what the last digit is worth: 0.01 for "1552.12" */
};

/* Also the no-break and thin ones that word processors put before a unit. */
const char *skip_spaces(const char *text);
/* Ignores letter case. */
bool scan_word(const char **text, const char *word);
bool scan_number(const char **text, uint32_t *number);
/* Digits with an optional point, in any locale, and then the unit. */
bool scan_quantity(const char **text, const char *unit, struct decimal *quantity);
/* THz or GHz. False too for a fraction of a megahertz. */
bool scan_frequency(const char **text, int64_t *mhz);
/* Whether only spaces are left. */
bool scan_end(const char *text);
