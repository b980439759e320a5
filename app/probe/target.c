#include "app/probe/target.h"

static const struct topology_node *find_router(const struct topology *topology, const char *name,
                                               struct phrase *why)
{
    const struct topology_node *router = NULL;

    if (name) {
        router = topology_node_named(topology, name);
        *why = router ? phrase("%s is not marked `external: true`, as the router to test must be",
                               name)
                      : phrase("the network file has no node \"%s\"", name);
        return router && router->external ? router : NULL;
    }
    *why = phrase("no node is marked `external: true`; mark the router to test");
    for (size_t i = 0; i < topology->node_count; i++) {
        if (router && topology->nodes[i]->external) {
            *why = phrase("both %s and %s are external; choose one with --router", router->name,
                          topology->nodes[i]->name);
            return NULL;
        }
        router = topology->nodes[i]->external ? topology->nodes[i] : router;
    }
    return router;
}

/* The one of that name or, with NULL, the first. Never `other`. */
static const struct topology_node *find_neighbor(const struct topology_node *router,
                                                 const char *name,
                                                 const struct topology_node *other)
{
    for (size_t i = 0; i < router->end_count; i++) {
        const struct topology_node *node = far_end(router->ends[i])->node;
        if (node != other && (name ? strcmp(node->name, name) == 0 : !node->external))
            return node;
    }
    return NULL;
}

static bool find_neighbors(struct probe_target *target, const char *const *names,
                           struct phrase *why)
{
    const struct topology_node *router = target->router;
    const struct topology_node *down =
        names[SIDE_DOWN] ? find_neighbor(router, names[SIDE_DOWN], NULL) : NULL;
    const struct topology_node *up = find_neighbor(router, names[SIDE_UP], down);

    if (!up || (names[SIDE_DOWN] && !down)) {
        const char *name = names[names[SIDE_DOWN] && !down ? SIDE_DOWN : SIDE_UP];
        *why = name ? phrase("\"%s\" is no neighbour of %s, or is named twice", name, router->name)
                    : phrase("%s has no neighbour for the probe to play upstream; add a node that "
                             "is not external, and a link to it",
                             router->name);
        return false;
    }
    target->neighbors[SIDE_UP] = up;
    target->neighbors[SIDE_DOWN] = down ? down : find_neighbor(router, NULL, up);
    return true;
}

static usec hello_interval(const struct rsvp_settings *settings, const struct topology_node *peer)
{
    for (size_t i = 0; i < settings->neighbor_count; i++)
        if (settings->neighbors[i].node == peer)
            return settings->neighbors[i].hello;
    return settings->any_neighbor.hello;
}

bool target_find(const struct network *network, const struct probe_options *options,
                 struct probe_target *target, struct phrase *why)
{
    *target = (struct probe_target){.topology = network->topology,
                                    .router = find_router(network->topology, options->router, why)};
    if (!target->router || !find_neighbors(target, options->neighbors, why))
        return false;
    const struct topology_node *nodes[] = {target->router, target->neighbors[SIDE_UP],
                                           target->neighbors[SIDE_DOWN]};

    for (size_t i = 0; i < COUNT_OF(nodes); i++) {
        if (nodes[i] && nodes[i]->router_id.family != ADDRESS_IPV4) {
            *why = phrase("the probe speaks only IPv4; give %s an IPv4 router-id", nodes[i]->name);
            return false;
        }
    }
    target->hello =
        hello_interval(&network->nodes[target->router->position].rsvp, target->neighbors[SIDE_UP]);
    return true;
}
