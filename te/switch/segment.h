/*
 * The claims of an LSP that has a cross-connect, seen as the segments of RFC 3813, and the orders
 * in which the MIB looks for them. The LSP owns its listings.
 */
#pragma once

#include "te/tunnel/lsp.h"

/* By what the data does at this node. An IN and the OUT after it are cross-connected. */
enum segment_slot { FORWARD_IN, FORWARD_OUT, REVERSE_IN, REVERSE_OUT, SEGMENT_SLOTS };

/* A cross-connect's number and a slot together fit 31 bits. */
enum { CROSS_CONNECT_MAX = INT32_MAX / SEGMENT_SLOTS };

enum segment_order {
    IN_SEGMENTS_BY_LABEL,  /* by interface, packets first, packet label, cross-connect and slot */
    CIRCUITS_BY_INTERFACE, /* both ways, but no packets: by interface, cross-connect and slot */
    SEGMENT_ORDERS,
};

/* A segment's place in one order. The key is its own, as claims are taken anew for each Path. */
struct segment_listing {
    struct branch branch;
    uint32_t interface;    /* the ifIndex of the MPLS interface */
    uint32_t packet_label; /* 0 for a circuit */
    uint32_t cross_connect;
    uint8_t slot;  /* enum segment_slot */
    uint8_t order; /* enum segment_order */
    bool circuit;
};

static inline bool slot_is_incoming(enum segment_slot slot)
{
    return slot == FORWARD_IN || slot == REVERSE_IN;
}

/* NULL if the LSP has no such segment. At the tail, the far side is the egress of RFC 4003. */
const struct claim *lsp_segment(const struct lsp *lsp, enum segment_slot slot);
/* The LSP with the lowest cross-connect at or above that number, or NULL. */
struct lsp *cross_connect_from(const struct node *node, uint32_t number);
/* Likewise, of those with a segment that comes in, or goes out. */
struct lsp *cross_connect_with_segment(const struct node *node, bool incoming, uint32_t number);

/* The first listing that `reaches`, which must hold for all that follow it. NULL if none does. */
const struct segment_listing *segment_first(const struct node *node, enum segment_order order,
                                            bool (*reaches)(const struct segment_listing *listing,
                                                            const void *goal),
                                            const void *goal);
const struct segment_listing *segment_next(const struct node *node,
                                           const struct segment_listing *listing);

/* For the switch. Listing again brings the keys up to date. False when out of memory. */
bool segments_list(struct lsp *lsp);
void segments_unlist(struct lsp *lsp);
