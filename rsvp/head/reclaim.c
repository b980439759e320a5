/*
 * After a restart, the route of a tunnel's former LSP (RFC 5063 section 4.5.2.2). The files may
 * have been changed meanwhile, so it is held against the tunnel as it is now.
 */
#include "rsvp/head/head_end.h"
#include "rsvp/record_route.h"

static bool passes(const struct topology *topology, const struct hop *taken,
                   const struct hop *given)
{
    const struct topology_node *node = node_of_hop(topology, taken);
    const struct link_end *end = topology_end_at(topology, taken);
    const struct link_end *named = topology_end_at(topology, given);

    if (named && end)
        return link_top(named->link) == link_top(end->link);
    return hop_same_place(taken, given) || (node && topology_node_in(node, given));
}

static bool has_label(const struct label *taken, const struct label *given)
{
    return !label_is_set(given) || label_equal(taken, given);
}

/* The labels of the first link are not in the ERO that was sent, so they are put back. */
static bool follows(const struct topology *topology, struct route *taken, const struct route *given)
{
    size_t at = 0;

    for (size_t i = 0; given && i < given->count; i++) {
        const struct hop *hop = &given->hops[i];
        while (at < taken->count && !passes(topology, &taken->hops[at], hop))
            at++;
        if (at == taken->count)
            return false;
        struct hop *match = &taken->hops[at];
        if (hop->explicit_labels && at == 0) {
            match->explicit_labels = true;
            match->forward = hop->forward;
            match->reverse = hop->reverse;
        } else if (hop->explicit_labels && !(has_label(&match->forward, &hop->forward) &&
                                             has_label(&match->reverse, &hop->reverse))) {
            return false;
        }
    }
    return true;
}

/* A search along the route itself checks the constraints, and gives its rank. */
static bool suits_option(const struct head_end *head, struct path *path)
{
    const struct node *node = head->speaker->node;
    const struct tunnel_config *config = &head->tunnel->config;
    struct path_query query = route_query(head, head->option, &config->request);
    struct path checked = {0};
    struct phrase why;

    if (!follows(node->topology, &path->route, query.hops))
        return false;
    if (config->computation == COMPUTE_NONE)
        return true;
    query.hops = &path->route;
    if (!path_search(&query, &checked, &why))
        return false;
    path->cost = checked.cost;
    path->avoided = checked.avoided;
    if (config->computation == COMPUTE_FULL) {
        path_clear(path);
        *path = checked;
    } else {
        path_clear(&checked);
    }
    return true;
}

bool reclaim_route(struct head_end *head, struct span subobjects, struct path *path)
{
    const size_t options = head->tunnel->config.option_count;

    for (head->option = 0; head->option == 0 || head->option < options; head->option++) {
        read_explicit_route(subobjects, &path->route);
        if (path->route.count > 0 && suits_option(head, path))
            return true;
        path_clear(path);
    }
    head->option = 0;
    read_explicit_route(subobjects, &path->route);
    head->outdated = path->route.count > 0;
    return head->outdated;
}
