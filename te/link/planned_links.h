/* Links that a node gains and loses while it runs. Its topology must be its own. */
#pragma once

#include "te/link/link.h"
#include "te/topology/plan.h"

/* Whether it is the top of a planned stack that these plans lack, or have otherwise. */
bool planned_link_would_go(const struct link *link, struct link_plans plans);
/*
 * Makes the node's planned links these, which topology_would_take. A stack that is as planned
 * stays, with its new SRLGs, and one that goes must carry nothing. False, with the reason.
 */
bool planned_links_set(struct node *node, struct link_plans plans, struct phrase *why);
