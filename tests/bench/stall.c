/*
 * How long a transit daemon with 100,000 LSPs leaves its loop unattended. A manager asks for
 * sysUpTime every millisecond, so the longest wait for an answer bounds the longest stall.
 */
#include "app/linux/clock.h"
#include "app/linux/datagram.h"
#include "tests/bench/testbed.h"

#include <criterion/criterion.h>
#include <poll.h>
#include <stdlib.h>
#include <unistd.h>

#define LSPS "100000"

static int manager;
static pid_t transit;

static usec time_an_answer(void)
{
    /* SNMPv2c, "public", GET 1.3.6.1.2.1.1.3.0. */
    static const uint8_t request[] = {
        0x30, 38, 2, 1, 1,    4,  6,    'p', 'u', 'b', 'l',  'i', 'c', 0xa0, 25, 2, 1, 1, 2, 1,
        0,    2,  1, 0, 0x30, 14, 0x30, 12,  6,   8,   0x2b, 6,   1,   2,    1,  1, 3, 0, 5, 0};
    const usec asked = monotonic_time();

    if (!datagram_send(
            manager, &(struct datagram){.remote = {address_from_ipv4(INADDR_LOOPBACK), AGENT_PORT},
                                        .bytes = {request, sizeof request}}) ||
        poll(&(struct pollfd){.fd = manager, .events = POLLIN}, 1, PATIENCE_SECONDS * 1000) != 1)
        cr_assert_fail("the agent does not answer");
    recv(manager, NULL, 0, 0);
    return monotonic_time() - asked;
}

/* Watches until the command has ended and the daemon has come to rest. */
static void watch(const char *what, const char *const *argv)
{
    enum { QUESTIONS_A_ROUND = 200 };
    struct process *process = process_start(argv);
    const usec start = monotonic_time();
    usec longest = 0;
    usec most_work = 0;
    bool busy = true;

    while (busy && monotonic_time() - start < 600 * SECOND) {
        const usec spent = processor_time(transit);

        busy = process_exists(process_id(process));
        for (unsigned i = 0; i < QUESTIONS_A_ROUND; i++) {
            const usec before = processor_time(transit);
            const usec delay = time_an_answer();
            const usec work = processor_time(transit) - before;

            longest = delay > longest ? delay : longest;
            most_work = work > most_work ? work : most_work;
            usleep(MILLISECOND);
        }
        busy |= processor_time(transit) - spent > QUESTIONS_A_ROUND * MILLISECOND / 2;
    }
    cr_assert_eq(process_wait(process), 0, "%s", process_output(process));
    report("%s, for %.1f s: the longest wait was %.1f ms, and the most work in one %.1f ms", what,
           (double)(monotonic_time() - start) / SECOND, (double)longest / MILLISECOND,
           (double)most_work / MILLISECOND);
    cr_expect_lt(longest, 20 * MILLISECOND, "%s stalled the loop", what);
}

static const char *const *silenced(const char *const *argv)
{
    return joined(ARGV("sh", "-c", "exec \"$@\" >/dev/null", "sh"), argv);
}

Test(stall, of_a_transit_node)
{
    start_trapping_packet_network("b");
    start_stateless(GENERATOR("c", "floor", C_TO_B, "900"));
    manager = socket_at("b", 0);
    transit = lab_process("b");

    watch("a storm of Paths, 4,096 unanswered at a time",
          GENERATOR("a", "head", "-v", B_TO_A, A_TO_B, C_TO_B, LSPS, "4096"));
    watch("a full listing",
          silenced(ARGV(PROGRAM("gmplsctl"), "--json", "--node", "b", "show", "tunnels")));
    watch("a full walk",
          silenced(at_node("b", ARGV("snmpbulkwalk", "-v2c", "-cpublic", "-m", "", "-Cr1000", "-On",
                                     formatted("127.0.0.1:%d", AGENT_PORT), "1.3"))));
    cr_assert_eq(active_tunnels("b"), strtol(LSPS, NULL, 10), "%ld are up", active_tunnels("b"));
    watch("a mass failure", ARGV(PROGRAM("gmplsctl"), "--node", "b", "link", "fail", "b-c"));
    cr_assert_eq(active_tunnels("b"), 0);
}
