#include "te/node.h"

#include <criterion/criterion.h>

static usec clock_reading, woken_at;

static usec read_clock(void *context)
{
    (void)context;
    return clock_reading;
}

static void note_wake(void *context, usec at)
{
    (void)context;
    woken_at = at;
}

static void search_hard(struct timer *timer)
{
    (void)timer;
    clock_reading += 200 * MILLISECOND;
}

Test(node, a_slow_timer_ends_the_slice_so_that_packets_are_read)
{
    const struct node_settings settings = node_default_settings();
    const struct topology_node self = {0};
    struct node *node = node_new(&(struct topology){0}, &self, &settings,
                                 &(struct host){.now = read_clock, .wake = note_wake}, NULL);
    struct timer timers[3] = {0};

    for (size_t i = 0; i < COUNT_OF(timers); i++)
        node_start_timer(node, &timers[i], 0, search_hard);
    for (size_t left = COUNT_OF(timers); left > 0; left--) {
        cr_assert(node->timers.count == left && woken_at <= clock_reading);
        woken_at = NEVER;
        node_run_timers(node);
    }
    node_free(node);
}

Test(node, a_held_clock_stands_still_until_it_is_released)
{
    const struct node_settings settings = node_default_settings();
    const struct topology_node self = {0};
    struct node *node = node_new(&(struct topology){0}, &self, &settings,
                                 &(struct host){.now = read_clock, .wake = note_wake}, NULL);

    clock_reading = 5;
    node_hold_clock(node);
    clock_reading = 9;
    cr_expect_eq(node_now(node), 5);
    node_release_clock(node);
    cr_expect_eq(node_now(node), 9);
    node_free(node);
}
