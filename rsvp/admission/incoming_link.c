/* Which link a Path is about (RFC 3473 section 8.1, RFC 3477 section 4.1, RFC 4201 section 2.3). */
#include "rsvp/admission/admission.h"

#include "rsvp/wire/subobject.h"

static bool leads_to_sender(const struct admission *admission, const struct link *link)
{
    return link && link->remote->node == admission->arrival->channel->neighbor->settings.node;
}

static struct link *link_named_by(const struct admission *admission, const struct hop *interface)
{
    const struct node *node = admission->lsp->entry.node;
    const struct link_end *end = topology_end_at(node->topology, interface);

    if (!end) {
        /* RFC 3471 section 9.1.1 lets an interface index come with the link's own address. */
        const struct hop address = hop_of_address(&interface->address);
        end = topology_end_at(node->topology, &address);
    }
    struct link *link = end ? link_of(node, end->link) : NULL;
    return leads_to_sender(admission, link) ? link : NULL;
}

static struct link *first_in_explicit_route(const struct admission *admission)
{
    struct object route;
    struct subobject first;

    if (directory_find(admission->path, CLASS_EXPLICIT_ROUTE, &route) &&
        next_subobject(&route.subobjects, ROUTE_EXPLICIT, &first) && first.kind == SUBOBJECT_HOP)
        return link_named_by(admission, &first.hop);
    return NULL;
}

/* With no TLV, the link is the one that the control channel runs on. */
static struct link *implied_link(const struct admission *admission)
{
    const struct node *node = admission->lsp->entry.node;
    const struct hop previous = hop_of_address(&admission->arrival->generator);
    struct link *found = link_named_by(admission, &previous);

    if (!found)
        found = first_in_explicit_route(admission);
    if (found)
        return found;
    for (size_t i = 0; i < node->link_count; i++) {
        struct link *link = node->links[i];
        if (!link->parent && leads_to_sender(admission, link) &&
            (!found || link_fit(found->config, admission->lsp->request) != LINK_FITS))
            found = link;
    }
    return found;
}

/* False if the TLVs name interfaces, and the first is not one that we know. */
static bool read_tlvs(const struct admission *admission, struct span tlvs, struct link **forward,
                      struct link **reverse)
{
    struct tlv tlv;

    while (next_tlv(&tlvs, &tlv)) {
        if (!tlv.names_interface || tlv.type > TLV_COMPONENT_UPSTREAM)
            continue;
        struct link *link = link_named_by(admission, &tlv.interface);
        if (!*forward && !link)
            return false;
        if (!link || (*forward && link_root(link) != link_root(*forward)))
            continue;
        if (!*forward ||
            (tlv.type != TLV_COMPONENT_UPSTREAM && (*forward)->config->member_count > 0))
            *forward = link;
        else if (!*reverse)
            *reverse = link;
    }
    return true;
}

/* A sender that names no component leaves the choice to us. */
static struct link *leaf_of(const struct admission *admission, struct link *link,
                            const struct lsp_request *request)
{
    const struct fibre *held = admission->held_in.forward_fibre;
    struct link *chosen = link;

    for (struct link *leaf = NULL; (leaf = link_next_leaf(link, leaf));) {
        if (held == &leaf->receive)
            return leaf;
        if (chosen == link && link_is_up(leaf) && link_fit(leaf->config, request) == LINK_FITS)
            chosen = leaf;
    }
    return chosen == link ? link_next_leaf(link, NULL) : chosen;
}

bool plan_incoming_link(struct admission *admission)
{
    struct lsp_request request = *admission->lsp->request;
    struct link *forward = NULL;
    struct link *reverse = NULL;
    struct object hop;

    if (!admission->arrival) {
        admission->in = admission->held_in;
        return true;
    }
    directory_find(admission->path, CLASS_RSVP_HOP, &hop);
    if (!read_tlvs(admission, hop.hop.tlvs, &forward, &reverse)) {
        refuse(admission, ROUTING_PROBLEM(ROUTING_UNKNOWN_INTERFACE), NULL,
               "no link to %s has the interface that it names",
               admission->arrival->channel->neighbor->settings.node->name);
        admission->failure.tlvs = hop.hop.tlvs;
        return false;
    }
    const struct link *routed = forward ? first_in_explicit_route(admission) : NULL;
    if (routed && link_root(routed) != link_root(forward))
        return refuse(admission, ROUTING_PROBLEM(ROUTING_BAD_EXPLICIT_ROUTE), forward,
                      "the route arrives by link %s", routed->config->name);

    if (!forward && !(forward = implied_link(admission)))
        return refuse(admission, ROUTING_PROBLEM(ROUTING_UNKNOWN_INTERFACE), NULL,
                      "its links to %s have been removed",
                      admission->arrival->channel->neighbor->settings.node->name);

    /* Protection and colors were the sender's to judge. */
    request.setup_priority = PRIORITY_LOWEST;
    request.protection = 0;
    request.affinities = (struct affinities){0};
    forward = leaf_of(admission, forward, &request);
    reverse = reverse ? leaf_of(admission, reverse, &request) : forward;
    if (link_root(forward)->manual_only && admission->held_in.forward_fibre != &forward->receive)
        return refuse(admission, ROUTING_PROBLEM(ROUTING_NO_ROUTE), forward,
                      "signalling is off on it");
    admission->in.forward_fibre = &forward->receive;
    admission->in.reverse_fibre = request.bidirectional ? &reverse->transmit : NULL;
    return check_fit(admission, forward, &request) &&
           (reverse == forward || check_fit(admission, reverse, &request));
}
