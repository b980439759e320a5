/* Holding very many LSPs. */
#include "tests/bench/testbed.h"

#include <criterion/criterion.h>
#include <unistd.h>

enum { REFRESH_SECONDS = 30, MILLION = 1000000, TUNNELS_EACH_WAY = 50000 };

Test(scale, a_million_as_tail)
{
    start_packet_network("b", "max-lsps: 1000000", "[]");
    const char *result =
        capture_patiently(GENERATOR("a", "head", "-r", formatted("%d", REFRESH_SECONDS), "-n", "3",
                                    A_TO_B, B_TO_A, formatted("%d", MILLION), "64"),
                          300 * SECOND);

    report("a million as tail: %.0f setups a second; after three refresh periods %ld are up, %.0f "
           "reservations timed out and %.0f were torn down; %zu MB resident",
           figure(result, "per_second"), active_tunnels("b"), figure(result, "lapses"),
           figure(result, "complaints"), resident_bytes("b") / 1000000);
    cr_expect_eq(active_tunnels("b"), MILLION);
    cr_expect_eq(figure(result, "lapses"), 0);
    cr_expect_eq(figure(result, "complaints"), 0);
}

Test(scale, idle_between_two_daemons)
{
    enum { MEASURED_SECONDS = 2 * REFRESH_SECONDS };
    /* A head has 65,535 tunnel IDs, so half go each way. */
    const struct tunnel_run runs[] = {{"a", "b", TUNNELS_EACH_WAY, "switching: mpls"},
                                      {"b", "a", TUNNELS_EACH_WAY, "switching: mpls"}};

    start_busy_packet_network("ab", runs, COUNT_OF(runs));
    WAIT_UNTIL(active_tunnels("a") == 2L * TUNNELS_EACH_WAY, "all tunnels to come up");
    sleep(REFRESH_SECONDS / 2);
    const usec before[] = {processor_time(lab_process("a")), processor_time(lab_process("b"))};

    sleep(MEASURED_SECONDS);
    for (size_t i = 0; i < COUNT_OF(before); i++) {
        const char *node = i == 0 ? "a" : "b";
        const double percent = 100.0 * (double)(processor_time(lab_process(node)) - before[i]) /
                               (MEASURED_SECONDS * SECOND);

        report("100,000 idle LSPs, half as head: %s takes %.2f%% of a core, and %zu MB", node,
               percent, resident_bytes(node) / 1000000);
        cr_expect_eq(active_tunnels(node), 2L * TUNNELS_EACH_WAY);
        cr_expect_lt(percent, 2);
    }
}
