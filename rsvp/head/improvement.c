/* Whether another route is better than the one in use, and when to look for one. */
#include "rsvp/head/head_end.h"
#include "te/path/crossing.h"

static bool is_better(struct rank a, struct rank b)
{
    if (a.option != b.option)
        return a.option < b.option;
    return a.avoided != b.avoided ? a.avoided < b.avoided : a.cost < b.cost;
}

struct rank rank_of(const struct head_end *head, const struct path *path)
{
    return (struct rank){head->option, path->avoided, path->cost};
}

/* What others make of loose hops shows only once an LSP has been through them. */
bool may_improve(const struct head_end *head, const struct path *path)
{
    return reach_of(head, path) == REACH_OPEN || is_better(rank_of(head, path), head->active_rank);
}

static bool recorded_cost(const struct lsp *lsp, uint64_t *cost)
{
    const struct node *node = lsp->entry.node;

    return route_cost(node->topology, &lsp->recorded.route, node->self,
                      topology_node_at(node->topology, &lsp->session->key.endpoint), cost);
}

bool candidate_is_no_better(const struct head_end *head)
{
    struct rank old = head->active_rank;
    struct rank new = head->candidate_rank;

    if (head->purpose != PURPOSE_IMPROVEMENT || head->candidate_reach != REACH_OPEN ||
        new.option < old.option)
        return false;
    if (recorded_cost(head->active, &old.cost) && recorded_cost(head->candidate, &new.cost))
        return !is_better(new, old);
    return head->active->recorded.route.count > 0 &&
           route_same_places(&head->active->recorded.route, &head->candidate->recorded.route);
}

/* Whether the active LSP is off the route that it would have if nothing had failed. */
static bool is_displaced(const struct head_end *head)
{
    const struct node *node = head->speaker->node;
    struct tunnel_config whole = head->tunnel->config;
    struct rank taken = head->active_rank;
    struct path ideal = {0};
    struct phrase why;

    if (taken.option > 0)
        return true;
    if (whole.computation != COMPUTE_FULL && !recorded_cost(head->active, &taken.cost))
        return false;
    whole.computation = COMPUTE_FULL;
    const bool displaced =
        planner_preview(NULL, node->topology, node->self, &whole, &ideal, &why) &&
        is_better((struct rank){0, ideal.avoided, ideal.cost}, taken);
    path_clear(&ideal);
    return displaced;
}

void plan_improvement(struct head_end *head)
{
    const struct tunnel_config *config = &head->tunnel->config;
    const usec hold = head->speaker->settings.failed_link_hold;
    usec delay = config->reoptimize > 0 ? config->reoptimize : NEVER;

    round_stop(head);
    if (config->revert && hold < delay && is_displaced(head))
        delay = hold > SECOND ? hold : SECOND;
    if (delay != NEVER)
        round_start(head, PURPOSE_IMPROVEMENT,
                    speaker_jitter(head->speaker, delay, delay + delay / 10));
}
