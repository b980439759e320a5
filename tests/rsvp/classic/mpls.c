/* Plain MPLS LSPs: labels, attributes and ADSPEC (RFC 3209 sections 4.1, 4.2 and 4.7, RFC 2210). */
#include "tests/support/story/peer.h"

Test(mpls, labels_come_from_one_space_for_all_links_until_it_is_empty)
{
    struct story *net = story_of("a-b " PACKET_LINK "; b-c " PACKET_LINK
                                 "; node b rsvp: {packet-labels: {first: 500, last: 501}}");

    signal_tunnel(net, "a", "east", "to: c, switching: mpls");
    signal_tunnel(net, "c", "west", "to: a, switching: mpls");
    cr_assert_eq(label_in(last_sent(net, "b", "a", MESSAGE_RESV), CLASS_LABEL), 500);
    cr_assert_eq(label_in(last_sent(net, "b", "c", MESSAGE_RESV), CLASS_LABEL), 501);
    add_tunnel(net, "a", "third", "to: c, switching: mpls");
    expect_down(net, "a", "third", .code = 24, .value = 9, .reporter = "b");
    story_end(net);
}

/* RFC 3032 section 2.1. */
Test(mpls, the_tail_answers_with_the_configured_kind_of_label)
{
    static const struct {
        const char *keys;
        uint16_t payload;
        uint32_t label;
    } cases[] = {{"", 0x0800, 3},
                 {"tail-label: explicit-null", 0x0800, 0},
                 {"tail-label: explicit-null", 0x86dd, 2},
                 {"tail-label: allocate", 0x0800, 16}};

    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct story *net = between_peers(cases[i].keys);
        struct draft path = draft_path(net, "a", "a-b", "b");
        DRAFT_SET(&path, CLASS_LABEL_REQUEST, .label_request.payload = cases[i].payload);
        deliver(net, "b", &path);
        cr_assert_eq(label_in(last_sent(net, "b", "a", MESSAGE_RESV), CLASS_LABEL), cases[i].label);
        story_end(net);
    }
}

Test(mpls, the_tail_refuses_a_protocol_that_it_does_not_carry)
{
    struct story *net = between_peers("");
    struct draft path = draft_path(net, "a", "a-b", "b");

    DRAFT_SET(&path, CLASS_LABEL_REQUEST, .label_request.payload = 0x809b);
    deliver(net, "b", &path);
    expect_error_spec(last_sent(net, "b", "a", MESSAGE_PATH_ERR), 24, 10);
    story_end(net);
}

Test(mpls, the_session_attribute_reaches_the_tail_unchanged)
{
    struct story *net = story_of("a-b colors: 3, " PACKET_LINK "; b-c colors: 3, " PACKET_LINK);

    signal_tunnel(net, "a", "blue5",
                  "to: c, switching: mpls, setup-priority: 4, holding-priority: 2, "
                  "exclude-colors: 8, include-any-colors: 6, include-all-colors: 1");
    const struct span raw =
        object_in(last_sent(net, "b", "c", MESSAGE_PATH), CLASS_SESSION_ATTRIBUTE).raw;
    cr_assert_eq(raw.length, 28);
    cr_assert_arr_eq(raw.data, "\0\34\317\1\0\0\0\10\0\0\0\6\0\0\0\1\4\2\6\5blue5\0\0", 28);
    story_end(net);
}

/* Section 4.7.4. */
Test(mpls, a_transit_node_tests_the_outgoing_link_against_the_affinities)
{
    static const struct {
        struct affinities affinities;
        bool passes;
    } cases[] = {{{4, 0, 0}, true},  {{6, 0, 0}, false}, {{0, 6, 0}, true},
                 {{0, 4, 0}, false}, {{0, 0, 3}, true},  {{0, 0, 7}, false}};

    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct story *net =
            story_of("a-b " PACKET_LINK "; b-c colors: 3, " PACKET_LINK "; node a external: true");
        struct draft path = draft_path(net, "a", "a-b", "c");
        draft_set_route(&path, CLASS_EXPLICIT_ROUTE, "192.0.2.2 192.0.2.3");
        DRAFT_SET(&path, CLASS_SESSION_ATTRIBUTE,
                  .attribute = {.has_affinities = true, .affinities = cases[i].affinities});
        deliver(net, "b", &path);
        cr_assert_eq(count_sent(net, 0, "b", "a", MESSAGE_RESV), cases[i].passes);
        if (!cases[i].passes)
            expect_error_spec(last_sent(net, "b", "a", MESSAGE_PATH_ERR), 24, 5);
        story_end(net);
    }
}

Test(mpls, each_hop_updates_the_adspec_and_the_tail_keeps_to_its_mtu)
{
    struct story *net = story_of("a-b mtu: 9000, " PACKET_LINK "; b-c mtu: 1400, switching: psc1, "
                                 "bandwidth: 8M; c-d " PACKET_LINK);

    signal_tunnel(net, "a", "blue", "to: d, switching: mpls");
    const struct adspec first = object_in(last_sent(net, "a", "b", 1), CLASS_ADSPEC).adspec;
    const struct adspec last = object_in(last_sent(net, "c", "d", 1), CLASS_ADSPEC).adspec;
    const struct traffic_spec flow = object_in(last_sent(net, "b", "a", 2), CLASS_FLOWSPEC).spec;

    cr_assert(first.hops == 1 && first.mtu == 9000);
    cr_assert(last.hops == 3 && last.mtu == 1400 && last.bandwidth == 8000000 && !last.broken);
    cr_assert(flow.service == 5 && flow.traffic.bucket.max_packet_size == 1400);
    story_end(net);
}

Test(mpls, ipv6_names_the_session_hops_errors_and_recipients)
{
    struct story *net = story_of("node a router-id: '2001:db8::1'; node b router-id: '2001:db8::2';"
                                 "node c router-id: '2001:db8::3';"
                                 "a-b ends: [{node: a, address: '2001:db8:1::1'}, {node: b, "
                                 "address: '2001:db8:1::2'}], " PACKET_LINK
                                 "; b-c ends: [{node: b, address: '2001:db8:2::2'}, {node: c, "
                                 "address: '2001:db8:2::3'}], " PACKET_LINK);

    signal_tunnel(net, "a", "plain", "to: c, switching: mpls");
    const struct sent *path = last_sent(net, "b", "c", MESSAGE_PATH);
    cr_assert(path->packet.router_alert);
    cr_assert_eq(object_in(path, CLASS_SESSION).ctype, 8);
    cr_assert_eq(object_in(path, CLASS_SENDER_TEMPLATE).ctype, 8);
    cr_assert_eq(object_in(path, CLASS_RSVP_HOP).ctype, 2);
    cr_assert_str_eq(route_words(path, CLASS_EXPLICIT_ROUTE).text, "2001:db8:2::3");
    cr_assert_str_eq(route_taken(net, "a", "plain").text, "a-b b-c");

    signal_tunnel(net, "a", "blue", "to: c, switching: psc1");
    path = last_sent(net, "b", "c", MESSAGE_PATH);
    cr_assert_eq(object_in(path, CLASS_RSVP_HOP).ctype, 4);
    cr_assert_eq(object_in(path, CLASS_NOTIFY_REQUEST).ctype, 2);
    cut(net, "b-c");
    settle(net);
    expect_down(net, "a", "blue", .code = 25, .value = 11, .reporter = "b", .link = "b-c");
    const struct sent *notify = last_sent(net, "b", "a", MESSAGE_NOTIFY);
    cr_assert_eq(object_in(notify, CLASS_ERROR_SPEC).ctype, 4);
    cr_assert_str_eq(address_text(&notify->packet.destination).text, "2001:db8::1");
    story_end(net);
}
