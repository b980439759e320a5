/* Routes that no single failure takes together: they share only their ends, and no SRLG. */
#pragma once

#include "te/path/search.h"

enum { PAIR_WORKING, PAIR_PROTECTING, PAIR_SIZE };

/*
 * Finds a route for each query, so that the two cost least together. The queries have the same ends
 * and are not partial. Where they are `interchangeable`, the working route is the cheaper one. At
 * the work limit it gives the best pair so far, marked approximate. On failure both paths are
 * empty, and `why` says what stands in the way, or that the limit was reached.
 */
bool pair_search(const struct path_query queries[PAIR_SIZE], bool interchangeable,
                 struct path paths[PAIR_SIZE], struct phrase *why);

/* Appends what another route must keep out of to be disjoint from this one. False when out of
 * memory. */
bool exclude_risks_of(const struct topology *topology, const struct topology_node *from,
                      const struct route *route, struct exclusions *exclusions);
