/*
 * The hops that a route must pass, with its destination as the last. Each node passes all the next
 * hops that it is part of, as it would when processing an ERO (RFC 3209 section 4.3.4.1).
 */
#pragma once

#include "te/path/search.h"

struct stop {
    const struct hop *hop;
    const struct topology_node *node; /* NULL for a prefix, an AS, or an unknown hop */
    const struct link_end *end;       /* of the top link, if the hop names a link */
    bool loose;
    bool is_destination;
};

/* The stops that name one node, from `first` to before `after`. Both are 0 if none does. */
struct stop_range {
    uint32_t first, after;
};

/* Owns its arrays. */
struct itinerary {
    struct stop *stops;
    size_t count;
    size_t goal;              /* how many must be passed: fewer than all for a partial route */
    struct stop_range *named; /* by the position of a node */
};

/* How far a route has come. */
struct progress {
    size_t passed;
    const struct link_end *exit; /* set if a hop says which way to leave the node */
};

/* The labels that hops demand on one link. Either may be NULL. */
struct demand {
    const struct label *forward, *reverse;
    bool contradictory;
};

/* How many stops the query has. */
size_t itinerary_length(const struct path_query *query);
/* Of the query's first `count` stops. False when out of memory. Clear it in either case. */
bool itinerary_build(struct itinerary *itinerary, const struct path_query *query, size_t count);
void itinerary_clear(struct itinerary *itinerary);

bool stop_holds(const struct stop *stop, const struct topology_node *node);
/* Whether any node of the topology is part of it. */
bool stop_is_known(const struct stop *stop, const struct topology *topology);

/* Passes the stops at the head. False if they leave no way on. */
bool itinerary_start(const struct itinerary *itinerary, const struct topology_node *head,
                     struct progress *progress);
/* Leaves by that end, and passes the stops at the next node. False if the hops forbid it. */
bool itinerary_advance(const struct itinerary *itinerary, const struct link_end *departure,
                       struct progress *progress, struct demand *demand);
bool itinerary_done(const struct itinerary *itinerary, const struct progress *progress);

/* The label that fixes the wavelength, which a bidirectional LSP asks to be the same both ways. */
static inline const struct label *demanded_wavelength(const struct demand *demand)
{
    return demand->forward ? demand->forward : demand->reverse;
}
