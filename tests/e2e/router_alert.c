/* Plain MPLS, whose Path is addressed to the endpoint, over raw IP in both families. */
#include "tests/e2e/judges.h"

#include <criterion/criterion.h>

struct family {
    const char *router; /* the prefix of the router IDs */
    const char *link;
    const char *name; /* as tshark calls it */
    const char *alert;
    const char *forwarding;
};

static const struct family ipv4 = {"192.0.2.", "198.51.100.", "ip", "ip.opt.ra == 0",
                                   "ipv4/ip_forward"};
static const struct family ipv6 = {"2001:db8::", "2001:db8:1::", "ipv6",
                                   "ipv6.opt.router_alert == 1", "ipv6/conf/all/forwarding"};

enum transit_host { FORWARDING_OFF, FORWARDING_ON, NO_ROUTE };

/* Every message travels alone and is sent once, so that they can be counted. */
static void start_chain(const struct family *family)
{
    const char *router = family->router;
    const char *link = family->link;

    lab_up_in_namespaces(scratch_file(
        "chain.yaml",
        "defaults: {rsvp: {hello: 0s, refresh: 600s, refresh-reduction: false}}\n"
        "nodes: {a: {router-id: '%s1'}, b: {router-id: '%s2'}, c: {router-id: '%s3'}}\n"
        "links:\n"
        "  - {name: a-b, ends: [{node: a, address: '%s1'}, {node: b, address: '%s2'}]}\n"
        "  - {name: b-c, ends: [{node: b, address: '%s5'}, {node: c, address: '%s6'}]}\n",
        router, router, router, link, link, link, link));
}

static void prepare_hosts(const struct family *family, enum transit_host host)
{
    const char *tail = formatted("%s3", family->router);

    process_capture(at_node("a", ARGV("ip", "route", "delete", tail)));
    if (host == NO_ROUTE)
        process_capture(at_node("b", ARGV("ip", "route", "delete", tail)));
    if (host != FORWARDING_OFF)
        process_capture(at_node(
            "b", ARGV("sh", "-c", formatted("echo 1 >/proc/sys/net/%s", family->forwarding))));
}

static void signal_and_tear(const struct family *family, enum transit_host host)
{
    start_chain(family);
    prepare_hosts(family, host);
    const struct wiretap tap = wiretap_start("b");

    ASK("a", "tunnel", "add", "plain", "to=c", "switching=mpls", "bandwidth=1G");
    await_tunnel("a", "plain", "status", "up");
    cr_assert_str_eq(tunnel_field("b", "plain", "role"), "transit");
    ASK("a", "tunnel", "delete", "plain");
    WAIT_UNTIL(messages_received("c", "PathTear") > 0, "the PathTear to reach c");

    /* In Linux's cooked captures, packet type 0 came to this host and 4 left it. */
    const char *file =
        wiretap_stop_after(tap, "rsvp.msg == 5 && sll.pkttype == 4 && !icmp && !icmpv6");
    const char *seen =
        DISSECT(file,
                formatted("%s && %s.src == %s1 && %s.dst == %s3 && !icmp && !icmpv6", family->alert,
                          family->name, family->router, family->name, family->router),
                "sll.pkttype", "rsvp.msg");

    cr_assert_eq(messages_received("b", "Path"), (long)occurrences(seen, "0 1\n"), "%s", seen);
    cr_assert_eq(messages_received("c", "Path"), (long)occurrences(seen, "4 1\n"), "%s", seen);
    cr_assert_eq(messages_received("b", "PathTear"), 1);
    cr_assert_eq(messages_received("c", "PathTear"), 1);
    cr_assert_eq(occurrences(seen, "4 5\n"), 1, "%s", seen);
    /* What the kernel forwarded would name a as its hop, and c would drop it. */
    cr_assert_eq(packets_dropped("c", "unauthorised"), 0);
}

Test(router_alert, ipv4_with_forwarding_off)
{
    signal_and_tear(&ipv4, FORWARDING_OFF);
}

Test(router_alert, ipv4_with_forwarding_on)
{
    signal_and_tear(&ipv4, FORWARDING_ON);
}

Test(router_alert, ipv4_with_no_route_to_the_endpoint)
{
    signal_and_tear(&ipv4, NO_ROUTE);
}

Test(router_alert, ipv6_with_forwarding_off)
{
    signal_and_tear(&ipv6, FORWARDING_OFF);
}

Test(router_alert, ipv6_with_forwarding_on)
{
    signal_and_tear(&ipv6, FORWARDING_ON);
}

Test(router_alert, ipv6_with_no_route_to_the_endpoint)
{
    signal_and_tear(&ipv6, NO_ROUTE);
}
