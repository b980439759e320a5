/*
 * A node's interfaces, each under its ifIndex in node.interfaces. They stack as RFC 4220 section
 * 8.2 and RFC 3812 section 8 draw them. Each is embedded in the link or tunnel that it stands for.
 */
#pragma once

#include "te/index.h"
#include "te/timer.h"

struct link;
struct node;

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
    FIRST_TUNNEL_IF_INDEX = 1000000,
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

/* The rest is for te/. */

void link_add_interfaces(struct link *link);
