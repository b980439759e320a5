/* Keeps FAULT_CARRIER on each link whose Linux interface is missing, down or without carrier. */
#pragma once

#include "te/node.h"

struct event_base;
struct carrier_watch;

/* The faults are right when it returns. NULL, with the reason. */
struct carrier_watch *carrier_watch_new(struct node *node, struct event_base *base,
                                        struct phrase *why);
void carrier_watch_free(struct carrier_watch *watch);
