/*
 * An A* search over trails from the head. A trail carries the set of wavelengths that could have
 * come its way, and loses those that a cheaper trail has brought to the same state.
 *
 * Two constraints make the problem hard, and the cheapest trail seldom breaks them: a route visits
 * no node twice (a detour to a waypoint or a converter may want to), and it has a hop limit. So the
 * first round ignores both. If its result visits a node twice, the next round guards that node; if
 * it is too long, the next counts links. A result that breaks nothing is the cheapest of a larger
 * set than the routes, and so the cheapest route. This is decremental state-space relaxation.
 */
#include "te/path/search/explore.h"

#include "te/path/search/estimate.h"

#include <stdlib.h>
#include <string.h>

enum {
    MAX_GUARDED = 64,
    STEPS_PER_WORK = 8, /* back along a trail */
    TRAIL_WORK = 8,     /* what a trail costs to store and queue, which bounds the memory too */
    ROOT = 1,           /* trails are numbered from 1, so that 0 is none */
};

struct trail {
    const struct arc *arc; /* the last one; NULL at the head */
    struct progress progress;
    struct cost cost;
    uint64_t guards; /* the guarded nodes that it has visited */
    uint32_t node, parent;
    uint32_t next_settled; /* at the same node */
};

struct node_state {
    uint64_t guard; /* its bit in trail.guards, or 0 */
    uint32_t first_settled;
    bool on_walk;
};

struct explorer {
    const struct problem *problem;
    const struct path_query *query;
    size_t work;
    struct estimates costs_ahead;
    unsigned guarded_count;
    bool counts_links;
    struct estimates links_ahead; /* empty until it counts links */

    struct node_state *nodes;
    struct cost_queue queue;
    struct trail *trails;
    uint64_t *sets; /* of wavelengths, by trail */
    size_t trail_count, trail_capacity, words;
};

uint32_t query_hop_limit(const struct path_query *query)
{
    return query->hop_limit != 0 && query->hop_limit < ROUTE_MAX_HOPS ? query->hop_limit
                                                                      : ROUTE_MAX_HOPS;
}

const struct label *unmet_demand(const struct graph *graph, const struct arc *arc,
                                 const struct demand *demand)
{
    if (demand->contradictory)
        return demanded_wavelength(demand);
    if (demand->forward && !arc_offers_label(graph, arc, demand->forward))
        return demand->forward;
    if (demand->reverse && !arc_offers_label(graph, arc, demand->reverse))
        return demand->reverse;
    return NULL;
}

static void spend(struct explorer *explorer, size_t work)
{
    explorer->work -= work < explorer->work ? work : explorer->work;
}

static uint64_t *set_of(const struct explorer *explorer, size_t trail)
{
    return explorer->sets + trail * explorer->words;
}

/* Makes room for a trail at trail_count, where the next one is drafted. */
static bool reserve_trail(struct explorer *explorer)
{
    if (explorer->trail_count < explorer->trail_capacity)
        return true;

    const size_t capacity = explorer->trail_capacity ? 2 * explorer->trail_capacity : 16;
    struct trail *trails = reallocarray(explorer->trails, capacity, sizeof *trails);
    if (!trails)
        return false;
    explorer->trails = trails;

    uint64_t *sets = reallocarray(explorer->sets, capacity, explorer->words * sizeof *sets);
    if (!sets)
        return false;
    explorer->sets = sets;
    explorer->trail_capacity = capacity;
    return true;
}

/* Whether a trail at the same node can go on in every way that another can, wavelengths apart. */
static bool covers(const struct explorer *explorer, const struct trail *a, const struct trail *b)
{
    return a->progress.passed == b->progress.passed && a->progress.exit == b->progress.exit &&
           (a->guards & ~b->guards) == 0 &&
           (!explorer->counts_links || a->cost.links <= b->cost.links);
}

/* Drops the wavelengths that settled trails, which cost no more, cover. False if none is left. */
static bool keep_novel(struct explorer *explorer, size_t number)
{
    const struct trail *trail = &explorer->trails[number];
    uint64_t *set = set_of(explorer, number);

    for (uint32_t other = explorer->nodes[trail->node].first_settled; other != 0;
         other = explorer->trails[other].next_settled) {
        uint64_t left = 0;
        spend(explorer, 1);
        if (!covers(explorer, &explorer->trails[other], trail))
            continue;
        for (size_t i = 0; i < explorer->words; i++)
            left |= set[i] &= ~set_of(explorer, other)[i];
        if (left == 0)
            return false;
    }
    return true;
}

/* Once a trail has been extended, its set only serves keep_novel, so like trails share one. */
static void settle(struct explorer *explorer, size_t number)
{
    struct trail *trail = &explorer->trails[number];
    uint32_t *first = &explorer->nodes[trail->node].first_settled;

    for (uint32_t other = *first; other != 0; other = explorer->trails[other].next_settled) {
        if (!covers(explorer, &explorer->trails[other], trail) ||
            !covers(explorer, trail, &explorer->trails[other]))
            continue;
        for (size_t i = 0; i < explorer->words; i++)
            set_of(explorer, other)[i] |= set_of(explorer, number)[i];
        return;
    }
    trail->next_settled = *first;
    *first = (uint32_t)number;
}

static bool has_visited(struct explorer *explorer, size_t trail, size_t node)
{
    spend(explorer, explorer->trails[trail].cost.links / STEPS_PER_WORK);
    while (trail != 0 && explorer->trails[trail].node != node)
        trail = explorer->trails[trail].parent;
    return trail != 0;
}

/* Drafts the trail that goes one arc further. False if it may not. */
static bool draft(struct explorer *explorer, size_t parent, const struct arc *arc)
{
    const struct problem *problem = explorer->problem;
    const struct trail *before = &explorer->trails[parent];
    const uint64_t guard = explorer->nodes[arc->to].guard;
    struct trail *trail = &explorer->trails[explorer->trail_count];
    uint64_t *set = set_of(explorer, explorer->trail_count);
    struct demand demand;

    if (arc->barrier <= problem->strictest || arc->to == explorer->query->from->position ||
        (before->guards & guard))
        return false;
    *trail = (struct trail){.arc = arc,
                            .progress = before->progress,
                            .cost = cost_sum(before->cost, arc_cost(arc)),
                            .guards = before->guards | guard,
                            .node = arc->to,
                            .parent = (uint32_t)parent};
    if (!itinerary_advance(problem->itinerary, arc->from, &trail->progress, &demand) ||
        (problem->strictest >= NEED_DEMANDED_LABELS && unmet_demand(problem->graph, arc, &demand)))
        return false;
    memcpy(set, set_of(explorer, parent), explorer->words * sizeof *set);
    if (problem->strictest >= NEED_CONTINUITY &&
        !spectrum_narrow(problem->spectrum, arc, demanded_wavelength(&demand), set))
        return false;
    if (explorer->query->topology->nodes[arc->to]->converts_wavelength)
        spectrum_fill(problem->spectrum, set);
    return keep_novel(explorer, explorer->trail_count) &&
           !(problem->hasty && has_visited(explorer, parent, arc->to));
}

/* Queues the drafted trail, if the goal is in its reach. False when out of memory. */
static bool launch(struct explorer *explorer)
{
    const struct trail *trail = &explorer->trails[explorer->trail_count];
    struct cost rest;

    if (explorer->counts_links &&
        (!estimate_rest(&explorer->links_ahead, trail->node, trail->progress.passed, &rest) ||
         trail->cost.links + rest.links > query_hop_limit(explorer->query)))
        return true;
    if (!estimate_rest(&explorer->costs_ahead, trail->node, trail->progress.passed, &rest))
        return true;
    if (explorer->problem->at_best &&
        cost_compare(cost_sum(trail->cost, rest),
                     explorer->problem->at_best[explorer->query->from->position]) > 0)
        return true;
    spend(explorer, TRAIL_WORK + explorer->words);
    return cost_queue_push(&explorer->queue, cost_sum(trail->cost, rest),
                           explorer->trail_count++) &&
           reserve_trail(explorer);
}

/* Of equal trails the latest is taken first, so this order favours the link listed first. */
static bool extend(struct explorer *explorer, size_t number)
{
    const struct graph *graph = explorer->problem->graph;
    const size_t node = explorer->trails[number].node;

    for (size_t i = graph->first_arc[node + 1]; i-- > graph->first_arc[node];) {
        spend(explorer, 1);
        if (draft(explorer, number, &graph->arcs[i]) && !launch(explorer))
            return false;
    }
    return true;
}

/* Finds the cheapest trail to the goal, with the present guards. */
static enum search_result run_round(struct explorer *explorer, size_t *found)
{
    const struct problem *problem = explorer->problem;
    struct trail root = {.node = (uint32_t)explorer->query->from->position};

    for (size_t i = ROOT; i < explorer->trail_count; i++)
        explorer->nodes[explorer->trails[i].node].first_settled = 0;
    explorer->queue.count = 0;
    explorer->trail_count = ROOT;
    if (!itinerary_start(problem->itinerary, explorer->query->from, &root.progress))
        return SEARCH_NO_ROUTE;
    if (!reserve_trail(explorer))
        return SEARCH_NO_MEMORY;
    explorer->trails[ROOT] = root;
    spectrum_fill(problem->spectrum, set_of(explorer, ROOT));
    if (!launch(explorer))
        return SEARCH_NO_MEMORY;
    for (struct queued next; cost_queue_pop(&explorer->queue, &next);) {
        *found = next.item;
        if (itinerary_done(problem->itinerary, &explorer->trails[next.item].progress))
            return SEARCH_FOUND;
        if (explorer->work == 0)
            return SEARCH_TOO_HARD;
        if (!keep_novel(explorer, next.item))
            continue;
        if (!extend(explorer, next.item))
            return SEARCH_NO_MEMORY;
        settle(explorer, next.item);
    }
    return SEARCH_NO_ROUTE;
}

/* The node that closes the trail's last loop, or NULL if it has none. */
static struct node_state *repeated_node(struct explorer *explorer, size_t last)
{
    struct node_state *repeated = NULL;

    for (size_t at = last; at != 0 && !repeated; at = explorer->trails[at].parent) {
        struct node_state *node = &explorer->nodes[explorer->trails[at].node];
        if (node->on_walk)
            repeated = node;
        node->on_walk = true;
    }
    for (size_t at = last; at != 0; at = explorer->trails[at].parent)
        explorer->nodes[explorer->trails[at].node].on_walk = false;
    return repeated;
}

static enum search_result copy_walk(const struct explorer *explorer, size_t last, struct walk *walk)
{
    size_t count = explorer->trails[last].cost.links;
    const struct arc **arcs = calloc(count + 1, sizeof(const struct arc *));

    if (!arcs)
        return SEARCH_NO_MEMORY;
    walk_clear(walk);
    *walk = (struct walk){arcs, count};
    for (size_t at = last; count > 0; at = explorer->trails[at].parent)
        arcs[--count] = explorer->trails[at].arc;
    return SEARCH_FOUND;
}

static bool estimate(const struct problem *problem, enum measure measure,
                     struct estimates *estimates)
{
    return estimates_build(estimates, problem->graph, problem->itinerary, problem->strictest,
                           measure);
}

static enum search_result run_rounds(struct explorer *explorer, struct walk *walk)
{
    enum search_result result;
    size_t last = 0;

    while ((result = run_round(explorer, &last)) == SEARCH_FOUND) {
        struct node_state *repeated = repeated_node(explorer, last);
        if (explorer->problem->strictest >= NEED_HOP_LIMIT &&
            explorer->trails[last].cost.links > query_hop_limit(explorer->query)) {
            explorer->counts_links = true;
            if (!estimate(explorer->problem, MEASURE_LINKS_ALONE, &explorer->links_ahead))
                return SEARCH_NO_MEMORY;
        } else if (!repeated) {
            return copy_walk(explorer, last, walk);
        } else if (explorer->guarded_count == MAX_GUARDED) {
            return SEARCH_TOO_HARD;
        } else {
            repeated->guard = UINT64_C(1) << explorer->guarded_count++;
        }
    }
    return result;
}

enum search_result explore(const struct problem *problem, size_t *work, struct walk *walk)
{
    const struct path_query *query = problem->graph->query;
    struct explorer explorer = {.problem = problem,
                                .query = query,
                                .work = *work,
                                .words = spectrum_words(problem->spectrum)};
    enum search_result result = SEARCH_NO_MEMORY;

    if (problem->at_best ? estimates_adopt(&explorer.costs_ahead, problem->at_best)
                         : estimate(problem, MEASURE_COST, &explorer.costs_ahead))
        explorer.nodes = calloc(query->topology->node_count, sizeof *explorer.nodes);
    if (explorer.nodes)
        result = run_rounds(&explorer, walk);
    *work = explorer.work;
    estimates_clear(&explorer.costs_ahead);
    estimates_clear(&explorer.links_ahead);
    cost_queue_clear(&explorer.queue);
    free(explorer.nodes);
    free(explorer.trails);
    free(explorer.sets);
    return result;
}

void walk_clear(struct walk *walk)
{
    free(walk->arcs);
    *walk = (struct walk){0};
}
