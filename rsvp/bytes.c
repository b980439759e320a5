#include "rsvp/bytes.h"

#include <stdlib.h>
#include <string.h>

bool bytes_set(struct bytes *bytes, struct span span)
{
    uint8_t *copy = NULL;

    if (span.length > 0) {
        copy = malloc(span.length);
        if (!copy)
            return false;
        memcpy(copy, span.data, span.length);
    }
    free(bytes->data);
    *bytes = (struct bytes){copy, span.length};
    return true;
}

void bytes_swap(struct bytes *a, struct bytes *b)
{
    const struct bytes kept = *a;

    *a = *b;
    *b = kept;
}

void bytes_clear(struct bytes *bytes)
{
    free(bytes->data);
    *bytes = (struct bytes){0};
}

struct span bytes_span(const struct bytes *bytes)
{
    return (struct span){bytes->data, bytes->length};
}

bool span_equal(struct span a, struct span b)
{
    return a.length == b.length && (a.length == 0 || memcmp(a.data, b.data, a.length) == 0);
}
