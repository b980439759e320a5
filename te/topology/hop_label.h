/* A route's labels as people read them. The bits of a label do not say what kind it is. */
#pragma once

#include "te/topology.h"

/* One of the hop's labels, or "" if it is unset. `viewer`'s links explain those of unknown ones. */
struct phrase hop_label_text(const struct topology *topology, const struct topology_node *viewer,
                             const struct lsp_request *request, const struct hop *hop,
                             const struct label *label);
