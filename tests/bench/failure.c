/* From a fibre cut to the traps at a receiver beside the head. */
#include "app/linux/clock.h"
#include "tests/bench/testbed.h"

#include <criterion/criterion.h>
#include <net/if.h>
#include <poll.h>
#include <stdio.h>
#include <sys/ioctl.h>
#include <sys/socket.h>

#define TRAP(...) ((struct span){(const uint8_t[]){__VA_ARGS__}, sizeof((uint8_t[]){__VA_ARGS__})})
/* The OIDs in BER, with their tag and length. */
#define TUNNEL_DOWN TRAP(6, 11, 0x2b, 6, 1, 2, 1, 10, 0x81, 0x26, 13, 0, 1)
#define TUNNEL_UP TRAP(6, 11, 0x2b, 6, 1, 2, 1, 10, 0x81, 0x26, 3, 0, 1)

enum { LAMBDAS = 96 };

/* Returns the time just before the kernel was asked. */
static usec set_link(int in_namespace, const char *name, bool up)
{
    struct ifreq request = {0};

    snprintf(request.ifr_name, sizeof request.ifr_name, "%s", name);
    cr_assert_eq(ioctl(in_namespace, SIOCGIFFLAGS, &request), 0);
    request.ifr_flags = (short)(up ? request.ifr_flags | IFF_UP : request.ifr_flags & ~IFF_UP);
    const usec asked = monotonic_time();

    cr_assert_eq(ioctl(in_namespace, SIOCSIFFLAGS, &request), 0);
    return asked;
}

static void discard_traps(int receiver)
{
    while (recv(receiver, NULL, 0, 0) >= 0)
        continue;
}

/* Returns when the last of so many came. */
static usec await_traps(int receiver, struct span kind, unsigned count)
{
    uint8_t trap[2048];

    while (count > 0) {
        if (poll(&(struct pollfd){.fd = receiver, .events = POLLIN}, 1, PATIENCE_SECONDS * 1000) !=
            1)
            cr_assert_fail("%u traps did not come", count);
        const ssize_t length = recv(receiver, trap, sizeof trap, 0);

        count -= length > 0 && memmem(trap, (size_t)length, kind.data, kind.length);
    }
    return monotonic_time();
}

Test(failure, cut_to_trap)
{
    enum { CUTS = 200 };
    usec delays[CUTS];

    start_lambda_network("a-b b-c c-d", LAMBDAS, "",
                         "[{name: blue, from: a, to: d, bidirectional: true}]");
    const int receiver = socket_at("a", TRAP_PORT);
    const int at_c = socket_at("c", 0);

    await_tunnel("a", "blue", "status", "up");
    for (size_t i = 0; i < CUTS; i++) {
        discard_traps(receiver);
        const usec cut = set_link(at_c, "c-d", false);

        delays[i] = await_traps(receiver, TUNNEL_DOWN, 1) - cut;
        set_link(at_c, "c-d", true);
        await_traps(receiver, TUNNEL_UP, 1);
    }
    sort_times(delays, CUTS);
    const usec slow = delays[CUTS * 99 / 100 - 1];

    report("cut to gmplsTunnelDown, %d cuts: median %ld us, 99th percentile %ld us, longest %ld us",
           CUTS, delays[CUTS / 2], slow, delays[CUTS - 1]);
    cr_expect_lt(slow, 5 * MILLISECOND);
}

static size_t lambdas_on(const char *link)
{
    return occurrences(ASK("a", "show", "tunnels"), formatted("\"%s\"", link));
}

Test(failure, a_full_fibre_is_restored)
{
    enum { CUTS = 11 };
    const char *tunnels = "";
    usec delays[CUTS];

    for (unsigned i = 1; i <= LAMBDAS; i++)
        tunnels = formatted(
            "%s\n  - {name: l%u, from: a, to: d, bidirectional: true, revert: true}", tunnels, i);
    start_lambda_network("a-b b-c c-d a-e e-f f-d", LAMBDAS, "", tunnels);
    const int receiver = socket_at("a", TRAP_PORT);
    const int at_b = socket_at("b", 0);

    for (size_t i = 0; i < CUTS; i++) {
        WAIT_UNTIL(active_tunnels("e") == 0 && active_tunnels("c") == LAMBDAS &&
                       lambdas_on("a-b") == LAMBDAS && lambdas_on("a-e") == 0,
                   "all to be on the short way");
        discard_traps(receiver);
        const usec cut = set_link(at_b, "b-c", false);

        delays[i] = await_traps(receiver, TUNNEL_UP, LAMBDAS) - cut;
        cr_assert_eq(active_tunnels("f"), LAMBDAS);
        set_link(at_b, "b-c", true);
    }
    sort_times(delays, CUTS);
    report("cut to the last of %d lambdas restored, %d cuts: median %ld us, longest %ld us",
           LAMBDAS, CUTS, delays[CUTS / 2], delays[CUTS - 1]);
    cr_expect_lt(delays[CUTS - 1], 50 * MILLISECOND);
}
