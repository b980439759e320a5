/* The driver for a switch behind a Unix socket: a lab's own program, or gmpls-fabric. */
#pragma once

#include "app/switch/settings.h"
#include "te/node.h"

struct event_base;
struct external_switch;

/*
 * Becomes the driver of a node that has no cross-connect yet. It connects once the loop runs, and
 * again whenever the program has gone. The settings must outlive it. NULL when out of memory.
 */
struct external_switch *external_switch_new(struct node *node, struct event_base *base,
                                            const struct switch_settings *settings);
/* After a reload: the same socket under new settings. A dark link that was built anew stays so. */
void external_switch_reconfigure(struct external_switch *external,
                                 const struct switch_settings *settings);
/* Sends what is still queued, and leaves the node without a driver. Free the node afterwards. */
void external_switch_free(struct external_switch *external);
