#include "te/base/timer.h"

static bool is_before(const struct timer *a, const struct timer *b)
{
    return a->due != b->due ? a->due < b->due : (int32_t)(a->order - b->order) < 0;
}

/* A first child's `previous` is its parent. */
static void adopt(struct timer *parent, struct timer *child)
{
    child->next = parent->child;
    if (child->next)
        child->next->previous = child;
    child->previous = parent;
    parent->child = child;
    if (parent->height <= child->height)
        parent->height = child->height + 1;
}

static struct timer *join(struct timer *a, struct timer *b)
{
    struct timer *parent = is_before(a, b) ? a : b;

    adopt(parent, parent == a ? b : a);
    return parent;
}

/*
 * Joins two heaps. Children of one height are joined as they come, as in a binomial heap: a timer
 * with a million children would stall the loop when it ran.
 */
static struct timer *meld(struct timer *a, struct timer *b)
{
    if (!a || !b)
        return a ? a : b;
    struct timer *parent = join(a, b);

    for (struct timer *first;
         (first = parent->child)->next && first->height >= first->next->height;) {
        struct timer *second = first->next;

        parent->child = second->next;
        adopt(parent, join(first, second));
    }
    return parent;
}

/* Makes one heap of a list of siblings: pairs from the left, then the pairs from the right. */
static struct timer *meld_siblings(struct timer *sibling)
{
    struct timer *pairs = NULL;
    struct timer *heap = NULL;

    while (sibling) {
        struct timer *second = sibling->next;
        struct timer *rest = second ? second->next : NULL;
        struct timer *pair = meld(sibling, second);
        pair->next = pairs;
        pairs = pair;
        sibling = rest;
    }
    while (pairs) {
        struct timer *rest = pairs->next;
        heap = meld(heap, pairs);
        pairs = rest;
    }
    if (heap)
        heap->next = heap->previous = NULL;
    return heap;
}

void timers_stop(struct timers *timers, struct timer *timer)
{
    if (!timer_is_running(timer))
        return;
    struct timer *children = meld_siblings(timer->child);

    if (timer == timers->first) {
        timers->first = children;
    } else {
        if (timer->previous->child == timer)
            timer->previous->child = timer->next;
        else
            timer->previous->next = timer->next;
        if (timer->next)
            timer->next->previous = timer->previous;
        timers->first = meld(timers->first, children);
    }
    *timer = (struct timer){0};
    timers->count--;
}

void timers_start(struct timers *timers, struct timer *timer, usec due,
                  void (*expire)(struct timer *timer))
{
    timers_stop(timers, timer);
    *timer = (struct timer){.expire = expire, .due = due, .order = timers->started++};
    timers->first = meld(timers->first, timer);
    timers->count++;
}

usec timers_next(const struct timers *timers)
{
    return timers->first ? timers->first->due : NEVER;
}

bool timers_run_one(struct timers *timers, usec now)
{
    struct timer *timer = timers->first;

    if (!timer || timer->due > now)
        return false;
    void (*expire)(struct timer *) = timer->expire;
    timers_stop(timers, timer);
    expire(timer);
    return true;
}
