/* The ip(8) commands that turn empty namespaces into the file's network. */
#pragma once

#include "app/gmpls-lab/record.h"
#include "te/topology.h"

#define CONTROL_INTERFACE "control"

struct wiring {
    const struct lab *lab;
    const struct topology *topology;
    const struct topology_node *node; /* for write_addressing */
};

typedef void script_writer(FILE *script, const struct wiring *wiring);

/* To be run in the hub: the bridge, and every veth pair. */
script_writer write_cables;
/* To be run in the node's namespace: its addresses and routes. */
script_writer write_addressing;
