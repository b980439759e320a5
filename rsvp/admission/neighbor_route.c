/* The EXPLICIT_ROUTE for a next hop that can expand no route, or read no label in one. */
#include "rsvp/admission/admission.h"

#include "rsvp/record_route.h"
#include "rsvp/wire/subobject.h"

static bool holds(struct span route, enum subobject_kind kind)
{
    for (struct subobject subobject; next_subobject(&route, ROUTE_EXPLICIT, &subobject);)
        if (subobject.kind == kind)
            return true;
    return false;
}

/* A last hop that the topology lacks may well be the endpoint's. */
static bool is_complete(const struct admission *admission, struct span route)
{
    const struct topology *topology = admission->lsp->entry.node->topology;
    const struct topology_node *last = NULL;

    for (struct subobject subobject; next_subobject(&route, ROUTE_EXPLICIT, &subobject);) {
        if (subobject.kind != SUBOBJECT_HOP)
            continue;
        if (subobject.loose)
            return false;
        last = node_of_hop(topology, &subobject.hop);
    }
    return !last || last == topology_node_at(topology, &admission->lsp->session->key.endpoint);
}

static bool complete(struct admission *admission, const struct link *link)
{
    const struct span given = bytes_span(&admission->explicit_route);
    const struct hop neighbor = end_hop(link_root(link)->remote);
    uint8_t buffer[EXPLICIT_ROUTE_MAX_SIZE];
    struct writer route = WRITER_ON(buffer);
    struct route hops = {0};

    if (holds(given, SUBOBJECT_EXCLUSIONS) || holds(given, SUBOBJECT_UNKNOWN))
        return refuse(admission, ROUTING_PROBLEM(ROUTING_BAD_EXPLICIT_ROUTE), NULL,
                      "%s needs a strict route, and this one holds more than hops and labels",
                      link->remote->node->name);
    read_explicit_route(given, &hops);
    if (hops.count == 0)
        return refuse(admission, NO_RESOURCES, NULL, "out of memory");
    /* The link to the first hop has been chosen. */
    hops.hops[0] = neighbor;
    const bool found = expand_to_endpoint(admission, &hops, &route);

    route_clear(&hops);
    return found && ((!route.failed && bytes_set(&admission->explicit_route, written(&route))) ||
                     refuse(admission, NO_RESOURCES, NULL, "there is no room for the route"));
}

bool fit_route_to_neighbor(struct admission *admission)
{
    if (admission->lsp->role == ROLE_TAIL)
        return true;
    const struct link *link = admission->out.forward_fibre->link;
    const struct neighbor_settings *settings = settings_beyond(link);
    const struct span route = bytes_span(&admission->explicit_route);

    if (!settings->explicit_labels && holds(route, SUBOBJECT_LABEL))
        return refuse(admission, ROUTING_PROBLEM(ROUTING_BAD_EXPLICIT_ROUTE), NULL,
                      "it names a label beyond %s, which has explicit-labels off",
                      link->remote->node->name);
    return !settings->strict_route || is_complete(admission, route) || complete(admission, link);
}
