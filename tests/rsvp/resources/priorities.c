/* Unreserved bandwidth, preemption (RFC 3209 section 4.7.3, RFC 5711) and competition. */
#include "tests/support/story/audit.h"

#define TWO_CHANNELS "channels: {spacing: 50GHz, first: 193.1THz, count: 2}"

/* A digit for each priority, in gigabits. */
static void expect_unreserved(const struct link *link, const char *digits)
{
    for (unsigned priority = 0; priority < PRIORITY_COUNT; priority++)
        cr_assert_eq(link_unreserved(link, priority), (digits[priority] - '0') * 1000000000ULL,
                     "priority %u of %s", priority, digits);
}

Test(priorities, unreserved_bandwidth_follows_each_holding_priority_and_direction)
{
    struct story *net = story_of("a-b switching: psc1, bandwidth: 9G");
    struct tunnel *both = signal_tunnel(
        net, "a", "both", "to: b, bandwidth: 2G, bidirectional: true, holding-priority: 2");

    signal_tunnel(net, "a", "one-way", "to: b, bandwidth: 3G, setup-priority: 5");
    expect_unreserved(link_at(net, "a", "a-b"), "99777444");
    expect_unreserved(link_at(net, "b", "a-b"), "99777777");
    tunnel_delete(both);
    settle(net);
    expect_unreserved(link_at(net, "a", "a-b"), "99999666");
    expect_unreserved(link_at(net, "b", "a-b"), "99999999");
    story_end(net);
}

Test(priorities, bandwidth_is_taken_from_the_lowest_holder_and_no_more_than_is_needed)
{
    struct story *net = story_of("a-b switching: psc1; x-b switching: psc1; b-c switching: psc1");

    signal_tunnel(net, "a", "low", "to: c, switching: mpls, bandwidth: 4G, setup-priority: 6");
    signal_tunnel(net, "a", "middle", "to: c, switching: mpls, bandwidth: 4G, setup-priority: 4");
    signal_tunnel(net, "x", "high", "to: c, switching: mpls, bandwidth: 5G, setup-priority: 1");
    for (const char *const *node = (const char *[]){"a", "b", "c", NULL}; *node; node++)
        expect_down(net, *node, "low", .code = 2, .value = 5, .reporter = "b");
    cr_assert_eq(count_noticed(net, 0, NULL, "middle", EVENT_TUNNEL_DOWN), 0);
    expect_books_agree(net);
    story_end(net);
}

Test(priorities, a_setup_priority_must_beat_the_holding_priority)
{
    struct story *net = story_of("a-b switching: psc1; b-c switching: psc1");

    signal_tunnel(net, "b", "held", "to: c, bandwidth: 8G, setup-priority: 7, holding-priority: 3");
    add_tunnel(net, "a", "equal", "to: c, bandwidth: 8G, setup-priority: 3");
    expect_down(net, "a", "equal", .code = 1, .value = 2, .reporter = "b", .link = "b-c");
    cr_assert(is_up(net, "b", "held"));
    story_end(net);
}

Test(priorities, a_wavelength_is_preempted_only_when_none_is_free_and_its_holder_moves)
{
    struct story *net = story_of("a-b; b-c " TWO_CHANNELS "; b-d; d-c");

    signal_tunnel(net, "b", "low", "to: c, bidirectional: true");
    signal_tunnel(net, "a", "first", "to: c, bidirectional: true, setup-priority: 2");
    cr_assert_eq(count_noticed(net, 0, NULL, "low", EVENT_TUNNEL_DOWN), 0);

    add_tunnel(net, "a", "second", "to: c, bidirectional: true, setup-priority: 2, path: [b, c]");
    expect_down(net, "b", "low", .code = 2, .value = 5, .link = "b-c");
    expect_route(net, "a", "second", "a-b b-c");
    run_for(net, 2 * SECOND);
    expect_route(net, "b", "low", "b-d d-c");
    cr_assert_eq(count_noticed(net, 0, "a", "first", EVENT_TUNNEL_DOWN), 0);
    story_end(net);
}

Test(priorities, a_wide_slot_preempts_all_that_it_overlaps)
{
    struct story *net = story_of("a-b spectrum: {from: 193.1THz, to: 193.15THz}");

    signal_tunnel(net, "a", "left", "to: b, width: 25GHz");
    signal_tunnel(net, "a", "right", "to: b, width: 25GHz");
    signal_tunnel(net, "a", "wide", "to: b, width: 50GHz, setup-priority: 0");
    expect_down(net, "a", "left", .code = 2, .value = 5);
    expect_down(net, "a", "right", .code = 2, .value = 5);
    expect_books_agree(net);
    story_end(net);
}

static void expect_refused_for_wavelengths(const struct entry *entry)
{
    const struct failure *failure = entry->failure;

    cr_assert_eq(entry->status, OPER_DOWN);
    cr_assert(failure->type == FAILURE_PROTOCOL && failure->code == 24 && failure->value == 11 &&
                  failure->link,
              "%s", failure->help.text);
    cr_assert_str_eq(failure->link->name, "m-n");
}

Test(competition, six_heads_at_once_share_four_wavelengths)
{
    static const char *const pairs[][2] = {{"a", "x"}, {"x", "b"}, {"b", "y"},
                                           {"y", "c"}, {"c", "z"}, {"z", "a"}};
    struct story *net = story_of("a-m; b-m; c-m; m-n; n-x; n-y; n-z");
    struct tunnel *tunnels[COUNT_OF(pairs)];
    size_t up = 0;

    for (size_t i = 0; i < COUNT_OF(pairs); i++)
        tunnels[i] =
            add_tunnel(net, pairs[i][0], pairs[i][0], "to: %s, bidirectional: true", pairs[i][1]);
    run_for(net, 60 * SECOND);
    expect_books_agree(net);
    for (size_t i = 0; i < COUNT_OF(pairs); i++) {
        const char *name = pairs[i][0];
        up += tunnels[i]->entry.status == OPER_UP;
        if (tunnels[i]->entry.status != OPER_UP)
            expect_refused_for_wavelengths(&tunnels[i]->entry);
        cr_assert_leq(count_noticed(net, 0, name, name, EVENT_TUNNEL_DOWN), 1);
    }
    cr_assert_eq(up, 4);
    story_end(net);
}

Test(priorities, the_head_preempts_for_an_upstream_label_rather_than_send_one_that_cannot_go_on)
{
    struct story *net = story_of("a-b channels: {spacing: 50GHz, first: 193.1THz, count: 2};"
                                 "b-c channels: {spacing: 50GHz, first: 193.15THz, count: 2}");

    signal_tunnel(net, "b", "low", "to: a, path: [{hop: a, label: 193.15THz}]");
    signal_tunnel(net, "a", "high", "to: c, bidirectional: true, setup-priority: 1");
    cr_assert_str_eq(label_into(net, "b", "high").text, "193.15THz");
    cr_assert_eq(count_sent(net, 0, "b", "a", MESSAGE_PATH_ERR), 0, "%s", net->log);
    expect_books_agree(net);
    story_end(net);
}
