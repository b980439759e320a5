/* Traffic through gmpls-fabric, between real daemons in namespaces. */
#include "tests/e2e/judges.h"
#include "tests/support/steady_ping.h"
#include "tests/support/talk.h"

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

static struct steady_ping *start_ping(uint32_t count, bool one_way)
{
    struct steady_ping *ping = steady_ping_start(&(struct ping_plan){
        lab_node("a", "namespace"), lab_node("c", "namespace"), "blue", 0, count, one_way});

    cr_assert_not_null(ping);
    return ping;
}

static void send_probes(uint32_t count, bool one_way)
{
    await_tunnel("a", "blue", "status", "up");
    struct steady_ping *ping = start_ping(count, one_way);

    for (enum probe_direction way = 0; way < (one_way ? 1 : PROBE_DIRECTIONS); way++) {
        WAIT_UNTIL(steady_ping_tally(ping, way).received == count, "%u probes, with %u so far",
                   count, steady_ping_tally(ping, way).received);
        cr_assert_eq(steady_ping_tally(ping, way).duplicates, 0);
    }
    steady_ping_stop(ping);
}

static void kill_daemon(const char *node)
{
    kill(lab_process(node), SIGKILL);
    WAIT_UNTIL(strstr(file_text(scratch_path(formatted("lab/%s.fabric.log", node))), "gone"),
               "the fabric of %s to miss its daemon", node);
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
    await_tunnel("a", "blue", "status", "up");
    struct steady_ping *ping = start_ping(0, false);

    cr_assert(steady_ping_flows(ping, PATIENCE));
    for (const char *const *node = ARGV("a", "b", "c"); *node; node++)
        kill_daemon(*node);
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

/* Each goes from a to b, by bash's redirection to UDP. */
Test(fabric, malformed_frames_are_counted_and_stop_nothing)
{
    static const char *const frames[][2] = {
        {"6635", "\\x00\\x01"},                 /* half a stack entry */
        {"6635", "\\x00\\x01\\x00\\xff"},       /* no bottom of the stack */
        {"49635", "\\x00"},                     /* a part of the length */
        {"49635", "\\x00\\x00\\x00\\x03label"}, /* not whole words */
        {"49635", "\\x00\\x00\\x00\\x08half"},  /* cut short */
        {"49635", "\\xff\\xff\\xff\\xfcmuch too long"},
    };

    start_chain("", LAMBDAS, INTERFACE "}]");
    await_tunnel("a", "blue", "status", "up");
    for (size_t i = 0; i < COUNT_OF(frames); i++)
        process_capture(at_node("a", ARGV("bash", "-c", "printf \"$1\" >/dev/udp/198.51.100.2/$0",
                                          frames[i][0], frames[i][1])));
    await_count("b", "ifInErrors.1001", COUNT_OF(frames), 1);
    send_probes(5, true);
    await_count("c", "mplsTunnelPerfPackets", 5, 1);
}

/* Plays the daemon of a node, once that is dead. */
static int take_over(const char *node)
{
    kill_daemon(node);
    const int fabric = talk_dial(scratch_path(formatted("lab/%s.fabric", node)));

    say(fabric, "{'type':'hello','version':1}\n{'type':'list'}");
    return fabric;
}

/* Lists the one cross-connect, and makes its twin on the next wavelength, as id 2. */
static int take_over_and_double(const char *node)
{
    const int fabric = take_over(node);
    char *twin = (char *)formatted("%s", strstr(hear(fabric, "'entry'"), "\"packet\""));

    for (char *label = twin; (label = strstr(label, "24000000"));)
        label[7] = '1';
    say(fabric, formatted("{'type':'connect','id':2,%s", twin));
    hear(fabric, "'connected'");
    return fabric;
}

static void tell(int fabric, const char *line)
{
    say(fabric, line);
    say(fabric, "{'type':'list'}");
    hear(fabric, "'listed'");
}

static uint32_t duplicates_of_five_probes(void)
{
    struct steady_ping *ping = start_ping(0, true);

    for (unsigned i = 0; i < 5; i++)
        cr_assert(steady_ping_flows(ping, PATIENCE));
    const uint32_t duplicates = steady_ping_tally(ping, PROBES_FORWARD).duplicates;

    steady_ping_stop(ping);
    return duplicates;
}

Test(fabric, an_end_sends_on_all_its_lsps_and_receives_from_the_selected_one)
{
    start_chain("hello: 0s", LAMBDAS, INTERFACE "}]");
    await_tunnel("a", "blue", "status", "up");
    take_over_and_double("a");
    const int transit = take_over_and_double("b");
    const int tail = take_over_and_double("c");

    cr_assert_gt(duplicates_of_five_probes(), 0);
    tell(tail, "{'type':'select','id':2}");
    cr_assert_eq(duplicates_of_five_probes(), 0);
    tell(transit, "{'type':'disconnect','id':2}");
    struct steady_ping *ping = start_ping(0, true);
    cr_assert_not(steady_ping_flows(ping, 100 * MILLISECOND));
    tell(tail, "{'type':'select','id':1}");
    cr_assert(steady_ping_flows(ping, PATIENCE));
    const struct probe_tally tally = steady_ping_tally(ping, PROBES_FORWARD);
    cr_assert(tally.lost > 0 && tally.longest_gap > 0);
    steady_ping_stop(ping);
}

/* Rows by their OIDs in RFC 3813 and RFC 3812. An index of one octet is 1.N, and none is 1.0. */
#define LSR "1.3.6.1.2.1.10.166.2.1."
#define CREATE(column, row) (column "." row), "i", "4"
#define IN(interface, label)                                                                       \
    CREATE(LSR "4.1.10", "1.1"), (LSR "4.1.2.1.1"), "i", interface, (LSR "4.1.3.1.1"), "u", label
#define OUT(interface, label)                                                                      \
    CREATE(LSR "7.1.11", "1.2"), (LSR "7.1.2.1.2"), "i", interface, (LSR "7.1.4.1.2"), "u", label
#define TUNNEL(column) ("1.3.6.1.2.1.10.166.3.2.2.1." column ".1.1.3221225985.3221225987")

static void set(const char *node, const char *const *assignments)
{
    process_capture(at_node(
        node, joined(ARGV("snmpset", "-v2c", "-c", "private", "-m", "", "-t", "10", "127.0.0.1"),
                     assignments)));
}

static void add_static_end(const char *node, const char *role, const char *cross_connect)
{
    set(node, ARGV(TUNNEL("36"), "i", "4", TUNNEL("5"), "s", "blue", TUNNEL("7"), "i", "1",
                   TUNNEL("10"), "i", role, TUNNEL("11"), "o", cross_connect));
}

/* a pushes 21 over 40, b swaps 21 for 22, and c pops both. No daemon tears a static LSP down. */
Test(fabric, a_static_lsp_carries_a_label_stack_until_its_link_is_failed)
{
    start_chain("", PACKETS, "");
    set("a", ARGV(OUT("1001", "21"), CREATE(LSR "13.1.5", "1.7.1"), (LSR "13.1.3.1.7.1"), "u", "40",
                  CREATE(LSR "10.1.7", "1.9.1.0.1.2"), (LSR "10.1.5.1.9.1.0.1.2"), "x", "07"));
    set("b", ARGV(IN("1001", "21"), OUT("1011", "22"), CREATE(LSR "10.1.7", "1.9.1.1.1.2")));
    set("c",
        ARGV(IN("1001", "22"), (LSR "4.1.5.1.1"), "i", "2", CREATE(LSR "10.1.7", "1.9.1.1.1.0")));
    add_static_end("a", "1", LSR "10.1.4.1.9.1.0.1.2");
    add_static_end("c", "3", LSR "10.1.4.1.9.1.1.1.0");
    await_tunnel("c", "blue", "status", "up");
    send_probes(7, true);
    await_count("b", "mplsOutSegmentPerfPackets", 7, 1);
    await_count("c", "mplsTunnelPerfPackets", 7, 1);

    set("b", ARGV((LSR "10.1.7.1.9.1.1.1.2"), "i", "2"));
    struct steady_ping *ping = start_ping(0, true);
    WAIT_UNTIL(!strstr(snmp_walk("b", "mplsInterfacePerfInLabelLookupFailures"), ".1001 0\n"),
               "b to miss label 21");
    set("b", ARGV((LSR "10.1.7.1.9.1.1.1.2"), "i", "1"));
    cr_assert(steady_ping_flows(ping, PATIENCE));
    for (const char *const *link = ARGV("a-b", "b-c"); *link; link++) {
        ASK("b", "link", "fail", *link);
        WAIT_UNTIL(!steady_ping_flows(ping, 200 * MILLISECOND), "%s to stop frames", *link);
        ASK("b", "link", "repair", *link);
        cr_assert(steady_ping_flows(ping, PATIENCE));
    }
    steady_ping_stop(ping);
}
