/* One node on the real machine. */
#pragma once

#include "app/config/network.h"
#include "app/gmplsd/options.h"

/* Runs until a signal stops it. False, after logging the reason, if it could not. */
bool daemon_run(const struct options *options, struct network *network,
                const struct topology_node *self);
