/* Timers as plain data. Whoever owns the clock asks when the next one is due, and runs it then. */
#pragma once

#include "te/base/language.h"

/* Microseconds: a duration, or a time on the host's monotonic clock. */
typedef int64_t usec;

#define MILLISECOND ((usec)1000)
#define SECOND (1000 * MILLISECOND)
#define NEVER INT64_MAX

/* Embedded in its owner, which stops it before freeing it. Zeroed, it is stopped. */
struct timer {
    void (*expire)(struct timer *timer);
    usec due;
    uint32_t order; /* timers due together run in the order of starting */
    uint32_t height;
    struct timer *child, *next, *previous; /* a pairing heap, so starting one cannot fail */
};

struct timers {
    struct timer *first;
    uint32_t started;
    size_t count;
};

/* Starts the timer, or moves it if it is running. */
void timers_start(struct timers *timers, struct timer *timer, usec due,
                  void (*expire)(struct timer *timer));
void timers_stop(struct timers *timers, struct timer *timer);
/* NEVER if none is running. */
usec timers_next(const struct timers *timers);
/* Runs the first timer if it is due, and says whether it was. */
bool timers_run_one(struct timers *timers, usec now);

static inline bool timer_is_running(const struct timer *timer)
{
    return timer->expire != NULL;
}
