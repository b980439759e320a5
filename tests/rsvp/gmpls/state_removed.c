/* RFC 3473 section 4.4. */
#include "tests/rsvp/gmpls/peers.h"

static uint8_t flags_upstream(const struct story *net)
{
    return object_in(last_sent(net, "b", "a", MESSAGE_PATH_ERR), CLASS_ERROR_SPEC).error.flags;
}

Test(state_removed, a_transit_node_passes_on_the_flag_and_acts_on_it)
{
    for (uint8_t flags = 0; flags <= 4; flags += 4) {
        struct story *net = b_between_peers("", "", "");

        peers_signal(net);
        const struct draft error =
            draft_path_err(last_sent(net, "b", "c", MESSAGE_PATH), flags, 24, 5);
        deliver(net, "b", &error);
        cr_assert_eq(flags_upstream(net), flags);
        cr_assert_eq(is_up(net, "b", "theirs"), flags == 0);
        cr_assert_eq(label_pool_is_unused(link_at(net, "b", "b-c")->transmit.labels), flags != 0);
        cr_assert_eq(count_sent(net, 0, "b", NULL, MESSAGE_PATH_TEAR), 0);
        story_end(net);
    }
}

Test(state_removed, a_node_that_sets_it_tears_down_what_lies_beyond)
{
    struct story *net = b_between_peers("", "", "ends: [{node: b, id: 1}, {node: c, id: 1}]");

    peers_signal(net);
    cut(net, "b-c");
    settle(net);
    cr_assert_eq(flags_upstream(net), 0x04);
    cr_assert_eq(count_sent(net, 0, "b", "c", MESSAGE_PATH_TEAR), 1);
    story_end(net);
}

Test(state_removed, a_refused_change_leaves_the_state_and_says_so)
{
    struct story *net = b_between_peers("", "", "");

    peers_signal(net);
    const struct draft path = two_way_path(net, "c", CHANNEL(40));
    deliver(net, "b", &path);
    expect_routing_problem(net, "b", 6);
    cr_assert_eq(flags_upstream(net), 0);
    cr_assert(is_up(net, "b", "theirs"));
    cr_assert_eq(label_word(LABEL_OF(&lsp_at(net, "b", "theirs")->in.reverse)), CHANNEL(0));
    story_end(net);
}

Test(state_removed, a_refused_setup_frees_the_route_with_no_path_tear)
{
    struct story *net = story_of("a-b; b-c; c-d; node d rsvp: {payloads: sdh}");

    add_tunnel(net, "a", "blue", "to: d, bidirectional: true");
    settle(net);
    cr_assert_eq(count_sent(net, 0, NULL, NULL, MESSAGE_PATH_TEAR), 0);
    cr_assert(label_pool_is_unused(link_at(net, "b", "b-c")->receive.labels));
    cr_assert(label_pool_is_unused(link_at(net, "a", "a-b")->receive.labels));
    expect_down(net, "a", "blue", .code = 24, .value = 10);
    story_end(net);
}
