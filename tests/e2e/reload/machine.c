/* Reloading a daemon that holds more of the machine: raw sockets, interfaces, or a switch. */
#include "tests/e2e/reload/edit.h"
#include "tests/support/talk.h"

#include <criterion/criterion.h>
#include <signal.h>

static void ip_at(const char *node, const char *commands)
{
    process_capture(at_node(node, ARGV("ip", "-batch", scratch_file("batch", "%s\n", commands))));
}

Test(reload_machine, raw_ip_and_carrier_go_on_without_privileges)
{
    triangle_start_with(lab_up_in_namespaces, "");
    const char *blue = lsp_in_use("blue");
    const char *red = lsp_in_use("red");

    expect_text(file_text(formatted("/proc/%d/status", lab_process("a"))),
                "CapPrm:\t0000000000000402");
    edit("bandwidth: 20G", "bandwidth: 20G, path: c");
    edit("metric: 9", "metric: 1");
    edit("listen: 'udp:127.0.0.1:", "listen: 'udp:127.0.0.1:161', contact: '");
    kill(lab_process("a"), SIGHUP);
    await_tunnel("a", "red", "out.link", "a-c");
    cr_assert_str_neq(lsp_in_use("red"), red);
    cr_assert_str_eq(lsp_in_use("blue"), blue);
    cr_assert_null(strstr(lab_log("a"), "is down"));
    expect_text(file_text(formatted("/proc/%d/net/udp", lab_process("a"))), "0100007F:00A1");

    /* The lab makes no veth for a new link, so this one follows an interface of the test's. */
    edit("links:\n",
         "links:\n  - {name: new, channels: {spacing: 50GHz, first: 193.1THz, count: 4},\n"
         "     ends: [{node: a, id: 9, interface: late}, {node: c, id: 9}]}\n");
    expect_text(reload("c"), "link new added\n");
    cr_assert_str_eq(reload("a"), "link new added\n");
    cr_assert_str_eq(field(ASK("a", "show", "links", "new"), "faults"), "[\"carrier\"]");
    ip_at("a", "link add name late up type veth peer name far\nlink set dev far up");
    await_link("a", "new", "up");
    ip_at("a", "link set dev a-c down");
    await_tunnel("a", "red", "out.link", "new");
    lsp_in_use("red");

    edit("router-id: 192.0.2.1\n", "router-id: 192.0.2.9\n");
    expect_refused("a", 1, "router-id is changed, which needs a restart");
    triangle_stop();
}

static int driver;

/* Plays the switch of c, and makes the next cross-connect that it is asked for. */
static const char *make_connection(void)
{
    const char *id = field(hear(driver, "'connect'"), "id");

    say(driver, formatted("{'type':'connected','id':%s}", id));
    return id;
}

static void start_with_switch(const char *file)
{
    const int listener = talk_listen(scratch_path("roadm"));

    lab_up(file);
    driver = talk_accept(listener);
    hear(driver, "'list'");
    say(driver, "{'type':'hello','version':1}\n{'type':'listed'}");
    make_connection();
    make_connection();
}

Test(reload_machine, an_external_switch_keeps_its_connection_and_hears_only_the_differences)
{
    triangle_start_with(start_with_switch,
                        formatted(", switch: {driver: external, socket: '%s', timeout: 20s}",
                                  scratch_path("roadm")));
    const char *blue = lsp_in_use("blue");

    say(driver, "{'type':'light','link':'a-c','present':false}");
    await_link("c", "a-c", "down");
    edit("metric: 9", "metric: 8");
    edit("links:\n", "links:\n  - {name: new, ends: [{node: b, id: 9}, {node: c, id: 9}]}\n");
    cr_assert_str_eq(reload("c"), "link new added\nlink a-c changed metric\n");
    expect_text(hear(driver, ""), "\"link\":\"new\",\"up\":true");
    say(driver, "{'type':'light','link':'new','present':false}");
    await_link("c", "new", "down");

    edit("{node: c, id: 3}", "{node: c, id: 4}");
    edit("  - {name: new, ends: [{node: b, id: 9}, {node: c, id: 9}]}\n", "");
    cr_assert_str_eq(reload("c"), "link new removed\nlink a-c replaced ends\n");
    expect_text(hear(driver, "'new'"), "\"up\":false");
    cr_assert_str_eq(field(ASK("c", "show", "links", "a-c"), "faults"), "[\"light\"]");
    say(driver, "{'type':'light','link':'new','present':true}");
    say(driver, "{'type':'light','link':'a-c','present':true}");
    await_link("c", "a-c", "up");
    edit("links:\n", "links:\n  - {name: new, ends: [{node: b, id: 9}, {node: c, id: 9}]}\n");
    cr_assert_str_eq(reload("c"), "link new added\n");
    cr_assert_str_eq(field(ASK("c", "show", "links", "new"), "faults"), "[]");

    edit("timeout: 20s", "timeout: 50ms");
    cr_assert_str_eq(reload("c"), "setting switch.timeout changed\n");
    ASK("b", "tunnel", "add", "late", "to=c");
    hear(driver, "'connect'");
    WAIT_UNTIL(strstr(tunnel_field("b", "late", "errors"), "\"code\":22,\"value\":2"), "a timeout");
    cr_assert_str_eq(lsp_in_use("blue"), blue);

    edit("roadm", "other");
    expect_refused("c", 1, "switch.socket is changed, which needs a restart");
    triangle_stop();
}
