/*
 * A node's interfaces, each under its ifIndex in node.interfaces. They stack as RFC 4220 section
 * 8.2 and RFC 3812 section 8 draw them. Each is embedded in the link or tunnel that it stands for.
 */
#pragma once

#include "te/base/index.h"
#include "te/base/text.h"

struct entry;
struct link;
struct node;
struct session;

/* From the bottom. A link has those from its lowest to its highest, with no gap. */
enum interface_layer {
    LAYER_COMPONENT, /* of a link without members */
    LAYER_TE_LINK,   /* of a TE link or a bundle */
    LAYER_MPLS,      /* of a link that is no member: what segments name */
    LAYER_TUNNEL,
};

enum {
    LINK_LAYERS = LAYER_TUNNEL,
    /* The node gives out no ifIndex up to this one. They are for people to choose. */
    LAST_CHOSEN_IF_INDEX = 1000,
    /* Unless one is chosen, the MPLS interface on a manager's link has this plus its ifIndex. */
    PLANNED_MPLS_IF_INDEX_BASE = 900000,
    /* At its head, a tunnel has this plus its ID. At its tail, it has one above all those. */
    HEAD_IF_INDEX_BASE = 1000000,
    LAST_HEAD_IF_INDEX = 1100000,
    LAST_IF_INDEX = (1 << 30) - 1,
};

/* What the switch driver has counted in one direction. */
struct traffic_counters {
    uint64_t packets, bytes, errors;
};

struct interface_counters {
    struct traffic_counters in, out;
    uint64_t unknown_labels; /* of the packets that came in */
};

struct interface {
    struct indexed listed; /* its number is the ifIndex, or 0 for a layer that the link lacks */
    enum interface_layer layer;
    struct link *link; /* for a tunnel, the link whose MPLS interface is below it, or NULL */
};

/* NULL if there is none with that ifIndex, or none at or above it. */
struct interface *interface_find(const struct node *node, uint32_t if_index);
struct interface *interface_from(const struct node *node, uint32_t if_index);

/* The ifIndex of the MPLS interface at the top of the link's stack. */
uint32_t link_mpls_index(const struct link *link);
/* The link's own name for the layer that routes name, and "a-b/mpls" or the like for the others. */
struct phrase link_interface_name(const struct link *link, enum interface_layer layer);
/* The head entry, or at the tail the newest LSP that is up, or else the newest. */
const struct entry *tunnel_interface_entry(const struct interface *interface);

/* The rest is for te/. */

/* False when out of memory. */
bool link_add_interfaces(struct link *link);
void link_remove_interfaces(struct link *link);
/* Makes the session's interface come, go or move, as its tunnel and its LSPs now ask. */
void session_update_interface(struct node *node, struct session *session);
