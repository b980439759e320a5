/* Prepares a query, has it searched, and writes the result as a route. */
#include "te/path/search.h"

#include "te/path/atlas.h"
#include "te/path/search/explain.h"
#include "te/path/search/solver.h"

#include <stdlib.h>

/* Enough to name the way in, the node and the way out at every hop of the longest route. */
enum { MAX_GIVEN_HOPS = 3 * ROUTE_MAX_HOPS };

static struct hop hop_over(const struct arc *arc, const struct demand *demand)
{
    struct hop hop = end_hop(far_end(arc->from));

    hop.explicit_labels = demand->forward || demand->reverse;
    if (demand->forward)
        hop.forward = *demand->forward;
    if (demand->reverse)
        hop.reverse = *demand->reverse;
    return hop;
}

/* The hops that a partial route has not come to, and the destination unless they end with it. */
static bool append_rest(const struct itinerary *itinerary, size_t passed, struct route *route)
{
    for (size_t i = passed; i < itinerary->count; i++) {
        const struct stop *stop = &itinerary->stops[i];
        struct hop hop = *stop->hop;
        if (stop->is_destination && i > passed &&
            (stop->node ? stop->node == stop[-1].node : hop_same_place(&hop, stop[-1].hop)))
            break;
        hop.loose = stop->loose;
        if (!route_append(route, &hop))
            return false;
    }
    return true;
}

/* Leaves in `set` the wavelengths that suit the first `count` links of the route. */
static void narrow_to_stretch(const struct problem *problem, const struct walk *walk,
                              const struct route *route, size_t count, uint64_t *set)
{
    spectrum_fill(problem->spectrum, set);
    for (size_t i = 0; i < count; i++) {
        const struct hop *hop = &route->hops[i];
        const struct label *demanded = label_is_set(&hop->forward) ? &hop->forward : &hop->reverse;
        spectrum_narrow(problem->spectrum, walk->arcs[i], hop->explicit_labels ? demanded : NULL,
                        set);
    }
}

/* Writes what each link calls the one wavelength of `set` on the hops that demand no label. */
static bool expect_wavelength(const struct problem *problem, const struct walk *walk,
                              struct route *route, size_t count, const uint64_t *set)
{
    for (size_t i = 0; i < count; i++) {
        struct hop *hop = &route->hops[i];
        struct label_list names = {0};
        if (hop->explicit_labels)
            continue;

        const bool named = spectrum_labels(problem->spectrum, walk->arcs[i], set, &names);
        if (named) {
            hop->forward = names.labels[0];
            if (problem->graph->query->request->bidirectional)
                hop->reverse = hop->forward;
        }
        label_list_clear(&names);
        if (!named)
            return false;
    }
    return true;
}

static bool light_first_stretch(const struct problem *problem, const struct walk *walk,
                                struct path *path)
{
    uint64_t *set = calloc(spectrum_words(problem->spectrum), sizeof *set);
    size_t count = 1;

    if (!set)
        return false;
    while (count < walk->count && !walk->arcs[count]->from->node->converts_wavelength)
        count++;
    narrow_to_stretch(problem, walk, &path->route, count, set);

    bool lit = spectrum_labels(problem->spectrum, walk->arcs[0], set, &path->first_labels);
    if (lit) {
        spectrum_narrow(problem->spectrum, walk->arcs[0], &path->first_labels.labels[0], set);
        lit = expect_wavelength(problem, walk, &path->route, count, set);
    }
    free(set);
    return lit;
}

bool write_path(const struct problem *problem, const struct walk *walk, struct path *path)
{
    const struct path_query *query = problem->graph->query;
    struct progress progress;
    struct demand demand;

    itinerary_start(problem->itinerary, query->from, &progress);
    for (size_t i = 0; i < walk->count; i++) {
        itinerary_advance(problem->itinerary, walk->arcs[i]->from, &progress, &demand);

        const struct hop hop = hop_over(walk->arcs[i], &demand);
        if (!route_append(&path->route, &hop))
            return false;
        path->cost += walk->arcs[i]->metric;
        path->avoided += walk->arcs[i]->avoided;
    }
    path->link_count = walk->count;
    return append_rest(problem->itinerary, progress.passed, &path->route) &&
           (query->request->switching != SWITCHING_LSC || light_first_stretch(problem, walk, path));
}

/* A route that may cost more than it need is better than none. Finding none here proves nothing. */
static enum search_result explore_in_haste(struct problem problem, struct walk *walk)
{
    size_t work = SEARCH_WORK;

    problem.hasty = true;

    const enum search_result result = explore(&problem, &work, walk);
    return result == SEARCH_NO_ROUTE ? SEARCH_TOO_HARD : result;
}

/* Mostly nothing that is known stands in the way of a route that the idle network would give. */
static bool find_in_atlas(struct problem problem, struct walk *walk)
{
    const struct topology_node *destination = problem.itinerary->stops[0].node;
    size_t work = SEARCH_WORK;

    if (!problem.graph->is_borrowed || problem.itinerary->count != 1 || !destination)
        return false;
    problem.at_best = atlas_costs_to(problem.graph->query->atlas, destination);
    return problem.at_best && explore(&problem, &work, walk) == SEARCH_FOUND;
}

static bool solve(const struct problem *problem, struct path *path, struct phrase *why)
{
    struct walk walk = {0};
    size_t work = SEARCH_WORK;

    enum search_result result =
        find_in_atlas(*problem, &walk) ? SEARCH_FOUND : explore(problem, &work, &walk);
    if (result == SEARCH_TOO_HARD) {
        path->approximate = true;
        result = explore_in_haste(*problem, &walk);
    }
    if (result == SEARCH_FOUND && !write_path(problem, &walk, path))
        result = SEARCH_NO_MEMORY;
    walk_clear(&walk);
    if (result == SEARCH_FOUND)
        return true;
    path_clear(path);
    *why = explain_failure(problem, result);
    return false;
}

bool solver_open(struct solver *solver, const struct path_query *query, struct phrase *why)
{
    struct problem *problem = &solver->problem;

    *solver = (struct solver){.problem = {.graph = &solver->graph,
                                          .itinerary = &solver->itinerary,
                                          .strictest = NEED_ALL}};
    if (query->hops && query->hops->count > MAX_GIVEN_HOPS) {
        *why = phrase("no route: %zu hops were given; give at most %d", query->hops->count,
                      MAX_GIVEN_HOPS);
        return false;
    }
    if (graph_build(&solver->graph, query) &&
        itinerary_build(&solver->itinerary, query, itinerary_length(query)))
        problem->spectrum = spectrum_new(&solver->graph);
    if (problem->spectrum)
        return check_stops(problem, why);
    *why = explain_failure(problem, SEARCH_NO_MEMORY);
    return false;
}

void solver_close(struct solver *solver)
{
    spectrum_free(solver->problem.spectrum);
    itinerary_clear(&solver->itinerary);
    graph_clear(&solver->graph);
}

bool path_search(const struct path_query *query, struct path *path, struct phrase *why)
{
    struct solver solver;

    *path = (struct path){0};
    const bool found = solver_open(&solver, query, why) && solve(&solver.problem, path, why);
    solver_close(&solver);
    return found;
}

void path_clear(struct path *path)
{
    route_clear(&path->route);
    label_list_clear(&path->first_labels);
    *path = (struct path){0};
}
