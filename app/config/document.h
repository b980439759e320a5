/* From a file, through its text, to values. Each gives NULL after a mistake that ends it. */
#pragma once

#include "app/config/value.h"

/* The file that `start` names, as UTF-8 without a byte-order mark, in the scratch memory. */
const char *document_read(struct reader *reader, const struct position *start);
/* Expands aliases and merge keys, and puts all keys but names in lower case. */
const struct value *document_parse(struct reader *reader, const struct position *start,
                                   const char *text);
/* The place of a byte in UTF-8 text. */
struct position document_position(const struct position *start, const char *text, size_t offset);
