/* Setups a second, the delay of one, and memory, each beside the bare sockets in the same run. */
#include "tests/bench/testbed.h"

#include <criterion/criterion.h>
#include <signal.h>
#include <stdlib.h>

#define WINDOW "64"

/* Each figure is the median of so many runs, each on a fresh lab. */
enum { RUNS = 5, FEW = 10000, MANY = 100000 };

struct runs {
    usec rates[RUNS], bytes[RUNS];
};

static usec median(usec figures[RUNS])
{
    sort_times(figures, RUNS);
    return figures[RUNS / 2];
}

static void end_lab(void)
{
    process_capture(ARGV(PROGRAM("gmpls-lab"), "down"));
}

/* GMPLS_HEAD names another program that takes `head LOCAL TAIL COUNT WINDOW`. */
static const char *load_tail(const char *count, const char *window)
{
    const char *program = getenv("GMPLS_HEAD");

    return process_capture(at_node("a", ARGV(program ? program : PROGRAM("load-generator"), "head",
                                             A_TO_B, B_TO_A, count, window)));
}

static const char *load_as_tail(const char *count)
{
    return load_tail(count, WINDOW);
}

static const char *load_as_transit(const char *count)
{
    return process_capture(GENERATOR("a", "head", "-v", B_TO_A, A_TO_B, C_TO_B, count, WINDOW));
}

static const char *load_recording(const char *count)
{
    return process_capture(GENERATOR("a", "head", "-R", A_TO_B, B_TO_A, count, WINDOW));
}

static struct process *start_floor(const char *node, const char *address)
{
    return start_stateless(GENERATOR(node, "floor", address, "60"));
}

static void measure_daemon(const char *(*load)(const char *count), unsigned count,
                           struct runs *runs, size_t run)
{
    start_packet_network("b", "", "[]");
    struct process *tail = start_floor("c", C_TO_B);
    const size_t before = resident_bytes("b");

    runs->rates[run] = (usec)figure(load(formatted("%u", count)), "per_second");
    runs->bytes[run] = (usec)((resident_bytes("b") - before) / count);
    cr_assert_eq(active_tunnels("b"), count);
    kill(lab_process("b"), SIGKILL);
    process_stop(tail, SIGTERM);
    end_lab();
}

static usec floor_rate(void)
{
    start_packet_network("", "", "[]");
    struct process *floor = start_floor("b", B_TO_A);
    const usec rate = (usec)figure(load_as_tail(formatted("%d", MANY)), "per_second");

    process_stop(floor, SIGTERM);
    end_lab();
    return rate;
}

static usec relay_rate(void)
{
    start_packet_network("", "", "[]");
    struct process *floor = start_floor("c", C_TO_B);
    struct process *relay = start_stateless(GENERATOR("b", "relay", B_TO_A, B_TO_C, A_TO_B, "60"));
    const usec rate = (usec)figure(load_as_transit(formatted("%d", MANY)), "per_second");

    process_stop(relay, SIGTERM);
    process_stop(floor, SIGTERM);
    end_lab();
    return rate;
}

static void compare(const char *(*load)(const char *count), usec (*bare_rate)(void),
                    usec most_bytes)
{
    struct runs few, many;
    usec bare[RUNS];

    for (size_t run = 0; run < RUNS; run++) {
        bare[run] = bare_rate();
        measure_daemon(load, FEW, &few, run);
        measure_daemon(load, MANY, &many, run);
    }
    const double to_bare = (double)median(many.rates) / (double)median(bare);
    const double to_few = (double)median(many.rates) / (double)median(few.rates);

    report("%s: %ld setups a second (%ld to %ld), %.2f of the bare sockets' %ld, and %.2f of its "
           "rate at %d LSPs; %ld B an LSP",
           criterion_current_test->name, median(many.rates), many.rates[0], many.rates[RUNS - 1],
           to_bare, median(bare), to_few, FEW, median(many.bytes));
    cr_expect_geq(to_bare, 0.5);
    cr_expect_geq(to_few, 0.8);
    cr_expect_leq(median(many.bytes), most_bytes);
}

Test(setup, tail)
{
    compare(load_as_tail, floor_rate, 1024);
}

Test(setup, transit)
{
    compare(load_as_transit, relay_rate, 1536);
}

Test(setup, recorded_route)
{
    struct runs runs;

    measure_daemon(load_recording, MANY, &runs, 0);
    report("tail, with one recorded hop: %ld setups a second, %ld B an LSP", runs.rates[0],
           runs.bytes[0]);
}

static usec idle_delay(bool daemon)
{
    start_packet_network(daemon ? "b" : "", "", "[]");
    struct process *floor = daemon ? NULL : start_floor("b", B_TO_A);
    const usec delay = (usec)figure(
        process_capture(GENERATOR("a", "head", "-p", "1000", A_TO_B, B_TO_A, "1000", "1")),
        "median_us");

    if (floor)
        process_stop(floor, SIGTERM);
    end_lab();
    return delay;
}

Test(setup, one_at_a_time)
{
    usec ours[RUNS], bare[RUNS];

    for (size_t run = 0; run < RUNS; run++) {
        bare[run] = idle_delay(false);
        ours[run] = idle_delay(true);
    }
    report("one setup, after a pause of 1 ms: median %ld us, the floor's %ld us", median(ours),
           median(bare));
    cr_expect_leq(median(ours), 2 * median(bare));
}
