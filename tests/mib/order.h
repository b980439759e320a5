/* The order of GETNEXT (RFC 3416 section 4.2.2), apart from the code under test. */
#pragma once

#include "te/base/language.h"

static inline int parts_order(const uint32_t *a, size_t a_length, const uint32_t *b,
                              size_t b_length)
{
    for (size_t i = 0; i < a_length && i < b_length; i++)
        if (a[i] != b[i])
            return COMPARE(a[i], b[i]);
    return COMPARE(a_length, b_length);
}

/* Of two OIDs or two indexes. */
#define OID_ORDER(a, b) parts_order((a)->parts, (a)->length, (b)->parts, (b)->length)
