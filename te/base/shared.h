/*
 * Values that many LSPs have in common, such as a request or a route, kept once for each node.
 * They never change, and are counted: each that is obtained here is released here.
 */
#pragma once

#include "te/base/treap.h"

/* Zeroed, it is empty. It is empty again once all is released. */
struct shared_values {
    struct treap treap;
};

/* A lasting copy of the bytes, aligned for a pointer. NULL when out of memory. */
const void *shared_obtain(struct shared_values *values, const void *bytes, size_t size);
/* Whether the value, which may be NULL, is what shared_obtain would give for those bytes. */
bool shared_holds(const void *value, const void *bytes, size_t size);
/* The same value, to be released once more. */
const void *shared_retain(const void *value);
/* Does nothing for NULL. */
void shared_release(struct shared_values *values, const void *value);
