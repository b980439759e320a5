/* RFC 3473 sections 3 and 4.1: the upstream label, acceptable label sets, and contention. */
#include "tests/rsvp/gmpls/peers.h"

static void c_refuses(struct story *net, const uint32_t *acceptable)
{
    struct draft error =
        draft_path_err(last_sent(net, NULL, "c", MESSAGE_PATH), ERROR_PATH_STATE_REMOVED, 24, 6);

    if (acceptable)
        DRAFT_WORDS(&error, CLASS_ACCEPTABLE_LABEL_SET, 1, 2, *acceptable);
    deliver(net, "b", &error);
}

Test(upstream_label, one_in_use_is_refused_with_those_that_would_do)
{
    struct story *net = story_of("a-b; b-c; node a external: true");

    add_tunnel(net, "b", "back", "to: a, path: [{hop: a, label: 193.15THz}]");
    signal_tunnel(net, "b", "on", "to: c, path: [{hop: c, label: 193.25THz}]");
    const struct draft resv = draft_resv(last_sent(net, "b", "a", MESSAGE_PATH), CHANNEL(1));
    deliver(net, "b", &resv);
    const struct draft path = two_way_path(net, "c", CHANNEL(1));
    deliver(net, "b", &path);

    const struct sent *refusal = expect_routing_problem(net, "b", 6);
    const struct object label = object_in(refusal, CLASS_UPSTREAM_LABEL);
    cr_assert_str_eq(channels_listed(refusal, CLASS_ACCEPTABLE_LABEL_SET).text, "0 2");
    cr_assert_eq(label_word(&label.label), CHANNEL(1));
    story_end(net);
}

Test(upstream_label, a_transit_node_that_cannot_carry_it_on_reports_an_allocation_failure)
{
    struct story *net =
        b_between_peers("", "", "channels: {spacing: 50GHz, first: 193.2THz, count: 4}");
    const struct draft path = two_way_path(net, "c", CHANNEL(0));

    deliver(net, "b", &path);
    cr_assert_str_eq(
        channels_listed(expect_routing_problem(net, "b", 9), CLASS_ACCEPTABLE_LABEL_SET).text,
        "2 3");
    story_end(net);
}

Test(upstream_label, a_head_with_no_wavelength_free_both_ways_takes_two)
{
    struct story *net = story_of("a-b channels: {spacing: 50GHz, first: 193.1THz, count: 2}; b-c");

    signal_tunnel(net, "a", "forth", "to: b, path: [{hop: b, label: 193.1THz}]");
    signal_tunnel(net, "b", "back", "to: a, path: [{hop: a, label: 193.15THz}]");
    signal_tunnel(net, "a", "blue", "to: c, bidirectional: true");
    cr_assert_eq(label_sent(net, "b", MESSAGE_RESV, CLASS_LABEL), CHANNEL(1));
    cr_assert_eq(label_sent(net, "b", MESSAGE_PATH, CLASS_UPSTREAM_LABEL), CHANNEL(0));
    story_end(net);
}

Test(upstream_label, a_peer_may_use_two_wavelengths)
{
    struct story *net = b_between_peers("", "", "");
    const struct draft path = two_way_path(net, "c", CHANNEL(1));

    deliver(net, "b", &path);
    cr_assert_eq(label_sent(net, "b", MESSAGE_PATH, CLASS_UPSTREAM_LABEL), CHANNEL(1));
    c_reserves(net, CHANNEL(3));
    cr_assert_eq(label_sent(net, "b", MESSAGE_RESV, CLASS_LABEL), CHANNEL(3));
    story_end(net);
}

Test(acceptable_labels, the_head_retries_once_with_one_of_them)
{
    struct story *net = story_of("a-b; b-c; c-d");

    for (int i = 0; i < 3; i++)
        signal_tunnel(net, "d", phrase("busy%d", i).text, "to: c");
    const size_t since = net->sent_count;
    signal_tunnel(net, "a", "blue", "to: d, bidirectional: true");
    cr_assert_str_eq(
        channels_listed(last_sent(net, "b", "a", MESSAGE_PATH_ERR), CLASS_ACCEPTABLE_LABEL_SET)
            .text,
        "3");
    cr_assert_eq(count_sent(net, since, "b", "a", MESSAGE_PATH_ERR), 1);
    cr_assert_eq(label_sent(net, "a", MESSAGE_PATH, CLASS_UPSTREAM_LABEL), CHANNEL(3));
    cr_assert_eq(count_noticed(net, 0, "a", "blue", EVENT_TUNNEL_DOWN), 0);
    story_end(net);
}

Test(acceptable_labels, a_converter_retries_by_itself)
{
    struct story *net = b_between_peers("converts-wavelength: true", "", "");
    const struct draft path = two_way_path(net, "c", CHANNEL(0));

    deliver(net, "b", &path);
    c_refuses(net, &(uint32_t){CHANNEL(2)});
    cr_assert_eq(label_sent(net, "b", MESSAGE_PATH, CLASS_UPSTREAM_LABEL), CHANNEL(2));
    c_reserves(net, CHANNEL(2));
    cr_assert_eq(label_sent(net, "b", MESSAGE_RESV, CLASS_LABEL), CHANNEL(0));
    cr_assert_eq(count_sent(net, 0, "b", "a", MESSAGE_PATH_ERR), 0);
    story_end(net);
}

Test(acceptable_labels, with_none_given_every_label_is_tried_before_giving_up)
{
    for (int as_head = 0; as_head <= 1; as_head++) {
        struct story *net = b_between_peers("converts-wavelength: true", "", "");
        const struct draft path = two_way_path(net, "c", CHANNEL(2));
        unsigned tried = 0;

        if (as_head)
            add_tunnel(net, "b", "theirs", "to: c, bidirectional: true");
        else
            deliver(net, "b", &path);
        settle(net);
        for (int i = 0; i < 4; i++) {
            tried |= 1U << (label_sent(net, "b", MESSAGE_PATH, CLASS_UPSTREAM_LABEL) & 3);
            c_refuses(net, NULL);
        }
        cr_assert_eq(tried, 0xf, "as head %d, it tried %#x", as_head, tried);
        if (!as_head)
            c_refuses(net, NULL);
        cr_assert_eq(count_sent(net, 0, "b", "c", MESSAGE_PATH), as_head ? 4 : 5);
        expect_down(net, "b", "theirs", .code = 24, .value = 6);
        story_end(net);
    }
}

Test(acceptable_labels, a_converter_does_not_try_a_label_outside_them)
{
    struct story *net = b_between_peers("converts-wavelength: true", "", "");
    const struct draft path = two_way_path(net, "c", CHANNEL(0));

    deliver(net, "b", &path);
    c_refuses(net, &(uint32_t){CHANNEL(30)});
    cr_assert_eq(count_sent(net, 0, "b", "c", MESSAGE_PATH), 1);
    cr_assert_eq(count_objects(expect_routing_problem(net, "b", 6), CLASS_ACCEPTABLE_LABEL_SET), 0);
    story_end(net);
}

Test(contention, the_higher_hop_address_wins_whatever_the_router_ids)
{
    struct story *net = story_of("a-b ends: [{node: a, address: 198.51.100.2}, {node: b, address: "
                                 "198.51.100.1}]");

    add_tunnel(net, "a", "east", "to: b, bidirectional: true");
    add_tunnel(net, "b", "west", "to: a, bidirectional: true");
    settle(net);
    expect_routing_problem(net, "a", 9);
    cr_assert_eq(count_sent(net, 0, "b", "a", MESSAGE_PATH_ERR), 0);
    cr_assert(is_up(net, "a", "east") && is_up(net, "b", "west"));
    cr_assert_eq(label_word(LABEL_OF(&lsp_at(net, "a", "east")->out->reverse)), CHANNEL(0));
    cr_assert_eq(label_word(LABEL_OF(&lsp_at(net, "b", "west")->out->reverse)), CHANNEL(1));
    story_end(net);
}

Test(contention, the_loser_of_the_last_wavelength_goes_down)
{
    struct story *net = story_of("a-b channels: {spacing: 50GHz, first: 193.1THz, count: 1}");

    add_tunnel(net, "a", "east", "to: b, bidirectional: true");
    add_tunnel(net, "b", "west", "to: a, bidirectional: true");
    expect_down(net, "a", "east", .code = 24, .value = 9, .reporter = "b");
    settle(net);
    cr_assert(is_up(net, "b", "west"));
    story_end(net);
}

Test(contention, crowds_that_cross_fill_every_wavelength_and_leave_nothing)
{
    static const char *const networks[] = {"a-b; b-z", "a-b; b-c; c-z",
                                           "a-b; b-c; c-d; d-z; node c converts-wavelength: true",
                                           "a-b; b-c; c-z; defaults converts-wavelength: true"};

    for (size_t i = 0; i < COUNT_OF(networks); i++) {
        struct story *net = story_of("%s", networks[i]);
        struct tunnel *tunnels[4];

        for (size_t k = 0; k < COUNT_OF(tunnels); k++)
            tunnels[k] = add_tunnel(net, k % 2 ? "a" : "z", phrase("t%zu", k).text,
                                    "to: %s, bidirectional: true", k % 2 ? "z" : "a");
        run_for(net, 2 * SECOND);
        for (size_t k = 0; k < COUNT_OF(tunnels); k++)
            cr_assert_eq(tunnels[k]->entry.status, OPER_UP, "%s\n%s", networks[i], net->log);
        for (size_t k = 0; k < COUNT_OF(tunnels); k++)
            tunnel_delete(tunnels[k]);
        run_for(net, 40 * SECOND);
        expect_nothing_left(net);
        story_end(net);
    }
}
