/*
 * The keys that the files give a node, whichever they are, so that two readings can be compared.
 * A value is kept only as a digest, since it may be a secret.
 */
#pragma once

#include "te/base/language.h"

struct reader;
struct value;

struct given_key {
    const char *name; /* "router-id", or within a section "rsvp.refresh" */
    uint64_t digest;
    const char *file; /* as it was passed to network_load */
    uint32_t line, column;
};

/* The network owns it. */
struct inventory {
    struct given_key *keys;
    size_t count;
};

struct inventory inventory_take(struct reader *reader, const struct value *node);
/* NULL if the key is not given. */
const struct given_key *inventory_find(const struct inventory *inventory, const char *name);
