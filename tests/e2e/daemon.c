/* gmplsd started by hand, over plain UDP between addresses on loopback. */
#include "app/linux/datagram.h"
#include "tests/e2e/judges.h"
#include "tests/support/sql.h"

#include <criterion/criterion.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#define GMPLSD PROGRAM("gmplsd")

static const char *network_file;
static uint16_t port_of_b, agent_port;

static void write_network(const char *rsvp_settings)
{
    port_of_b = free_udp_port();
    agent_port = free_udp_port();
    network_file = scratch_file("network.yaml",
                                "defaults: {rsvp: {transport: udp, %s}}\n"
                                "nodes:\n"
                                "  a: {router-id: 127.0.1.1, rsvp: {udp-port: %u}}\n"
                                "  b:\n"
                                "    router-id: 127.0.1.2\n"
                                "    rsvp: {udp-port: %u}\n"
                                "    snmp: {listen: 'udp:127.0.0.1:%u', read-community: public}\n"
                                "links:\n"
                                "  - name: a-b\n"
                                "    ends: [{node: a, id: 1}, {node: b, id: 1}]\n"
                                "    channels: {spacing: 50GHz, first: 193.1THz, count: 8}\n"
                                "tunnels: [{name: blue, from: a, to: b}]\n",
                                rsvp_settings, free_udp_port(), port_of_b, agent_port);
    /* So that gmplsctl --node finds the sockets. */
    setenv("GMPLS_LAB", scratch_folder(), 1);
}

static const char *node_file(const char *node, const char *extension)
{
    return scratch_path(formatted("%s.%s", node, extension));
}

static const char *const *command_for(const char *node)
{
    return joined(ARGV(GMPLSD, "-c", network_file, "--node", node),
                  ARGV("--socket", node_file(node, "sock"), "--pcap", node_file(node, "pcap"),
                       "--state-dir", node_file(node, "state")));
}

static struct process *start_node(const char *node)
{
    struct process *daemon = process_start(command_for(node));

    process_await(daemon, "is ready");
    return daemon;
}

static int socket_at(const char *address, uint16_t port)
{
    struct endpoint endpoint = {.port = port};
    const int descriptor = datagram_socket(AF_INET, SOCK_DGRAM, 0);

    cr_assert(address_parse(address, &endpoint.address) && datagram_bind(descriptor, &endpoint));
    return descriptor;
}

static void send_to_b(const char *source, struct span bytes)
{
    const int descriptor = socket_at(source, 0);
    struct datagram datagram = {.remote.port = port_of_b, .bytes = bytes};

    cr_assert(address_parse("127.0.1.2", &datagram.remote.address));
    cr_assert(datagram_send(descriptor, &datagram));
    close(descriptor);
}

Test(daemon, usage)
{
    write_network("");
    expect_text(process_capture(ARGV(GMPLSD, "--help")), "usage: gmplsd");
    cr_assert_str_eq(process_capture(ARGV(GMPLSD, "--version")), "gmplsd " GMPLS_VERSION "\n");
    cr_assert_str_empty(process_capture(ARGV(GMPLSD, "-c", network_file, "--check")));
    expect_refusal(ARGV(GMPLSD), 2, "give the network file with -c");
    expect_refusal(ARGV(GMPLSD, "-c", network_file), 2, "--node NAME");
    expect_refusal(ARGV(GMPLSD, "--colour"), 2, "--help");
    expect_refusal(ARGV(GMPLSD, "-c", network_file, "--node", "z", "--check"), 2,
                   "has no node \"z\"; give --node one of: a b");
}

Test(daemon, a_bad_file_gives_its_line_and_status_2)
{
    const char *file = scratch_file("bad.yaml", "nodes:\n  a:\n    router-id: 192.0.2.256\n");

    expect_refusal(ARGV(GMPLSD, "-c", file, "--check"), 2, formatted("%s:3:16: ", file));
    expect_refusal(ARGV(GMPLSD, "-c", file, "--node", "a"), 2, "192.0.2.256");
    expect_refusal(ARGV(GMPLSD, "-c", scratch_path("absent"), "--node", "a"), 2, "No such file");
}

Test(daemon, a_missing_privilege_is_named_with_its_remedy)
{
    const char *file = scratch_file("raw.yaml", "nodes: {a: {router-id: 192.0.2.1}}\n");

    process_capture(ARGV("cp", GMPLSD, scratch_path("renamed")));
    process_capture(ARGV("chmod", "-R", "a+rX", scratch_folder()));
    expect_refusal(unprivileged(ARGV(scratch_path("renamed"), "-c", file, "--node", "a")), 1,
                   "needs the CAP_NET_RAW privilege; run as root, grant it with `setcap "
                   "cap_net_raw+ep renamed`");
}

Test(daemon, a_taken_port_is_named_with_its_remedy)
{
    write_network("");
    const int rival = socket_at("127.0.0.1", port_of_b);

    expect_refusal(
        command_for("b"), 1,
        formatted("UDP 0.0.0.0:%u: Address already in use; stop the program", port_of_b));
    close(rival);
    socket_at("127.0.0.1", agent_port);
    expect_refusal(command_for("b"), 1, formatted(":%u: Address already in use;", agent_port));
}

Test(daemon, a_second_daemon_spoils_nothing_of_the_first)
{
    write_network("");
    start_node("b");
    start_node("a");
    await_tunnel("a", "blue", "status", "up");
    expect_refusal(joined(command_for("b"), ARGV("--state-dir", scratch_path("other"))), 1,
                   "Address already in use");
    cr_assert_str_eq(tunnel_field("b", "blue", "status"), "up");
    expect_text(process_capture(ARGV(PROGRAM("gmplsctl"), "decode", node_file("b", "pcap"))),
                "Path");
}

Test(daemon, reloads_on_sighup_and_stops_on_sigint)
{
    write_network("");
    const char *more = scratch_file("more.yaml", "nodes: {b: {snmp: {write-community: s3cret}}}\n");
    struct process *daemon = process_start(joined(command_for("b"), ARGV("-c", more)));

    process_await(daemon, "is ready");
    kill(process_id(daemon), SIGHUP);
    process_await(daemon, "reloaded, with 0 changes");
    cr_assert_eq(process_stop(daemon, SIGINT), 0);
    const char *log = process_output(daemon);

    expect_text(log, "stopping on SIGINT");
    cr_assert_not(strstr(log, "s3cret"));
    cr_assert_neq(access(node_file("b", "sock"), F_OK), 0);
}

Test(daemon, bad_packets_are_counted_and_change_nothing)
{
    enum { BURST = 200 };
    /* RFC 2205 section 3.1.1, with no checksum. The first one's object runs past its end. */
    static const uint8_t overrun[] = {0x10, 1, 0, 0, 1, 0, 0, 12, 0, 64, 1, 7};
    /* RFC 3209 section 5.2: a Hello from a new instance, which would mean that a has restarted. */
    static const uint8_t hello[] = {0x10, 20, 0, 0, 1, 0, 0, 20, 0, 12,
                                    22,   1,  9, 9, 9, 9, 0, 0,  0, 0};

    write_network("");
    struct process *daemon = start_node("b");
    start_node("a");
    await_tunnel("a", "blue", "status", "up");
    const char *before = ASK("b", "show", "spectrum");

    for (unsigned i = 0; i < BURST; i++) {
        send_to_b("127.0.1.1", (struct span){overrun, sizeof overrun});
        send_to_b("127.0.1.77", (struct span){hello, sizeof hello});
    }
    WAIT_UNTIL(packets_dropped("b", "unauthorised") == BURST, "the drops to be counted");
    cr_assert_eq(packets_dropped("b", "malformed"), BURST);
    cr_assert_str_eq(ASK("b", "show", "spectrum"), before);
    cr_assert_str_eq(tunnel_field("b", "blue", "status"), "up");
    cr_assert_str_empty(tunnel_field("b", "blue", "last_error"));
    cr_assert_eq(occurrences(ASK("b", "show", "neighbors"), "\n"), 1);
    expect_text(process_output(daemon), "127.0.1.1");
    cr_assert_lt(occurrences(process_output(daemon), "\n"), BURST / 4);
}

Test(daemon, a_datagram_from_an_endpoint_outside_the_file_is_counted)
{
    /* An IPv4 header from a to b, round an empty Ack. */
    static const uint8_t packet[] = {0x45, 0, 0,   28, 0, 0, 0,    0,  1, 46, 0, 0, 127, 0,
                                     1,    1, 127, 0,  1, 2, 0x10, 13, 0, 0,  1, 0, 0,   8};

    write_network("udp-address: 127.0.1.2");
    struct process *daemon = start_node("b");

    send_to_b("127.0.1.1", (struct span){packet, sizeof packet - 1});
    send_to_b("127.0.1.1", (struct span){packet, sizeof packet});
    WAIT_UNTIL(packets_dropped("b", "unauthorised") == 1, "the drop to be counted");
    cr_assert_eq(packets_dropped("b", "malformed"), 1);
    process_await(daemon, "holds no IP packet");
}

static void expect_sequence_numbers(const char *capture, uint64_t above, uint64_t *last)
{
    const char *numbers = DISSECT(capture, "ip.src == 127.0.1.1", "rsvp.integrity.sequence_number");

    cr_assert(*numbers);
    for (const char *line = numbers; *line; line = strchr(line, '\n') + 1) {
        *last = strtoull(line, NULL, 10);
        cr_assert_gt(*last, above, "they are:\n%s", numbers);
        above = *last;
    }
}

/* A mark from tomorrow is what a clock that has been set back looks like. */
Test(daemon, integrity_survives_sigkill_with_the_clock_behind)
{
    uint64_t last = (uint64_t)(time(NULL) + 86400) << 32;

    write_network(
        "handshake: false, keys: [{id: 1, algorithm: hmac-sha-256, secret: open sesame}]");
    process_stop(start_node("a"), SIGKILL);
    run_sql(node_file("a", "state"),
            formatted("UPDATE node SET high_water = '%ju'", (uintmax_t)last));
    start_node("b");
    for (unsigned run = 0; run < 2; run++) {
        struct process *head = start_node("a");
        await_tunnel("a", "blue", "status", "up");
        cr_assert_eq(process_stop(head, SIGKILL), 128 + SIGKILL);
        expect_sequence_numbers(node_file("a", "pcap"), last, &last);
    }
    cr_assert_eq(packets_dropped("b", "integrity"), 0);

    /* Without the mark the numbers go back, and b takes them for replays. */
    cr_assert_eq(unlink(scratch_path("a.state/state.db")), 0);
    start_node("a");
    WAIT_UNTIL(packets_dropped("b", "integrity") > 0, "b to refuse the old numbers");
}
