/* SNMPv3 in the real daemon: it keeps its secrets, and waits for no receiver. */
#include "app/linux/datagram.h"
#include "tests/e2e/judges.h"
#include "tests/e2e/managing/keeper.h"

#include <criterion/criterion.h>
#include <signal.h>
#include <stdlib.h>
#include <unistd.h>

#define USERS "users: {noc: {auth-secret: hunter2-auth, privacy-secret: hunter2-privacy}}"

TestSuite(secure, .init = keeper_prepare);

/* It takes datagrams, and answers none. */
static int silent_receiver(uint16_t port)
{
    const struct endpoint endpoint = {address_from_ipv4(0x7f000001), port};
    const int descriptor = datagram_socket(AF_INET, SOCK_DGRAM, 0);

    cr_assert(datagram_bind(descriptor, &endpoint));
    return descriptor;
}

static size_t datagrams_at(int descriptor)
{
    size_t count = 0;

    while (recv(descriptor, &(char){0}, 1, MSG_DONTWAIT) >= 0)
        count++;
    close(descriptor);
    return count;
}

static double longest_pause_in_hellos(void)
{
    const char *pauses = DISSECT(scratch_path("a.pcap"),
                                 "ip.src == 192.0.2.1 && rsvp.msg == 20 && rsvp.ctype.hello == 1",
                                 "frame.time_delta_displayed");
    double longest = 0;

    cr_assert_geq(occurrences(pauses, "\n"), 5, "%s", pauses);
    for (char *next = (char *)pauses; *next; next++) {
        const double pause = strtod(next, &next);

        longest = pause > longest ? pause : longest;
    }
    return longest;
}

/* Waiting for each receiver just once would stop the loop for four seconds. */
Test(secure, dead_inform_receivers_delay_no_hello)
{
    enum { RECEIVERS = 8, ATTEMPTS = 3 };
    int receivers[RECEIVERS];
    const char *traps = "";

    for (size_t i = 0; i < RECEIVERS; i++) {
        const uint16_t port = free_udp_port();

        receivers[i] = silent_receiver(port);
        traps = formatted("%s{to: '127.0.0.1:%u', user: noc, inform: true, timeout: 500ms, "
                          "retries: %d},",
                          traps, port, ATTEMPTS - 1);
    }
    /* Nobody answers blue's Path either, so that it goes down once the Hellos are under way. */
    keeper_amend(formatted("nodes: {a: {rsvp: {hello: 100ms, setup-timeout: 300ms},"
                           "snmp: {" USERS ", traps: [%s]}}}",
                           traps));
    keeper_start();
    WAIT_UNTIL(occurrences(process_output(keeper.daemon), "gave up informing") == RECEIVERS,
               "every inform to be given up, after:\n%s", process_output(keeper.daemon));
    cr_assert_eq(process_stop(keeper.daemon, SIGTERM), 0);

    for (size_t i = 0; i < RECEIVERS; i++)
        cr_assert_eq(datagrams_at(receivers[i]), ATTEMPTS);
    const double longest = longest_pause_in_hellos();

    cr_log_info("the longest pause between Hellos of 100 ms was %.1f ms", 1000 * longest);
    cr_assert_lt(longest, 1.0);
}

Test(secure, no_secret_is_logged_shown_served_or_stored)
{
    static const char *const subjects[] = {"tunnels", "links", "neighbors", "counters"};
    const char *seen = "";

    keeper_amend(formatted("nodes: {a: {rsvp: {keys: {id: 1, secret: hunter2-rsvp}},"
                           "snmp: {read-community: hunter2-read, " USERS ", traps: {to: "
                           "'127.0.0.1:%u', community: hunter2-trap, inform: true}}}}",
                           free_udp_port()));
    keeper.daemon = process_start(joined(keeper_command("a"), ARGV("--verbose")));
    process_await(keeper.daemon, "is ready");
    expect_text(SNMP("snmpget", "-v3", "-uhunter2-auth", "-lnoAuthNoPriv", "1.3").errors,
                "Unknown user name");
    process_await(keeper.daemon, "the user is unknown");
    for (size_t i = 0; i < COUNT_OF(subjects); i++)
        seen = formatted("%s%s", seen, ASK("a", "show", subjects[i]));
    seen =
        formatted("%s%s%s%s", seen, SNMP("snmpbulkwalk", "-Oa", "1.3").output,
                  process_capture(ARGV("cat", "-v", scratch_path("state/state.db"),
                                       formatted("/proc/%d/cmdline", process_id(keeper.daemon)))),
                  process_output(keeper.daemon));

    expect_text(seen, "a GMPLS RSVP-TE speaker");
    cr_assert_null(strstr(seen, "hunter2"), "%s", strstr(seen, "hunter2"));
}
