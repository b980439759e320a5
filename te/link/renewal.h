/*
 * A running node takes on the topology of an edited network file. Its links stay, with their LSPs
 * and ifIndexes, wherever link_keeps_its_lsps allows; the others fail, go, and may come back anew.
 * Links that managers have made stay. The node's topology must be its alone.
 */
#pragma once

#include "te/node.h"
#include "te/topology/transplant.h"

struct renewal {
    struct node *node;
    struct transplant transplant;
    uint32_t *slots; /* by position in the fresh topology: one more than a link's former slot */
};

/*
 * `fresh` has a node of this one's name, and gets copies of the managers' links. Nothing else
 * changes. False, with the reason, if the node cannot have it; end the renewal either way.
 */
bool renewal_begin(struct renewal *renewal, struct node *node, struct topology *fresh,
                   struct phrase *why);
/* The first step, and the only one that sends anything before it returns. */
void renewal_drop_links(struct renewal *renewal);
/* The rest. False if memory ran out for the new links, which a later renewal then adds. */
bool renewal_carry_out(struct renewal *renewal);
void renewal_end(struct renewal *renewal);
