/* The links that a computed or recorded route crosses, as far as the topology knows them. */
#pragma once

#include "te/topology.h"

struct crossing {
    const struct topology_node *at; /* the node that it leads to */
    const struct link_end *from;    /* the end, of a top link, by which it leaves the one before */
    const struct hop *hop;          /* the first that names the link */
};

/*
 * Start with only `at` set, to the route's first node. Hops that name no new link are passed over.
 * False at the end, and at a link that does not adjoin the last.
 */
bool next_crossing(const struct topology *topology, const struct route *route,
                   struct crossing *crossing);

/* The sum of the metrics. False unless the route can be followed from one node to the other. */
bool route_cost(const struct topology *topology, const struct route *route,
                const struct topology_node *from, const struct topology_node *to, uint64_t *cost);
