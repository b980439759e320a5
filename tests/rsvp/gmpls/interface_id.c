/* RFC 3473 sections 8 and 10.2, RFC 3477: naming a data link apart from its control channel. */
#include "tests/rsvp/gmpls/peers.h"

#include <string.h>

#define UNNUMBERED "ends: [{node: a, id: 11}, {node: b, id: 21}]"

struct tlvs {
    size_t length;
    uint8_t bytes[20];
};

static bool are(struct span found, const struct tlvs *expected)
{
    return found.length == expected->length &&
           memcmp(found.data, expected->bytes, found.length) == 0;
}

/* The bytes are those of RFC 3471 section 9.1.1. */
static const struct kind {
    const char *b, *c, *b_control, *c_control;
    uint8_t hop_ctype;
    struct tlvs tlvs;
} kinds[] = {
    {"address: 10.0.0.1",
     "address: 10.0.0.2",
     "10.0.0.1",
     "10.0.0.2",
     3,
     {8, {0, 1, 0, 8, 10, 0, 0, 1}}},
    {"address: 10.0.0.1, control: 203.0.113.2",
     "address: 10.0.0.2, control: 203.0.113.3",
     "203.0.113.2",
     "203.0.113.3",
     3,
     {8, {0, 1, 0, 8, 10, 0, 0, 1}}},
    {"id: 7", "id: 9", "192.0.2.2", "192.0.2.3", 3, {12, {0, 3, 0, 12, 192, 0, 2, 2, 0, 0, 0, 7}}},
    {"id: 7, control: 203.0.113.2",
     "id: 9, control: 203.0.113.3",
     "203.0.113.2",
     "203.0.113.3",
     3,
     {12, {0, 3, 0, 12, 192, 0, 2, 2, 0, 0, 0, 7}}},
    {"address: '2001:db8::1'",
     "address: '2001:db8::2'",
     "2001:db8::1",
     "2001:db8::2",
     4,
     {20, {0, 2, 0, 20, 0x20, 0x01, 0x0d, 0xb8, [19] = 1}}},
};

static struct story *signalled_over(const struct kind *kind)
{
    struct story *net = story_of("a-b; b-c ends: [{node: b, %s}, {node: c, %s}]", kind->b, kind->c);

    signal_tunnel(net, "a", "blue", "to: c, bidirectional: true");
    return net;
}

Test(interface_id, the_hop_names_the_sender_s_interface_and_comes_back_in_the_resv)
{
    for (const struct kind *kind = kinds; kind < kinds + COUNT_OF(kinds); kind++) {
        struct story *net = signalled_over(kind);
        const struct sent *path = last_sent(net, "b", "c", MESSAGE_PATH);
        const struct object sent = object_in(path, CLASS_RSVP_HOP);
        const struct object back =
            object_in(last_sent(net, "c", "b", MESSAGE_RESV), CLASS_RSVP_HOP);

        cr_assert_str_eq(address_text(&path->packet.destination).text, kind->c_control);
        cr_assert_not(path->packet.router_alert);
        cr_assert(sent.ctype == kind->hop_ctype && back.ctype == kind->hop_ctype);
        cr_assert_str_eq(address_text(&sent.hop.address).text, kind->b_control);
        cr_assert_str_eq(address_text(&back.hop.address).text, kind->c_control);
        cr_assert(are(sent.hop.tlvs, &kind->tlvs) && are(back.hop.tlvs, &kind->tlvs), "%s",
                  kind->b);
        cr_assert_eq(back.hop.handle, sent.hop.handle);
        story_end(net);
    }
}

Test(interface_id, an_error_names_the_failed_interface)
{
    for (const struct kind *kind = kinds; kind < kinds + COUNT_OF(kinds); kind++) {
        struct story *net = signalled_over(kind);

        cut(net, "b-c");
        expect_down(net, "a", "blue", .code = 25, .value = 11, .reporter = "b", .link = "b-c");
        settle(net);
        const struct object path_err =
            object_in(first_sent(net, 0, "b", "a", MESSAGE_PATH_ERR), CLASS_ERROR_SPEC);
        const struct object notify =
            object_in(first_sent(net, 0, "b", "a", MESSAGE_NOTIFY), CLASS_ERROR_SPEC);
        cr_assert(path_err.ctype == 3 && are(path_err.error.tlvs, &kind->tlvs), "%s", kind->b);
        cr_assert(notify.ctype == 3 && are(notify.error.tlvs, &kind->tlvs));
        cr_assert(are(entry_at(net, "a", "blue")->failure->tlvs, &kind->tlvs));
        story_end(net);
    }
}

static struct story *with_parallel_links(void)
{
    return story_of("defaults rsvp: {hello: 0s}; a-b " UNNUMBERED
                    "; a-b/2 ends: [{node: a, id: 12}, {node: b, id: 22}]; node a external: true");
}

Test(interface_id, it_tells_apart_links_that_share_a_control_channel)
{
    struct story *net = with_parallel_links();
    struct draft path = draft_path(net, "a", "a-b/2", "b");

    draft_set_route(&path, CLASS_RECORD_ROUTE, "192.0.2.1#12");
    deliver(net, "b", &path);
    cr_assert_eq(lsp_at(net, "b", "theirs")->in.forward.fibre->link, link_at(net, "b", "a-b/2"));
    cr_assert_str_eq(route_words(last_sent(net, "b", "a", MESSAGE_RESV), CLASS_RECORD_ROUTE).text,
                     "192.0.2.2#22");
    story_end(net);
}

Test(interface_id, a_hop_that_disagrees_with_the_route_is_refused)
{
    struct story *net = with_parallel_links();
    struct draft path = draft_path(net, "a", "a-b/2", "b");

    draft_set_route(&path, CLASS_EXPLICIT_ROUTE, "192.0.2.2#21");
    deliver(net, "b", &path);
    expect_routing_problem(net, "b", 1);
    story_end(net);
}

Test(interface_id, an_unknown_interface_is_quoted_in_the_error)
{
    static const struct tlvs unknown = {12, {0, 3, 0, 12, 192, 0, 2, 1, 0, 0, 0, 99}};
    struct story *net = with_parallel_links();
    struct draft path = draft_path(net, "a", "a-b", "b");

    DRAFT_SET(&path, CLASS_RSVP_HOP, .hop = {ip("192.0.2.1"), 0, {unknown.bytes, unknown.length}});
    deliver(net, "b", &path);
    cr_assert(are(object_in(expect_routing_problem(net, "b", 16), CLASS_ERROR_SPEC).error.tlvs,
                  &unknown));
    story_end(net);
}

Test(interface_id, a_plain_hop_means_the_link_of_the_control_channel)
{
    struct story *net = story_of("a-b; a-b/2; node a external: true");
    struct draft path = draft_path(net, "a", "a-b/2", "b");

    DRAFT_SET(&path, CLASS_RSVP_HOP, .hop.address = ip("198.51.100.5"));
    deliver(net, "b", &path);
    cr_assert_eq(lsp_at(net, "b", "theirs")->in.forward.fibre->link, link_at(net, "b", "a-b/2"));
    cr_assert_eq(object_in(last_sent(net, "b", "a", MESSAGE_RESV), CLASS_RSVP_HOP).ctype, 1);
    story_end(net);
}
