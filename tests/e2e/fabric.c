/* Traffic through gmpls-fabric, between real daemons in namespaces. */
#include "tests/e2e/judges.h"
#include "tests/support/steady_ping.h"

#include <criterion/criterion.h>
#include <signal.h>

/* Tunnel 1 from 192.0.2.1 to 192.0.2.3: its head entry. */
#define ROW ".1.0.3221225985.3221225987"

#define PATIENCE (PATIENCE_SECONDS * SECOND)
#define LAMBDAS "channels: {spacing: 50GHz, first: 193.1THz, count: 4}"
#define PACKETS "switching: psc1"
#define INTERFACE "tunnels: [{name: blue, id: 1, from: a, to: c, is-interface: true, "

/* a-b is numbered, and b-c is not. */
static void start_chain(const char *rsvp, const char *links, const char *tunnels)
{
    lab_up_in_namespaces(scratch_file(
        "chain.yaml",
        "defaults:\n"
        "  switch: {driver: fabric}\n"
        "  rsvp: {retry-first: 100ms, %s}\n"
        "  snmp: {listen: 'udp:127.0.0.1:161', read-community: public, write-community: private}\n"
        "nodes: {a: {router-id: 192.0.2.1}, b: {router-id: 192.0.2.2}, c: {router-id: 192.0.2.3}}\n"
        "links:\n"
        "  - {name: a-b, %s,\n"
        "     ends: [{node: a, address: 198.51.100.1}, {node: b, address: 198.51.100.2}]}\n"
        "  - {name: b-c, %s, ends: [{node: b, id: 22}, {node: c, id: 31}]}\n"
        "%s\n",
        rsvp, links, links, tunnels));
}

static struct steady_ping *start_probes(uint32_t count, bool one_way)
{
    await_tunnel("a", "blue", "status", "up");
    struct steady_ping *ping = steady_ping_start(&(struct ping_plan){
        lab_node("a", "namespace"), lab_node("c", "namespace"), "blue", 0, count, one_way});

    cr_assert_not_null(ping);
    return ping;
}

static void send_probes(uint32_t count, bool one_way)
{
    struct steady_ping *ping = start_probes(count, one_way);

    for (enum probe_direction way = 0; way < (one_way ? 1 : PROBE_DIRECTIONS); way++) {
        WAIT_UNTIL(steady_ping_tally(ping, way).received == count, "%u probes, with %u so far",
                   count, steady_ping_tally(ping, way).received);
        cr_assert_eq(steady_ping_tally(ping, way).duplicates, 0);
    }
    steady_ping_stop(ping);
}

static bool pings(const char *node, const char *address, const char *patience)
{
    return process_run(ARGV(PROGRAM("gmpls-lab"), "exec", node, "ping", "-n", "-c", "1", "-W",
                            patience, address))
               .status == 0;
}

/* That many rows of the column have that value. */
static void await_count(const char *node, const char *column, unsigned value, size_t rows)
{
    WAIT_UNTIL(occurrences(snmp_walk(node, column), formatted(" %u\n", value)) == rows,
               "%zu rows of %u at %s in:\n%s", rows, value, node, snmp_walk(node, column));
}

Test(fabric, ping_crosses_a_lambda_stops_at_the_cut_and_resumes)
{
    start_chain("", LAMBDAS, INTERFACE "bidirectional: true}]");
    await_tunnel("a", "blue", "status", "up");
    cr_assert(pings("a", "fe80::2%blue", "10") && pings("c", "fe80::1%blue", "10"));
    process_capture(at_node("c", ARGV("ip", "link", "set", "b-c", "down")));
    cr_assert_not(pings("a", "fe80::2%blue", "0.2") || pings("c", "fe80::1%blue", "0.2"));
    await_tunnel("a", "blue", "status", "down");
    process_capture(at_node("c", ARGV("ip", "link", "set", "b-c", "up")));
    await_tunnel("a", "blue", "status", "up");
    cr_assert(pings("a", "fe80::2%blue", "10") && pings("c", "fe80::1%blue", "10"));
}

Test(fabric, the_example_restores_its_traffic_and_keeps_counting)
{
    lab_up_in_namespaces(EXAMPLE("traffic"));
    send_probes(20, false);
    await_count("a", "gmplsTunnelReversePerfPackets", 20, 2);
    ASK("b", "link", "fail", "b-c");
    await_count("a", "mplsTunnelPathChanges" ROW, 1, 1);
    send_probes(30, false);
    await_count("a", "mplsTunnelPerfPackets" ROW, 50, 1);
    expect_text(snmp_walk("a", "ifOutUcastPkts"), ".1001 20\n");
    expect_text(snmp_walk("a", "ifOutUcastPkts"), ".1011 30\n");
}

Test(fabric, a_known_number_of_packets_is_read_over_snmp)
{
    enum { COUNT = 137 };

    start_chain("", LAMBDAS, INTERFACE "bidirectional: true}]");
    send_probes(COUNT, false);
    await_count("a", "mplsTunnelPerfHCPackets" ROW, COUNT, 1);
    await_count("a", "gmplsTunnelReversePerfHCBytes" ROW, COUNT * PROBE_SIZE, 1);
    await_count("a", "ifHCOutUcastPkts.1000001", COUNT, 1);
    await_count("b", "mplsInSegmentPerfPackets", COUNT, 2);
    await_count("b", "mplsOutSegmentPerfHCOctets", COUNT * PROBE_SIZE, 2);
    await_count("b", "ifInUcastPkts", COUNT, 6); /* three layers of two links */
    await_count("c", "mplsTunnelPerfPackets", COUNT, 1);
    await_count("c", "ifInOctets", COUNT * PROBE_SIZE, 4); /* the link's, and the tunnel */
}

Test(fabric, traffic_outlives_killed_daemons)
{
    start_chain("", LAMBDAS, INTERFACE "bidirectional: true}]");
    struct steady_ping *ping = start_probes(0, false);

    cr_assert(steady_ping_flows(ping, PATIENCE));
    for (const char *const *node = ARGV("a", "b", "c"); *node; node++) {
        kill(lab_process(*node), SIGKILL);
        WAIT_UNTIL(strstr(file_text(scratch_path(formatted("lab/%s.fabric.log", *node))), "gone"),
                   "the fabric of %s to miss its daemon", *node);
    }
    cr_assert(steady_ping_flows(ping, PATIENCE));
    cr_assert_eq(steady_ping_tally(ping, PROBES_FORWARD).lost, 0);
    cr_assert_eq(steady_ping_tally(ping, PROBES_REVERSE).lost, 0);
    steady_ping_stop(ping);
}

/* RFC 7510 section 3: UDP from a dynamic port to 6635, and then the stack of RFC 3032. */
Test(fabric, a_packet_lsp_is_mpls_in_udp_down_to_explicit_null)
{
    start_chain("tail-label: explicit-null", PACKETS, INTERFACE "switching: mpls}]");
    const struct wiretap tap = wiretap_start("b");

    send_probes(1, true);
    cr_assert_str_eq(DISSECT(wiretap_stop_after(tap, "mpls.label == 0"),
                             "udp.dstport == 6635 && udp.srcport >= 49152 && !_ws.malformed",
                             "ip.dst", "mpls.label", "mpls.bottom", "mpls.ttl", "ipv6.dst"),
                     "198.51.100.2 16 1 255 fe80::2\n192.0.2.3 0 1 254 fe80::2\n");
}

Test(fabric, implicit_null_is_popped_before_the_tail)
{
    start_chain("tail-label: implicit-null", PACKETS, INTERFACE "switching: mpls}]");
    send_probes(5, true);
    expect_text(snmp_walk("b", "mplsOutSegmentPushTopLabel"), " false\n");
    await_count("c", "mplsTunnelPerfPackets", 5, 1);
}
