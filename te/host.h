/* What the world gives a node. The daemon and the simulator each supply one. */
#pragma once

#include "te/base/text.h"
#include "te/base/timer.h"

enum log_level { LEVEL_ERROR, LEVEL_WARNING, LEVEL_INFO, LEVEL_DEBUG };

extern const struct keyword log_level_names[];

struct host {
    void *context;
    /* A monotonic clock. */
    usec (*now)(void *context);
    /* The time of day since 1970, which decides the lifetimes of keys. */
    usec (*wall_clock)(void *context);
    /* Asks for node_run_timers at that time. It replaces the request before it. */
    void (*wake)(void *context, usec at);
    /* Unpredictable, outside the simulator: challenge cookies come from it. */
    uint64_t (*random)(void *context);
    void (*log)(void *context, enum log_level level, const char *text);
};
