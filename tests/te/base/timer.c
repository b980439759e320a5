#include "te/base/timer.h"

#include <criterion/criterion.h>
#include <stdlib.h>

enum { TIMER_COUNT = 64 };

/* The running timers in the order in which they must expire. */
static struct expected {
    struct timer *timer;
    usec due;
} sorted[TIMER_COUNT];
static size_t running;

static struct timers timers;
static struct timer *expired;

static void note_expiry(struct timer *timer)
{
    cr_assert_not(timer_is_running(timer));
    expired = timer;
}

static void forget(const struct timer *timer)
{
    size_t kept = 0;

    for (size_t i = 0; i < running; i++)
        if (sorted[i].timer != timer)
            sorted[kept++] = sorted[i];
    running = kept;
}

static void start(struct timer *timer, usec due)
{
    forget(timer);
    size_t at = running++;
    for (; at > 0 && sorted[at - 1].due > due; at--)
        sorted[at] = sorted[at - 1];
    sorted[at] = (struct expected){timer, due};
    timers_start(&timers, timer, due, note_expiry);
}

static void run_one(usec now)
{
    struct timer *first = running > 0 && sorted[0].due <= now ? sorted[0].timer : NULL;

    expired = NULL;
    cr_assert_eq(timers_run_one(&timers, now), first != NULL);
    cr_assert_eq(expired, first);
    forget(first);
}

Test(timers, expire_in_the_order_of_a_sorted_array)
{
    static struct timer all[TIMER_COUNT];
    unsigned seed = 2205;

    for (usec step = 0; step < 20000; step++) {
        struct timer *timer = &all[rand_r(&seed) % TIMER_COUNT];
        const int action = rand_r(&seed) % 4;
        const usec now = step / 20;

        if (action == 0) {
            timers_stop(&timers, timer);
            forget(timer);
        } else if (action == 1) {
            run_one(now);
        } else {
            start(timer, now + rand_r(&seed) % 16);
        }
        cr_assert_eq(timers.count, running);
        cr_assert_eq(timers_next(&timers), running > 0 ? sorted[0].due : NEVER);
    }
    while (running > 0)
        run_one(NEVER - 1);
    cr_expect_eq(timers_next(&timers), NEVER);
}

static void repeat(struct timer *timer)
{
    timers_start(&timers, timer, 2 * SECOND, note_expiry);
}

Test(timers, one_may_start_itself_again_as_it_expires)
{
    static struct timer timer;

    timers_start(&timers, &timer, SECOND, repeat);
    cr_expect(timers_run_one(&timers, SECOND));
    cr_expect_not(timers_run_one(&timers, SECOND));
    cr_expect_eq(timers_next(&timers), 2 * SECOND);
}

Test(timers, none_gathers_so_many_children_that_running_it_would_stall)
{
    static struct timer lasting[20000], soon;
    unsigned seed = 2961;
    size_t most = 0;

    for (size_t i = 0; i < COUNT_OF(lasting); i++) {
        timers_start(&timers, &soon, 0, note_expiry);
        timers_start(&timers, &lasting[i], SECOND + (i % 2 ? (usec)i : rand_r(&seed)), note_expiry);
        timers_run_one(&timers, 0);
    }
    while (timers.first) {
        size_t children = 0;
        for (const struct timer *child = timers.first->child; child; child = child->next)
            children++;
        most = children > most ? children : most;
        timers_run_one(&timers, NEVER - 1);
    }
    cr_expect_lt(most, 200);
}
