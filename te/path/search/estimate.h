/* Lower bounds on what the rest of a route costs, which steer the search towards its goal. */
#pragma once

#include "te/path/graph.h"
#include "te/path/search/itinerary.h"

enum measure { MEASURE_COST, MEASURE_LINKS_ALONE };

/* Owns its arrays. Zeroed, it is empty. */
struct estimates {
    struct cost *tables; /* one for each loose stop, by node */
    /* By the number of stops passed: the table of the next loose one, or NULL if there is none. */
    const struct cost **table_after;
};

/* Over the arcs that meet `strictest`. False when out of memory. Clear them in either case. */
bool estimates_build(struct estimates *estimates, const struct graph *graph,
                     const struct itinerary *itinerary, enum constraint strictest,
                     enum measure measure);
/*
 * By node, the cost to a destination over all the links that fit the request. The caller frees it.
 * NULL when out of memory.
 */
struct cost *estimate_to(const struct graph *graph, const struct topology_node *destination);
/* Borrows such a table, for an itinerary of only that destination. False when out of memory. */
bool estimates_adopt(struct estimates *estimates, const struct cost *table);
void estimates_clear(struct estimates *estimates);

/* False if the goal is out of reach from that node. */
bool estimate_rest(const struct estimates *estimates, size_t node, size_t passed,
                   struct cost *rest);
