/*
 * The gap in a lambda's traffic after a fibre cut, between real daemons in namespaces. It is a
 * Criterion program for the sake of the end-to-end tests' lab, which is taken down however it ends.
 */
#include "tests/e2e/lab.h"
#include "tests/support/steady_ping.h"

#include <criterion/criterion.h>
#include <stdio.h>
#include <stdlib.h>

#define PATIENCE (PATIENCE_SECONDS * SECOND)
#define TARGET (50 * MILLISECOND)

enum { CUTS = 21, PROBE_INTERVAL = 200 /* microseconds */ };

static void start_ring(const char *keys)
{
    static const char *const links[] = {"a-b", "b-c", "c-d", "a-e", "e-f", "f-d"};
    const char *nodes = "";
    const char *spans = "";

    for (size_t i = 0; i < COUNT_OF(links); i++) {
        nodes = formatted("%s  %c: {router-id: 192.0.2.%zu}\n", nodes, (char)('a' + i), i + 1);
        spans = formatted("%s  - {name: %s, metric: %zu,\n"
                          "     channels: {spacing: 50GHz, first: 193.1THz, count: 40},\n"
                          "     ends: [{node: %c, address: 198.51.100.%zu},\n"
                          "            {node: %c, address: 198.51.100.%zu}]}\n",
                          spans, links[i], i + 1, links[i][0], 4 * i + 1, links[i][2], 4 * i + 2);
    }
    /* These timers only hasten the way back, between one cut and the next. */
    lab_up_in_namespaces(scratch_file(
        "ring.yaml",
        "defaults:\n"
        "  switch: {driver: fabric}\n"
        "  rsvp: {retry-first: 200ms, retry-longest: 400ms, failed-link-hold: 1s}\n"
        "nodes:\n%slinks:\n%s"
        "tunnels: [{name: blue, from: a, to: d, bidirectional: true, is-interface: true, %s}]\n",
        nodes, spans, keys));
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

static int by_length(const void *a, const void *b)
{
    return COMPARE(*(const usec *)a, *(const usec *)b);
}

static void measure(const char *keys, const char *spare)
{
    usec gaps[CUTS];

    start_ring(keys);
    for (size_t i = 0; i < CUTS; i++)
        gaps[i] = gap_after_a_cut(spare);
    qsort(gaps, CUTS, sizeof *gaps, by_length);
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

/* One lab at a time, so that they do not slow one another. */
int main(int argc, char **argv)
{
    struct criterion_test_set *tests = criterion_initialize();
    bool passed = true;

    if (criterion_handle_args(argc, argv, true)) {
        criterion_options.jobs = 1;
        passed = criterion_run_all_tests(tests);
    }
    criterion_finalize(tests);
    return passed ? EXIT_SUCCESS : EXIT_FAILURE;
}
