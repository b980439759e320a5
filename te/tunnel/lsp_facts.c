/* Changing what is known of an LSP: its request, recipients, name and routes. */
#include "te/node.h"
#include "te/path/sighting.h"

#include <stdlib.h>
#include <string.h>

bool lsp_set_request(struct lsp *lsp, const struct lsp_request *request)
{
    struct shared_values *shared = &lsp->entry.node->shared;
    const struct lsp_request *old = lsp->request;

    if (shared_holds(old, request, sizeof *request))
        return true;
    const struct lsp_request *held = shared_obtain(shared, request, sizeof *request);

    if (!held)
        return false;
    lsp->request = held;
    if (lsp->sightings)
        sightings_update(lsp);
    shared_release(shared, old);
    return true;
}

void lsp_set_recipients(struct lsp *lsp, const struct recipients *recipients)
{
    static const struct recipients nobody;
    struct shared_values *shared = &lsp->entry.node->shared;
    const struct recipients *old = lsp->recipients;

    if (recipients && old && memcmp(old, recipients, sizeof *old) == 0)
        return;
    const struct recipients *held = recipients && memcmp(recipients, &nobody, sizeof nobody) != 0
                                        ? shared_obtain(shared, recipients, sizeof *recipients)
                                        : NULL;

    lsp->recipients = held ? held : &nobody;
    if (old != &nobody)
        shared_release(shared, old);
}

void lsp_set_name(struct lsp *lsp, const char *name)
{
    if (strcmp(name, lsp->name ? lsp->name : "") == 0)
        return;
    free(lsp->name);
    lsp->name = strdup(name);
}

static void list_route(struct lsp *lsp, enum route_kind kind, struct indexed *listed,
                       const struct route *route)
{
    struct node *node = lsp->entry.node;
    struct index *const lists[ROUTE_KINDS] = {&node->hop_lists, &node->recorded_routes,
                                              &node->computed_routes};

    if (route->count > 0)
        index_add(lists[kind], listed);
    if (listed->number != 0)
        index_mark(&node->long_labels[kind], listed->number,
                   !switching_is_packet(lsp->request->switching) && route_has_long_label(route));
    if (route->count == 0)
        index_remove(lists[kind], listed);
}

static void take_route(struct route *kept, struct route *route)
{
    route_clear(kept);
    *kept = *route;
    *route = (struct route){0};
}

/* All the LSPs that are given one route have the same hops. The other routes have their labels. */
void lsp_set_given(struct lsp *lsp, struct route *route)
{
    struct shared_values *shared = &lsp->entry.node->shared;
    const void *hops = route->count > 0
                           ? shared_obtain(shared, route->hops, route->count * sizeof *route->hops)
                           : NULL;

    shared_release(shared, lsp->given.hops);
    lsp->given = (struct route){(struct hop *)hops, hops ? route->count : 0};
    route_clear(route);
    list_route(lsp, ROUTE_GIVEN, &lsp->entry.hop_list, &lsp->given);
}

void lsp_set_computed(struct lsp *lsp, struct route *route)
{
    if (lsp->role == ROLE_TAIL) {
        route_clear(route);
        return;
    }
    take_route(&lsp->computed->route, route);
    list_route(lsp, ROUTE_COMPUTED, &lsp->computed->listed, &lsp->computed->route);
}

void lsp_set_recorded(struct lsp *lsp, struct route *route)
{
    take_route(&lsp->recorded.route, route);
    list_route(lsp, ROUTE_RECORDED, &lsp->recorded.listed, &lsp->recorded.route);
    sightings_update(lsp);
}
