/* Listening on the loopback interface of a network namespace that has no other. */
#include "tests/support/needs.h"
#include "tests/wire/decode/files.h"

#include <arpa/inet.h>
#include <criterion/criterion.h>
#include <sched.h>
#include <signal.h>
#include <unistd.h>

static void isolate(void)
{
    need_root();
    cr_assert_eq(unshare(CLONE_NEWNET), 0);
    process_capture(ARGV("ip", "link", "set", "lo", "up", "mtu", "1280"));
}

static struct process *listen_with(const char *const *argv)
{
    struct process *decoder = process_start(argv);

    process_await(decoder, "listening on");
    return decoder;
}

/* Over raw IP for a port of 0. */
static void send_to_loopback(uint16_t port, struct span message)
{
    const struct sockaddr_in to = {AF_INET, htons(port), {htonl(INADDR_LOOPBACK)}, {0}};
    const int sender = port ? socket(AF_INET, SOCK_DGRAM, 0) : socket(AF_INET, SOCK_RAW, 46);

    cr_assert_eq(
        sendto(sender, message.data, message.length, 0, (const struct sockaddr *)&to, sizeof to),
        (ssize_t)message.length);
    close(sender);
}

Test(live, decodes_raw_ip_and_fragmented_udp_and_ends_at_its_count)
{
    static const char *const interfaces[] = {"lo", "any"};

    isolate();
    for (size_t i = 0; i < COUNT_OF(interfaces); i++) {
        struct process *decoder =
            listen_with(ARGV(GMPLSCTL, "decode", "-i", interfaces[i], "--count", "2"));
        send_to_loopback(4000, message_of(MESSAGE_RESV, RESV_OF("1")));
        send_to_loopback(0, hex(HELLO));
        send_to_loopback(1698,
                         message_of(MESSAGE_PATH, formatted("07d40000 %04000d" PATH_OF("7"), 0)));
        cr_expect_eq(process_wait(decoder), 0);
        expect_in(process_output(decoder), "127.0.0.1 > 127.0.0.1  Hello");
        expect_in(process_output(decoder), "tunnel id 7");
    }
}

Test(live, prints_at_once_and_ends_well_on_a_signal)
{
    isolate();
    struct process *decoder = listen_with(ARGV(GMPLSCTL, "--json", "decode", "-i", "lo"));
    struct process *drawer = listen_with(ARGV(GMPLSCTL, "decode", "-i", "lo", "--ladder"));

    cr_expect_eq(process_stop(drawer, SIGINT), 0);
    expect_in(process_output(drawer), "no RSVP");
    send_to_loopback(0, hex(HELLO));
    process_await(decoder, "\"name\": \"Hello\"");
    cr_expect_eq(process_stop(decoder, SIGTERM), 0);
}

Test(live, says_why_it_cannot_listen)
{
    isolate();
    const struct outcome absent = process_run(ARGV(GMPLSCTL, "decode", "-i", "absent0"));
    const struct outcome denied =
        process_run(ARGV("setpriv", "--bounding-set=-net_raw", GMPLSCTL, "decode", "-i", "lo"));

    cr_expect(absent.status == 1 && denied.status == 1);
    expect_in(absent.errors, "no such interface");
    expect_in(denied.errors, "needs root or CAP_NET_RAW");
}
