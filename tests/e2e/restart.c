/* Graceful restart and shutdown, with real daemons. */
#include "tests/e2e/judges.h"
#include "tests/support/steady_ping.h"

#include <criterion/criterion.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#define PATIENCE (PATIENCE_SECONDS * SECOND)
#define GRACEFUL "graceful-restart: true"

enum { NODE_COUNT = 3, MOST_WORDS = 32, HELLO_TIMEOUT_MILLISECONDS = 350 };

static const char *const nodes[NODE_COUNT] = {"a", "b", "c"};

static const char *chain(const char *driver, const char *rsvp, const char *snmp)
{
    return scratch_file(
        "chain.yaml",
        "defaults: {switch: {driver: %s}, rsvp: {hello: 100ms, %s}, snmp: {%s}}\n"
        "nodes: {a: {router-id: 192.0.2.1}, b: {router-id: 192.0.2.2}, c: {router-id: 192.0.2.3}}\n"
        "links:\n"
        "  - {name: a-b, channels: &band {spacing: 50GHz, first: 193.1THz, count: 4},\n"
        "     ends: [{node: a, address: 198.51.100.1}, {node: b, address: 198.51.100.2}]}\n"
        "  - {name: b-c, channels: *band, ends: [{node: b, id: 22}, {node: c, id: 31}]}\n",
        driver, rsvp, snmp);
}

/* Another tunnel comes and goes, so that a fresh start would give another label and LSP ID. */
static void signal_blue(void)
{
    ASK("a", "tunnel", "add", "first", "to=c");
    await_tunnel("a", "first", "status", "up");
    ASK("a", "tunnel", "add", "blue", "to=c", "bidirectional=true", "is-interface=true",
        "unnumbered=true");
    await_tunnel("a", "blue", "status", "up");
    ASK("a", "tunnel", "delete", "first");
    await_tunnel("c", "first", "status", "");
}

/* Ends the lab's daemon, and returns the command that it was started with. */
static const char *const *end_daemon(const char *node, int signal_number)
{
    static const char *words[MOST_WORDS];
    FILE *command = fopen(formatted("/proc/%d/cmdline", lab_process(node)), "re");
    char *word = NULL;
    size_t size = 0;
    size_t count = 0;

    cr_assert_not_null(command);
    while (count + 1 < MOST_WORDS && getdelim(&word, &size, '\0', command) > 0)
        words[count++] = formatted("%s", word);
    free(word);
    fclose(command);
    words[0] = PROGRAM("gmplsd");
    words[count] = NULL;
    kill(lab_process(node), signal_number);
    WAIT_UNTIL(!process_exists(lab_process(node)), "%s to end", node);
    return words;
}

static const char *lsp_and_labels(void)
{
    const char *text = "";

    for (size_t i = 0; i < NODE_COUNT; i++)
        for (const char *const *path =
                 ARGV("lsp_id", "in.label", "in.reverse_label", "out.label", "out.reverse_label");
             *path; path++)
            text = formatted("%s %s", text, tunnel_field(nodes[i], "blue", *path));
    expect_text(text, "193.15");
    return text;
}

static void restart_each(int signal_number)
{
    const char *before = lsp_and_labels();
    struct process *daemons[NODE_COUNT];

    for (size_t i = 0; i < NODE_COUNT; i++) {
        const char *const *command = end_daemon(nodes[i], signal_number);
        if (i > 0)
            await_tunnel("a", "blue", "last_error.value", "5");
        daemons[i] = process_start(at_node(nodes[i], command));
        process_await(daemons[i], "the switch has kept 1 cross-connect");
        process_await(daemons[i], "is ready");
        await_tunnel(nodes[i], "blue", "status", "up");
        if (i > 0)
            await_tunnel("a", "blue", "last_error.value", "4");
    }
    cr_assert_str_eq(lsp_and_labels(), before);
    for (size_t i = 0; i < NODE_COUNT; i++)
        cr_assert_not(strstr(process_output(daemons[i]), "is down") ||
                      strstr(lab_log(nodes[i]), "is down"));
}

static void block_each(void)
{
    const char *before = lsp_and_labels();
    const char *rules = scratch_file(
        "block.nft", "table inet block {\n"
                     "  chain in { type filter hook input priority 0; meta l4proto 46 drop; }\n"
                     "  chain out { type filter hook output priority 0; meta l4proto 46 drop; }\n"
                     "}\n");

    for (size_t i = 0; i < NODE_COUNT; i++) {
        process_capture(at_node(nodes[i], ARGV("nft", "-f", rules)));
        const double until = seconds_now() + 3 * HELLO_TIMEOUT_MILLISECONDS / 1000.0;
        await_tunnel("a", "blue", "last_error.value", "5");
        WAIT_UNTIL(seconds_now() >= until, "three Hello timeouts");
        process_capture(at_node(nodes[i], ARGV("nft", "delete", "table", "inet", "block")));
        await_tunnel("a", "blue", "last_error.value", "4");
    }
    cr_assert_str_eq(lsp_and_labels(), before);
}

/* The cut at the end shows that the receivers would have heard a gmplsTunnelDown. */
static void expect_hitless(const char *rsvp, void (*disturb)(void))
{
    struct process *receivers[NODE_COUNT];

    lab_up_in_namespaces(
        chain("fabric", rsvp, "traps: [{to: 'udp:127.0.0.1:1162', community: public}]"));
    for (size_t i = 0; i < NODE_COUNT; i++)
        receivers[i] = snmp_receiver(nodes[i]);
    signal_blue();
    struct steady_ping *ping = steady_ping_start(&(struct ping_plan){
        lab_node("a", "namespace"), lab_node("c", "namespace"), "blue", 5 * MILLISECOND, 0, false});

    cr_assert(ping && steady_ping_flows(ping, PATIENCE));
    disturb();
    cr_assert(steady_ping_flows(ping, PATIENCE));
    for (enum probe_direction way = 0; way < PROBE_DIRECTIONS; way++) {
        const struct probe_tally tally = steady_ping_tally(ping, way);
        cr_assert_eq(tally.lost, 0, "%u of %u probes were lost", tally.lost, tally.sent);
    }
    steady_ping_stop(ping);
    ASK("b", "link", "fail", "b-c");
    for (size_t i = 0; i < NODE_COUNT; i++)
        cr_assert_eq(occurrences(process_await(receivers[i], " = 11\n"), "= gmplsTunnelDown"), 1,
                     "%s", process_output(receivers[i]));
}

static void kill_each(void)
{
    restart_each(SIGKILL);
}

Test(restart, no_packet_is_lost_as_head_transit_and_tail_are_killed_in_turn)
{
    expect_hitless(GRACEFUL, kill_each);
}

static void stop_each(void)
{
    restart_each(SIGTERM);
}

Test(restart, no_packet_is_lost_as_each_is_stopped_by_sigterm)
{
    expect_hitless(GRACEFUL, stop_each);
}

/* The block lasts longer than the states would, at 5.25 refresh periods. */
Test(restart, no_packet_is_lost_as_each_control_channel_is_blocked)
{
    expect_hitless(GRACEFUL ", refresh: 150ms", block_each);
}

static void start_triangle(const char *defaults, const char *b)
{
    lab_up_in_namespaces(scratch_file(
        "triangle.yaml",
        "defaults: {rsvp: {hello: 100ms, " GRACEFUL "}, %s}\n"
        "nodes: {a: {router-id: 192.0.2.1}, b: {router-id: 192.0.2.2, %s},\n"
        "        c: {router-id: 192.0.2.3}}\n"
        "links:\n"
        "  - {name: a-b, channels: &band {spacing: 50GHz, first: 193.1THz, count: 4},\n"
        "     ends: [{node: a, id: 11}, {node: b, id: 21}]}\n"
        "  - {name: b-c, channels: *band, ends: [{node: b, id: 22}, {node: c, id: 31}]}\n"
        "  - {name: c-a, channels: *band, ends: [{node: c, id: 32}, {node: a, id: 12}],\n"
        "     metric: 100}\n",
        defaults, b));
}

Test(restart, an_external_switch_is_told_nothing_until_the_tunnel_is_deleted)
{
    const char *socket = scratch_path("roadm");
    struct process *roadm = process_start(ARGV(PROGRAM("example-switch"), socket, "20"));

    process_await(roadm, "listening");
    start_triangle("", formatted("switch: {driver: external, socket: '%s'}", socket));
    signal_blue();
    process_await(roadm, "disconnected 193.1THz");
    restart_each(SIGTERM);
    cr_assert_eq(occurrences(process_output(roadm), "193.15THz"), 2, "%s", process_output(roadm));
    ASK("a", "tunnel", "delete", "blue");
    process_await(roadm, "disconnected 193.15THz");
}

Test(restart, a_protected_tunnel_loses_no_packet_and_still_switches_over)
{
    start_triangle("switch: {driver: fabric}", "");
    ASK("a", "tunnel", "add", "blue", "to=c", "bidirectional=true", "is-interface=true",
        "unnumbered=true", "recovery=1+1");
    await_tunnel("a", "blue", "lsps.0.status", "up");
    await_tunnel("a", "blue", "lsps.1.status", "up");
    struct steady_ping *ping = steady_ping_start(&(struct ping_plan){
        lab_node("a", "namespace"), lab_node("c", "namespace"), "blue", 5 * MILLISECOND, 0, false});
    struct process *ends[2];

    cr_assert(ping && steady_ping_flows(ping, PATIENCE));
    for (size_t i = 0; i < COUNT_OF(ends); i++) {
        const char *end = i == 0 ? "a" : "c";
        ends[i] = process_start(at_node(end, end_daemon(end, SIGKILL)));
        process_await(ends[i], "the switch has kept 2 cross-connects");
        await_tunnel(end, "blue", "lsps.0.status", "up");
        await_tunnel(end, "blue", "lsps.1.status", "up");
    }
    cr_assert(steady_ping_flows(ping, PATIENCE));
    for (enum probe_direction way = 0; way < PROBE_DIRECTIONS; way++)
        cr_assert_eq(steady_ping_tally(ping, way).lost, 0);
    ASK("b", "link", "fail", "b-c");
    cr_assert(steady_ping_flows(ping, PATIENCE));
    steady_ping_stop(ping);
    for (size_t i = 0; i < COUNT_OF(ends); i++)
        cr_assert_not(strstr(process_output(ends[i]), "blue is down"), "%s",
                      process_output(ends[i]));
}

Test(restart, the_table_driver_keeps_its_cross_connects_through_sigkill)
{
    lab_up(chain("table", GRACEFUL, ""));
    signal_blue();
    restart_each(SIGKILL);
}

Test(restart, sigterm_leaves_them_too_and_a_damaged_table_stops_the_start)
{
    lab_up(chain("table", GRACEFUL, ""));
    signal_blue();
    const char *const *command = end_daemon("b", SIGTERM);
    struct process *daemon = process_start(command);

    process_await(daemon, "the switch has kept 1 cross-connect");
    cr_assert_eq(process_stop(daemon, SIGTERM), 0);
    cr_assert_str_eq(tunnel_field("a", "blue", "status"), "up");
    const char *table = scratch_file("lab/b.state/switch.db", "%512s", "no database");
    const struct outcome refused = process_run(command);

    cr_assert_eq(refused.status, 1);
    expect_text(refused.errors, "switch.db is damaged");
    expect_text(file_text(table), "no database");
}

Test(restart, without_it_sigterm_tears_down_and_nothing_is_written)
{
    lab_up(chain("table", "", ""));
    signal_blue();
    end_daemon("b", SIGTERM);
    for (const char *const *node = ARGV("a", "c"); *node; node++) {
        await_tunnel(*node, "blue", "status", "down");
        expect_text(lab_log(*node), "blue is down: b (192.0.2.2) reports Notify Error / Local node "
                                    "maintenance required");
    }
    cr_assert(access(scratch_path("lab/b.state/state.db"), F_OK) == 0 &&
              access(scratch_path("lab/b.state/switch.db"), F_OK) != 0);
}
