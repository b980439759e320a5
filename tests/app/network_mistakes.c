/* Each mistake gets its place, its cause and no echo. */
#include "tests/app/network_text.h"
#include "tests/support/process.h"

#include <criterion/criterion.h>
#include <string.h>

struct mistake {
    const char *text, *complaint;
};

static void expect_one_each(const char *before, const struct mistake *mistakes, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        const char *heard = refused(formatted("%s%s\n", before, mistakes[i].text));
        EXPECT_HOLDS(heard, mistakes[i].complaint);
        cr_expect_eq(strchr(heard, '\n')[1], '\0', "more than one complaint:\n%s", heard);
    }
}

Test(network_mistakes, in_the_document)
{
    static const struct mistake mistakes[] = {
        {"", "net:1:1: a network needs nodes"},
        {"- a", "net:1:1: a network file must be a mapping"},
        {"node: {}", "net:1:1: unknown key \"node\" in a network file; did you mean \"nodes\"?"},
        {"nodes:\n\ta: {router-id: 192.0.2.1}", "net:2:1: a tab cannot indent"},
        {"nodes:\n  a:\u00a0{router-id: 192.0.2.1}", "net:2:5: YAML takes this no-break space"},
        {"nodes: {a: [}", "net:1:13: not valid YAML"},
        {"nodes: \x01", "net:1:8: not valid YAML"},
        {"nodes: *elsewhere", "net:1:8: no anchor"},
        {"nodes: &self {a: *self}", "net:1:18: no anchor"},
        {"nodes: {[a]: b}", "net:1:9: a key must be a word"},
        {"nodes: {a: {router-id: 192.0.2.1}}\n---\nlinks: []", "net:2:1: a second document"},
        {"nodes: {a: {router-id: 192.0.2.1}}\nlinks: {}", "net:2:8: links must be a list"},
    };

    expect_one_each("", mistakes, COUNT_OF(mistakes));
}

Test(network_mistakes, in_a_node)
{
    static const struct mistake mistakes[] = {
        {"  a: {router-id: 192.0.2.2}", "net:3:3: duplicate key \"a\"; it is already on line 2"},
        {"  b: {router-id: 192.0.2.2, Router-ID: 192.0.2.3}", "net:3:29: duplicate key"},
        {"  b:", "net:3:3: a node needs \"router-id\""},
        {"  b: {routerid: 192.0.2.2}", "net:3:7: unknown key \"routerid\" in a node; did you mean"},
        {"  b: {router-id: 192.0.2.1}", "net:3:18: "},
        {"  b: {router-id: 192.0.2.2/32}", "leave out the prefix length"},
        {"  b: {router-id: [192.0.2.2]}", "net:3:18: router-id: expected a single value"},
        {"  ../b: {router-id: 192.0.2.2}", "net:3:3: a node's name becomes a file name"},
        {"  \"b\\e[2J\": {router-id: 192.0.2.2}", "\"b?[2J\" holds a control character"},
        {"  b: {router-id: 192.0.2.2, external: maybe}", "\"maybe\" is not true or false"},
        {"  b: {router-id: 192.0.2.2, switch: {driver: external}}", "driver needs \"socket\""},
        {"  b: {router-id: 192.0.2.2, switch: {socket: roadm}}", "expected an absolute path"},
        {"  b: {router-id: 192.0.2.2, rsvp: {refresh: 30}}", "a duration with its unit"},
        {"  b: {router-id: 192.0.2.2, rsvp: {refresh: 0s}}", "is not from 1ms"},
        {"  b: {router-id: 192.0.2.2, rsvp: {udp-port: 65536}}", "number from 1 to 65535"},
        {"  b: {router-id: 192.0.2.2, rsvp: {transport: upd}}", "did you mean \"udp\"?"},
        {"  b: {router-id: 192.0.2.2, rsvp: {helo: 1s}}", "did you mean \"hello\"?"},
        {"  b: {router-id: 192.0.2.2, rsvp: {neighbors: {z: {}}}}", "\"z\" is not a node"},
        {"  b: {router-id: 192.0.2.2, rsvp: {packet-labels: {first: 20, last: 19}}}", "above last"},
        {"  b: {router-id: 192.0.2.2, rsvp: {retry-first: 2s, retry-longest: 1s}}", "be shorter"},
        {"  b: {router-id: 192.0.2.2, rsvp: {keys: [{id: 1, secret: x}, {id: 1, secret: y}]}}",
         "an earlier key has this id"},
        {"  b: {router-id: 192.0.2.2, rsvp: {keys: {id: 1, secret: x, send-from: "
         "2030-02-30T00:00:00Z}}}",
         "is not a UTC time"},
    };

    expect_one_each("nodes:\n  a: {router-id: 192.0.2.1}\n", mistakes, COUNT_OF(mistakes));
}

#define LINK(keys) "  - {name: l, ends: [{node: a, id: 7}, {node: c, id: 7}], " keys "}"

Test(network_mistakes, in_a_link)
{
    static const struct mistake mistakes[] = {
        {"  - {name: a-b, ends: [{node: a, id: 7}, {node: c, id: 7}]}",
         "net:14:12: there is already a link \"a-b\", on line 6"},
        {"  - {name: l, ends: [{node: a, id: 7}]}", "a link has two, and this lists 1"},
        {"  - {name: l, ends: [{node: a, id: 7}, {node: cc, id: 7}]}", "did you mean \"c\"?"},
        {"  - {name: l, ends: [{node: a, id: 7}, {node: c}]}", "an end needs \"address\""},
        {"  - {name: l, ends: [{node: a, id: 7}, {node: a, id: 8}]}",
         "net:14:12: link l must join"},
        {"  - {nmae: l, ends: [{node: a, id: 7}, {node: c, id: 7}]}", "did you mean \"name\"?"},
        {LINK("chanels: {}"), "did you mean \"channels\"?"},
        {LINK("switching: lsc"), "net:14:12: link l switches lsc, so it needs"},
        {LINK("channels: {spacing: 50GHz, first: 193.11THz, count: 4}"), "net:14:93: first: "},
        {LINK("channels: {spacing: 33GHz, first: 193.1THz, count: 4}"), "net:14:79: spacing: "},
        {LINK("channels: {first: 193.1THz, count: 4}"), "needs \"spacing\""},
        {LINK("spectrum: {from: 194THz, to: 193THz}"), "must be a higher frequency"},
        {LINK("ports: {count: 1}, sonet: STM-1"), "\"sonet\" cannot go with \"ports\""},
        {LINK("labels: [0x123456789]"), "is not a label"},
        {LINK("bandwidth: '1,5G'"), "is not a rate"},
        {LINK("members: [a-b], metric: 5"), "a bundle cannot have \"metric\""},
        {LINK("members: [a-bb]"), "did you mean \"a-b\"?"},
        {LINK("members: [l]"), "only TE links can be bundled"},
        {LINK("metric: x") "\ntunnels: [{name: t, from: a, to: c, exclude: l}]", "metric: \"x\""},
    };

    expect_one_each(three_nodes, mistakes, COUNT_OF(mistakes));
}

#define TUNNEL(keys) "  - {name: u, from: a, to: c, " keys "}"

Test(network_mistakes, in_a_tunnel)
{
    static const struct mistake mistakes[] = {
        {"  - {name: t, from: a, to: b}", "net:16:12: a already has a tunnel with the name \"t\""},
        {TUNNEL("id: 1"), "net:16:35: a already has a tunnel with id 1, on line 15"},
        {"  - {name: u, to: c}", "a tunnel needs \"from\""},
        {"  - {name: u, form: a, to: c}", "did you mean \"from\"?"},
        {"  - {name: u, from: a}", "a tunnel needs \"to\""},
        {"  - {name: u, from: a, to: a}", "net:16:5: the tunnel ends at the node where it starts"},
        {TUNNEL("switching: lcs, path: [{hop: b, label: 193.1THz}]"), "did you mean \"lsc\"?"},
        {TUNNEL("setup-priority: 8"), "from 0 to 7"},
        {TUNNEL("setup-priority: 1, holding-priority: 2"), "preempt each other"},
        {TUNNEL("bandwidth: 1G, width: 50GHz"), "\"width\" cannot go with \"bandwidth\""},
        {TUNNEL("path: [b, {hop: c, label: 193.15THz}]"), "net:16:57: label: on b-c, "},
        {TUNNEL("path: [{hop: b, reverse-label: 193.1THz}]"), "the tunnel runs one way"},
        {TUNNEL("path: [{hop: c, link: a-b}]"), "a-b joins a and b"},
        {TUNNEL("path: [{loose: true}]"), "a hop needs \"hop\" or \"as\""},
        {TUNNEL("path: [10.0.0.0/33]"), "is not a node, an address or a prefix"},
        {TUNNEL("paths: [b, [c]]"), "each path is a list"},
    };

    expect_one_each(formatted("%stunnels:\n  - {name: t, id: 1, from: a, to: c}\n", three_nodes),
                    mistakes, COUNT_OF(mistakes));
}

Test(network_mistakes, all_come_in_one_run_in_order_and_once_each)
{
    cr_expect_str_eq(
        refused("tunnels: [{name: t, from: a, to: b, switching: mpls, bidirectional: yes}]\n"
                "defaults: {external: 2}\n"
                "nodes: {a: {router-id: 192.0.2.1}, b: {router-id: 192.0.2.2}}\n"
                "links: [{name: l, ends: [{node: a, id: 0}, {node: x, id: 1}]}]\n"),
        "net:1:11: a plain MPLS tunnel cannot be bidirectional; use switching psc1\n"
        "net:2:22: external: \"2\" is not true or false\n"
        "net:4:40: id: \"0\" is not a whole number from 1 to 4294967295\n"
        "net:4:51: node: \"x\" is not a node of this network\n");
}

#define USER "auth-secret: maplesyrup, privacy-secret: buttermilk"

Test(network_mistakes, in_snmp)
{
    static const struct mistake mistakes[] = {
        {"listen: udp:localhost:161", "net:5:15: listen: this is not a numeric UDP address"},
        {"traps: {to: 'tcp:127.0.0.1:162', community: c}", "net:5:19: to: this is not a numeric"},
        {"traps: {to: 127.0.0.1}", "needs \"community\" or \"user\""},
        {"traps: {to: 127.0.0.1, user: u}", "net:5:36: traps: there is no such user"},
        {"traps: {to: 127.0.0.1, user: u, community: c}", "cannot go with"},
        {"traps: {to: 127.0.0.1, community: c, retries: 1}", "add \"inform: true\""},
        {"engine-id: 0x80001f88", "expected 5 to 32 bytes in hexadecimal"},
        {"engine-id: 0xffffffffff", "nor all ff"},
        {"engine-id: 80001f8801\n  b: {router-id: 192.0.2.2, snmp: {engine-id: 0x80001F8801}}",
         "another node has this engine ID"},
        {"users: [u]", "expected a mapping by name"},
        {"users: {u: {auth-secret: 1234567, privacy: none}}", "at least 8 bytes"},
        {"users: {u: {auth-secret: maplesyrup}}", "needs \"privacy-secret\""},
        {"users: {u: {privacy: none, " USER "}}", "cannot go with"},
        {"users: {u: {auth: md5, " USER "}}", "one of sha-224, sha-256"},
        {"users: {u23456789012345678901234567890123: {" USER "}}", "at most 32 bytes"},
        {"users: {u: {view: v, " USER "}}", "there is no such view"},
        {"users: {u: {write-view: v, " USER "}}\n      views: {v: {include: 1}}",
         "needs \"access: read-write\""},
        {"views: {v: {include: 1.3.sysName}}", "net:5:28: include: expected a numeric OID"},
        {"views: {v: {exclude: 1.3}}", "a view needs \"include\""},
    };

    expect_one_each("nodes:\n  a:\n    router-id: 192.0.2.1\n    snmp:\n      ", mistakes,
                    COUNT_OF(mistakes));
}

Test(network_mistakes, never_show_a_secret)
{
    static const char *const settings[] = {
        "rsvp: {keys: [{id: 1, secret hunter2}]}",
        "rsvp: {keys: [{id: 1, secret: a,hunter2}]}",
        "rsvp: {keys: [{id: 1, secret: a,hunter2,hunter2}]}",
        "rsvp: {keys: [{id: hunter2, secret: 1}]}",
        "rsvp: {keys: [hunter2]}",
        "rsvp: {keys: [{id: 1, secret: *hunter2}]}",
        "rsvp: {keys: [{id: 1, secret: !hunter2 x}]}",
        "rsvp: {secret: hunter2}",
        "rsvp: {secret hunter2}",
        "snmp: {read-community: \"hunter2\\n\"}",
        "snmp: {write-community hunter2}",
        "snmp: {users: {u: {auth-secret: hunter2}}}",
        "snmp: {users: {u: {auth: hunter2, view: hunter2}}}",
        "snmp: {users: {u: {auth-secret: a,hunter2}}}",
        "snmp: {users: {u: hunter2}}",
        "snmp: {users: {auth-secret hunter2}}",
        "snmp: {traps: {to: hunter2, user: hunter2}}",
        "snmp: {traps: [{to: x, community: a,hunter2}]}",
    };

    for (size_t i = 0; i < COUNT_OF(settings); i++) {
        const char *heard =
            refused(formatted("nodes: {a: {router-id: 192.0.2.1, %s}}", settings[i]));
        cr_expect_null(strstr(heard, "hunter2"), "%s", heard);
    }
}

Test(network_mistakes, nesting_and_aliases_are_bounded)
{
    const char *laughs = "a0: &a0 [x]\n";
    char brackets[2000] = "";

    for (int i = 1; i < 30; i++)
        laughs = formatted("%sa%d: &a%d [*a%d, *a%d, *a%d]\n", laughs, i, i, i - 1, i - 1, i - 1);
    EXPECT_HOLDS(refused(laughs), "aliases expand to more than");
    memset(brackets, '[', sizeof brackets - 1);
    EXPECT_HOLDS(refused(brackets), "nested more than 32 levels");
}
