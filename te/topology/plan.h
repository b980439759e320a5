/*
 * Links that one node adds to its finished topology while it runs. They come after the network
 * file's, which keep their positions. A topology that several nodes share must get none.
 */
#pragma once

#include "te/link/interface.h"
#include "te/topology.h"

enum { PLAN_MAX_DESCRIPTORS = 8, PLAN_MAX_SRLGS = 64 };

struct planned_end {
    struct address address, control;
    uint32_t id;
};

/* In an array, a stack is its top and then all below it, each after its parent. */
struct link_plan {
    uint32_t if_indexes[LINK_LAYERS]; /* 0 for a layer that it lacks */
    size_t parent_distance;           /* how far before it its parent is; 0 for a top */
    enum link_kind kind;
    const struct topology_node *neighbor;
    struct planned_end local, remote;
    bool secondary;
    uint8_t working_priority, protection;
    uint32_t metric, colors, mtu;
    uint64_t bandwidth;
    struct label_space labels; /* with none listed */
    struct span freeform;      /* borrowed; see freeform_take. A link's own copy has none */
    struct descriptor descriptors[PLAN_MAX_DESCRIPTORS];
    size_t descriptor_count;
    uint32_t srlgs[PLAN_MAX_SRLGS];
    size_t srlg_count;
};

/* Some plans, borrowed. */
struct link_plans {
    const struct link_plan *items;
    size_t count;
};

/* Takes the next label off a list, in which each follows its length. False unless one is whole. */
bool freeform_take(struct span *list, struct label *label);

/* Takes the first stack off the plans. Empty at the end. */
struct link_plans plans_next_stack(struct link_plans *plans);
/* Whether the stack under `top` was built from these, whatever their SRLGs. */
bool stack_is_as_planned(const struct topology *topology, const struct topology_link *top,
                         struct link_plans stack);

/* These two change nothing. False, with the first reason. */
/* Whether the members agree (RFC 4201 section 2.1). Addresses and neighbours may be missing. */
bool stack_agrees(const struct topology *topology, const struct topology_node *self,
                  struct link_plans stack, struct phrase *why);
/* Whether topology_finish would take these beside the network file's links. */
bool topology_would_take(const struct topology *topology, const struct topology_node *self,
                         struct link_plans plans, struct phrase *why);

/* A link for each plan, in no topology. The caller frees them and the array. NULL on failure. */
struct topology_link **topology_draw(const struct topology *topology,
                                     const struct topology_node *self, struct link_plans plans);

/* Its links become the topology's last. False, with the reason. */
bool topology_add_stack(struct topology *topology, const struct topology_node *self,
                        struct link_plans stack, struct phrase *why);
/* Both false when out of memory. A link that has gone stays readable, for errors that name it. */
bool topology_remove_stack(struct topology *topology, const struct topology_link *top);
bool topology_renew_srlgs(struct topology *topology, const struct topology_link *top,
                          struct link_plans stack);
