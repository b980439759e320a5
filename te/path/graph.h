/* The topology as one query sees it: an arc each way for every link, and what bars it. */
#pragma once

#include "te/path/search.h"
#include "te/path/search/queue.h"

/*
 * A search honours the constraints up to a given one. The first that leaves no route gets the
 * blame, so what the request can never have comes before what the network lacks at the moment.
 */
enum constraint {
    NEED_HOPS,
    NEED_SWITCHING,
    NEED_ENCODING,
    NEED_VALID_TRAFFIC,
    NEED_TRAFFIC,
    NEED_PROTECTION,
    NEED_EXCLUDE_ANY,
    NEED_INCLUDE_ALL,
    NEED_INCLUDE_ANY,
    NEED_CAPACITY,
    NEED_EXCLUSIONS,
    NEED_HOP_LIMIT,
    NEED_FREE_LABEL,
    NEED_DEMANDED_LABELS,
    NEED_CONTINUITY,
    NEED_BANDWIDTH,
    NEED_UNREFUSED,
    NEED_LINK_UP,
    NEED_ALL = NEED_LINK_UP,
    NEED_NOTHING_MORE, /* what bars an arc that meets them all */
};

struct arc {
    const struct link_end *from;
    uint32_t to;   /* the position of the node */
    uint32_t back; /* the arc the other way */
    uint32_t metric;
    uint32_t known;  /* the first of its label lists in graph.known, or 0 */
    uint8_t barrier; /* the first enum constraint that it fails */
    uint8_t misfit;  /* the same, by its link and the request alone */
    uint8_t avoided; /* how many of the link and the node ahead are to be avoided */
};

struct known_labels {
    const struct label_list *labels;
    uint32_t next; /* for the same arc, or 0 */
};

/* Owns its arrays, unless it has borrowed the first two. */
struct graph {
    const struct path_query *query;
    struct arc *arcs;
    size_t arc_count;
    uint32_t *first_arc; /* by node, with one more: a node's arcs end where the next one's start */
    struct known_labels *known;
    bool is_borrowed; /* from the query's atlas */
};

/* False when out of memory. Clear the graph in either case. */
bool graph_build(struct graph *graph, const struct path_query *query);
void graph_clear(struct graph *graph);

static inline struct cost arc_cost(const struct arc *arc)
{
    return (struct cost){.metric = arc->metric, .avoided = arc->avoided, .links = 1};
}

/* Walks the links without members at or below `top` that fit the request. Start with NULL. */
const struct topology_link *next_carrier(const struct topology_link *top,
                                         const struct lsp_request *request,
                                         const struct topology_link *previous);
/* Walks the wavelengths that are known to be lit on the arc. Start with NULL. */
const struct lit_label *arc_next_lit(const struct graph *graph, const struct arc *arc,
                                     const struct lit_label *previous);
/* Whether the arc's link has this label, and nothing known says that it is taken. */
bool arc_offers_label(const struct graph *graph, const struct arc *arc, const struct label *label);
