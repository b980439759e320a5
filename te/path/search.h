/* Constrained shortest paths over a topology. All that is known of live state is passed in. */
#pragma once

#include "te/topology.h"

enum link_obstacle {
    OBSTACLE_NONE,
    OBSTACLE_DOWN,      /* failed, or reported as failed */
    OBSTACLE_BANDWIDTH, /* too little is unreserved at the setup priority */
    OBSTACLE_LABELS,    /* no label is free */
    OBSTACLE_REFUSED,   /* an earlier attempt was refused there */
};

/* What is known about leaving by one end of a top link. Several about one end all apply. */
struct link_knowledge {
    const struct link_end *from;
    enum link_obstacle obstacle;
    /* If set, the only labels left, in the space of the link or of any of its members. */
    const struct label_list *labels;
};

/* A wavelength that is in use on a link without members. */
struct lit_label {
    const struct label *label;
    const struct traffic *traffic;
};

/* Asked only about the links that the search comes to, since there may be very many. */
struct lit_labels {
    const void *context;
    /* Walks those in the way of leaving by that end. Starts with NULL, and ends with it. */
    const struct lit_label *(*next)(const void *context, const struct link_end *from,
                                    const struct lit_label *previous);
};

struct path_query {
    const struct topology *topology;
    const struct topology_node *from;
    struct hop to; /* reached loosely after the last of `hops`, unless that is the same node */
    const struct lsp_request *request;

    /* All of these may be left zero. */
    /*
     * To pass, in order; a strict one is adjacent to the one before. A link's end is arrived by or
     * left by, so at `from` it is left by. Labels count only with explicit_labels.
     */
    const struct route *hops;
    const struct exclusions *exclusions; /* `from` itself is never excluded */
    uint32_t hop_limit;                  /* in links; ROUTE_MAX_HOPS at most */
    /*
     * Stops once it has reached the first loose hop or the last known one, and leaves the rest as
     * given, with `to` as a loose hop at the end.
     */
    bool partial;
    const struct link_knowledge *knowledge;
    size_t knowledge_count;
    struct lit_labels lit;
    struct atlas *atlas; /* of the same topology */
};

struct path {
    /*
     * A strict hop for the far end of each link, with the labels that `hops` demanded. Links of
     * the first stretch without conversion carry the lowest wavelength that suits all of them.
     */
    struct route route;
    size_t link_count; /* the hops that were computed; those after it are as given */
    uint64_t cost;
    uint32_t avoided; /* the nodes and links that it uses, of those that were to be avoided */
    bool approximate; /* the work limit was reached, so there may be a cheaper route */
    /* For a lambda LSP: the labels of the first link that suit the first stretch, lowest first. */
    struct label_list first_labels;
};

/*
 * Finds the cheapest route that visits no node twice, and among equals one of fewest hops. A
 * lambda LSP keeps its wavelength except at nodes that convert. Using fewer of the nodes and links
 * that are to be avoided comes before cost. On failure, `path` is empty, and `why` names the
 * constraint that could not be met and what to do about it, or says that the work limit was
 * reached.
 */
bool path_search(const struct path_query *query, struct path *path, struct phrase *why);
void path_clear(struct path *path);
