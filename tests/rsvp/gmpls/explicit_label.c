/* RFC 3473 section 5 and RFC 4003: labels in the explicit and the recorded route. */
#include "tests/rsvp/gmpls/peers.h"

#define ONE "0x24000001"
#define TWO "0x24000002"

static struct story *routed(const char *to, bool bidirectional, const char *route)
{
    struct story *net = b_between_peers("converts-wavelength: true", "", "");
    struct draft path =
        bidirectional ? two_way_path(net, to, CHANNEL(0)) : draft_path(net, "a", "a-b", to);

    DRAFT_SET(&path, CLASS_SESSION_ATTRIBUTE,
              .attribute = {.flags = SESSION_RECORD_LABELS, .name = {(const uint8_t *)"x", 1}});
    draft_set_route(&path, CLASS_EXPLICIT_ROUTE, route);
    draft_set_route(&path, CLASS_RECORD_ROUTE, "198.51.100.1");
    deliver(net, "b", &path);
    return net;
}

Test(explicit_label, it_may_follow_either_end_of_the_link_or_the_next_node)
{
    static const char *const cases[][2] = {
        {"192.0.2.2 198.51.100.5 label=" TWO " upstream=" ONE " 192.0.2.3", "192.0.2.3"},
        {"198.51.100.2 198.51.100.6 label=" TWO " upstream=" ONE, "198.51.100.6"},
        {"198.51.100.2 198.51.100.5 upstream=" ONE " label=" TWO " 198.51.100.6", "198.51.100.6"},
        {"192.0.2.2 192.0.2.3 label=" TWO " upstream=" ONE, "192.0.2.3"},
    };

    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct story *net = routed("c", true, cases[i][0]);
        const struct sent *onward = last_sent(net, "b", "c", MESSAGE_PATH);

        cr_assert_str_eq(route_words(onward, CLASS_EXPLICIT_ROUTE).text, cases[i][1]);
        cr_assert_str_eq(channels_listed(onward, CLASS_LABEL_SET).text, "2");
        cr_assert_eq(label_sent(net, "b", MESSAGE_PATH, CLASS_UPSTREAM_LABEL), CHANNEL(1));
        cr_assert_str_eq(route_words(onward, CLASS_RECORD_ROUTE).text,
                         "198.51.100.5 label=" TWO " upstream=" ONE " 198.51.100.1");
        story_end(net);
    }
}

Test(explicit_label, each_misuse_has_its_error)
{
    static const struct {
        const char *to;
        bool bidirectional;
        uint16_t value;
        const char *route;
    } cases[] = {
        {"c", true, 2, "label=" ONE " 198.51.100.6"},
        {"c", true, 1, "192.0.2.2 label=" ONE " 198.51.100.6"},
        {"c", true, 1, "192.0.2.2 ~198.51.100.6 label=" ONE},
        {"c", true, 1, "192.0.2.2 ~198.51.100.5 label=" ONE " 192.0.2.3"},
        {"c", true, 1, "192.0.2.2 198.51.100.6 ~label=" ONE},
        {"c", false, 1, "192.0.2.2 198.51.100.6 upstream=" ONE},
        {"c", true, 1, "192.0.2.2 198.51.100.6 label=" ONE " label=" TWO},
        {"c", true, 1, "192.0.2.2 198.51.100.6 upstream=" ONE " upstream=" TWO},
        {"c", true, 1, "192.0.2.2 198.51.100.6 upstream=0x24000040"},
        {"c", true, 1, "192.0.2.2 198.51.100.6 label=0x24000040"},
        {"b", true, 1, "198.51.100.2 198.51.100.5 label=0x24000040"},
        {"b", false, 1, "198.51.100.2 198.51.100.5 upstream=" ONE},
    };

    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct story *net = routed(cases[i].to, cases[i].bidirectional, cases[i].route);

        cr_assert_eq(count_sent(net, 0, "b", "a", MESSAGE_PATH_ERR), 1, "%s", cases[i].route);
        expect_routing_problem(net, "b", cases[i].value);
        story_end(net);
    }
}

Test(explicit_label, a_resv_with_another_label_is_refused)
{
    struct story *net = routed("c", false, "192.0.2.2 198.51.100.6 label=" TWO);

    c_reserves(net, CHANNEL(1));
    cr_assert_eq(count_sent(net, 0, "b", "c", MESSAGE_RESV_ERR), 1);
    cr_assert_not(is_up(net, "b", "x"));
    story_end(net);
}

Test(explicit_label, a_head_sets_each_link_s_wavelengths)
{
    struct story *net = story_of("a-b; b-c; node b converts-wavelength: true");

    signal_tunnel(net, "a", "blue",
                  "to: c, bidirectional: true, path: [{hop: b, label: 193.2THz},"
                  "{hop: c, label: 193.15THz, reverse-label: 193.25THz}]");
    cr_assert_str_eq(route_words(last_sent(net, "b", "a", MESSAGE_RESV), CLASS_RECORD_ROUTE).text,
                     "198.51.100.2 label=" TWO " upstream=" TWO " 198.51.100.6 label=" ONE
                     " upstream=0x24000003");
    story_end(net);
}

Test(egress_control, the_tail_uses_and_records_the_interface_and_its_labels)
{
    struct story *net = routed("b", true, "198.51.100.2 198.51.100.5 label=" TWO " upstream=" ONE);
    const struct side *egress = lsp_at(net, "b", "x")->egress;

    cr_assert(egress && egress->forward.fibre == &link_at(net, "b", "b-c")->transmit);
    cr_assert_str_eq(route_words(last_sent(net, "b", "a", MESSAGE_RESV), CLASS_RECORD_ROUTE).text,
                     "198.51.100.2 label=0x24000000 upstream=0x24000000 "
                     "198.51.100.5 label=" TWO " upstream=" ONE);
    cr_assert_eq(count_sent(net, 0, "b", "c", MESSAGE_PATH), 0);

    cut(net, "b-c");
    expect_down(net, "b", "x", .code = 25, .value = 11, .link = "b-c");
    run_for(net, 200 * SECOND);
    expect_nothing_left(net);
    story_end(net);
}

Test(egress_control, a_head_asks_for_it_and_a_label_in_use_is_refused)
{
    static const char keys[] = "to: b, path-computation: explicit,"
                               "path: [198.51.100.2, {hop: b, id: 7, label: 193.2THz}]";
    struct story *net = story_of("a-b; b-c ends: [{node: b, id: 7}, {node: c, id: 1}]");

    signal_tunnel(net, "a", "blue", keys);
    cr_assert_eq(label_word(LABEL_OF(&lsp_at(net, "b", "blue")->egress->forward)), CHANNEL(2));
    add_tunnel(net, "a", "red", keys);
    expect_down(net, "a", "red", .code = 24, .value = 1, .reporter = "b", .link = "b-c");
    story_end(net);
}
