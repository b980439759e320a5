/* The live state of a node's own links. The node owns them, and an LSP owns its claims. */
#pragma once

#include "te/base/timer.h"
#include "te/label/pool.h"
#include "te/link/interface.h"
#include "te/topology.h"

#include <bsd/sys/queue.h>

struct lsp;
struct node;

/* One direction of a link that has no members. */
struct fibre {
    struct link *link;
    struct label_pool *labels; /* NULL on a link that switches only packets */
    uint32_t foreign_labels;   /* how many of the far end's packet labels we send with */
    /* What LSPs of each holding priority and all higher ones have reserved together. */
    uint64_t reserved[PRIORITY_COUNT];
    LIST_HEAD(claim_list, claim) claims[PRIORITY_COUNT]; /* by holding priority */
    uint32_t leftovers; /* cross-connects from before a restart that no LSP has claimed yet */
    LIST_HEAD(, static_segment) statics; /* they count in `reserved` at every priority */
};

/* The bandwidth and the label that an LSP holds on one fibre. */
struct claim {
    LIST_ENTRY(claim) on_fibre;
    struct lsp *lsp;
    struct fibre *fibre;        /* NULL if the LSP does not run this way */
    struct packed_label packed; /* may be no label until the Resv comes */
    bool provisional;           /* the label is the one that we expect the Resv to bring */
};

/* A pointer to a copy of the claim's label, good until the end of the block. */
#define LABEL_OF(claim) label_unpack(&(claim)->packed, &(struct label){0})

/* A link is up while none of these stands. */
enum link_fault {
    FAULT_OPERATOR = 0x1, /* gmplsctl link fail */
    FAULT_CARRIER = 0x2,
    FAULT_HELLO = 0x4, /* a packet link whose in-band Hellos have stopped */
    FAULT_LIGHT = 0x8, /* the switch reports loss of light */
};

struct link {
    struct node *node;
    const struct topology_link *config;
    const struct link_end *local, *remote;
    size_t position; /* in node.links */
    uint32_t slot;   /* of a link of the file: what its ifIndexes come from. It never changes */
    struct link *parent;
    struct port *port;  /* the protocol's own state */
    unsigned faults;    /* enum link_fault bits */
    bool reported_down; /* what observers were last told */
    bool control_lost;  /* its LSPs stand, but no new one can be signalled over it */
    bool manual_only;   /* a manager has turned signalling off, with the same effect, both ways */
    usec status_since;
    uint32_t tunnels_above; /* tunnel interfaces on its MPLS interface */
    struct fibre transmit, receive;
    struct interface_counters counted; /* on it and its members */
    struct interface interfaces[LINK_LAYERS];
};

/* This node's link for one of the topology, or NULL if it has no end here. */
struct link *link_of(const struct node *node, const struct topology_link *config);

/* False if it, a link above it, or every one of its members has a fault. */
bool link_is_up(const struct link *link);
/* Raising a fault takes down the LSPs on the link and its members. */
void link_set_fault(struct link *link, enum link_fault fault, bool present);

/* The labels of a link or, if it has members, of the first of them. */
const struct label_space *link_label_space(const struct topology_link *link);
/* Whether it has a descriptor for packets, and so uses the per-platform labels. */
bool link_switches_packets(const struct link *link);
/* Whether control messages travel on the link itself, and so share its fate. */
bool link_is_in_band(const struct link *link);
/* The bundle or TE link at the top of its stack, which may be the link itself. */
const struct link *link_root(const struct link *link);

/* Walks the links without members at or below `top`, primary ones first. Start with NULL. */
struct link *link_next_leaf(const struct link *top, const struct link *previous);
/* Whether it is a secondary member of `top`, or within one. */
bool link_is_secondary(const struct link *link, const struct link *top);

/* In the transmit direction, over the members that are up (RFC 4201 sections 3.8 and 3.10). */
uint64_t link_unreserved(const struct link *link, unsigned priority);
uint64_t link_max_lsp_bandwidth(const struct link *link, unsigned priority);

/* Walks a fibre's claims, those of the lowest holding priority first. Start with NULL. */
struct claim *fibre_next_claim(const struct fibre *fibre, const struct claim *previous);

/*
 * For te/. The link goes last in node.links; NULL when out of memory. One that goes holds nothing.
 */
struct link *link_add(struct node *node, const struct link_end *end);
struct link *link_add_in_slot(struct node *node, const struct link_end *end, uint32_t slot);
void link_remove(struct link *link);

/* For node_new and node_free. */
bool links_create(struct node *node);
void links_destroy(struct node *node);
