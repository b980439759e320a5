/* How a node or link of one topology differs from its namesake in another. */
#pragma once

#include "te/topology.h"

/* Each names the keys that differ, as "metric, srlgs", or is empty. */
struct phrase node_difference(const struct topology_node *before,
                              const struct topology_node *after);
struct phrase link_difference(const struct topology_link *before,
                              const struct topology_link *after);

/* Whether what is signalled on the link, with its labels, still means the same afterwards. */
bool link_keeps_its_lsps(const struct topology_link *before, const struct topology_link *after);
