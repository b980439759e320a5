/* The steps of topology_finish. Private to te/topology/. */
#pragma once

#include "te/topology/transplant.h"

/* Trees of tsearch(3). Names are entered as things are added, and the rest by topology_finish. */
struct topology_index {
    void *node_names, *link_names;   /* of the nodes and links themselves */
    void *interfaces;                /* of unnumbered link ends */
    struct address_owner *addresses; /* a hash table, as every message looks some up */
    size_t address_count, address_slots;
};

/* Where faults go. */
struct inspection {
    void (*report)(void *context, const struct topology_fault *fault);
    void *context;
    bool failed;
};

void fault_in_node(struct inspection *inspection, const struct topology_node *node,
                   struct phrase why);
void fault_in_link(struct inspection *inspection, const struct topology_link *link,
                   struct phrase why);

/* False when out of memory. Of two things with one name, the first keeps it. */
bool topology_index_node_name(struct topology *topology, const struct topology_node *node);
bool topology_index_link_name(struct topology *topology, const struct topology_link *link);
/* These report names, addresses and interface IDs that are taken. */
void topology_index_node(struct topology *topology, const struct topology_node *node,
                         struct inspection *inspection);
void topology_index_link(struct topology *topology, const struct topology_link *link,
                         struct inspection *inspection);
void topology_index_clear(struct topology_index *index);
/* Makes the fresh topology's index lead to where its things will be, as this does for one end. */
void topology_index_repoint(const struct topology_index *index,
                            const struct transplant *transplant);
const struct link_end *transplanted_end(const struct transplant *transplant,
                                        const struct link_end *end);

/* Whether it runs between two different nodes. No other step may be given a link that does not. */
bool link_joins_two_nodes(const struct topology_link *link);
/* Checks a link by itself, once it has its members. */
void topology_check_link(const struct topology_link *link, struct inspection *inspection);

/* Enters the link among its parent's members, unless it cannot be one. */
void join_parent(struct topology_link *link, struct inspection *inspection);
/* Derives the parameters of a link with members, and of those of its members that have some. */
void derive_from_members(struct topology_link *link, struct inspection *inspection);

/* Frees all that a link points to but its name, and that too with the link itself. */
void link_clear(struct topology_link *link);
void link_free(struct topology_link *link);

/* For links that come by plan. How many a stack has, with its top. */
size_t stack_size(const struct topology *topology, const struct topology_link *top);
struct phrase planned_name(const struct link_plan *plan);
/* Rewrites the link at a place in an array that has its parent too. False when out of memory. */
bool follow_plan(const struct topology *topology, const struct topology_node *self,
                 const struct link_plan *plan, struct topology_link *const *place);
