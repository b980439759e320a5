/* RFC 3209 sections 2.5 and 4.6.4. */
#include "tests/support/story/audit.h"

#define GIGABIT UINT64_C(1000000000)

static struct story *packet_network(const char *keys)
{
    struct story *net = story_of("a-b switching: psc1; b-z switching: psc1;"
                                 "b-c switching: psc1; c-z switching: psc1");

    signal_tunnel(net, "a", "blue", phrase("to: z, bandwidth: 6G, %s", keys).text);
    return net;
}

static void expect_unbroken(const struct story *net, size_t rerouted, size_t reoptimized)
{
    cr_assert_eq(count_noticed(net, 0, "a", "blue", EVENT_TUNNEL_REROUTED), rerouted);
    cr_assert_eq(count_noticed(net, 0, "a", "blue", EVENT_TUNNEL_REOPTIMIZED), reoptimized);
    for (const char *const *node = (const char *[]){"a", "b", "z", NULL}; *node; node++) {
        cr_assert_eq(count_noticed(net, 0, *node, "blue", EVENT_TUNNEL_UP), 1);
        cr_assert_eq(count_noticed(net, 0, *node, "blue", EVENT_TUNNEL_DOWN), 0);
        cr_assert_eq(node_in(net, *node)->lsp_count, 1);
    }
}

Test(make_before_break, a_new_route_shares_the_common_link_and_the_old_one_goes_last)
{
    for (const char *const *kind = (const char *[]){"mpls", "psc1", NULL}; *kind; kind++) {
        struct story *net = packet_network(phrase("switching: %s", *kind).text);
        const struct node *a = node_in(net, "a");
        const struct lsp *old = lsp_at(net, "a", "blue");

        change_tunnel(net, "a", "blue", "path: [b, c, z]");
        WAIT_FOR(net, SECOND, node_in(net, "z")->lsp_count == 2);
        cr_assert_eq(lsp_at(net, "a", "blue"), old);
        cr_assert_eq(link_unreserved(link_at(net, "a", "a-b"), 7), 4 * GIGABIT);
        cr_assert(a->lsp_count == 2 && a->all_tunnels.configured == 1 &&
                  a->all_tunnels.active == 1);

        expect_route(net, "a", "blue", "a-b b-c c-z");
        expect_unbroken(net, 1, 0);
        cr_assert_eq(link_unreserved(link_at(net, "b", "b-z"), 7), 10 * GIGABIT);
        story_end(net);
    }
}

Test(make_before_break, more_or_less_bandwidth_needs_only_the_difference)
{
    struct story *net = packet_network("switching: mpls");

    change_tunnel(net, "a", "blue", "bandwidth: 9G");
    expect_route(net, "a", "blue", "a-b b-z");
    cr_assert_eq(link_unreserved(link_at(net, "b", "b-z"), 7), GIGABIT);
    change_tunnel(net, "a", "blue", "bandwidth: 2G");
    expect_route(net, "a", "blue", "a-b b-z");
    cr_assert_eq(link_unreserved(link_at(net, "b", "b-z"), 7), 8 * GIGABIT);
    expect_unbroken(net, 0, 2);
    story_end(net);
}

Test(make_before_break, fixed_filter_shares_nothing_and_the_old_lsp_stands)
{
    struct story *net = packet_network("switching: mpls, style: ff");

    change_tunnel(net, "a", "blue", "bandwidth: 7G");
    expect_route(net, "a", "blue", "a-b b-z");
    expect_unbroken(net, 0, 0);
    cr_assert_eq(entry_at(net, "a", "blue")->failure->type, FAILURE_PATH_COMPUTATION);
    story_end(net);
}

Test(make_before_break, a_change_that_is_refused_downstream_goes_through_once_there_is_room)
{
    struct story *net = packet_network("switching: mpls, path: [b, z]");
    struct tunnel *other = signal_tunnel(net, "b", "other", "to: z, bandwidth: 3G");

    change_tunnel(net, "a", "blue", "bandwidth: 8G");
    expect_route(net, "a", "blue", "a-b b-z");
    cr_assert_eq(entry_at(net, "a", "blue")->failure->code, 1);
    tunnel_delete(other);
    run_for(net, 5 * SECOND);
    cr_assert_eq(link_unreserved(link_at(net, "b", "b-z"), 7), 2 * GIGABIT);
    expect_unbroken(net, 0, 1);
    story_end(net);
}

Test(make_before_break, a_lambda_keeps_the_only_wavelength_of_the_common_link)
{
    struct story *net =
        story_of("a-b channels: {spacing: 50GHz, first: 193.15THz, count: 1}; b-z; b-c; c-z");

    signal_tunnel(net, "a", "blue", "to: z, bidirectional: true, bandwidth: 100G");
    change_tunnel(net, "a", "blue", "path: [b, c, z]");
    expect_route(net, "a", "blue", "a-b b-c c-z");
    expect_unbroken(net, 1, 0);
    story_end(net);
}
