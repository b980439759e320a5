/*
 * SRLGs and wavelengths make this NP-hard, so Suurballe's algorithm does not serve. It is a branch
 * and bound: each route is found alone, and where the two share a risk, one branch bans that risk
 * for the working route and another for the protecting one. Every disjoint pair survives in some
 * branch. Completing each new route greedily gives good pairs early, which cuts most branches off.
 */
#include "te/path/pair.h"

#include "te/path/crossing.h"
#include "te/path/risk.h"
#include "te/path/search/explain.h"
#include "te/path/search/solver.h"

#include <stdlib.h>

/* In the units of SEARCH_WORK. Finding a pair is worth more than improving on it. */
enum {
    PAIR_WORK = 2 * SEARCH_WORK,
    IMPROVEMENT_WORK = SEARCH_WORK / 2,
    WORK_PER_SEARCH = 1000,
    WORK_PER_ARC = 4,
};

/* One more ban for one side, and that side's best route under it and those of its ancestors. */
struct branch {
    size_t parent;
    size_t side;
    struct risk banned;
    struct walk walk;
    size_t routes[PAIR_SIZE]; /* the branches that hold its two walks */
};

/* Branches 0 and 1 hold the two routes with no bans, and 1 is the root. */
enum { ROOT = PAIR_PROTECTING };

struct pairing {
    struct solver solvers[PAIR_SIZE];
    uint8_t *barriers[PAIR_SIZE]; /* of the arcs, with no bans */
    bool interchangeable;
    size_t work;
    enum search_result trouble; /* SEARCH_NO_ROUTE until a search has ended with no answer */

    struct branch *branches;
    size_t branch_count;
    struct cost_queue queue;
    struct path best[PAIR_SIZE];
    struct cost best_cost;
};

static struct cost walk_cost(const struct walk *walk)
{
    struct cost cost = {0};

    for (size_t i = 0; i < walk->count; i++)
        cost = cost_sum(cost, arc_cost(walk->arcs[i]));
    return cost;
}

static const struct walk *walk_of(const struct pairing *pairing, size_t branch, size_t side)
{
    return &pairing->branches[pairing->branches[branch].routes[side]].walk;
}

static void spend(struct pairing *pairing, size_t work)
{
    pairing->work -= work < pairing->work ? work : pairing->work;
}

static void ban(struct pairing *pairing, size_t side, struct risk risk)
{
    struct graph *graph = &pairing->solvers[side].graph;

    spend(pairing, graph->arc_count / WORK_PER_ARC);
    for (struct arc *arc = graph->arcs; arc < graph->arcs + graph->arc_count; arc++)
        if (arc_runs_risk(arc, risk))
            arc->barrier = NEED_HOPS;
}

/* Searches under the bans that have been placed, and lifts them. */
static bool search(struct pairing *pairing, size_t side, struct walk *walk)
{
    struct solver *solver = &pairing->solvers[side];

    spend(pairing, WORK_PER_SEARCH + WORK_PER_ARC * solver->graph.arc_count);
    const enum search_result result = explore(&solver->problem, &pairing->work, walk);

    for (size_t i = 0; i < solver->graph.arc_count; i++)
        solver->graph.arcs[i].barrier = pairing->barriers[side][i];
    if (result != SEARCH_FOUND && result != SEARCH_NO_ROUTE)
        pairing->trouble = result;
    return result == SEARCH_FOUND;
}

static bool has_pair(const struct pairing *pairing)
{
    return pairing->best[PAIR_WORKING].link_count > 0;
}

static bool would_improve(const struct pairing *pairing, struct cost cost)
{
    return !has_pair(pairing) || cost_compare(cost, pairing->best_cost) < 0;
}

static void offer(struct pairing *pairing, const struct walk *const walks[PAIR_SIZE])
{
    const struct cost costs[] = {walk_cost(walks[0]), walk_cost(walks[1])};
    const size_t swap = pairing->interchangeable && cost_compare(costs[1], costs[0]) < 0;

    if (!would_improve(pairing, cost_sum(costs[0], costs[1])))
        return;
    pairing->best_cost = cost_sum(costs[0], costs[1]);
    for (size_t side = 0; side < PAIR_SIZE; side++) {
        path_clear(&pairing->best[side ^ swap]);
        if (!write_path(&pairing->solvers[side].problem, walks[side], &pairing->best[side ^ swap]))
            pairing->trouble = SEARCH_NO_MEMORY;
    }
    if (pairing->work > IMPROVEMENT_WORK)
        pairing->work = IMPROVEMENT_WORK;
}

static void complete_greedily(struct pairing *pairing, const struct branch *branch)
{
    const size_t other = !branch->side;
    const struct walk *walks[PAIR_SIZE];
    struct walk walk = {0};
    struct risk risk;

    for (struct risk_cursor cursor = {0}; next_risk(&branch->walk, &cursor, &risk);)
        ban(pairing, other, risk);
    walks[branch->side] = &branch->walk;
    walks[other] = &walk;
    if (search(pairing, other, &walk))
        offer(pairing, walks);
    walk_clear(&walk);
}

/* False if that side has no route left. */
static bool add_branch(struct pairing *pairing, size_t parent, size_t side, struct risk risk)
{
    const size_t number = pairing->branch_count;
    struct branch *branches = reallocarray(pairing->branches, number + 1, sizeof *branches);

    if (!branches) {
        pairing->trouble = SEARCH_NO_MEMORY;
        return false;
    }
    pairing->branches = branches;
    branches[number] = (struct branch){.parent = parent, .side = side, .banned = risk};
    branches[number].routes[!side] = branches[parent].routes[!side];
    branches[number].routes[side] = number;
    for (size_t at = number; at > ROOT; at = branches[at].parent)
        if (branches[at].side == side)
            ban(pairing, side, branches[at].banned);
    if (!search(pairing, side, &branches[number].walk))
        return false;
    pairing->branch_count++;

    const struct cost cost =
        cost_sum(walk_cost(walk_of(pairing, number, 0)), walk_cost(walk_of(pairing, number, 1)));
    if (number >= ROOT && !cost_queue_push(&pairing->queue, cost, number))
        pairing->trouble = SEARCH_NO_MEMORY;
    return true;
}

static bool next_shared_risk(const struct pairing *pairing, size_t branch,
                             struct risk_cursor *cursor, struct risk *risk)
{
    while (next_risk(walk_of(pairing, branch, PAIR_WORKING), cursor, risk))
        if (walk_runs_risk(walk_of(pairing, branch, PAIR_PROTECTING), *risk))
            return true;
    return false;
}

static bool can_avoid(struct pairing *pairing, size_t side, struct risk risk)
{
    struct walk walk = {0};

    ban(pairing, side, risk);
    const bool found = search(pairing, side, &walk);
    walk_clear(&walk);
    return found || pairing->trouble != SEARCH_NO_ROUTE;
}

/* The usual reason for no pair, which branching would be slow to prove and could not name. */
static bool find_unavoidable_risk(struct pairing *pairing, struct risk *risk)
{
    for (struct risk_cursor cursor = {0};
         pairing->work > 0 && next_shared_risk(pairing, ROOT, &cursor, risk);)
        if (!can_avoid(pairing, PAIR_PROTECTING, *risk) && !can_avoid(pairing, PAIR_WORKING, *risk))
            return true;
    return false;
}

static void expand(struct pairing *pairing, size_t branch)
{
    struct risk risk;

    if (!next_shared_risk(pairing, branch, &(struct risk_cursor){0}, &risk)) {
        offer(pairing,
              (const struct walk *[]){walk_of(pairing, branch, 0), walk_of(pairing, branch, 1)});
        return;
    }
    if (branch != ROOT)
        complete_greedily(pairing, &pairing->branches[branch]);
    add_branch(pairing, branch, PAIR_PROTECTING, risk);
    if (branch != ROOT || !pairing->interchangeable) /* else it mirrors the other */
        add_branch(pairing, branch, PAIR_WORKING, risk);
}

static void branch_and_bound(struct pairing *pairing)
{
    for (struct queued next;
         cost_queue_pop(&pairing->queue, &next) && would_improve(pairing, next.cost);) {
        if (pairing->work == 0 && pairing->trouble == SEARCH_NO_ROUTE)
            pairing->trouble = SEARCH_TOO_HARD;
        if (pairing->work == 0 || pairing->trouble == SEARCH_NO_MEMORY)
            return;
        expand(pairing, next.item);
    }
}

static bool open_side(struct pairing *pairing, size_t side, const struct path_query *query,
                      struct phrase *why)
{
    struct solver *solver = &pairing->solvers[side];

    if (!solver_open(solver, query, why))
        return false;
    pairing->barriers[side] = malloc(solver->graph.arc_count + 1);
    if (!pairing->barriers[side])
        pairing->trouble = SEARCH_NO_MEMORY;
    for (size_t i = 0; pairing->barriers[side] && i < solver->graph.arc_count; i++)
        pairing->barriers[side][i] = solver->graph.arcs[i].barrier;
    if (pairing->barriers[side] && add_branch(pairing, 0, side, (struct risk){RISK_NONE, 0}))
        return true;
    *why = explain_failure(&solver->problem, pairing->trouble);
    return false;
}

static bool solve(struct pairing *pairing, const struct topology *topology, struct phrase *why)
{
    struct risk risk;

    complete_greedily(pairing, &pairing->branches[PAIR_WORKING]);
    if (!has_pair(pairing) && find_unavoidable_risk(pairing, &risk)) {
        *why = phrase("no disjoint pair of routes: every route depends on %s; add a way round it, "
                      "or relax the constraints",
                      risk_text(topology, risk).text);
        return false;
    }
    branch_and_bound(pairing);
    if (pairing->trouble == SEARCH_NO_MEMORY)
        *why = phrase("out of memory");
    else if (has_pair(pairing))
        return true;
    else if (pairing->trouble == SEARCH_TOO_HARD)
        *why = phrase("the search for a disjoint pair of routes reached its work limit, so there "
                      "may be one; give the working path");
    else
        *why = phrase("no disjoint pair of routes: any two share a link, a node or an SRLG; add a "
                      "link, or relax the constraints");
    return false;
}

bool pair_search(const struct path_query queries[PAIR_SIZE], bool interchangeable,
                 struct path paths[PAIR_SIZE], struct phrase *why)
{
    struct pairing pairing = {
        .interchangeable = interchangeable, .work = PAIR_WORK, .trouble = SEARCH_NO_ROUTE};
    const bool found = open_side(&pairing, PAIR_WORKING, &queries[PAIR_WORKING], why) &&
                       open_side(&pairing, PAIR_PROTECTING, &queries[PAIR_PROTECTING], why) &&
                       solve(&pairing, queries->topology, why);

    for (size_t side = 0; side < PAIR_SIZE; side++) {
        paths[side] = pairing.best[side];
        paths[side].approximate = pairing.trouble == SEARCH_TOO_HARD;
        if (!found)
            path_clear(&paths[side]);
        solver_close(&pairing.solvers[side]);
        free(pairing.barriers[side]);
    }
    for (size_t i = 0; i < pairing.branch_count; i++)
        walk_clear(&pairing.branches[i].walk);
    free(pairing.branches);
    cost_queue_clear(&pairing.queue);
    return found;
}

bool exclude_risks_of(const struct topology *topology, const struct topology_node *from,
                      const struct route *route, struct exclusions *exclusions)
{
    bool added = true;

    for (struct crossing crossing = {.at = from}; next_crossing(topology, route, &crossing);) {
        const struct link_end *end = crossing.from;
        added &= exclusions_append(
            exclusions, &(struct exclusion){.kind = EXCLUDE_INTERFACE, .hop = end_hop(end)});
        for (size_t i = 0; i < end->link->srlg_count; i++)
            added &= exclusions_append(
                exclusions, &(struct exclusion){.kind = EXCLUDE_SRLG, .srlg = end->link->srlgs[i]});
        if (end->node != from)
            added &= exclusions_append(
                exclusions, &(struct exclusion){.kind = EXCLUDE_NODE,
                                                .hop = hop_of_address(&end->node->router_id)});
    }
    return added;
}
