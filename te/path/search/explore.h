/* The exact search for the cheapest route under some of a query's constraints. */
#pragma once

#include "te/path/search/itinerary.h"
#include "te/path/search/spectrum.h"

/* A query, prepared. It owns none of this. */
struct problem {
    const struct graph *graph;
    const struct itinerary *itinerary;
    struct spectrum *spectrum;
    enum constraint strictest; /* those after it are ignored */
    /*
     * Never goes back on the way that it took to a node, so it may miss the cheapest route, or all.
     */
    bool hasty;
    /* If set, a table of estimate_to. Only the routes that cost what it says are looked at. */
    const struct cost *at_best;
};

/* Owns its array. Zeroed, it is empty. */
struct walk {
    const struct arc **arcs;
    size_t count;
};

enum search_result { SEARCH_FOUND, SEARCH_NO_ROUTE, SEARCH_TOO_HARD, SEARCH_NO_MEMORY };

/* Work in hand for one search, in units of about one look at an arc: some tens of milliseconds. */
enum { SEARCH_WORK = 2000000 };

/* Spends *work, and gives up when none is left. It replaces `walk` only if it finds a route. */
enum search_result explore(const struct problem *problem, size_t *work, struct walk *walk);
void walk_clear(struct walk *walk);

/* The query's hop limit, or the most hops that a route can hold. */
uint32_t query_hop_limit(const struct path_query *query);
/* The first of the demanded labels that the arc cannot give, or NULL. */
const struct label *unmet_demand(const struct graph *graph, const struct arc *arc,
                                 const struct demand *demand);
