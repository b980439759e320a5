#include "te/path/search/itinerary.h"

#include <stdlib.h>

size_t itinerary_length(const struct path_query *query)
{
    return (query->hops ? query->hops->count : 0) + 1;
}

static struct stop resolve(const struct topology *topology, const struct hop *hop,
                           bool is_destination)
{
    struct stop stop = {
        .hop = hop, .loose = hop->loose || is_destination, .is_destination = is_destination};
    const struct link_end *end = topology_end_at(topology, hop);

    if (hop->kind == HOP_PREFIX && hop->prefix_length == 8 * address_size(&hop->address))
        stop.node = topology_node_at(topology, &hop->address);
    else if (end)
        stop.node = end->node;
    /* An LSP to a link's address may arrive by any link, and a router ID always means the node. */
    if (end && !is_destination && !address_equal(&end->address, &end->node->router_id))
        stop.end = end_top(end);
    return stop;
}

bool stop_holds(const struct stop *stop, const struct topology_node *node)
{
    return stop->node ? stop->node == node : topology_node_in(node, stop->hop);
}

bool stop_is_known(const struct stop *stop, const struct topology *topology)
{
    if (stop->node)
        return true;
    for (size_t i = 0; i < topology->node_count; i++)
        if (stop_holds(stop, topology->nodes[i]))
            return true;
    return false;
}

/* Up to the first loose stop beyond the head, and short of the first unknown one. */
static size_t partial_goal(const struct itinerary *itinerary, const struct path_query *query)
{
    struct progress start;

    if (!itinerary_start(itinerary, query->from, &start))
        return itinerary->count;
    for (size_t i = start.passed; i < itinerary->count; i++) {
        /* The route needs one link at least, so an unknown stop next to the head stays in it. */
        if (!stop_is_known(&itinerary->stops[i], query->topology))
            return i > start.passed || start.exit ? i : i + 1;
        if (itinerary->stops[i].loose)
            return i + 1;
    }
    return itinerary->count;
}

bool itinerary_build(struct itinerary *itinerary, const struct path_query *query, size_t count)
{
    *itinerary = (struct itinerary){
        .stops = calloc(count, sizeof *itinerary->stops),
        .count = count,
        .goal = count,
        .named = calloc(query->topology->node_count, sizeof *itinerary->named),
    };
    if (!itinerary->stops || !itinerary->named)
        return false;
    for (uint32_t i = 0; i < count; i++) {
        const bool last = i + 1 == itinerary_length(query);
        itinerary->stops[i] =
            resolve(query->topology, last ? &query->to : &query->hops->hops[i], last);
        if (!itinerary->stops[i].node)
            continue;

        struct stop_range *range = &itinerary->named[itinerary->stops[i].node->position];
        *range = (struct stop_range){.first = range->after ? range->first : i, .after = i + 1};
    }
    if (query->partial)
        itinerary->goal = partial_goal(itinerary, query);
    return true;
}

void itinerary_clear(struct itinerary *itinerary)
{
    free(itinerary->stops);
    free(itinerary->named);
    *itinerary = (struct itinerary){0};
}

static void demand_label(struct demand *demand, const struct label **slot,
                         const struct label *label)
{
    if (!label_is_set(label))
        return;
    if (*slot && !label_equal(*slot, label))
        demand->contradictory = true;
    *slot = label;
}

static void demand_labels_of(struct demand *demand, const struct hop *hop)
{
    if (!hop->explicit_labels)
        return;
    demand_label(demand, &demand->forward, &hop->forward);
    demand_label(demand, &demand->reverse, &hop->reverse);
}

/* An end that the route did not arrive by is the one to leave by. */
static bool pass_stops(const struct itinerary *itinerary, const struct topology_node *node,
                       const struct link_end *arrival, struct progress *progress,
                       struct demand *demand)
{
    const struct stop_range *named = &itinerary->named[node->position];

    if (named->after != 0 && named->first < progress->passed)
        return false;
    progress->exit = NULL;
    for (; progress->passed < itinerary->count; progress->passed++) {
        const struct stop *stop = &itinerary->stops[progress->passed];
        if (!stop_holds(stop, node) || (stop->is_destination && progress->exit))
            break;
        if (!stop->end || stop->end == arrival)
            demand_labels_of(demand, stop->hop);
        else if (progress->exit && progress->exit != stop->end)
            return false;
        else
            progress->exit = stop->end;
    }
    /* The route is at each node once, so this is its only chance to pass a stop that names it. */
    return named->after <= progress->passed;
}

bool itinerary_start(const struct itinerary *itinerary, const struct topology_node *head,
                     struct progress *progress)
{
    struct demand on_no_link = {0};

    *progress = (struct progress){0};
    return pass_stops(itinerary, head, NULL, progress, &on_no_link);
}

bool itinerary_advance(const struct itinerary *itinerary, const struct link_end *departure,
                       struct progress *progress, struct demand *demand)
{
    const struct link_end *arrival = far_end(departure);
    const size_t before = progress->passed;

    *demand = (struct demand){0};
    if (progress->exit) {
        if (progress->exit != departure)
            return false;
        for (size_t i = 0; i < before; i++)
            if (itinerary->stops[i].end == departure)
                demand_labels_of(demand, itinerary->stops[i].hop);
    }
    if (!pass_stops(itinerary, arrival->node, arrival, progress, demand))
        return false;
    if (progress->passed > before || before >= itinerary->goal || itinerary->stops[before].loose)
        return true;
    /*
     * RFC 3209 section 4.3.3.1: the way to a strict hop stays within the abstract node before it.
     */
    return before > 0 && stop_holds(&itinerary->stops[before - 1], arrival->node);
}

bool itinerary_done(const struct itinerary *itinerary, const struct progress *progress)
{
    return progress->passed >= itinerary->goal && !progress->exit;
}
