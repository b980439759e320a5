/* Which labels of a space are in use, in one direction of one link or on a whole node. */
#pragma once

#include "te/label/space.h"

struct label_pool;

/* The space must pass label_space_check and outlive the pool. NULL when out of memory. */
struct label_pool *label_pool_new(const struct label_space *space);
void label_pool_free(struct label_pool *pool);

/* False too for a label that is not in the space. */
bool label_pool_is_free(const struct label_pool *pool, const struct traffic *traffic,
                        const struct label *label);
/* False, changing nothing, unless the label is free. A packet pool may also lack the memory. */
bool label_pool_take(struct label_pool *pool, const struct traffic *traffic,
                     const struct label *label);
/* Does nothing unless all of the label is in use. */
void label_pool_release(struct label_pool *pool, const struct traffic *traffic,
                        const struct label *label);
/* How many labels are in use. A concatenation is one. */
uint32_t label_pool_taken(const struct label_pool *pool);
bool label_pool_is_unused(const struct label_pool *pool);

/*
 * Walks the free labels that fit the traffic, lowest first. Start with *cursor at 0. Labels may
 * overlap one another. Packet labels have type LABEL_MPLS, and the first is found without a scan of
 * those in use. For a virtual concatenation, each label is a list that starts at a later slot.
 */
bool label_pool_next_free(const struct label_pool *pool, const struct traffic *traffic,
                          size_t *cursor, struct label *label);
/* The same walk, as if nothing were in use. */
bool label_space_next(const struct label_space *space, const struct traffic *traffic,
                      size_t *cursor, struct label *label);
