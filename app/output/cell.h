/* One value of a record as text. */
#pragma once

#include "app/output/output.h"

/* NULL if the record has no such value, or it is empty. */
const json_t *cell_value(const json_t *record, const struct column *column);
/* Printable, and from malloc. "-" for no value, and NULL when out of memory. */
char *cell_text(const json_t *value, enum format format);
/* The columns that it takes up on a terminal. */
size_t cell_width(const char *text);
/* The escape sequence that colours a state, or NULL. */
const char *cell_colour(const char *text, enum format format);
