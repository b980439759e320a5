/*
 * To find what to blame, search again with fewer constraints. The first one that leaves no route is
 * the cause, and the best route without it shows a link where it bites.
 */
#include "te/path/search/explain.h"

#include <stdlib.h>
#include <string.h>

/* With two names of this length, every message stays under 200 bytes. */
enum { NAME_BYTES = 40 };

static struct phrase brief(const char *name)
{
    return printable((struct span){(const uint8_t *)name, strnlen(name, NAME_BYTES)});
}

static struct phrase stop_text(const struct stop *stop)
{
    return brief(stop->node && !stop->end ? stop->node->name : hop_text(stop->hop).text);
}

static struct phrase keyword_text(const struct keyword *table, uint32_t value)
{
    const char *name = keyword_name(table, value);

    return name ? phrase("%s", name) : phrase("%u", value);
}

static struct phrase describe_exclusion(const struct path_query *query, const struct arc *arc)
{
    const struct topology_node *node = far_end(arc->from)->node;

    for (size_t i = 0; i < query->exclusions->count; i++) {
        const struct exclusion *exclusion = &query->exclusions->items[i];
        if (exclusion->only_avoid)
            continue;
        if (exclusion_hits_node(exclusion, node))
            return phrase("leads to excluded node %s", brief(node->name).text);
        if (exclusion->kind == EXCLUDE_SRLG && link_in_srlg(arc->from->link, exclusion->srlg))
            return phrase("is in excluded SRLG %u", exclusion->srlg);
    }
    return phrase("is excluded");
}

/* What is wrong with a link, to follow its name. */
static struct phrase describe_barrier(const struct path_query *query, const struct arc *arc)
{
    const struct lsp_request *request = query->request;
    const struct affinities *masks = &request->affinities;
    const struct topology_link *link = arc->from->link;

    switch (arc->barrier) {
    case NEED_SWITCHING:
        return phrase("lacks switching type %s",
                      keyword_text(switching_names, request->switching).text);
    case NEED_ENCODING:
        return phrase("lacks encoding %s", keyword_text(encoding_names, request->encoding).text);
    case NEED_VALID_TRAFFIC:
        return phrase("finds the traffic parameters invalid");
    case NEED_TRAFFIC:
        return phrase("cannot carry traffic %s", brief(traffic_text(&request->traffic).text).text);
    case NEED_PROTECTION:
        return phrase("has the wrong protection (%s)",
                      keyword_text(protection_names, link->protection).text);
    case NEED_EXCLUDE_ANY:
        return phrase("has colors 0x%x, against exclude-any 0x%x", link->colors,
                      masks->exclude_any);
    case NEED_INCLUDE_ALL:
        return phrase("has colors 0x%x, against include-all 0x%x", link->colors,
                      masks->include_all);
    case NEED_INCLUDE_ANY:
        return phrase("has colors 0x%x, against include-any 0x%x", link->colors,
                      masks->include_any);
    case NEED_CAPACITY:
        return phrase("takes no LSP of bandwidth %s, even when idle",
                      rate_text(request_bandwidth(request)).text);
    case NEED_EXCLUSIONS:
        return describe_exclusion(query, arc);
    case NEED_FREE_LABEL:
        return phrase("has no free %s",
                      request->switching == SWITCHING_LSC ? "wavelength" : "label");
    case NEED_BANDWIDTH:
        return phrase("lacks bandwidth for %s at priority %u",
                      rate_text(request_bandwidth(request)).text, request->setup_priority);
    case NEED_UNREFUSED:
        return phrase("refused an earlier attempt");
    default:
        return phrase("is down");
    }
}

static const char *const remedies[NEED_NOTHING_MORE] = {
    [NEED_SWITCHING] = "change the tunnel's switching type",
    [NEED_ENCODING] = "change the tunnel's encoding",
    [NEED_VALID_TRAFFIC] = "correct the tunnel's signal or width",
    [NEED_TRAFFIC] = "ask for a signal or width that it has",
    [NEED_PROTECTION] = "accept that protection too",
    [NEED_EXCLUDE_ANY] = "change the mask or the colors",
    [NEED_INCLUDE_ALL] = "change the mask or the colors",
    [NEED_INCLUDE_ANY] = "change the mask or the colors",
    [NEED_CAPACITY] = "change the tunnel's bandwidth",
    [NEED_EXCLUSIONS] = "drop that exclusion",
    [NEED_FREE_LABEL] = "remove a tunnel from it",
    [NEED_BANDWIDTH] = "ask for less or raise the priority",
    [NEED_UNREFUSED] = "see the log of the nodes at its ends",
    [NEED_LINK_UP] = "repair it",
};

static struct phrase blame_arc(const struct path_query *query, const struct arc *arc)
{
    return phrase("no route: link %s %s, and there is no way round; %s",
                  brief(arc->from->link->name).text, describe_barrier(query, arc).text,
                  remedies[arc->barrier]);
}

static struct phrase blame_demand(const struct path_query *query, const struct arc *arc,
                                  const struct demand *demand, const struct label *label)
{
    const struct topology_link *link = arc->from->link;
    const struct topology_link *carrier = next_carrier(link, query->request, NULL);
    const enum label_kind kind =
        switching_is_packet(query->request->switching) ? LABELS_PACKET : carrier->labels.kind;

    if (demand->contradictory)
        return phrase("no route: two hops demand different labels on link %s; keep one of them",
                      brief(link->name).text);
    return phrase("no route: the demanded label %s is taken or missing on link %s; demand another, "
                  "or none",
                  brief(label_text(kind, label).text).text, brief(link->name).text);
}

/* Follows a route that meets all the constraints before the strictest, to where it fails that. */
static struct phrase blame_walk(const struct problem *problem, const struct walk *walk,
                                uint64_t *set)
{
    const struct path_query *query = problem->graph->query;
    const struct topology_node *source = query->from;
    struct progress progress;
    struct demand demand;

    itinerary_start(problem->itinerary, query->from, &progress);
    for (size_t i = 0; i < walk->count; i++) {
        const struct arc *arc = walk->arcs[i];
        if (arc->barrier == problem->strictest)
            return blame_arc(query, arc);
        itinerary_advance(problem->itinerary, arc->from, &progress, &demand);
        if (problem->strictest == NEED_DEMANDED_LABELS) {
            const struct label *label = unmet_demand(problem->graph, arc, &demand);
            if (label)
                return blame_demand(query, arc, &demand, label);
        }
        if (i == 0 || arc->from->node->converts_wavelength) {
            source = arc->from->node;
            spectrum_fill(problem->spectrum, set);
        }
        if (problem->strictest == NEED_CONTINUITY &&
            !spectrum_narrow(problem->spectrum, arc, demanded_wavelength(&demand), set))
            return phrase("no route: no common wavelength is free from %s through link %s, and "
                          "there is no way round; free one or add a converter",
                          brief(source->name).text, brief(arc->from->link->name).text);
    }
    return phrase("no route within the hop limit of %u: the cheapest has %zu hops; %s",
                  query_hop_limit(query), walk->count,
                  query_hop_limit(query) < ROUTE_MAX_HOPS ? "raise the limit"
                                                          : "add a shorter way");
}

static struct phrase blame_stop(const struct problem *problem, size_t failed)
{
    const struct stop *stop = &problem->itinerary->stops[failed];
    const struct phrase before =
        failed > 0 ? stop_text(stop - 1) : brief(problem->graph->query->from->name);

    if (!stop->loose)
        return phrase("no route: strict hop %s is not adjacent to %s, or makes a loop; make it "
                      "loose or correct the hops",
                      stop_text(stop).text, before.text);
    if (failed == 0)
        return phrase("no route: no links lead from %s to %s; add one to the network file",
                      before.text, stop_text(stop).text);
    return phrase("no route: no links lead on from hop %s to %s without passing a node twice; "
                  "correct the hops",
                  before.text, stop_text(stop).text);
}

/* Whether a route passes the first `count` stops, whatever its links are like. */
static enum search_result try_stops(const struct problem *problem, size_t count, size_t *work,
                                    struct walk *walk)
{
    struct itinerary shortened;
    struct problem relaxed = *problem;
    enum search_result result = SEARCH_NO_MEMORY;

    relaxed.itinerary = &shortened;
    relaxed.strictest = NEED_HOPS;
    if (itinerary_build(&shortened, problem->graph->query, count))
        result = explore(&relaxed, work, walk);
    itinerary_clear(&shortened);
    return result;
}

/*
 * Demands are added one by one: the stops, which together are NEED_HOPS, then the constraints. Of
 * these, step 0 has none, and the last step has all.
 */
static enum search_result try_step(const struct problem *problem, size_t step, size_t *work,
                                   struct walk *walk)
{
    struct problem relaxed = *problem;

    if (step <= problem->itinerary->count)
        return try_stops(problem, step, work, walk);
    relaxed.strictest = (enum constraint)(step - problem->itinerary->count);
    return explore(&relaxed, work, walk);
}

static struct phrase blame_step(const struct problem *problem, size_t step, const struct walk *walk)
{
    struct problem relaxed = *problem;

    if (step <= problem->itinerary->count)
        return blame_stop(problem, step - 1);

    uint64_t *set = calloc(spectrum_words(problem->spectrum), sizeof *set);
    if (!set)
        return explain_failure(problem, SEARCH_NO_MEMORY);
    relaxed.strictest = (enum constraint)(step - problem->itinerary->count);

    const struct phrase why = blame_walk(&relaxed, walk, set);
    free(set);
    return why;
}

static struct phrase find_cause(const struct problem *problem)
{
    struct phrase why = {"no route meets all the constraints, and the search for the one at fault "
                         "was cut short; try with fewer loose hops"};
    size_t passes = 0;
    size_t fails = problem->itinerary->count + NEED_ALL;
    size_t work = SEARCH_WORK;
    struct walk walk = {0};

    while (fails - passes > 1) {
        const size_t step = (passes + fails) / 2;
        const enum search_result result = try_step(problem, step, &work, &walk);
        if (result == SEARCH_FOUND)
            passes = step;
        else if (result == SEARCH_NO_ROUTE)
            fails = step;
        else
            break;
    }
    if (fails - passes == 1)
        why = blame_step(problem, fails, &walk);
    walk_clear(&walk);
    return why;
}

struct phrase explain_failure(const struct problem *problem, enum search_result result)
{
    if (result == SEARCH_NO_ROUTE)
        return find_cause(problem);
    if (result == SEARCH_TOO_HARD)
        return phrase("the search for a route reached its work limit, though there may be one; "
                      "give strict hops for part of the way, or fewer loose ones");
    return phrase("out of memory while computing the route; try again later");
}

bool check_stops(const struct problem *problem, struct phrase *why)
{
    const struct path_query *query = problem->graph->query;
    const struct itinerary *itinerary = problem->itinerary;
    struct progress progress;

    for (const struct stop *stop = itinerary->stops; stop < itinerary->stops + itinerary->goal;
         stop++) {
        if (stop_is_known(stop, query->topology))
            continue;
        *why = phrase("no route: %s %s is not in the network file; %s",
                      stop->is_destination ? "the destination" : "hop", hop_text(stop->hop).text,
                      query->partial
                          ? "add its node, or start the path with a neighbour that leads there"
                          : "correct it, or add its node");
        return false;
    }
    if (itinerary_start(itinerary, query->from, &progress) &&
        itinerary_done(itinerary, &progress)) {
        *why = phrase("no route: the destination is %s itself; choose another node",
                      brief(query->from->name).text);
        return false;
    }
    return true;
}
