/* Expanding a hop that is not adjacent (RFC 3209 section 4.3.4.1 step 5, and section 4.3.4.2). */
#include "rsvp/admission/admission.h"

#include "rsvp/record_route.h"
#include "rsvp/wire/subobject.h"
#include "te/path/planner.h"

struct expansion {
    const struct node *node;
    const struct hop *to;
    const struct route *hops; /* to pass on the way, or NULL */
    struct lsp_request request;
    struct exclusions exclusions;
    bool failed;
};

static void keep_out_of(struct expansion *expansion, const struct topology_node *node)
{
    if (!node || node == expansion->node->self || topology_node_in(node, expansion->to))
        return;
    const struct exclusion exclusion = {.kind = EXCLUDE_NODE,
                                        .hop = hop_of_address(&node->router_id)};
    expansion->failed |= !exclusions_append(&expansion->exclusions, &exclusion);
}

static void keep_out_of_all(struct expansion *expansion, struct span subobjects,
                            enum route_object in)
{
    struct subobject subobject;

    while (next_subobject(&subobjects, in, &subobject))
        if (subobject.kind == SUBOBJECT_HOP)
            keep_out_of(expansion, node_of_hop(expansion->node->topology, &subobject.hop));
}

/* The LSP must meet neither the nodes behind it nor those still to come. */
static void prevent_loops(struct expansion *expansion, const struct admission *admission,
                          struct span remainder)
{
    struct object recorded;

    if (admission->in.forward_fibre)
        keep_out_of(expansion, admission->in.forward_fibre->link->remote->node);
    keep_out_of(expansion, topology_node_at(expansion->node->topology,
                                            &admission->lsp->session->key.endpoint));
    directory_find(admission->path, CLASS_RECORD_ROUTE, &recorded);
    keep_out_of_all(expansion, recorded.subobjects, ROUTE_RECORD);
    keep_out_of_all(expansion, remainder, ROUTE_EXPLICIT);
}

static void stay_within(struct expansion *expansion, const struct hop *within)
{
    const struct topology *topology = expansion->node->topology;

    for (size_t i = 0; i < topology->node_count; i++)
        if (!topology_node_in(topology->nodes[i], within))
            keep_out_of(expansion, topology->nodes[i]);
}

/* It has its cross-connect from before a restart, and this is its first Path since. */
static bool is_recovered(const struct admission *admission)
{
    return admission->lsp->connected && stored_path(admission->lsp).length == 0;
}

static bool search(const struct admission *admission, const struct expansion *expansion,
                   struct path *path, struct phrase *why)
{
    const struct node *node = expansion->node;
    const struct fibre *held = is_recovered(admission) ? admission->held_out.forward_fibre : NULL;
    struct hop first = held ? end_hop(link_root(held->link)->remote) : (struct hop){0};
    const struct path_query query = {.topology = node->topology,
                                     .from = node->self,
                                     .to = *expansion->to,
                                     .hops = held && !expansion->hops ? &(struct route){&first, 1}
                                                                      : expansion->hops,
                                     .request = &expansion->request,
                                     .exclusions = &expansion->exclusions};

    if (expansion->failed) {
        *why = phrase("out of memory");
        return false;
    }
    return planner_search(
        node, &query,
        &(struct plan_context){.session = admission->lsp->session, .try_suspects = true}, path,
        why);
}

/* RFC 3209 section 4.7.4 gives this cause an error of its own. */
static bool is_barred_by_affinities(const struct admission *admission, struct expansion expansion)
{
    const struct affinities wanted = expansion.request.affinities;
    struct path path = {0};
    struct phrase ignored;

    expansion.request.affinities = (struct affinities){0};
    const bool barred = (wanted.exclude_any | wanted.include_any | wanted.include_all) != 0 &&
                        search(admission, &expansion, &path, &ignored);

    path_clear(&path);
    return barred;
}

static bool compute(struct admission *admission, const struct hop *within, const struct route *hops,
                    const struct hop *to, struct span remainder, struct path *path)
{
    struct expansion expansion = {.node = admission->lsp->entry.node,
                                  .to = to,
                                  .hops = hops,
                                  .request = *admission->lsp->request};
    enum routing_problem problem = within                 ? ROUTING_BAD_STRICT_NODE
                                   : remainder.length > 0 ? ROUTING_BAD_LOOSE_NODE
                                                          : ROUTING_NO_ROUTE;
    struct phrase why;

    prevent_loops(&expansion, admission, remainder);
    if (within)
        stay_within(&expansion, within);
    const size_t own = expansion.exclusions.count;
    for (size_t i = 0; i < admission->exclusions.count; i++)
        expansion.failed |=
            !exclusions_append(&expansion.exclusions, &admission->exclusions.items[i]);

    const bool found = search(admission, &expansion, path, &why);
    if (!found && expansion.exclusions.count > own) {
        struct phrase ignored;
        expansion.exclusions.count = own;
        if (search(admission, &expansion, path, &ignored))
            problem = ROUTING_BLOCKED_BY_EXCLUSION;
    }
    if (!found && problem == ROUTING_BAD_LOOSE_NODE &&
        is_barred_by_affinities(admission, expansion))
        problem = ROUTING_NO_ROUTE;
    exclusions_clear(&expansion.exclusions);
    return found || refuse(admission, ROUTING_PROBLEM((uint16_t)problem), NULL, "%s", why.text);
}

/* A changed Path that asks for the same route keeps the way that was found for it. */
static bool can_keep_route(const struct admission *admission)
{
    static const uint8_t deciding[] = {CLASS_EXPLICIT_ROUTE, CLASS_EXCLUDE_ROUTE};
    const struct lsp *lsp = admission->lsp;
    const struct span stored = stored_path(lsp);

    for (size_t i = 0; i < COUNT_OF(deciding); i++) {
        struct object old;
        struct object new;
        find_object(stored, deciding[i], &old);
        directory_find(admission->path, deciding[i], &new);
        if (!span_equal(old.raw, new.raw))
            return false;
    }
    return admission->held_out.forward_fibre &&
           admission->held_in.forward_fibre == admission->in.forward_fibre;
}

/* RFC 5063 section 4.5.2.2: what we had put before the remainder is in the RecoveryPath. */
static bool recall_route(const struct admission *admission, struct span remainder,
                         struct route *route)
{
    const struct span sent = bytes_span(&admission->lsp->signalled->down->explicit_route);

    if (!is_recovered(admission) || sent.length <= remainder.length)
        return false;
    const size_t own = sent.length - remainder.length;

    if (span_equal((struct span){sent.data + own, remainder.length}, remainder))
        read_explicit_route((struct span){sent.data, own}, route);
    return route->count > 0;
}

bool expand_route(struct admission *admission, const struct hop *within, const struct hop *to,
                  struct span remainder, struct writer *route)
{
    const struct node *node = admission->lsp->entry.node;
    struct path path = {0};

    if (!can_keep_route(admission) || admission->lsp->computed->route.count == 0 ||
        !route_copy(&path.route, &admission->lsp->computed->route)) {
        if (!recall_route(admission, remainder, &path.route) &&
            !compute(admission, within, NULL, to, remainder, &path)) {
            path_clear(&path);
            return false;
        }
    }
    admission->computed = path.route;
    path.route = (struct route){0};
    path_clear(&path);

    const struct route *computed = &admission->computed;
    const struct link_end *first =
        computed->count > 0 ? topology_end_at(node->topology, &computed->hops[0]) : NULL;
    admission->named_link = first ? link_of(node, first->link) : NULL;
    if (!admission->named_link)
        return refuse(admission, ROUTING_PROBLEM(ROUTING_NO_ROUTE), NULL,
                      "%s leads nowhere from here", hop_text(to).text);
    for (size_t i = 0; i < computed->count; i++)
        write_subobject(route, ROUTE_EXPLICIT,
                        &(struct subobject){.kind = SUBOBJECT_HOP, .hop = computed->hops[i]});
    return true;
}

bool expand_to_endpoint(struct admission *admission, const struct route *hops, struct writer *route)
{
    const struct hop endpoint = hop_of_address(&admission->lsp->session->key.endpoint);
    struct path path = {0};

    if (can_keep_route(admission) &&
        admission->held_out.forward_fibre == admission->out.forward_fibre) {
        write_span(route, bytes_span(&admission->lsp->signalled->down->explicit_route));
        return true;
    }
    const bool found = compute(admission, NULL, hops, &endpoint, (struct span){0}, &path);

    write_explicit_route(route, &path.route);
    path_clear(&path);
    return found;
}
