#include "te/path/graph.h"

#include "te/path/atlas.h"

#include <stdlib.h>

static const enum constraint misfit_barriers[] = {
    [LINK_FITS] = NEED_NOTHING_MORE,        [MISFIT_SWITCHING] = NEED_SWITCHING,
    [MISFIT_ENCODING] = NEED_ENCODING,      [MISFIT_BAD_TRAFFIC] = NEED_VALID_TRAFFIC,
    [MISFIT_TRAFFIC] = NEED_TRAFFIC,        [MISFIT_PROTECTION] = NEED_PROTECTION,
    [MISFIT_AFFINITIES] = NEED_INCLUDE_ANY, [MISFIT_BANDWIDTH] = NEED_CAPACITY,
};

static const enum constraint obstacle_barriers[] = {
    [OBSTACLE_NONE] = NEED_NOTHING_MORE,   [OBSTACLE_DOWN] = NEED_LINK_UP,
    [OBSTACLE_BANDWIDTH] = NEED_BANDWIDTH, [OBSTACLE_LABELS] = NEED_FREE_LABEL,
    [OBSTACLE_REFUSED] = NEED_UNREFUSED,
};

static enum constraint link_barrier(const struct topology_link *link,
                                    const struct lsp_request *request)
{
    /* Routes name top links, so a member is barred under every set of constraints. */
    if (link->parent)
        return NEED_HOPS;

    const enum link_misfit misfit = link_fit(link, request);

    if (misfit == MISFIT_AFFINITIES && (link->colors & request->affinities.exclude_any))
        return NEED_EXCLUDE_ANY;
    if (misfit == MISFIT_AFFINITIES && (~link->colors & request->affinities.include_all))
        return NEED_INCLUDE_ALL;
    return misfit_barriers[misfit];
}

static void bar(struct arc *arc, enum constraint barrier)
{
    if (barrier < arc->barrier)
        arc->barrier = (uint8_t)barrier;
}

/* A node's arcs are in the order of its links in the topology. */
static void lay_arcs(struct graph *graph)
{
    const struct topology *topology = graph->query->topology;
    uint32_t *next = graph->first_arc;

    for (size_t i = 0; i < topology->node_count; i++) {
        graph->arc_count += topology->nodes[i]->end_count;
        next[i] = (uint32_t)graph->arc_count;
    }
    next[topology->node_count] = (uint32_t)graph->arc_count;

    /* Filling each node's range from its end leaves `next` at the starts. */
    for (size_t i = topology->link_count; i-- > 0;) {
        const struct topology_link *link = topology->links[i];
        const uint8_t barrier = (uint8_t)link_barrier(link, graph->query->request);
        const size_t nodes[] = {link->ends[0].node->position, link->ends[1].node->position};
        const uint32_t arcs[] = {--next[nodes[0]], --next[nodes[1]]};
        for (size_t side = 0; side < 2; side++)
            graph->arcs[arcs[side]] = (struct arc){.from = &link->ends[side],
                                                   .to = (uint32_t)nodes[!side],
                                                   .back = arcs[!side],
                                                   .metric = link->metric,
                                                   .barrier = barrier,
                                                   .misfit = barrier};
    }
}

/* Either the exclusions that must be honoured, or those that only should (RFC 4874 section 3.2). */
static bool apply_exclusions(struct graph *graph, bool only_avoid)
{
    const struct topology *topology = graph->query->topology;
    const struct exclusions *exclusions = graph->query->exclusions;
    bool *links = calloc(topology->link_count + topology->node_count, sizeof *links);
    bool done = true;

    if (!links)
        return false;

    bool *nodes = links + topology->link_count;
    for (size_t i = 0; i < exclusions->count && done; i++) {
        const struct exclusion *exclusion = &exclusions->items[i];
        if (exclusion->only_avoid != only_avoid)
            continue;
        done = exclusion_mark_links(topology, exclusion, links);
        for (size_t node = 0; node < topology->node_count; node++)
            nodes[node] |= exclusion_hits_node(exclusion, topology->nodes[node]);
    }
    for (struct arc *arc = graph->arcs; arc < graph->arcs + graph->arc_count; arc++) {
        const uint8_t hits = (uint8_t)(links[arc->from->link->position] + nodes[arc->to]);
        if (only_avoid)
            arc->avoided = hits;
        else if (hits > 0)
            bar(arc, NEED_EXCLUSIONS);
    }
    free(links);
    return done;
}

/* NULL for an end that is not of this topology. */
static struct arc *arc_from(const struct graph *graph, const struct link_end *end)
{
    const size_t node = end->node->position;

    for (uint32_t i = graph->first_arc[node]; i < graph->first_arc[node + 1]; i++)
        if (graph->arcs[i].from == end)
            return &graph->arcs[i];
    return NULL;
}

/* A link that is down has no bandwidth or labels either, and is blamed only for being down. */
static void apply_knowledge(struct graph *graph)
{
    const struct path_query *query = graph->query;

    for (size_t i = 0; i < query->knowledge_count; i++) {
        struct arc *arc = arc_from(graph, query->knowledge[i].from);
        if (arc && query->knowledge[i].obstacle == OBSTACLE_DOWN)
            bar(arc, NEED_LINK_UP);
    }
    for (uint32_t i = 0; i < query->knowledge_count; i++) {
        const struct link_knowledge *knowledge = &query->knowledge[i];
        struct arc *arc = arc_from(graph, knowledge->from);
        if (!arc || arc->barrier == NEED_LINK_UP)
            continue;
        if (knowledge->obstacle != OBSTACLE_NONE) {
            bar(arc, obstacle_barriers[knowledge->obstacle]);
        } else if (knowledge->labels && knowledge->labels->count == 0) {
            bar(arc, NEED_FREE_LABEL);
        } else if (knowledge->labels) {
            graph->known[i + 1] = (struct known_labels){knowledge->labels, arc->known};
            arc->known = i + 1;
        }
    }
}

bool graph_build(struct graph *graph, const struct path_query *query)
{
    const struct topology *topology = query->topology;
    const bool excludes = query->exclusions && query->exclusions->count > 0;
    const struct graph *lent = excludes ? NULL : atlas_lend(query);

    *graph =
        lent ? *lent
             : (struct graph){
                   .arcs = reallocarray(NULL, 2 * topology->link_count + 1, sizeof *graph->arcs),
                   .first_arc = calloc(topology->node_count + 1, sizeof *graph->first_arc)};
    graph->query = query;
    graph->is_borrowed = lent != NULL;
    graph->known = calloc(query->knowledge_count + 1, sizeof *graph->known);
    if (!graph->arcs || !graph->first_arc || !graph->known)
        return false;
    if (!lent)
        lay_arcs(graph);
    apply_knowledge(graph);
    return !excludes || (apply_exclusions(graph, false) && apply_exclusions(graph, true));
}

static void give_back(const struct graph *graph)
{
    const struct path_query *query = graph->query;

    for (size_t i = 0; i < query->knowledge_count; i++) {
        struct arc *arc = arc_from(graph, query->knowledge[i].from);
        if (arc) {
            arc->barrier = arc->misfit;
            arc->known = 0;
        }
    }
    atlas_take_back(query->atlas);
}

void graph_clear(struct graph *graph)
{
    if (graph->is_borrowed) {
        give_back(graph);
    } else {
        free(graph->arcs);
        free(graph->first_arc);
    }
    free(graph->known);
    *graph = (struct graph){0};
}

/* Passes over links until it has seen *after, which it then sets to NULL. */
static const struct topology_link *carrier_below(const struct topology_link *link,
                                                 const struct lsp_request *request,
                                                 const struct topology_link **after)
{
    for (size_t i = 0; i < link->member_count; i++) {
        const struct topology_link *carrier = carrier_below(link->members[i], request, after);
        if (carrier)
            return carrier;
    }
    if (link->member_count == 0 && !*after)
        return link_fit(link, request) == LINK_FITS ? link : NULL;
    if (*after == link)
        *after = NULL;
    return NULL;
}

const struct topology_link *next_carrier(const struct topology_link *top,
                                         const struct lsp_request *request,
                                         const struct topology_link *previous)
{
    return carrier_below(top, request, &previous);
}

const struct lit_label *arc_next_lit(const struct graph *graph, const struct arc *arc,
                                     const struct lit_label *previous)
{
    const struct lit_labels *lit = &graph->query->lit;

    return lit->next ? lit->next(lit->context, arc->from, previous) : NULL;
}

bool arc_offers_label(const struct graph *graph, const struct arc *arc, const struct label *label)
{
    const struct lsp_request *request = graph->query->request;
    const struct topology_link *carrier = NULL;

    for (uint32_t i = arc->known; i != 0; i = graph->known[i].next)
        if (!label_list_has(graph->known[i].labels, label))
            return false;
    /* A packet label is the next node's to give, from a range that the topology does not hold. */
    if (switching_is_packet(request->switching))
        return true;
    for (const struct lit_label *lit = NULL; (lit = arc_next_lit(graph, arc, lit));)
        if (labels_overlap(&arc->from->link->labels, lit->label, lit->traffic, label,
                           &request->traffic))
            return false;
    while ((carrier = next_carrier(arc->from->link, request, carrier)))
        if (label_space_contains(&carrier->labels, &request->traffic, label))
            return true;
    return false;
}
