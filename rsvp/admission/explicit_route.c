/*
 * EXPLICIT_ROUTE: choosing the next hop (RFC 3209 section 4.3.4), with explicit labels (RFC 3473
 * section 5.1) and egress control (RFC 4003).
 */
#include "rsvp/admission/admission.h"

#include "rsvp/wire/subobject.h"

/* How far the route has been read. */
struct walk {
    struct admission *admission;
    struct span rest;
    struct subobject next; /* the first of `rest`, if `more` */
    bool more;
    struct hop here; /* the last abstract node that we are part of */
};

static void look(struct walk *walk)
{
    struct span rest = walk->rest;

    walk->more = next_subobject(&rest, ROUTE_EXPLICIT, &walk->next);
}

static void advance(struct walk *walk)
{
    next_subobject(&walk->rest, ROUTE_EXPLICIT, &walk->next);
    look(walk);
}

static bool is_at(const struct walk *walk, enum subobject_kind kind)
{
    return walk->more && walk->next.kind == kind;
}

/* RFC 3209 section 4.3.6: the PathErr holds the route from the offending subobject on. */
static bool bad_route(struct walk *walk, const char *why)
{
    uint8_t buffer[EXPLICIT_ROUTE_MAX_SIZE];
    struct writer writer = WRITER_ON(buffer);

    if (is_at(walk, SUBOBJECT_UNKNOWN))
        WRITE_OBJECT(&writer, CLASS_EXPLICIT_ROUTE, .subobjects = walk->rest);
    if (!writer.failed)
        bytes_set(&walk->admission->error_objects, written(&writer));
    return refuse(walk->admission, ROUTING_PROBLEM(ROUTING_BAD_EXPLICIT_ROUTE), NULL, "%s", why);
}

/* The link of ours that the hop names by either end, or NULL. */
static const struct link *link_named(const struct walk *walk, const struct hop *hop)
{
    const struct node *node = walk->admission->lsp->entry.node;
    const struct link_end *end = topology_end_at(node->topology, hop);

    return end ? link_of(node, end->link) : NULL;
}

static bool is_incoming(const struct walk *walk, const struct link *link)
{
    const struct fibre *incoming = walk->admission->in.forward_fibre;

    return link && incoming && link_root(link) == link_root(incoming->link);
}

/* RFC 3473 section 5.1.1. `demand` is NULL if the hop before the labels names no link. */
static bool read_labels(struct walk *walk, bool after_loose_hop, struct demand *demand)
{
    for (; is_at(walk, SUBOBJECT_LABEL); advance(walk)) {
        if (!demand)
            return bad_route(walk, "a label follows a hop that names no link");
        if (after_loose_hop || walk->next.loose)
            return bad_route(walk, "a label is loose, or follows a loose hop");
        if (walk->next.upstream && !walk->admission->lsp->request->bidirectional)
            return bad_route(walk, "a unidirectional LSP has an upstream label");
        struct label *label = walk->next.upstream ? &demand->reverse : &demand->forward;
        if (label_is_set(label))
            return bad_route(walk, "a link has two labels for one direction");
        *label = walk->next.label;
    }
    return true;
}

static bool check_first(struct walk *walk)
{
    struct admission *admission = walk->admission;
    const struct subobject *first = &walk->next;

    if (!walk->more)
        return bad_route(walk, "the route is empty");
    if (first->kind == SUBOBJECT_LABEL)
        return refuse(admission, ROUTING_PROBLEM(ROUTING_BAD_STRICT_NODE), NULL,
                      "the route starts with a label");
    if (first->kind != SUBOBJECT_HOP || first->loose ||
        topology_node_in(admission->lsp->entry.node->self, &first->hop) ||
        is_incoming(walk, link_named(walk, &first->hop)))
        return true;
    return refuse(admission, ROUTING_PROBLEM(ROUTING_BAD_INITIAL_SUBOBJECT), NULL,
                  "%s is not this node", hop_text(&first->hop).text);
}

/* Steps 1 to 3. Some routers also leave in their own end of the link that they sent it on. */
static bool pass_own_hops(struct walk *walk)
{
    struct admission *admission = walk->admission;
    const struct topology_node *self = admission->lsp->entry.node->self;

    for (bool first = true; is_at(walk, SUBOBJECT_HOP); first = false) {
        const struct subobject own = walk->next;
        const struct link *link = link_named(walk, &own.hop);
        struct demand *demand = NULL;
        if (topology_node_in(self, &own.hop))
            walk->here = own.hop;
        else if (!first || !is_incoming(walk, link))
            break;
        advance(walk);
        if (is_incoming(walk, link)) {
            demand = &admission->in_demand;
        } else if (link && (!own.loose || is_at(walk, SUBOBJECT_LABEL))) {
            admission->named_link = link;
            admission->out_demand = (struct demand){0};
            demand = &admission->out_demand;
        }
        if (!read_labels(walk, own.loose, demand))
            return false;
    }
    return true;
}

static bool pass_exclusions(struct walk *walk)
{
    for (; is_at(walk, SUBOBJECT_EXCLUSIONS); advance(walk))
        if (!read_exclusions(walk->admission, walk->next.exclusions, ROUTING_EXRS_TOO_COMPLEX))
            return false;
    if (walk->more && !is_at(walk, SUBOBJECT_HOP))
        return bad_route(walk, "a subobject is malformed, unknown or out of place");
    return true;
}

static bool has_neighbor_in(const struct node *node, const struct hop *hop)
{
    for (size_t i = 0; i < node->link_count; i++)
        if (topology_node_in(node->links[i]->remote->node, hop))
            return true;
    return false;
}

/* Step 4. Labels after the next hop are for the link to it, unless it names a link beyond. */
static bool step_to_neighbor(struct walk *walk, struct writer *route)
{
    struct admission *admission = walk->admission;
    const struct subobject next = walk->next;
    const struct link *link = link_named(walk, &next.hop);

    admission->next_node = next.hop;
    if (link && !admission->named_link)
        admission->named_link = link;
    write_span(route, next.raw);
    advance(walk);
    if (link || !topology_end_at(admission->lsp->entry.node->topology, &next.hop))
        return read_labels(walk, next.loose, &admission->out_demand);
    return true;
}

/* Step 6, where the route names our end of a link and not the node beyond it. */
static void step_over_named_link(struct walk *walk, struct writer *route)
{
    const struct hop far = end_hop(link_root(walk->admission->named_link)->remote);

    write_subobject(route, ROUTE_EXPLICIT, &(struct subobject){.kind = SUBOBJECT_HOP, .hop = far});
}

static bool is_followed_by_label(struct walk walk)
{
    advance(&walk);
    return is_at(&walk, SUBOBJECT_LABEL);
}

static bool choose_next_hop(struct walk *walk, struct writer *route)
{
    struct admission *admission = walk->admission;
    const struct node *node = admission->lsp->entry.node;
    const struct link *named = admission->named_link;
    const bool strict = walk->more && !walk->next.loose;
    struct hop target =
        walk->more ? walk->next.hop : hop_of_address(&admission->lsp->session->key.endpoint);

    if (walk->more && !strict && is_followed_by_label(*walk))
        return bad_route(walk, "a label follows a loose hop");
    if (walk->more && (named ? topology_node_in(named->remote->node, &target)
                             : strict && has_neighbor_in(node, &target)))
        return step_to_neighbor(walk, route);
    if (named && !strict) {
        step_over_named_link(walk, route);
        return true;
    }
    if (strict && (named || node_of_hop(node->topology, &walk->here)))
        return refuse(admission, ROUTING_PROBLEM(ROUTING_BAD_STRICT_NODE), named,
                      "%s is not adjacent", hop_text(&target).text);
    return expand_route(admission, strict ? &walk->here : NULL, &target, walk->rest, route);
}

/* RFC 4003 section 2.1. An endpoint that is a link's address is not meant as an egress. */
static void settle_egress(struct admission *admission)
{
    const struct link *link = admission->named_link;

    if (link && address_equal(&link->local->address, &admission->lsp->session->key.endpoint) &&
        !label_is_set(&admission->out_demand.forward) &&
        !label_is_set(&admission->out_demand.reverse))
        admission->named_link = NULL;
}

bool plan_route(struct admission *admission)
{
    struct walk walk = {.admission = admission,
                        .here = hop_of_address(&admission->lsp->entry.node->self->router_id)};
    uint8_t buffer[EXPLICIT_ROUTE_MAX_SIZE];
    struct writer route = WRITER_ON(buffer);
    struct object object;

    if (directory_find(admission->path, CLASS_EXPLICIT_ROUTE, &object)) {
        walk.rest = object.subobjects;
        look(&walk);
        if (!check_first(&walk) || !pass_own_hops(&walk) || !pass_exclusions(&walk))
            return false;
    }
    if (admission->lsp->role == ROLE_TAIL) {
        settle_egress(admission);
        return true;
    }
    if (!choose_next_hop(&walk, &route))
        return false;
    write_span(&route, walk.rest);
    if (route.failed)
        return refuse(admission, ROUTING_PROBLEM(ROUTING_BAD_EXPLICIT_ROUTE), NULL,
                      "the route is too long");
    return bytes_set(&admission->explicit_route, written(&route)) ||
           refuse(admission, NO_RESOURCES, NULL, "out of memory");
}
