/* Finds the router under test and its neighbours in a network file. */
#pragma once

#include "app/config/network.h"
#include "app/probe/options.h"

/* The target borrows the network. False, with the reason and its remedy. */
bool target_find(const struct network *network, const struct probe_options *options,
                 struct probe_target *target, struct phrase *why);
