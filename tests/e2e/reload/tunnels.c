#include "tests/e2e/reload/edit.h"

#include <criterion/criterion.h>
#include <signal.h>

TestSuite(reload_tunnels, .init = triangle_start);

/* The types of the messages about one tunnel that b has seen, as Wireshark reads them. */
static const char *messages_at_b(unsigned tunnel_id)
{
    return DISSECT(lab_node("b", "pcap"), formatted("rsvp.session.tunnel_id == %u", tunnel_id),
                   "rsvp.msg");
}

Test(reload_tunnels, only_what_differs_is_signalled)
{
    const char *red = lsp_in_use("red");
    const char *before = messages_at_b(2);

    cr_assert_str_not_empty(before);
    cr_assert_str_empty(reload("a"));
    /* Red would be the first in the file, and so have the ID 1, if it were started now. */
    edit("  - {name: blue, from: a, to: c, bidirectional: true, bandwidth: 10G}\n", "");
    edit("bandwidth: 20G}\n", "bandwidth: 20 Gbps}\n  - {name: green, from: a, to: b}\n");
    cr_assert_str_eq(reload("a"), "tunnel blue removed\ntunnel green added\n");
    cr_assert_str_empty(reload("b"));
    lsp_in_use("green");
    await_tunnel("c", "blue", "status", "");
    await_tunnel("a", "blue", "status", "");
    cr_assert_str_eq(lsp_in_use("red"), red);
    cr_assert_str_eq(tunnel_field("a", "red", "id"), "2");
    cr_assert_str_eq(messages_at_b(2), before);
    triangle_stop();
}

Test(reload_tunnels, a_changed_tunnel_moves_by_make_before_break_on_sighup)
{
    edit("bandwidth: 20G", "bandwidth: 40G, exclude: b");
    kill(lab_process("a"), SIGHUP);
    await_tunnel("a", "red", "out.link", "a-c");
    await_tunnel("b", "red", "status", "");
    await_tunnel("c", "red", "traffic", "40G");
    cr_assert_str_eq(tunnel_field("a", "red", "transitions"), "1");
    expect_text(lab_log("a"), "reload: tunnel red is changed: make-before-break");
    cr_assert_null(strstr(lab_log("c"), "is down"), "%s", lab_log("c"));
    triangle_stop();
}

Test(reload_tunnels, a_tunnel_with_other_ends_or_another_id_is_replaced)
{
    edit("name: blue, from: a, to: c", "name: blue, from: a, to: b");
    edit("name: red,", "name: red, id: 1,");
    expect_text(reload("a"), "tunnel blue replaced its id, ends or switching differ\n"
                             "tunnel red replaced");
    await_tunnel("b", "blue", "role", "tail");
    await_tunnel("c", "red", "id", "1");
    lsp_in_use("blue");
    lsp_in_use("red");
    triangle_stop();
}

Test(reload_tunnels, a_bad_file_changes_nothing_and_says_where)
{
    const char *blue = lsp_in_use("blue");

    edit("bandwidth: 10G", "bandwidth: 30G");
    edit("bandwidth: 20G", "bandwith: 20G");
    expect_refused("a", 2, formatted("%s:15:33: unknown key \"bandwith\"", triangle_file()));
    edit("bandwith: 20G", "bandwidth: 20G");
    edit("router-id: 192.0.2.1", "router-id: 192.0.2.9");
    edit("hello: 0s", "hello: 0s, graceful-restart: false, packet-labels: {first: 99}");
    expect_refused("a", 1, ":4:16: router-id is changed, which needs a restart");
    expect_refused("a", 1, "rsvp.packet-labels is added, which needs a restart");
    cr_assert_null(strstr(lab_log("a"), "graceful-restart"));
    cr_assert_str_eq(tunnel_field("a", "blue", "traffic"), "10G");
    cr_assert_str_eq(lsp_in_use("blue"), blue);

    edit("router-id: 192.0.2.9", "router-id: 192.0.2.1");
    edit(", graceful-restart: false, packet-labels: {first: 99}", "");
    cr_assert_str_eq(reload("a"), "tunnel blue changed make-before-break\n");
    triangle_stop();
}

Test(reload_tunnels, what_gmplsctl_has_done_stays_and_a_clash_is_refused)
{
    ASK("a", "tunnel", "add", "mine", "to", "b");
    ASK("a", "tunnel", "down", "blue");
    const char *mine = lsp_in_use("mine");

    edit("tunnels:\n", "tunnels:\n  - {name: mine, id: 7, from: a, to: c}\n");
    expect_refused("a", 1, "tunnel mine: gmplsctl has made one of that name");
    edit("name: mine, id: 7", "name: green, id: 3");
    expect_refused("a", 1, "tunnel green: its ID 3 belongs to mine, which gmplsctl has made");
    edit("green, id: 3,", "green,");
    expect_refused("a", 1, "give the file's tunnel an `id` that is free");
    edit("green,", "green, id: 7,");
    cr_assert_str_eq(reload("a"), "tunnel green added\n");
    cr_assert_str_eq(lsp_in_use("mine"), mine);
    cr_assert_str_eq(tunnel_field("a", "blue", "admin_status"), "down");
    triangle_stop();
}
