#include "te/path/atlas.h"

#include "te/path/search/estimate.h"

#include <stdlib.h>

/* The tables of that many take 64 MB. */
enum { ATLAS_MAX_NODES = 2048 };

struct atlas {
    struct path_query query; /* only the topology and the request */
    struct lsp_request request;
    struct graph graph;
    size_t node_count;
    bool lent, has_one_grid;
    struct cost *tables[]; /* by the position of a destination; NULL until it is needed */
};

struct atlas *atlas_new(const struct topology *topology)
{
    const size_t count = topology->node_count;
    struct atlas *atlas =
        count <= ATLAS_MAX_NODES ? calloc(1, sizeof *atlas + count * sizeof(struct cost *)) : NULL;

    if (!atlas)
        return NULL;
    atlas->query = (struct path_query){.topology = topology, .request = &atlas->request};
    atlas->node_count = count;
    atlas->has_one_grid = true;
    for (size_t i = 0; i < topology->link_count; i++)
        atlas->has_one_grid &=
            label_space_equal(&topology->links[i]->labels, &topology->links[0]->labels);
    return atlas;
}

static void forget_tables(struct atlas *atlas)
{
    for (size_t i = 0; i < atlas->node_count; i++) {
        free(atlas->tables[i]);
        atlas->tables[i] = NULL;
    }
}

void atlas_free(struct atlas *atlas)
{
    if (!atlas)
        return;
    forget_tables(atlas);
    graph_clear(&atlas->graph);
    free(atlas);
}

static bool same_ways_open(const struct graph *a, const struct graph *b)
{
    if (!a->arcs || !b->arcs || a->arc_count != b->arc_count)
        return false;
    for (size_t i = 0; i < a->arc_count; i++)
        if ((a->arcs[i].barrier > NEED_ALL) != (b->arcs[i].barrier > NEED_ALL))
            return false;
    return true;
}

/* Requests that differ mostly fit the same links, and then the tables still hold. */
static bool redraw(struct atlas *atlas, const struct lsp_request *request)
{
    struct graph graph;

    atlas->request = *request;
    if (!graph_build(&graph, &atlas->query))
        graph_clear(&graph);
    if (!same_ways_open(&graph, &atlas->graph))
        forget_tables(atlas);
    graph_clear(&atlas->graph);
    atlas->graph = graph;
    return graph.arcs != NULL;
}

const struct graph *atlas_lend(const struct path_query *query)
{
    struct atlas *atlas = query->atlas;

    /* A manager's links come, go and change. */
    if (!atlas || atlas->lent || query->topology != atlas->query.topology ||
        query->topology->planned_count > 0)
        return NULL;
    atlas->lent = (atlas->graph.arcs && request_equal(query->request, &atlas->request)) ||
                  redraw(atlas, query->request);
    return atlas->lent ? &atlas->graph : NULL;
}

void atlas_take_back(struct atlas *atlas)
{
    atlas->lent = false;
}

/* The borrower's knowledge is in the lent arcs, but it leaves their `misfit` alone. */
const struct cost *atlas_costs_to(struct atlas *atlas, const struct topology_node *destination)
{
    struct cost **table = &atlas->tables[destination->position];

    if (!*table)
        *table = estimate_to(&atlas->graph, destination);
    return *table;
}

bool atlas_has_one_grid(const struct atlas *atlas)
{
    return atlas->has_one_grid;
}
