#include "tests/e2e/judges.h"
#include "tests/support/needs.h"

#include <criterion/criterion.h>
#include <signal.h>
#include <unistd.h>

static const char ipv6_triangle[] =
    "defaults: {snmp: {listen: 'udp6:[::1]:161', read-community: public}}\n"
    "nodes:\n"
    "  a: {router-id: '2001:db8::1'}\n"
    "  b: {router-id: '2001:db8::2'}\n"
    "  c: {router-id: '2001:db8::3'}\n"
    "links:\n"
    "  - name: a-b\n"
    "    ends: [{node: a, address: '2001:db8:1::1'}, {node: b, address: '2001:db8:1::2'}]\n"
    "    channels: &grid {spacing: 50GHz, first: 193.1THz, count: 8}\n"
    "  - name: b-c\n"
    "    ends:\n"
    "      - {node: b, address: '2001:db8:2::1', interface: east}\n"
    "      - {node: c, address: '2001:db8:2::2'}\n"
    "    channels: *grid\n"
    "  - name: the long way round\n"
    "    ends: [{node: c, address: '2001:db8:3::1'}, {node: a, address: '2001:db8:3::2'}]\n"
    "    channels: *grid\n"
    "    metric: 10\n"
    "tunnels: [{name: blue, from: a, to: c, bidirectional: true, bandwidth: 100G}]\n";

static void ip_at(const char *node, const char *const *argv)
{
    process_capture(at_node(node, joined(ARGV("ip"), argv)));
}

static bool namespace_exists(const char *name)
{
    return access(formatted("/run/netns/%s", name), F_OK) == 0;
}

Test(namespaces, an_ipv6_lambda_is_signalled_cut_and_restored)
{
    lab_up_in_namespaces(scratch_file("triangle.yaml", "%s", ipv6_triangle));
    await_tunnel("a", "blue", "status", "up");
    cr_assert_str_eq(tunnel_field("a", "blue", "out.link"), "a-b");
    const struct wiretap tap = wiretap_start("a");

    /* Both ends report a cut, so c is held back until a has heard from b. */
    kill(lab_process("c"), SIGSTOP);
    ip_at("b", ARGV("link", "set", "dev", "east", "down"));
    await_tunnel("a", "blue", "last_error.reporter", "b");
    kill(lab_process("c"), SIGCONT);
    await_tunnel("a", "blue", "out.link", "the long way round");
    await_tunnel("a", "blue", "status", "up");
    cr_assert_str_eq(tunnel_field("a", "blue", "last_error.link"), "b-c");
    expect_text(snmp_walk("a", "gmplsTunnelErrorReporterType"), " ipv6\n");

    const char *file = wiretap_stop_after(tap, "rsvp.msg == 2 && ipv6.src == 2001:db8:3::1");
    expect_text(DISSECT(file, "rsvp.msg == 21", "ipv6.src", "ipv6.dst"),
                "2001:db8::2 2001:db8::1\n");
}

Test(namespaces, a_link_works_again_after_its_interface_was_down)
{
    lab_up_in_namespaces(scratch_file("triangle.yaml", "%s", ipv6_triangle));
    ip_at("b", ARGV("link", "set", "dev", "east", "down"));
    await_link("c", "b-c", "down");
    ip_at("b", ARGV("link", "set", "dev", "east", "up"));
    await_link("b", "b-c", "up");
    await_link("c", "b-c", "up");
    ASK("b", "tunnel", "add", "again", "to=c", "path=2001:db8:2::2");
    await_tunnel("b", "again", "status", "up");
}

Test(namespaces, carrier_follows_an_interface_that_comes_and_goes)
{
    need_root();
    lab_prepare();
    process_capture(ARGV("mkdir", "-m", "700", scratch_path("lab")));
    const char *file =
        scratch_file("late.yaml", "nodes: {a: {router-id: 192.0.2.1}, b: {router-id: 192.0.2.2}}\n"
                                  "links: [{name: a-b, ends: [{node: a, id: 1, interface: late}, "
                                  "{node: b, id: 1}]}]\n");
    struct process *daemon =
        process_start(ARGV("unshare", "--net", PROGRAM("gmplsd"), "-c", file, "--node", "a",
                           "--socket", scratch_path("lab/a.sock")));
    static const struct {
        const char *command, *state;
    } steps[] = {
        {"link add name late up type veth peer name far", "down"},
        {"link set dev far up", "up"},
        {"link set dev far down", "down"},
        {"link set dev far up", "up"},
        {"link delete dev late", "down"},
        {"link add name early type veth peer name far\nlink set dev early name late\n"
         "link set dev late up\nlink set dev far up",
         "up"},
    };

    expect_text(process_await(daemon, "is ready"), "link a-b: interface late does not exist");
    cr_assert_str_eq(field(ASK("a", "show", "links", "a-b"), "faults"), "[\"carrier\"]");
    for (size_t i = 0; i < COUNT_OF(steps); i++) {
        process_capture(ARGV("nsenter", formatted("--net=/proc/%d/ns/net", process_id(daemon)),
                             "ip", "-batch", scratch_file("batch", "%s\n", steps[i].command)));
        await_link("a", "a-b", steps[i].state);
    }
    cr_assert_eq(process_stop(daemon, SIGTERM), 0);
}

Test(namespaces, a_component_that_loses_carrier_takes_down_only_its_own_lsps)
{
    static const char *const names[] = {"red", "green", "blue"};
    const char *links[COUNT_OF(names)];

    lab_up_in_namespaces(EXAMPLE("bundle"));
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        await_tunnel("west", names[i], "status", "up");
        links[i] = tunnel_field("hub", names[i], "out.link");
    }
    ip_at("east", ARGV("link", "set", "dev", links[0], "down"));
    for (size_t i = 0; i < COUNT_OF(names); i++)
        if (strcmp(links[i], links[0]) == 0)
            await_tunnel("west", names[i], "last_error.value", "11");
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        await_tunnel("west", names[i], "status", "up");
        if (strcmp(links[i], links[0]) != 0)
            cr_assert_str_empty(tunnel_field("west", names[i], "last_error"));
    }
}

Test(namespaces, an_external_node_gets_a_namespace_and_down_removes_them_all)
{
    lab_up_in_namespaces(scratch_file(
        "pair.yaml",
        "nodes: {ours: {router-id: 192.0.2.1}, their box: {router-id: 192.0.2.2, external: true}}\n"
        "links: [{name: x, ends: [{node: ours, id: 1}, {node: their box, id: 1}]}]\n"));
    const char *ours = lab_node("ours", "namespace");

    cr_assert_str_eq(lab_node("their box", "state"), "external");
    expect_text(process_capture(at_node("their box", ARGV("ip", "address"))), "192.0.2.2/32");
    cr_assert_neq(process_run(at_node("ours", ARGV("ip", "route", "get", "192.0.2.9"))).status, 0);
    cr_assert(namespace_exists(ours));
    process_capture(ARGV(PROGRAM("gmpls-lab"), "down"));
    cr_assert_not(strstr(process_capture(ARGV("ip", "netns", "list")),
                         formatted("%.*s", (int)(strlen(ours) - strlen("-ours")), ours)));
}

Test(namespaces, a_failure_in_wiring_leaves_no_namespace)
{
    const char *nodes = "nodes: {a: {router-id: 192.0.2.1}, b: {router-id: 192.0.2.2}}\n";

    lab_up_in_namespaces(scratch_file("good.yaml", "%s", nodes));
    process_capture(ARGV(PROGRAM("gmpls-lab"), "down"));
    /* IPv6 needs an MTU of 1280. */
    const struct outcome outcome = process_run(
        ARGV(PROGRAM("gmpls-lab"), "up", "--netns",
             scratch_file("bad.yaml",
                          "%slinks: [{name: x, mtu: 600, ends: [{node: a, address: '2001:db8::1'}, "
                          "{node: b, address: '2001:db8::2'}]}]\n",
                          nodes)));

    cr_assert_eq(outcome.status, 1);
    expect_text(outcome.errors, "gmpls-lab: ip failed");
    cr_assert_not(namespace_exists(lab_node("a", "namespace")));
}
