#include "tests/e2e/reload/edit.h"

#include <criterion/criterion.h>

TestSuite(reload_topology, .init = triangle_start);

static const char a_b[] = "  - {name: a-b, ends: [{node: a, id: 1}, {node: b, id: 1}], metric: 2,\n"
                          "     channels: &grid {spacing: 50GHz, first: 193.1THz, count: 4}}\n";

static void reload_all(const char *changes)
{
    for (const char *const *node = ARGV("c", "b", "a"); *node; node++)
        expect_text(reload(*node), changes);
}

Test(reload_topology, links_and_nodes_come_and_change_under_standing_lsps)
{
    const char *blue = lsp_in_use("blue");
    const long paths = messages_received("b", "Path");
    const char *interfaces = snmp_walk("a", "ifDescr");

    edit("nodes:\n", "nodes:\n  z: {router-id: 192.0.2.26, external: true}\n");
    edit("name: blue,", "name: blue, switching: lsc,");
    edit("name: red,", "name: red, switching: lsc,");
    edit("links:\n", "links:\n  - {name: new, ends: [{node: b, id: 9}, {node: a, id: 9}]}\n");
    edit("[{node: a, id: 1}, {node: b, id: 1}], metric: 2",
         "[{node: b, id: 1}, {node: a, id: 1}], metric: 3, srlgs: 7");
    edit("count: 4", "count: 70");
    reload_all("node z added\nlink new added\nlink a-b changed labels, bandwidth, metric, srlgs\n");
    cr_assert_eq(messages_received("b", "Path"), paths);
    cr_assert_str_eq(lsp_in_use("blue"), blue);
    expect_text(snmp_walk("a", "ifDescr"), interfaces);
    cr_assert_str_eq(field(ASK("a", "show", "links", "a-b"), "neighbor"), "b");

    ASK("a", "tunnel", "add", "high", "to", "c", "switching", "lsc", "path",
        "{hop: b, label: 196.5THz}");
    ASK("a", "tunnel", "add", "packets", "to", "b", "switching", "mpls");
    await_tunnel("c", "high", "in.label", "196.5THz");
    await_tunnel("b", "packets", "in.link", "new");
    triangle_stop();
}

Test(reload_topology, a_removed_node_is_gone_round_and_no_longer_heard)
{
    edit("  b: {router-id: 192.0.2.2}\n", "");
    edit(a_b, "");
    edit("  - {name: b-c, ends: [{node: b, id: 2}, {node: c, id: 2}], channels: *grid}\n", "");
    edit("*grid", "{spacing: 50GHz, first: 193.1THz, count: 4}");
    cr_assert_str_eq(reload("a"), "node b removed\nlink a-b removed\nlink b-c removed\n");
    await_tunnel("a", "blue", "out.link", "a-c");
    await_tunnel("a", "red", "out.link", "a-c");
    lsp_in_use("blue");
    cr_assert_str_eq(tunnel_field("a", "blue", "last_error.link"), "a-b");
    await_tunnel("b", "blue", "status", "down");
    cr_assert_eq(occurrences(ASK("a", "show", "neighbors"), "\n"), 1);
    expect_refused("b", 2, "no longer has this node, b");

    ASK("b", "tunnel", "add", "unwanted", "to", "a", "path", "a");
    WAIT_UNTIL(packets_dropped("a", "unauthorised") > 0, "a to refuse b");
    edit("  c: {", "  b: {router-id: 192.0.2.2}\n  c: {");
    edit("tunnels:\n", formatted("%stunnels:\n", a_b));
    cr_assert_str_eq(reload("a"), "node b added\nlink a-b added\n");
    await_tunnel("a", "unwanted", "status", "up");
    triangle_stop();
}

Test(reload_topology, a_link_with_other_ends_is_built_anew_under_its_if_index)
{
    const char *interfaces = snmp_walk("a", "ifDescr");

    ASK("a", "link", "fail", "a-c");
    edit("{node: b, id: 1}", "{node: b, id: 11}");
    cr_assert_str_eq(reload("b"), "link a-b replaced ends\n");
    cr_assert_str_eq(reload("a"), "link a-b replaced ends\n");
    cr_assert_str_eq(reload("c"), "link a-b changed ends\n");
    await_tunnel("a", "blue", "computed_route.0.hop", "192.0.2.2 interface 11");
    lsp_in_use("blue");
    cr_assert_str_eq(snmp_walk("a", "ifDescr"), interfaces);
    cr_assert_str_eq(field(ASK("a", "show", "links", "a-c"), "state"), "down");
    triangle_stop();
}

Test(reload_topology, a_bundle_gains_and_loses_a_component)
{
    edit("channels: *grid}\n  - {name: a-c",
         "channels: *grid, components: [\n"
         "    {name: one, ends: [{node: b, id: 5}, {node: c, id: 5}]}]}\n  - {name: a-c");
    ASK("a", "link", "fail", "a-c");
    reload_all("link one added\n");
    await_tunnel("c", "blue", "in.link", "one");
    const char *blue = lsp_in_use("blue");

    edit("components: [\n",
         "components: [{name: two, ends: [{node: b, id: 6}, {node: c, id: 6}]},");
    reload_all("link two added\n");
    cr_assert_str_eq(lsp_in_use("blue"), blue);
    edit(",    {name: one, ends: [{node: b, id: 5}, {node: c, id: 5}]}", "");
    reload_all("link one removed\n");
    await_tunnel("c", "blue", "in.link", "two");
    lsp_in_use("blue");
    triangle_stop();
}

Test(reload_topology, a_managers_link_and_segment_stay_and_a_clash_is_refused)
{
    snmp_set("a", "teLinkRowStatus.20=createAndWait teLinkIncomingIfId.20=20 "
                  "gmplsdTeLinkId.20=x:c0000202");
    snmp_set("a", "componentLinkRowStatus.21=createAndGo ifStackStatus.20.21=createAndGo "
                  "gmplsdComponentLabelKind.21=dwdm gmplsdComponentFirstLabel.21=193100000 "
                  "gmplsdComponentSpacing.21=50000 gmplsdComponentLabelCount.21=1");
    snmp_set("a", "teLinkRowStatus.20=active");
    snmp_set("a", "mplsInSegmentInterface.1.1=1011 mplsInSegmentLabel.1.1=603979778 "
                  "mplsInSegmentRowStatus.1.1=createAndGo");
    edit("{node: a, id: 3}", "{node: a, id: 20}");
    expect_refused("a", 1,
                   "link if-20, which an SNMP manager made, is in the way: interface ID 20");
    edit("{node: a, id: 20}", "{node: a, id: 4}");
    expect_refused("a", 1, "link a-c has an SNMP manager's static segments");
    edit("{node: a, id: 4}", "{node: a, id: 3}");
    edit("links:\n",
         "links:\n  - {name: new, ends: [{node: a, id: 9, if-index: 21}, {node: b, id: 9}], "
         "channels: {spacing: 50GHz, first: 193.1THz, count: 4}}\n");
    expect_refused("a", 1, "an SNMP manager has taken if-index 21");
    edit("if-index: 21", "if-index: 22");
    cr_assert_str_eq(reload("a"), "link new added\n");
    await_link("a", "if-20", "up");
    expect_text(snmp_walk("a", "mplsInSegmentInterface"), " 1011\n");

    snmp_set("a", "teLinkRowStatus.20=destroy");
    cr_assert_null(strstr(ASK("a", "show", "links"), "if-20"));
    await_link("a", "new", "up");
    triangle_stop();
}
