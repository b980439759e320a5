/* A copy of a tunnel's state, which owes nothing to the node. */
#include "app/libgmpls/handles.h"

#include "app/config/arena.h"
#include "te/topology/hop_label.h"

#include <stdlib.h>

_Static_assert((int)GMPLS_STATUS_UP == OPER_UP && (int)GMPLS_STATUS_DOWN == OPER_DOWN &&
                   (int)GMPLS_STATUS_TESTING == OPER_TESTING &&
                   (int)GMPLS_STATUS_DORMANT == OPER_DORMANT,
               "both are mplsTunnelOperStatus");

struct owned_report {
    struct gmpls_report report;
    struct gmpls_error error;
    struct arena arena; /* holds all else that the report points to */
};

static struct gmpls_hop copy_hop(struct arena *arena, const struct entry *entry,
                                 const struct hop *hop)
{
    const struct topology *topology = entry->node->topology;
    const struct topology_node *self = entry->node->self;
    const struct topology_node *node = node_of_hop(topology, hop);
    const struct link_end *end = topology_end_at(topology, hop);
    const struct lsp_request *request = entry_request(entry);

    return (struct gmpls_hop){
        .address = arena_copy(arena, hop_text(hop).text),
        .node = arena_copy(arena, node ? node->name : ""),
        .link = arena_copy(arena, end ? end->link->name : ""),
        .label =
            arena_copy(arena, hop_label_text(topology, self, request, hop, &hop->forward).text),
        .reverse_label =
            arena_copy(arena, hop_label_text(topology, self, request, hop, &hop->reverse).text),
    };
}

static void copy_route(struct owned_report *owned, const struct entry *entry)
{
    const struct lsp *lsp = entry->lsp;
    const struct route *route =
        lsp->recorded.route.count > 0 ? &lsp->recorded.route : &lsp->computed->route;
    struct gmpls_hop *hops = arena_allocate(&owned->arena, route->count, sizeof *hops);
    const struct gmpls_hop **list =
        arena_allocate(&owned->arena, route->count, sizeof(const struct gmpls_hop *));

    if (!hops || !list)
        return;
    for (size_t i = 0; i < route->count; i++) {
        hops[i] = copy_hop(&owned->arena, entry, &route->hops[i]);
        list[i] = &hops[i];
    }
    owned->report.hops = list;
    owned->report.hop_count = route->count;
}

static struct phrase reporter_text(const struct topology *topology, const struct address *address)
{
    const struct topology_node *node = topology_node_at(topology, address);

    if (node)
        return phrase("%s", node->name);
    return address_is_set(address) ? address_text(address) : (struct phrase){0};
}

static void copy_failure(struct owned_report *owned, const struct entry *entry)
{
    const struct failure *failure = entry->failure;
    const struct phrase reporter = reporter_text(entry->node->topology, &failure->reporter);

    owned->error = (struct gmpls_error){
        .code = failure->code,
        .value = failure->value,
        .time = failure->time,
        .reporter = arena_copy(&owned->arena, reporter.text),
        .link = arena_copy(&owned->arena, failure->link ? failure->link->name : ""),
        .help = arena_copy(&owned->arena, failure->help.text),
    };
    owned->report.last_error = &owned->error;
}

/* NULL when out of memory. */
static struct gmpls_report *copy_entry(const struct entry *entry)
{
    struct owned_report *owned = calloc(1, sizeof *owned);

    if (!owned)
        return NULL;
    owned->report.status = (enum gmpls_status)entry->status;
    if (entry->lsp)
        copy_route(owned, entry);
    if (entry->failure)
        copy_failure(owned, entry);
    if (!owned->arena.exhausted)
        return &owned->report;
    gmpls_report_free(&owned->report);
    return NULL;
}

struct gmpls_report *gmpls_tunnel_report(struct gmpls_node *node, const char *name)
{
    /* In any other callback, the tunnel may be half changed. */
    if (node->activity == ACTIVITY_WORK) {
        handle_refuse(node, "of a node's callbacks, only notice may call %s", __func__);
        return NULL;
    }
    const struct tunnel *tunnel = handle_tunnel(node, name);
    struct gmpls_report *report = tunnel ? copy_entry(&tunnel->entry) : NULL;

    if (tunnel && !report)
        handle_refuse(node, "out of memory while reporting on tunnel %s", name);
    return report;
}

void gmpls_report_free(struct gmpls_report *report)
{
    if (!report)
        return;
    struct owned_report *owned = CONTAINER_OF(report, struct owned_report, report);

    arena_clear(&owned->arena);
    free(owned);
}
