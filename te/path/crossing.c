#include "te/path/crossing.h"

bool next_crossing(const struct topology *topology, const struct route *route,
                   struct crossing *crossing)
{
    for (size_t i = crossing->hop ? (size_t)(crossing->hop - route->hops) + 1 : 0; i < route->count;
         i++) {
        const struct link_end *end = topology_end_at(topology, &route->hops[i]);
        if (!end || (crossing->from && link_top(end->link) == crossing->from->link))
            continue;
        const struct link_end *from = end_top(end->node == crossing->at ? end : far_end(end));
        if (from->node != crossing->at)
            return false;
        *crossing = (struct crossing){far_end(from)->node, from, &route->hops[i]};
        return true;
    }
    return false;
}

bool route_cost(const struct topology *topology, const struct route *route,
                const struct topology_node *from, const struct topology_node *to, uint64_t *cost)
{
    struct crossing crossing = {.at = from};
    uint64_t sum = 0;

    while (crossing.at != to && next_crossing(topology, route, &crossing))
        sum += crossing.from->link->metric;
    if (crossing.at == to)
        *cost = sum;
    return crossing.at == to;
}
