/* What the machine gives a node: a loop, clocks, randomness and a log. */
#pragma once

#include "te/node.h"

struct event;
struct event_base;

/* Zeroed but for `name` and `level`, it can already log. */
struct loop_host {
    const char *name;
    enum log_level level; /* the least urgent that is logged */
    struct event_base *base;
    struct event *wake;
    struct node *node; /* whose timers it runs; set before the loop does */
};

/* Makes the loop, and fills in `host`. False when out of memory or descriptors. */
bool loop_host_open(struct loop_host *loop, struct host *host);
void loop_host_close(struct loop_host *loop);

/* One line on standard error. */
void loop_host_log(const struct loop_host *loop, enum log_level level, const char *text);
