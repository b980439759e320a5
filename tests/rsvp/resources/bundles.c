/* Bundles and component links (RFC 4201). */
#include "tests/support/story/audit.h"

#include <string.h>

#define GIGABIT UINT64_C(1000000000)

/* The spare comes first, so that only its being secondary keeps it for last. */
static struct story *bundled(const char *keys)
{
    return story_of("a-b %s; b-c %s, components: ["
                    "{name: spare, ends: [{node: b, id: 9}, {node: c, id: 19}], secondary: true},"
                    "{name: one, ends: [{node: b, id: 1}, {node: c, id: 11}]},"
                    "{name: two, ends: [{node: b, id: 2}, {node: c, id: 12}]}]",
                    strstr(keys, "psc1") ? "switching: psc1, bandwidth: 100G" : "", keys);
}

static const char *const one_channel = "channels: {spacing: 50GHz, first: 193.1THz, count: 1}";
static const char *const two_channels = "channels: {spacing: 50GHz, first: 193.1THz, count: 2}";
static const char *const packets = "switching: psc1, bandwidth: 10G";

static const char *member_into_c(const struct story *net, const char *tunnel)
{
    return lsp_at(net, "c", tunnel)->in.forward.fibre->link->config->name;
}

/* Section 2.3: an IF_INDEX TLV with the sender's router ID and the component's interface ID. */
Test(bundles, the_sender_names_the_component_and_takes_a_secondary_one_last)
{
    static const struct {
        const char *member;
        uint8_t id;
    } order[] = {{"one", 1}, {"two", 2}, {"spare", 9}};
    struct story *net = bundled(one_channel);

    for (size_t i = 0; i < COUNT_OF(order); i++) {
        const uint8_t tlv[] = {0, 3, 0, 12, 192, 0, 2, 2, 0, 0, 0, order[i].id};
        signal_tunnel(net, "b", order[i].member, "to: c, bidirectional: true");
        const struct object hop = object_in(last_sent(net, "b", "c", MESSAGE_PATH), CLASS_RSVP_HOP);
        cr_assert_eq(hop.hop.tlvs.length, sizeof tlv);
        cr_assert_arr_eq(hop.hop.tlvs.data, tlv, sizeof tlv);
        cr_assert_str_eq(member_into_c(net, order[i].member), order[i].member);
    }
    add_tunnel(net, "a", "late", "to: c");
    expect_down(net, "a", "late", .code = 24, .value = 11, .reporter = "b", .link = "b-c");
    expect_books_agree(net);
    story_end(net);
}

Test(bundles, a_component_takes_down_only_its_own_lsps_and_they_come_back_on_another)
{
    struct story *net = bundled(packets);

    signal_tunnel(net, "a", "red", "to: c, switching: psc1, bandwidth: 6G");
    signal_tunnel(net, "a", "blue", "to: c, switching: psc1, bandwidth: 6G");
    cut(net, "one");
    expect_down(net, "a", "red", .code = 25, .value = 11, .link = "one");
    expect_route(net, "a", "red", "a-b b-c");
    cr_assert_str_eq(member_into_c(net, "red"), "spare");
    cr_assert_eq(count_noticed(net, 0, NULL, "blue", EVENT_TUNNEL_DOWN), 0);
    cr_assert_eq(count_noticed(net, 0, NULL, "b-c", EVENT_LINK_DOWN), 0);
    story_end(net);
}

/* Section 4. */
Test(bundles, admission_is_by_component_and_a_failed_one_offers_nothing)
{
    struct story *net = bundled(packets);
    const struct link *bundle = link_at(net, "b", "b-c");

    signal_tunnel(net, "a", "red", "to: c, switching: mpls, bandwidth: 6G");
    signal_tunnel(net, "a", "blue", "to: c, switching: mpls, bandwidth: 7G");
    cr_assert_eq(link_unreserved(bundle, 7), 17 * GIGABIT);
    cr_assert_eq(link_max_lsp_bandwidth(bundle, 7), 10 * GIGABIT);
    cut(net, "spare");
    cr_assert_eq(link_unreserved(bundle, 7), 7 * GIGABIT);
    cr_assert_eq(link_max_lsp_bandwidth(bundle, 7), 4 * GIGABIT);
    cr_assert_eq(link_max_lsp_bandwidth(bundle, 6), 10 * GIGABIT);
    add_tunnel(net, "a", "green", "to: c, switching: mpls, bandwidth: 5G");
    expect_down(net, "a", "green", .code = 1, .value = 2, .reporter = "b", .link = "b-c");
    story_end(net);
}

Test(bundles, the_member_is_found_whose_wavelength_can_go_on)
{
    struct story *net =
        story_of("a-b ends: [{node: a, id: 1}, {node: b, id: 1}], members: [a-b/low, a-b/high];"
                 "a-b/low channels: {spacing: 50GHz, first: 193.1THz, count: 1};"
                 "a-b/high channels: {spacing: 50GHz, first: 193.15THz, count: 1}; b-c");

    signal_tunnel(net, "b", "other", "to: c");
    add_tunnel(net, "a", "blue", "to: c");
    expect_route(net, "a", "blue", "a-b b-c");
    cr_assert_eq(lsp_at(net, "a", "blue")->out->forward.fibre->link, link_at(net, "a", "a-b/high"));
    story_end(net);
}

/* By way of the first member b can offer only 193.15 THz, which c then refuses. */
Test(bundles, an_acceptable_label_set_speaks_for_one_member_only)
{
    struct story *net =
        story_of("a-b ends: [{node: a, id: 1}, {node: b, id: 1}], members: [a-b/low, a-b/high];"
                 "a-b/low channels: {spacing: 50GHz, first: 193.1THz, count: 2};"
                 "a-b/high channels: {spacing: 50GHz, first: 193.2THz, count: 1}; b-c; c-d");

    signal_tunnel(net, "b", "first", "to: c, bidirectional: true");
    signal_tunnel(net, "c", "second", "to: d, path: [{hop: d, label: 193.15THz}]");
    add_tunnel(net, "a", "blue", "to: d, bidirectional: true");
    expect_route(net, "a", "blue", "a-b b-c c-d");
    cr_assert_str_eq(label_into(net, "d", "blue").text, "193.2THz");
    story_end(net);
}

/* The first member would pass on only 193.15 THz, which is lit beyond c. */
Test(bundles, a_member_with_the_suggested_wavelength_comes_first)
{
    struct story *net = story_of("a-b %s; b-c %s, components: ["
                                 "{name: one, ends: [{node: b, id: 1}, {node: c, id: 11}]},"
                                 "{name: two, ends: [{node: b, id: 2}, {node: c, id: 12}]}]; c-d",
                                 two_channels, two_channels);

    signal_tunnel(net, "b", "first", "to: c");
    signal_tunnel(net, "c", "second", "to: d, path: [{hop: d, label: 193.15THz}]");
    add_tunnel(net, "a", "blue", "to: d");
    expect_route(net, "a", "blue", "a-b b-c c-d");
    cr_assert_str_eq(member_into_c(net, "blue"), "two");
    story_end(net);
}

Test(bundles, a_secondary_member_is_not_taken_for_the_suggested_wavelength)
{
    struct story *net = bundled(two_channels);

    signal_tunnel(net, "b", "first", "to: c, path: [{hop: c, label: 193.1THz}]");
    signal_tunnel(net, "b", "second", "to: c, path: [{hop: c, label: 193.1THz}]");
    signal_tunnel(net, "a", "blue", "to: c");
    cr_assert_str_eq(member_into_c(net, "blue"), "one");
    story_end(net);
}

Test(bundles, a_member_with_the_wavelength_free_both_ways_comes_first)
{
    struct story *net = bundled(two_channels);

    signal_tunnel(net, "c", "back", "to: b");
    signal_tunnel(net, "b", "forth", "to: c, path: [{hop: c, label: 193.15THz}]");
    signal_tunnel(net, "b", "both", "to: c, bidirectional: true");
    cr_assert_str_eq(member_into_c(net, "both"), "two");
    story_end(net);
}

Test(bundles, a_converter_moves_to_the_member_whose_wavelength_can_go_on)
{
    struct story *net = story_of(
        "a-b; b-c %s, components: [{name: one, ends: [{node: b, id: 1}, {node: c, id: 11}]},"
        "{name: two, ends: [{node: b, id: 2}, {node: c, id: 12}],"
        " channels: {spacing: 50GHz, first: 193.15THz, count: 1}}];"
        "c-d; node b converts-wavelength: true",
        one_channel);

    signal_tunnel(net, "c", "first", "to: d, bidirectional: true");
    for (int both_ways = 0; both_ways <= 1; both_ways++) {
        struct tunnel *late =
            signal_tunnel(net, "a", "late", both_ways ? "to: d, bidirectional: true" : "to: d");
        cr_assert_str_eq(member_into_c(net, "late"), "two");
        cr_assert_eq(label_word(LABEL_OF(&lsp_at(net, "d", "late")->in.forward)), CHANNEL(1));
        expect_books_agree(net);
        tunnel_delete(late);
        settle(net);
    }
    cr_assert_eq(count_noticed(net, 0, "a", "late", EVENT_TUNNEL_DOWN), 0);
    story_end(net);
}
