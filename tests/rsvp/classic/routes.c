/* EXPLICIT_ROUTE and RECORD_ROUTE (RFC 3209 sections 4.3 and 4.4, RFC 3477). */
#include "tests/support/story/peer.h"

#include <string.h>

/* Only b runs. It reaches e by c and d, or at greater cost by the unnumbered link to d. */
static struct story *diamond(void)
{
    return story_of("defaults rsvp: {hello: 0s}; a-b " PACKET_LINK "; b-c " PACKET_LINK
                    "; c-d " PACKET_LINK "; d-e " PACKET_LINK
                    "; b-d ends: [{node: b, id: 4}, {node: d, id: 2}], metric: 9, " PACKET_LINK
                    "; node a external: true; node b as-number: 64500"
                    "; node c external: true, as-number: 64500; node d external: true"
                    "; node e external: true, as-number: 64501");
}

Test(explicit_route, each_kind_of_subobject_picks_the_next_hop)
{
    static const char *const cases[][3] = {
        {"192.0.2.2 192.0.2.3 192.0.2.4", "c", "192.0.2.3 192.0.2.4"},
        {"198.51.100.2 192.0.2.2 198.51.100.5 198.51.100.6", "c", "198.51.100.6"},
        {"198.51.100.0/30 198.51.100.8/30 ~192.0.2.5", "c", "198.51.100.8/30 ~192.0.2.5"},
        {"192.0.2.2 192.0.2.4#2 192.0.2.5", "d", "192.0.2.4#2 192.0.2.5"},
        {"192.0.2.2#4 192.0.2.4", "d", "192.0.2.4"},
        {"AS64500 192.0.2.3 ~AS64501", "c", "192.0.2.3 ~AS64501"},
        {"192.0.2.2 ~192.0.2.4 192.0.2.5", "c", "198.51.100.6 198.51.100.10 ~192.0.2.4 192.0.2.5"},
        {"192.0.2.2 ~AS64501", "c", "198.51.100.6 198.51.100.10 198.51.100.14 ~AS64501"},
        {"192.0.2.2 ~192.0.2.4 192.0.2.3", "d", "192.0.2.4#2 ~192.0.2.4 192.0.2.3"},
        {"192.0.2.2", "c", "198.51.100.6 198.51.100.10 198.51.100.14"},
    };

    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct story *net = diamond();
        struct draft path = draft_path(net, "a", "a-b", "e");
        draft_set_route(&path, CLASS_EXPLICIT_ROUTE, cases[i][0]);
        deliver(net, "b", &path);
        const struct phrase onward =
            route_words(last_sent(net, "b", cases[i][1], MESSAGE_PATH), CLASS_EXPLICIT_ROUTE);
        cr_expect_str_eq(onward.text, cases[i][2], "%s became %s", cases[i][0], onward.text);
        story_end(net);
    }
}

Test(explicit_route, a_route_that_cannot_be_followed_gets_its_error)
{
    static const struct {
        const char *route;
        uint16_t value;
    } cases[] = {
        {"", 1},
        {"192.0.2.2 192.0.2.5", 2},
        {"192.0.2.2 AS64501", 2},
        {"192.0.2.2 192.0.2.4#9", 2},
        {"192.0.2.2 ~203.0.113.9", 3},
        {"192.0.2.3 192.0.2.4", 4},
        {"AS64501", 4},
    };

    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct story *net = diamond();
        struct draft path = draft_path(net, "a", "a-b", "e");
        draft_set_route(&path, CLASS_EXPLICIT_ROUTE, cases[i].route);
        deliver(net, "b", &path);
        expect_error_spec(last_sent(net, "b", "a", MESSAGE_PATH_ERR), 24, cases[i].value);
        cr_assert_eq(count_sent(net, 0, "b", NULL, MESSAGE_PATH), 0);
        story_end(net);
    }
}

/* Section 4.3.6. */
Test(explicit_route, an_unknown_subobject_is_an_error_only_where_it_is_met)
{
    struct story *net = between_peers("");
    struct draft later = draft_path(net, "a", "a-b", "c");
    struct draft next = later;

    DRAFT_WORDS(&next, CLASS_EXPLICIT_ROUTE, 1, 0x0108c000, 0x02022000, 0x63040000);
    deliver(net, "b", &next);
    const struct sent *error = last_sent(net, "b", "a", MESSAGE_PATH_ERR);
    expect_error_spec(error, 24, 1);
    cr_assert_str_eq(route_words(error, CLASS_EXPLICIT_ROUTE).text, "type99");

    DRAFT_WORDS(&later, CLASS_EXPLICIT_ROUTE, 1, 0x0108c000, 0x02022000, 0x0108c000, 0x02032000,
                0x63040000);
    deliver(net, "b", &later);
    cr_assert_str_eq(route_words(last_sent(net, "b", "c", MESSAGE_PATH), CLASS_EXPLICIT_ROUTE).text,
                     "192.0.2.3 type99");
    story_end(net);
}

Test(record_route, each_node_pushes_its_address_and_label)
{
    struct story *net = story_of("a-b " PACKET_LINK "; b-c " PACKET_LINK);

    signal_tunnel(net, "a", "blue", "to: c, switching: mpls");
    run_for(net, 2 * SECOND);
    cr_assert_str_eq(route_words(last_sent(net, "b", "a", MESSAGE_RESV), CLASS_RECORD_ROUTE).text,
                     "198.51.100.2 label=0x10 198.51.100.6 label=0x3");
    cr_assert_str_eq(route_words(last_sent(net, "b", "c", MESSAGE_PATH), CLASS_RECORD_ROUTE).text,
                     "198.51.100.5 label=0x3 198.51.100.1 label=0x10");

    signal_tunnel(net, "a", "bare", "to: c, switching: mpls, record-labels: false");
    cr_assert_str_eq(route_words(last_sent(net, "b", "a", MESSAGE_RESV), CLASS_RECORD_ROUTE).text,
                     "198.51.100.2 198.51.100.6");
    signal_tunnel(net, "a", "none", "to: c, switching: mpls, record-route: false");
    cr_assert_eq(count_objects(last_sent(net, "b", "a", MESSAGE_RESV), CLASS_RECORD_ROUTE), 0);
    story_end(net);
}

Test(record_route, a_looped_path_is_refused_and_a_looped_resv_is_dropped)
{
    struct story *net = between_peers("");
    struct draft path = draft_path(net, "a", "a-b", "c");

    draft_set_route(&path, CLASS_RECORD_ROUTE, "198.51.100.1 198.51.100.5");
    deliver(net, "b", &path);
    expect_error_spec(last_sent(net, "b", "a", MESSAGE_PATH_ERR), 24, 7);
    cr_assert_eq(count_sent(net, 0, "b", "c", MESSAGE_PATH), 0);

    draft_set_route(&path, CLASS_RECORD_ROUTE, "198.51.100.1");
    deliver(net, "b", &path);
    struct draft resv = draft_resv(last_sent(net, "b", "c", MESSAGE_PATH), 100);
    const size_t before = net->sent_count;
    draft_set_route(&resv, CLASS_RECORD_ROUTE, "198.51.100.6 192.0.2.2#4");
    deliver(net, "b", &resv);
    cr_assert_eq(net->sent_count, before);
    story_end(net);
}

static void set_long_record(struct draft *draft)
{
    char words[180 * sizeof "10.0.0.1"] = "";

    for (size_t at = 0; at < sizeof words; at += sizeof "10.0.0.1")
        memcpy(words + at, "10.0.0.1 ", sizeof "10.0.0.1");
    words[sizeof words - 1] = '\0';
    draft_set_route(draft, CLASS_RECORD_ROUTE, words);
}

Test(record_route, one_that_outgrows_the_mtu_is_left_out_and_reported)
{
    struct story *net = between_peers("");
    struct draft path = draft_path(net, "a", "a-b", "c");

    set_long_record(&path);
    struct draft resv = carry_through(net, &path);
    cr_assert_eq(count_objects(last_sent(net, "b", "c", MESSAGE_PATH), CLASS_RECORD_ROUTE), 0);
    expect_error_spec(last_sent(net, "b", "a", MESSAGE_PATH_ERR), 25, 1);

    draft_set_route(&path, CLASS_RECORD_ROUTE, "198.51.100.1");
    deliver(net, "b", &path);
    run_for(net, 30 * SECOND);
    set_long_record(&resv);
    deliver(net, "b", &resv);
    cr_assert_eq(count_objects(last_sent(net, "b", "a", MESSAGE_RESV), CLASS_RECORD_ROUTE), 0);
    expect_error_spec(last_sent(net, "b", "c", MESSAGE_RESV_ERR), 25, 1);
    cr_assert(is_up(net, "b", "theirs"));
    story_end(net);
}

Test(record_route, the_tail_tells_the_head_to_stop_recording)
{
    struct story *net = story_of("a-b " PACKET_LINK "; b-c " PACKET_LINK "; c-d " PACKET_LINK);

    signal_tunnel(net, "a", "blue", "to: d, switching: mpls");
    const struct sent *resv = last_sent(net, "b", "a", MESSAGE_RESV);
    struct draft error = draft_of(net, "a", "a-b", MESSAGE_RESV_ERR);
    DRAFT_ADD(&error, CLASS_SESSION, .session = object_in(resv, CLASS_SESSION).session);
    DRAFT_ADD(&error, CLASS_RSVP_HOP, .hop.address = error.packet.source);
    DRAFT_ADD(&error, CLASS_ERROR_SPEC, .error = {error.packet.source, 0, 25, 1, {0}});
    DRAFT_ADD(&error, CLASS_STYLE, .style = STYLE_SHARED_EXPLICIT);
    DRAFT_ADD(&error, CLASS_FILTER_SPEC, .sender = object_in(resv, CLASS_FILTER_SPEC).sender);
    deliver(net, "b", &error);

    expect_error_spec(last_sent(net, "d", "c", MESSAGE_PATH_ERR), 25, 2);
    cr_assert_eq(count_objects(last_sent(net, "c", "d", MESSAGE_PATH), CLASS_RECORD_ROUTE), 0);
    cr_assert_eq(count_objects(last_sent(net, "b", "a", MESSAGE_RESV), CLASS_RECORD_ROUTE), 0);
    cr_assert_eq(count_noticed(net, 0, NULL, "blue", EVENT_TUNNEL_DOWN), 0);
    story_end(net);
}
