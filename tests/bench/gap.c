/* The gap in a lambda's traffic after a fibre cut, between real daemons in namespaces. */
#include "tests/bench/testbed.h"
#include "tests/support/steady_ping.h"

#include <criterion/criterion.h>
#include <stdio.h>
#include <stdlib.h>

#define PATIENCE (PATIENCE_SECONDS * SECOND)
#define TARGET (50 * MILLISECOND)

enum { CUTS = 21, PROBE_INTERVAL = 200 /* microseconds */ };

static void start_ring(const char *keys)
{
    start_lambda_network(
        "a-b b-c c-d a-e e-f f-d", 40, "switch: {driver: fabric}",
        formatted("[{name: blue, from: a, to: d, bidirectional: true, is-interface: true, %s}]",
                  keys));
}

/* `spare` is the status of the tunnel on the other side of the ring, when all is well. */
static usec gap_after_a_cut(const char *spare)
{
    usec longest = 0;

    await_tunnel("a", "blue", "out.link", "a-b");
    await_tunnel("a", "blue", "status", "up");
    WAIT_UNTIL(strcmp(tunnel_field("f", "blue", "status"), spare) == 0,
               "the spare side to be idle");
    struct steady_ping *ping =
        steady_ping_start(&(struct ping_plan){.head = lab_node("a", "namespace"),
                                              .tail = lab_node("d", "namespace"),
                                              .device = "blue",
                                              .interval = PROBE_INTERVAL});

    cr_assert(ping && steady_ping_flows(ping, PATIENCE));
    process_capture(at_node("b", ARGV("ip", "link", "set", "b-c", "down")));
    cr_assert(steady_ping_flows(ping, PATIENCE), "the traffic did not come back");
    for (enum probe_direction way = 0; way < PROBE_DIRECTIONS; way++) {
        const usec gap = steady_ping_tally(ping, way).longest_gap;
        longest = gap > longest ? gap : longest;
    }
    steady_ping_stop(ping);
    await_tunnel("a", "blue", "out.link", "a-e");
    process_capture(at_node("b", ARGV("ip", "link", "set", "b-c", "up")));
    return longest;
}

static void measure(const char *keys, const char *spare)
{
    usec gaps[CUTS];

    start_ring(keys);
    for (size_t i = 0; i < CUTS; i++)
        gaps[i] = gap_after_a_cut(spare);
    sort_times(gaps, CUTS);
    const usec median = gaps[CUTS / 2];

    printf("%-9s  %d cuts: shortest %.1f ms, median %.1f ms, longest %.1f ms\n",
           criterion_current_test->name, CUTS, (double)gaps[0] / MILLISECOND,
           (double)median / MILLISECOND, (double)gaps[CUTS - 1] / MILLISECOND);
    fflush(stdout);
    cr_expect_lt(gaps[CUTS - 1], TARGET, "a gap was 50 ms or more");
}

Test(gap, protected)
{
    measure("recovery: 1+1, wait-to-restore: 100ms", "up");
}

Test(gap, secondary)
{
    measure("recovery: secondary, wait-to-restore: 100ms", "dormant");
}

Test(gap, restored)
{
    measure("revert: true", "");
}
