/* The main job: a lambda comes up, stays up, fails with its cause, and leaves nothing behind. */
#include "tests/support/story/draft.h"

Test(setup, a_bidirectional_lambda_crosses_three_links_on_one_wavelength)
{
    struct story *net = story_of("a-b; b-c; c-d");

    signal_tunnel(net, "a", "blue", "to: d, bidirectional: true, bandwidth: 100G");
    for (const char *const *node = (const char *[]){"a", "b", "c", "d", NULL}; *node; node++) {
        const struct route *recorded = &lsp_at(net, *node, "blue")->recorded.route;
        cr_assert(is_up(net, *node, "blue"));
        cr_assert_str_eq(links_of(net, recorded).text, "a-b b-c c-d");
        for (size_t i = 0; i < recorded->count; i++) {
            cr_assert_eq(label_word(&recorded->hops[i].forward), CHANNEL(0));
            cr_assert_eq(label_word(&recorded->hops[i].reverse), CHANNEL(0));
        }
    }
    cr_assert_eq(count_sent(net, 0, NULL, NULL, MESSAGE_PATH), 3);
    cr_assert_eq(count_sent(net, 0, NULL, NULL, MESSAGE_RESV), 3);
    story_end(net);
}

Test(setup, a_fibre_cut_reaches_every_node_with_the_failed_link)
{
    struct story *net = story_of("a-b; b-c; c-d; d-e");

    signal_tunnel(net, "a", "blue", "to: e, bidirectional: true");
    cut(net, "b-c");
    run_for(net, 20 * SECOND);
    expect_down(net, "a", "blue", .code = 25, .value = 11, .reporter = "b", .link = "b-c");
    expect_down(net, "c", "blue", .code = 25, .value = 11, .reporter = "c", .link = "b-c");
    expect_down(net, "d", "blue", .code = 25, .value = 11, .link = "b-c");
    expect_down(net, "e", "blue", .code = 25, .value = 11, .link = "b-c");
    cr_assert_eq(count_noticed(net, 0, NULL, "blue", EVENT_TUNNEL_DOWN), 5);

    repair(net, "b-c");
    WAIT_FOR(net, 30 * SECOND, is_up(net, "a", "blue"));
    story_end(net);
}

Test(setup, an_lsp_stands_for_an_hour_and_its_deletion_leaves_nothing)
{
    struct story *net = story_of("a-b; b-c");
    struct tunnel *blue = signal_tunnel(net, "a", "blue", "to: c, bidirectional: true");

    run_for(net, 3600 * SECOND);
    cr_assert(is_up(net, "a", "blue") && is_up(net, "b", "blue") && is_up(net, "c", "blue"));
    tunnel_delete(blue);
    settle(net);
    expect_nothing_left(net);
    cr_assert_eq(count_noticed(net, 0, NULL, NULL, EVENT_TUNNEL_DOWN), 0);
    story_end(net);
}

Test(setup, a_cut_lambda_is_restored_round_the_ring)
{
    struct story *net = story_of("a-b; b-c; c-d; a-d metric: 100");

    signal_tunnel(net, "a", "blue", "to: d, bidirectional: true");
    cut(net, "b-c");
    expect_down(net, "a", "blue", .code = 25, .value = 11, .link = "b-c");
    WAIT_FOR(net, 10 * MILLISECOND, is_up(net, "a", "blue"));
    cr_assert_str_eq(route_taken(net, "a", "blue").text, "a-d");
    story_end(net);
}

Test(setup, a_transit_node_joins_two_routers_that_are_not_ours)
{
    struct story *net =
        story_of("defaults rsvp: {hello: 0s}; a-b switching: psc1; b-c switching: psc1;"
                 "node a external: true; node c external: true");
    struct draft path = draft_path(net, "a", "a-b", "c");

    draft_set_route(&path, CLASS_EXPLICIT_ROUTE,
                    "198.51.100.2 198.51.100.5 198.51.100.6 192.0.2.3");
    deliver(net, "b", &path);
    const struct sent *onward = last_sent(net, "b", "c", MESSAGE_PATH);
    cr_assert_str_eq(route_words(onward, CLASS_EXPLICIT_ROUTE).text, "198.51.100.6 192.0.2.3");

    const struct draft resv = draft_resv(onward, LABEL_IMPLICIT_NULL);
    deliver(net, "b", &resv);
    const struct object label = object_in(last_sent(net, "b", "a", MESSAGE_RESV), CLASS_LABEL);
    cr_assert_eq(label_word(&label.label), 16);
    story_end(net);
}
