/* RFC 3473 sections 2.1, 2.2 and 6: what a Path asks of links and of the tail. */
#include "tests/rsvp/gmpls/peers.h"

Test(label_request, both_links_must_offer_the_switching_type_and_encoding)
{
    static const struct {
        const char *a_b, *b_c;
        uint8_t encoding, switching;
        uint16_t value;
        const char *link;
    } cases[] = {
        {"", "", ENCODING_LAMBDA, SWITCHING_FSC, 12, "a-b"},
        {"", "", ENCODING_SDH, SWITCHING_LSC, 14, "a-b"},
        {"", "switching: psc1", ENCODING_LAMBDA, SWITCHING_LSC, 12, "b-c"},
        {"", "encoding: sdh", ENCODING_LAMBDA, SWITCHING_LSC, 14, "b-c"},
    };

    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct story *net = b_between_peers("", cases[i].a_b, cases[i].b_c);
        struct draft path = draft_path(net, "a", "a-b", "c");

        draft_set_route(&path, CLASS_EXPLICIT_ROUTE, "198.51.100.2 198.51.100.6");
        DRAFT_SET(&path, CLASS_LABEL_REQUEST,
                  .label_request = {true, cases[i].encoding, cases[i].switching, 33});
        deliver(net, "b", &path);
        expect_routing_problem(net, "b", cases[i].value);
        expect_down(net, "b", "theirs", .code = 24, .value = cases[i].value, .link = cases[i].link);
        cr_assert_eq(count_sent(net, 0, "b", "c", MESSAGE_PATH), 0);
        story_end(net);
    }
}

Test(label_request, only_the_tail_judges_the_payload)
{
    struct story *net =
        story_of("a-b; b-c; node b rsvp: {payloads: lambda}; node c rsvp: {payloads: sdh}");

    signal_tunnel(net, "a", "sdh", "to: c, payload: sdh");
    cr_assert_eq(object_in(last_sent(net, "b", "c", MESSAGE_PATH), CLASS_LABEL_REQUEST)
                     .label_request.payload,
                 34);
    add_tunnel(net, "a", "lambda", "to: c, payload: lambda");
    expect_down(net, "a", "lambda", .code = 24, .value = 10, .reporter = "c");
    story_end(net);
}

Test(label_request, the_penultimate_hop_will_not_pop_a_payload_that_it_cannot_read)
{
    struct story *net = b_between_peers("", "switching: psc1", "switching: psc1");
    struct draft path = draft_path(net, "a", "a-b", "c");

    DRAFT_SET(&path, CLASS_LABEL_REQUEST,
              .label_request = {true, ENCODING_PACKET, SWITCHING_PSC1, PAYLOAD_ETHERNET});
    deliver(net, "b", &path);
    c_reserves(net, LABEL_IMPLICIT_NULL);
    const struct error_spec error =
        object_in(last_sent(net, "b", "c", MESSAGE_RESV_ERR), CLASS_ERROR_SPEC).error;
    cr_assert(error.code == 24 && error.value == 6);
    cr_assert_eq(count_sent(net, 0, "b", "a", MESSAGE_RESV), 0);
    story_end(net);
}

Test(label_request, the_bandwidth_is_the_peak_rate)
{
    struct story *net = b_between_peers("", "", "");
    struct draft path = draft_path(net, "a", "a-b", "b");
    struct traffic traffic = traffic_of_rate(10000000000);

    traffic.bucket.rate = 0;
    DRAFT_SET(&path, CLASS_SENDER_TSPEC, .spec.traffic = traffic);
    deliver(net, "b", &path);
    cr_assert_eq(link_at(net, "b", "a-b")->receive.reserved[7], 10000000000);
    story_end(net);
}

Test(protection, the_outgoing_link_must_be_of_one_of_the_flagged_types)
{
    static const struct {
        uint8_t flags;
        bool passes;
    } cases[] = {{0x00, true}, {0x10, true}, {0x14, true}, {0x02, false}, {0x2c, false}};

    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct story *net = b_between_peers("", "", "protection: dedicated-1+1");
        struct draft path = draft_path(net, "a", "a-b", "c");

        draft_set_route(&path, CLASS_EXPLICIT_ROUTE, "198.51.100.2 198.51.100.6");
        DRAFT_WORDS(&path, CLASS_PROTECTION, 1, 0x80000000 | cases[i].flags);
        deliver(net, "b", &path);
        if (cases[i].passes) {
            const struct protection onward =
                object_in(last_sent(net, "b", "c", MESSAGE_PATH), CLASS_PROTECTION).protection;
            cr_assert(onward.secondary && onward.link_flags == cases[i].flags);
        } else {
            expect_routing_problem(net, "b", 15);
        }
        story_end(net);
    }
}

Test(protection, a_head_signals_its_flags_and_routes_by_them)
{
    struct story *net = story_of("a-c; a-b protection: shared; b-c protection: enhanced");

    signal_tunnel(net, "a", "blue", "to: c, protection: [shared, enhanced]");
    cr_assert_str_eq(route_taken(net, "a", "blue").text, "a-b b-c");
    cr_assert_eq(
        object_in(last_sent(net, "a", "b", MESSAGE_PATH), CLASS_PROTECTION).protection.link_flags,
        0x24);
    story_end(net);
}
