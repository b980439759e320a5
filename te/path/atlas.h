/*
 * What the searches of many nodes over one topology have in common, kept from one to the next: the
 * arcs as a request sees them, and the cost from everywhere to each destination. It saves time, and
 * changes no result.
 */
#pragma once

#include "te/path/graph.h"

/* The topology must outlive it. NULL when out of memory, and for a topology too large to keep. */
struct atlas *atlas_new(const struct topology *topology);
void atlas_free(struct atlas *atlas);

/*
 * The graph of the query's request with no knowledge in it, for one borrower at a time, who gives
 * it back as it was. NULL if it cannot be had.
 */
const struct graph *atlas_lend(const struct path_query *query);
void atlas_take_back(struct atlas *atlas);

/* For the borrower. By node, as estimate_to gives it. NULL when out of memory. */
const struct cost *atlas_costs_to(struct atlas *atlas, const struct topology_node *destination);
/* Whether all links have the same labels. */
bool atlas_has_one_grid(const struct atlas *atlas);
