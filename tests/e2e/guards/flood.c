/* Two daemons on loopback, while the test, as their neighbour c, sends b more than it can read. */
#include "app/linux/datagram.h"
#include "rsvp/wire/ip.h"
#include "rsvp/wire/message.h"
#include "tests/e2e/lab.h"

#include <criterion/criterion.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

enum { HELLOS_IN_FLOOD = 6, MOST_PACKETS = 20000000, OBJECTS = 1000, IGNORED_CLASS = 0xbf };

static const char network[] =
    "defaults: {rsvp: {transport: udp, udp-address: 127.0.0.1, hello: %s}}\n"
    "nodes:\n"
    "  a: {router-id: 192.0.2.1, rsvp: {udp-port: %u, hello: %s}}\n"
    "  b: {router-id: 192.0.2.2, rsvp: {udp-port: %u}}\n"
    "  c: {router-id: 192.0.2.3, rsvp: {udp-port: %u}, external: true}\n"
    "links:\n"
    "  - {name: a-b, ends: [{node: a, address: 198.51.100.1}, {node: b, address: 198.51.100.2}]}\n"
    "  - {name: b-c, ends: [{node: b, address: 198.51.100.5}, {node: c, address: 198.51.100.6}]}\n"
    "tunnels: [{name: blue, from: a, to: b, switching: mpls}]\n";

static struct process *a, *b;
static struct endpoint at_b, at_c;

static struct process *start(const char *file, const char *node)
{
    struct process *daemon = process_start(
        ARGV(PROGRAM("gmplsd"), "-c", file, "--node", node, "--socket", scratch_path(node)));

    WAIT_UNTIL(access(scratch_path(node), F_OK) == 0, "%s to start", node);
    return daemon;
}

static void start_both(const char *hello_of_a, const char *hello_of_b)
{
    at_b = (struct endpoint){address_from_ipv4(INADDR_LOOPBACK), free_udp_port()};
    at_c = (struct endpoint){at_b.address, free_udp_port()};
    const char *file = scratch_file("network.yaml", network, hello_of_b, free_udp_port(),
                                    hello_of_a, at_b.port, at_c.port);

    b = start(file, "b");
    a = start(file, "a");
    process_await(a, "tunnel blue is up");
    process_await(b, "control channel to a at 198.51.100.1 is up");
}

static long hellos(const char *node, const char *direction)
{
    const char *counters = process_capture(
        ARGV(PROGRAM("gmplsctl"), "--json", "--socket", scratch_path(node), "show", "counters"));

    for (int i = 0; *field(counters, formatted("messages.%d.type", i)); i++)
        if (strcmp(field(counters, formatted("messages.%d.type", i)), "Hello") == 0)
            return strtol(field(counters, formatted("messages.%d.%s", i, direction)), NULL, 10);
    return 0;
}

/* The last column of /proc/net/udp. */
static long dropped_by_the_kernel(void)
{
    const char *local = formatted(": 0100007F:%04X ", at_b.port);
    FILE *sockets = fopen("/proc/net/udp", "re");
    char line[256];
    long drops = 0;

    while (fgets(line, sizeof line, sockets)) {
        char *end = line + strlen(line) - 1;
        while (*end == ' ' || *end == '\n')
            *end-- = '\0';
        if (strstr(line, local))
            drops += strtol(strrchr(line, ' '), NULL, 10);
    }
    fclose(sockets);
    return drops;
}

/* Each takes b far longer to read than it takes us to send. */
static void flood_for(double seconds)
{
    static uint8_t message_bytes[MESSAGE_MAX_SIZE];
    static uint8_t packet_bytes[MESSAGE_MAX_SIZE];
    struct writer message = WRITER_ON(message_bytes);
    struct writer packet = WRITER_ON(packet_bytes);
    const int descriptor = datagram_socket(AF_INET, SOCK_DGRAM, 0);
    const double end = seconds_now() + seconds;

    write_header(&message, MESSAGE_ACK, 0, 1);
    for (size_t i = 0; i < OBJECTS; i++)
        write_u32(&message, 4U << 16 | IGNORED_CLASS << 8 | 1);
    finish_message(&message);
    write_ip_packet(&packet, &(struct packet){.source = address_from_ipv4(0xc6336406),
                                              .destination = address_from_ipv4(0xc6336405),
                                              .message = written(&message)});
    cr_assert(datagram_bind(descriptor, &at_c));
    for (long sent = 0; sent < MOST_PACKETS && seconds_now() < end; sent++)
        datagram_send(descriptor, &(struct datagram){.remote = at_b, .bytes = written(&packet)});
    close(descriptor);
}

static void expect_nothing_lost(void)
{
    cr_assert_null(strstr(process_output(a), "lost"), "%s", process_output(a));
    cr_assert_null(strstr(process_output(b), "lost"), "%s", process_output(b));
    cr_assert_null(strstr(process_output(a), "is down"), "%s", process_output(a));
}

Test(flood, no_hello_is_missed_while_the_socket_overflows)
{
    start_both("1s", "1s");
    for (const long enough = hellos("a", "sent") + HELLOS_IN_FLOOD; hellos("a", "sent") < enough;)
        flood_for(1);
    cr_assert_gt(dropped_by_the_kernel(), 0);
    WAIT_UNTIL(hellos("b", "received") >= hellos("a", "sent"), "b to have had all of a's Hellos");
    expect_nothing_lost();
}

/* a only answers, so b hears nothing while it is held up. */
Test(flood, a_daemon_that_was_held_up_asks_before_it_gives_a_neighbor_up)
{
    start_both("0s", "400ms");
    kill(process_id(b), SIGSTOP);
    flood_for(1.6);
    kill(process_id(b), SIGCONT);
    const long before = hellos("b", "received");

    WAIT_UNTIL(hellos("b", "received") > before, "another answer");
    expect_nothing_lost();
}
