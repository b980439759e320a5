/* What the machine gives a node: a loop, clocks, randomness and a log. */
#pragma once

#include "app/gmplsd/logger.h"
#include "te/node.h"

struct loop_host {
    struct logger logger; /* opened first, and closed last, by the owner */
    struct event_base *base;
    struct event *wake;
    uint64_t random[64];
    size_t random_left;
    struct node *node; /* whose timers it runs; set before the loop does */
};

/* Makes the loop, and fills in `host`. False when out of memory or descriptors. */
bool loop_host_open(struct loop_host *loop, struct host *host);
void loop_host_close(struct loop_host *loop);
