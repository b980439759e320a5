/* Copies of message parts that outlive their packet. */
#pragma once

#include "te/base/language.h"

/* Owns its data. Zeroed, it is empty. */
struct bytes {
    uint8_t *data;
    size_t length;
};

/* False, changing nothing, when out of memory. The span may lie within the bytes. */
bool bytes_set(struct bytes *bytes, struct span span);
void bytes_swap(struct bytes *a, struct bytes *b);
void bytes_clear(struct bytes *bytes);
struct span bytes_span(const struct bytes *bytes);
bool span_equal(struct span a, struct span b);
