/* Choosing records by their columns: "status=down", "name=blue*,red", "role!=transit". */
#pragma once

#include "app/output/output.h"
#include "te/base/text.h"

enum { FILTER_MAX_CONDITIONS = 16 };

/* It borrows its words. Zeroed, it passes everything. */
struct filter {
    const char *conditions[FILTER_MAX_CONDITIONS];
    size_t count;
};

/*
 * A column goes by its heading, with '-' for a space, or by its key. With no columns, the record's
 * keys count, of which the end will do. False, with the reason, if a condition names none.
 */
bool filter_fits(const struct filter *filter, const struct column *columns, const json_t *record,
                 struct phrase *why);
/* Whether each condition holds of the value, as shown or as in JSON, in any letter case. */
bool filter_passes(const struct filter *filter, const struct column *columns, const json_t *record);
