/* gmplsctl against real daemons, which signal over UDP on loopback. */
#include "tests/app/network_text.h"
#include "tests/support/process.h"

#include <criterion/criterion.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>

#define TRY(node, ...) process_run(ARGV(PROGRAM("gmplsctl"), "--node", node, __VA_ARGS__))
#define ASK(node, ...) process_capture(ARGV(PROGRAM("gmplsctl"), "--node", node, __VA_ARGS__))
#define AWAIT(part, node, ...)                                                                     \
    WAIT_UNTIL(strstr(TRY(node, __VA_ARGS__).output, part), "%s to show %s", node, part)
#define AWAIT_STATUS(status, node, name)                                                           \
    AWAIT("\"status\": \"" status "\"", node, "--json", "show", "tunnel", name)

static const char links[] =
    "links:\n"
    "- {name: a-b, ends: [{node: a, address: 198.51.100.1}, {node: b, address: 198.51.100.2}],\n"
    "   channels: &grid {spacing: 50GHz, first: 193.1THz, count: 12}}\n"
    "- {name: b-c, ends: [{node: b, id: 1}, {node: c, id: 1}], channels: *grid, components: [\n"
    "   {name: b-c/1, ends: [{node: b, id: 2}, {node: c, id: 2}]}]}\n"
    "- {name: flexi, ends: [{node: a, id: 3}, {node: b, id: 3}], metric: 5,\n"
    "   spectrum: {from: 193THz, to: 193.1THz}}\n"
    "- {name: spare, ends: [{node: a, id: 5}, {node: b, id: 5}], metric: 9, channels: *grid}\n"
    "- {name: sdh, ends: [{node: c, id: 4}, {node: b, id: 4}], sonet: STM-4}\n"
    "tunnels: [{name: blue, from: a, to: c, bandwidth: 100G, bidirectional: true,\n"
    "           path: [{hop: b, label: 193.2THz}]}]\n";

static const char *const names[] = {"a", "b", "c"};
static struct process *daemons[COUNT_OF(names)];

static void start_network(void)
{
    const char *nodes = "";

    setenv("GMPLS_LAB", scratch_folder(), 1);
    for (size_t i = 0; i < COUNT_OF(names); i++)
        nodes = formatted("%s  %s: {router-id: 192.0.2.%zu, rsvp: {udp-port: %u}}\n", nodes,
                          names[i], i + 1, free_udp_port());
    const char *file = scratch_file("net.yaml",
                                    "defaults: {rsvp: {transport: udp, udp-address: 127.0.0.1,\n"
                                    "  hello: 500ms, retry-first: 100ms, retry-longest: 400ms}}\n"
                                    "nodes:\n%s%s",
                                    nodes, links);
    for (size_t i = COUNT_OF(names); i-- > 0;)
        daemons[i] = process_start(ARGV(PROGRAM("gmplsd"), "-c", file, "--node", names[i],
                                        "--socket", scratch_path(formatted("%s.sock", names[i])),
                                        "--state-dir", scratch_path(names[i])));
    AWAIT_STATUS("up", "a", "blue");
}

/* A leak or a crash in a daemon shows in its status. */
static void stop_network(void)
{
    for (size_t i = 0; i < COUNT_OF(names); i++)
        cr_expect_eq(process_stop(daemons[i], SIGTERM), 0, "%s", process_output(daemons[i]));
}

/* With each run of blanks and line ends as one space. */
static const char *words(const char *text)
{
    char *squeezed = (char *)formatted("%s", text);
    size_t length = 0;

    for (; *text; text++)
        if (!strchr(" \n", *text))
            squeezed[length++] = *text;
        else if (length > 0 && squeezed[length - 1] != ' ')
            squeezed[length++] = ' ';
    squeezed[length] = '\0';
    return squeezed;
}

static void expect_refusal(struct outcome outcome, int status, const char *message)
{
    cr_expect_eq(outcome.status, status, "%s", outcome.errors);
    EXPECT_HOLDS(outcome.errors, message);
}

Test(gmplsctl_daemon, shows_a_lambda_from_every_side, .init = start_network)
{
    const char *head = words(ASK("a", "show", "tunnel", "blue"));

    EXPECT_HOLDS(head, "Given route PATH NODE HOP LABEL REVERSE 1 b 192.0.2.2 193.2THz 193.2THz");
    EXPECT_HOLDS(head, "Computed route NODE LINK HOP LABEL REVERSE b a-b 198.51.100.2 193.2THz");
    EXPECT_HOLDS(head, "Recorded route");
    EXPECT_HOLDS(head, "Notify downstream 192.0.2.3");
    EXPECT_HOLDS(words(ASK("b", "show", "tunnels")), "blue 1 transit a c lsc 100G up");
    EXPECT_HOLDS(words(ASK("b", "show", "tunnels")), "a-b 193.2THz b-c/1 193.2THz");
    EXPECT_HOLDS(words(ASK("c", "show", "tunnel", "blue", "from", "a")), "Role tail");
    EXPECT_HOLDS(words(ASK("b", "show", "links")),
                 "b-c c up lsc 1 1.2T 1.2T 1.2T 1.2T 1.2T 1.2T 1.2T 1.2T 1.1T b-c/1");
    EXPECT_HOLDS(words(ASK("b", "show", "links", "b-c/1")), "Member of b-c");
    AWAIT("\"hello\": \"up\"", "a", "show", "neighbors", "--json");
    EXPECT_HOLDS(words(ASK("a", "show", "neighbors")), "b 198.51.100.1 198.51.100.2");
    EXPECT_HOLDS(words(ASK("c", "show", "counters")), "PathTear 0 0");
    cr_expect_null(strstr(words(ASK("c", "show", "counters")), " Resv 0 "));
    EXPECT_HOLDS(ASK("a", "mib"), "gmplsTunnelErrorTable");
    EXPECT_HOLDS(words(ASK("b", "mib", "mplstunneltable")), "mplsTunnelRole transit");
    EXPECT_HOLDS(words(ASK("b", "mib", "mplsTunnelTable", "name", "OperStatus")), " blue up");
    expect_refusal(TRY("b", "mib", "mplsTunelTable"), 1, "did you mean \"mplsTunnelTable\"?");
    expect_refusal(TRY("b", "show", "tunnel", "bleu"), 1, "did you mean \"blue\"?");
    stop_network();
}

Test(gmplsctl_daemon, shows_both_lsps_of_a_protected_tunnel, .init = start_network)
{
    ASK("a", "tunnel", "add", "safe", "to", "b", "recovery", "1+1", "wait-to-restore", "1h",
        "exclude", "flexi");
    WAIT_UNTIL(strstr(words(ASK("a", "show", "tunnel", "safe")), "protecting up no no spare"),
               "the protecting LSP");
    EXPECT_HOLDS(words(ASK("a", "show", "tunnel", "safe")), "working up no yes a-b");
    ASK("a", "link", "fail", "a-b");
    WAIT_UNTIL(strstr(words(ASK("b", "show", "tunnel", "safe")), "protecting up no yes spare"),
               "the tail to switch");
    ASK("a", "link", "repair", "a-b");
    AWAIT("Reverts in", "a", "show", "tunnel", "safe");
    expect_refusal(TRY("a", "tunnel", "add", "x", "to", "b", "recovery", "1+1", "revert", "true"),
                   2, "after wait-to-restore");
    stop_network();
}

Test(gmplsctl_daemon, draws_channels_slots_and_containers, .init = start_network)
{
    EXPECT_HOLDS(words(ASK("a", "show", "spectrum", "a-b")),
                 "Transmit ..#....... .. Receive ..#....... .. Lit LABEL DIRECTION TUNNEL FROM "
                 "TRAFFIC STATUS 193.2THz transmit blue a 100G up 193.2THz receive blue");
    ASK("a", "tunnel", "add", "wide", "to", "b", "width", "37.5GHz");
    ASK("b", "tunnel", "add", "slots", "to", "c", "switching", "tdm", "signal", "VC-4");
    AWAIT_STATUS("up", "a", "wide");
    AWAIT_STATUS("up", "b", "slots");
    EXPECT_HOLDS(words(ASK("a", "show", "spectrum")),
                 "Transmit ######.... ...... Receive .......... ......");
    EXPECT_HOLDS(words(ASK("c", "show", "spectrum", "sdh")), "Transmit .... Receive #...");
    stop_network();
}

Test(gmplsctl_daemon, a_failed_link_is_told_explained_and_repaired, .init = start_network)
{
    struct process *events = process_start(ARGV(PROGRAM("gmplsctl"), "--node", "a", "events"));

    process_await(events, "listening");
    expect_refusal(TRY("a", "link", "fail", "b-c"), 1, "ask b or c");
    cr_expect_str_eq(ASK("b", "link", "fail", "b-c"), "b-c  failed\n");
    process_await(
        events, "tunnel-down  blue  Notify Error / LSP Locally Failed, reported by b on link b-c");
    EXPECT_HOLDS(words(ASK("b", "show", "links")), "b-c c down operator");
    EXPECT_HOLDS(words(ASK("b", "show", "tunnel", "blue")), "reported by b on link b-c");
    AWAIT("Next retry in", "a", "show", "tunnel", "blue");
    /* Only b knows for certain, and only of routes that start at it. */
    cr_expect_eq(TRY("b", "route", "b", "c", "switching", "lsc").status, 1);
    EXPECT_HOLDS(words(ASK("b", "route", "a", "c")), "Live state no");
    ASK("b", "link", "repair", "b-c");
    process_await(events, "tunnel-up  blue");
    stop_network();
    cr_expect_eq(process_wait(events), 1);
}

Test(gmplsctl_daemon, a_tunnel_is_added_changed_and_deleted_at_its_head, .init = start_network)
{
    static const char name[] = "grün: {x}";

    cr_expect_str_eq(ASK("a", "--json", "tunnel", "add", name, "--to", "c", "bandwidth=10G"),
                     "{\"tunnel\": \"grün: {x}\", \"result\": \"added\"}\n");
    AWAIT_STATUS("up", "c", name);
    expect_refusal(TRY("a", "tunnel", "add", name, "to", "c"), 1, name);
    expect_refusal(TRY("a", "tunnel", "set", name, "bandwith", "1G"), 2, "did you mean");
    expect_refusal(TRY("a", "tunnel", "set", name, "to", "b"), 1, "keeps its ID, endpoint");
    expect_refusal(TRY("b", "tunnel", "set", name, "bandwidth", "1G"), 1, "ask a");
    ASK("a", "tunnel", "set", name, "bandwidth", "40G");
    AWAIT("\"traffic\": \"40G\"", "c", "show", "tunnels", "--json");
    ASK("a", "tunnel", "testing", name);
    AWAIT("\"admin_status\": \"testing\"", "c", "show", "tunnels", "--json");
    ASK("a", "tunnel", "down", name);
    AWAIT_STATUS("down", "a", name);
    ASK("a", "tunnel", "up", name);
    AWAIT_STATUS("up", "a", name);
    ASK("a", "tunnel", "delete", name);
    WAIT_UNTIL(TRY("a", "show", "tunnel", name).status == 1, "%s to go", name);
    stop_network();
}

Test(gmplsctl_daemon, reoptimize_moves_a_tunnel_back_to_a_repaired_link, .init = start_network)
{
    ASK("a", "link", "fail", "a-b");
    ASK("a", "tunnel", "add", "red", "to", "b", "exclude", "c,flexi", "avoid", "{srlg: 7}");
    AWAIT_STATUS("up", "a", "red");
    ASK("a", "link", "repair", "a-b");
    EXPECT_HOLDS(words(ASK("a", "show", "tunnel", "red")),
                 "Exclude c, flexi Avoid srlg 7 Restore yes Out spare");
    ASK("a", "tunnel", "reoptimize", "red");
    AWAIT("\"out\": {\"link\": \"a-b\"", "a", "--json", "show", "tunnel", "red");
    stop_network();
}

Test(gmplsctl_daemon, other_nodes_ask_the_head, .init = start_network)
{
    ASK("b", "tunnel", "add", "blue", "to", "c", "switching", "lsc");
    AWAIT_STATUS("up", "b", "blue");
    expect_refusal(TRY("c", "tunnel", "delete", "blue"), 1, "several tunnels are called blue");
    EXPECT_HOLDS(ASK("b", "tunnel", "testing", "blue", "from", "a"), "asked the head");
    AWAIT("\"testing\"", "a", "show", "tunnel", "blue", "--json");
    EXPECT_HOLDS(ASK("c", "tunnel", "delete", "blue", "from", "192.0.2.1"), "asked the head");
    WAIT_UNTIL(!strstr(ASK("a", "show", "spectrum"), "#"), "the head to put out the light");
    AWAIT_STATUS("up", "b", "blue");
    stop_network();
}
