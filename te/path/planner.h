/* Path computation with what this node knows: its own links, its LSPs' recorded routes, and what
 * others have reported. */
#pragma once

#include "te/path/search.h"
#include "te/tunnel/tunnel.h"

/* Leaves out a remote link, unless no other route is left, until that time. */
void planner_suspect_link(struct node *node, const struct topology_link *link, usec until);

/* Forgets all that is suspected. */
void planner_trust_links(struct node *node);

struct plan_context {
    const struct session *session; /* whose resources the new LSP may share, or NULL */
    bool try_suspects;             /* if there is no other route */
    /* If set, the route is one of a disjoint pair, and this is the query for the other. */
    const struct path_query *partner;
};

/* path_search from this node, adding its knowledge to the query's. */
bool planner_search(const struct node *node, const struct path_query *query,
                    const struct plan_context *context, struct path *path, struct phrase *why);

/* The query for one of a tunnel's path options, counted from 0. */
struct path_query planner_query(const struct topology *topology, const struct topology_node *head,
                                const struct tunnel_config *config, size_t option);

/*
 * The route that such a tunnel would take, by the first of its options that has one. `node` is
 * the running head, or NULL to go by the topology alone.
 */
bool planner_preview(const struct node *node, const struct topology *topology,
                     const struct topology_node *head, const struct tunnel_config *config,
                     struct path *path, struct phrase *why);
