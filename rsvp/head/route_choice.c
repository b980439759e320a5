/* The route of the next attempt. */
#include "rsvp/head/head_end.h"

#include <stdlib.h>

/* A tunnel that may not be restored stays on its route for good, and a pinned one while it stands.
 */
static bool keeps_its_route(const struct head_end *head)
{
    const struct tunnel_config *config = &head->tunnel->config;

    if (head->rerouting || head->purpose == PURPOSE_IMPROVEMENT ||
        head->tunnel->entry.first_up == NEVER)
        return false;
    return head->active ? config->pinned : !config->restore;
}

void option_range(const struct head_end *head, size_t *first, size_t *end)
{
    const size_t count = head->tunnel->config.option_count;

    *first = keeps_its_route(head) ? head->active_rank.option : 0;
    if (keeps_its_route(head) || head->purpose == PURPOSE_IMPROVEMENT)
        *end = head->active_rank.option + 1;
    else
        *end = count > 0 ? count : 1;
}

static bool search(const struct head_end *head, struct path_query query, struct path *path,
                   struct phrase *why)
{
    const struct crankback *crankback = &head->crankback;
    const struct plan_context context = {head->tunnel->session,
                                         head->purpose != PURPOSE_IMPROVEMENT};
    struct link_knowledge *knowledge = calloc(2 * crankback->count + 1, sizeof *knowledge);

    if (!knowledge)
        return false;
    for (size_t i = 0; i < 2 * crankback->count; i++) {
        const struct lesson *lesson = &crankback->lessons[i / 2];
        knowledge[i] = (struct link_knowledge){&lesson->link->ends[i % 2], lesson->obstacle,
                                               lesson->limits_labels ? &lesson->labels : NULL};
    }
    query.knowledge = knowledge;
    query.knowledge_count = 2 * crankback->count;
    const bool found = planner_search(head->speaker->node, &query, &context, path, why);
    free(knowledge);
    return found;
}

/* RFC 3209 section 4.4.2: what others chose is pinned by sending back what they recorded. */
static bool copy_recorded(struct route *route, const struct route *recorded)
{
    if (!route_copy(route, recorded))
        return false;
    for (size_t i = 0; i < route->count; i++)
        route->hops[i].forward = route->hops[i].reverse = (struct label){0};
    return true;
}

bool choose_route(const struct head_end *head, struct path *path, struct phrase *why)
{
    const struct node *node = head->speaker->node;
    const struct tunnel_config *config = &head->tunnel->config;
    struct path_query query = planner_query(node->topology, node->self, config, head->option);

    *path = (struct path){0};
    *why = phrase("out of memory");
    if (keeps_its_route(head) && config->computation == COMPUTE_FULL)
        query.hops = &head->last_computed;
    else if (keeps_its_route(head) && head->active && head->active->recorded.route.count > 0)
        return copy_recorded(&path->route, &head->active->recorded.route);
    if (config->computation == COMPUTE_NONE)
        return !query.hops || route_copy(&path->route, query.hops);
    return search(head, query, path, why);
}
