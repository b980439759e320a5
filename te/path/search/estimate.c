/*
 * Dijkstra's algorithm runs backwards from each loose stop, the last one first. It knows nothing of
 * strict hops, wavelengths or loops, so it never overestimates.
 */
#include "te/path/search/estimate.h"

#include <stdlib.h>

static const struct cost unreachable = {.avoided = UINT32_MAX};

static bool is_reachable(struct cost cost)
{
    return cost.avoided != unreachable.avoided;
}

/* A node of the stop starts at what it costs from there on, which `later` gives. */
static bool seed(struct cost *table, const struct topology *topology, const struct stop *stop,
                 const struct cost *later, struct cost_queue *queue)
{
    for (size_t node = 0; node < topology->node_count; node++) {
        table[node] = unreachable;
        if (!stop_holds(stop, topology->nodes[node]))
            continue;
        table[node] = later ? later[node] : (struct cost){0};
        if (is_reachable(table[node]) && !cost_queue_push(queue, table[node], node))
            return false;
    }
    return true;
}

/* No node that is still to be settled costs less than the last one that was. */
static void cut_short(struct cost *table, size_t count, struct cost reached)
{
    for (size_t node = 0; node < count; node++)
        if (cost_compare(table[node], reached) > 0)
            table[node] = reached;
}

/* What a table is made for. */
struct outlook {
    enum constraint strictest;
    enum measure measure;
    size_t head;    /* SIZE_MAX for any, and then what is known of live state does not count */
    bool first_leg; /* so nodes that are further from the stop than the head is hardly matter */
};

static bool spread(struct cost *table, const struct graph *graph, const struct outlook *outlook,
                   struct cost_queue *queue)
{
    const size_t head = outlook->head;

    for (struct queued next; cost_queue_pop(queue, &next);) {
        if (next.item == head && outlook->first_leg) {
            cut_short(table, graph->query->topology->node_count, next.cost);
            break;
        }
        /* No route comes back to the head. */
        if (next.item == head || cost_compare(next.cost, table[next.item]) > 0)
            continue;
        for (uint32_t i = graph->first_arc[next.item]; i < graph->first_arc[next.item + 1]; i++) {
            const size_t neighbour = graph->arcs[i].to;
            const struct arc *inward = &graph->arcs[graph->arcs[i].back];
            const struct cost cost =
                cost_sum(next.cost, outlook->measure == MEASURE_COST ? arc_cost(inward)
                                                                     : (struct cost){.links = 1});
            if ((head == SIZE_MAX ? inward->misfit : inward->barrier) <= outlook->strictest ||
                cost_compare(cost, table[neighbour]) >= 0)
                continue;
            table[neighbour] = cost;
            if (!cost_queue_push(queue, cost, neighbour))
                return false;
        }
    }
    return true;
}

bool estimates_build(struct estimates *estimates, const struct graph *graph,
                     const struct itinerary *itinerary, enum constraint strictest,
                     enum measure measure)
{
    const struct topology *topology = graph->query->topology;
    struct cost_queue queue = {0};
    size_t loose_count = 0;

    for (size_t i = 0; i < itinerary->goal; i++)
        loose_count += itinerary->stops[i].loose;
    *estimates = (struct estimates){
        .tables = calloc(loose_count * topology->node_count + 1, sizeof(struct cost)),
        .table_after = calloc(itinerary->count + 1, sizeof(const struct cost *)),
    };

    struct cost *table = estimates->tables;
    const struct cost *later = NULL;
    bool built = estimates->tables && estimates->table_after;
    for (size_t i = itinerary->goal; built && i-- > 0;) {
        if (itinerary->stops[i].loose) {
            const struct outlook outlook = {strictest, measure, graph->query->from->position,
                                            --loose_count == 0};
            built = seed(table, topology, &itinerary->stops[i], later, &queue) &&
                    spread(table, graph, &outlook, &queue);
            later = table;
            table += topology->node_count;
        }
        estimates->table_after[i] = later;
    }
    cost_queue_clear(&queue);
    return built;
}

struct cost *estimate_to(const struct graph *graph, const struct topology_node *destination)
{
    const struct topology *topology = graph->query->topology;
    struct cost *table = calloc(topology->node_count, sizeof *table);
    struct cost_queue queue = {0};

    if (table && !(seed(table, topology, &(struct stop){.node = destination}, NULL, &queue) &&
                   spread(table, graph, &(struct outlook){NEED_ALL, MEASURE_COST, SIZE_MAX, false},
                          &queue))) {
        free(table);
        table = NULL;
    }
    cost_queue_clear(&queue);
    return table;
}

bool estimates_adopt(struct estimates *estimates, const struct cost *table)
{
    *estimates = (struct estimates){.table_after = calloc(2, sizeof(const struct cost *))};
    if (estimates->table_after)
        estimates->table_after[0] = table;
    return estimates->table_after != NULL;
}

void estimates_clear(struct estimates *estimates)
{
    free(estimates->tables);
    free(estimates->table_after);
    *estimates = (struct estimates){0};
}

bool estimate_rest(const struct estimates *estimates, size_t node, size_t passed, struct cost *rest)
{
    const struct cost *table = estimates->table_after[passed];

    *rest = table ? table[node] : (struct cost){0};
    return is_reachable(*rest);
}
