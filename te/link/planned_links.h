/* A node's own links, beyond those of the network file, as they come, change and go. */
#pragma once

#include "te/link/link.h"
#include "te/topology/plan.h"

/*
 * Whether the node could have just these. A stack with an LSP or a static segment on it can change
 * only in its SRLGs. False, with the reason.
 */
bool planned_links_fit(const struct node *node, struct link_plans plans, struct phrase *why);
/* Makes them the node's. A stack that differs in more than SRLGs is built anew. */
bool planned_links_set(struct node *node, struct link_plans plans, struct phrase *why);
