/* What a route costs, and a queue that gives the cheapest first. */
#pragma once

#include "te/base/language.h"

/* Compared by what was to be avoided, then by metric, then by links. */
struct cost {
    uint64_t metric;
    uint32_t avoided, links;
};

static inline struct cost cost_sum(struct cost a, struct cost b)
{
    return (struct cost){a.metric + b.metric, a.avoided + b.avoided, a.links + b.links};
}

static inline int cost_compare(struct cost a, struct cost b)
{
    if (a.avoided != b.avoided)
        return COMPARE(a.avoided, b.avoided);
    return a.metric != b.metric ? COMPARE(a.metric, b.metric) : COMPARE(a.links, b.links);
}

struct queued {
    struct cost cost;
    size_t item;
};

/* Owns its array. Zeroed, it is empty. */
struct cost_queue {
    struct queued *heap;
    size_t count, capacity;
};

/* False when out of memory. */
bool cost_queue_push(struct cost_queue *queue, struct cost cost, size_t item);
/* Of equal costs, the highest item comes first. False if the queue is empty. */
bool cost_queue_pop(struct cost_queue *queue, struct queued *first);
void cost_queue_clear(struct cost_queue *queue);
