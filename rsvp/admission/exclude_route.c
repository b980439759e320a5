/* EXCLUDE_ROUTE (RFC 4874 section 3.2). */
#include "rsvp/admission/admission.h"

#include "rsvp/wire/subobject.h"

/* Rule 2: an address that is only a node's cannot stand for an interface. */
static bool is_inconsistent(const struct topology *topology, const struct exclusion *exclusion)
{
    const struct hop whole = hop_of_address(&exclusion->hop.address);
    const struct topology_node *node = topology_node_at(topology, &whole.address);

    return (exclusion->kind == EXCLUDE_INTERFACE ||
            exclusion->kind == EXCLUDE_SRLGS_OF_INTERFACE) &&
           node && hop_same_place(&exclusion->hop, &whole) &&
           address_equal(&node->router_id, &whole.address) && !topology_end_at(topology, &whole);
}

bool read_exclusions(struct admission *admission, struct span subobjects,
                     enum routing_problem too_complex)
{
    struct subobject subobject;

    while (next_subobject(&subobjects, ROUTE_EXCLUDE, &subobject)) {
        struct exclusion exclusion = {.only_avoid = subobject.loose};
        if (subobject.kind == SUBOBJECT_SRLG) {
            exclusion.kind = EXCLUDE_SRLG;
            exclusion.srlg = subobject.srlg;
        } else if (subobject.kind == SUBOBJECT_HOP &&
                   subobject.hop.flags <= EXCLUDE_SRLGS_OF_INTERFACE) {
            exclusion.kind =
                subobject.hop.kind == HOP_AS_NUMBER ? EXCLUDE_NODE : subobject.hop.flags;
            exclusion.hop = subobject.hop;
        } else if (subobject.kind != SUBOBJECT_MALFORMED) {
            continue;
        }
        if (subobject.kind == SUBOBJECT_MALFORMED ||
            is_inconsistent(admission->lsp->entry.node->topology, &exclusion))
            return refuse(admission, ROUTING_PROBLEM(ROUTING_INCONSISTENT_SUBOBJECT), NULL,
                          "an exclusion is malformed, or calls a router ID an interface");
        if (admission->exclusions.count == MAX_EXCLUSIONS)
            return refuse(admission, ROUTING_PROBLEM((uint16_t)too_complex), NULL,
                          "the limit is %d", MAX_EXCLUSIONS);
        if (!exclusions_append(&admission->exclusions, &exclusion))
            return refuse(admission, NO_RESOURCES, NULL, "out of memory");
    }
    return true;
}

static bool is_node_excluded(const struct admission *admission, const struct topology_node *node)
{
    for (size_t i = 0; i < admission->exclusions.count; i++) {
        const struct exclusion *exclusion = &admission->exclusions.items[i];
        if (!exclusion->only_avoid && exclusion_hits_node(exclusion, node))
            return true;
    }
    return false;
}

bool is_link_excluded(const struct admission *admission, const struct topology_link *link)
{
    for (size_t i = 0; i < admission->exclusions.count; i++) {
        const struct exclusion *exclusion = &admission->exclusions.items[i];
        if (!exclusion->only_avoid &&
            exclusion_hits_link(admission->lsp->entry.node->topology, exclusion, link))
            return true;
    }
    return false;
}

/* Rule 3. */
static bool check_explicit_route(struct admission *admission)
{
    const struct node *self = admission->lsp->entry.node;
    struct object route;
    struct subobject next;

    directory_find(admission->path, CLASS_EXPLICIT_ROUTE, &route);
    while (next_subobject(&route.subobjects, ROUTE_EXPLICIT, &next)) {
        if (next.kind != SUBOBJECT_HOP)
            continue;
        const struct link_end *end = topology_end_at(self->topology, &next.hop);
        const struct topology_node *node = node_of_hop(self->topology, &next.hop);
        if ((end && is_link_excluded(admission, end->link)) ||
            (node && node != self->self && is_node_excluded(admission, node)))
            return refuse(admission, ROUTING_PROBLEM(ROUTING_BLOCKED_BY_EXCLUSION), NULL,
                          "hop %s is excluded", hop_text(&next.hop).text);
    }
    return true;
}

bool check_exclusions(struct admission *admission)
{
    const struct fibre *incoming = admission->in.forward_fibre;
    struct object object;

    if (!directory_find(admission->path, CLASS_EXCLUDE_ROUTE, &object))
        return true;
    if (!read_exclusions(admission, object.subobjects, ROUTING_XRO_TOO_COMPLEX))
        return false;
    if (incoming && (is_node_excluded(admission, admission->lsp->entry.node->self) ||
                     is_link_excluded(admission, incoming->link->config)))
        return refuse(admission, ROUTING_PROBLEM(ROUTING_LOCAL_NODE_EXCLUDED), NULL,
                      "the node, or the link into it, is excluded");
    return check_explicit_route(admission);
}
