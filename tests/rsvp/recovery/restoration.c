/* What a head does after a failure, and after the repair. */
#include "tests/rsvp/faults.h"
#include "tests/support/story/audit.h"

static const char *const network = "a-b; b-c; c-z; b-d metric: 5; d-z";
static const char *const short_way = "a-b b-c c-z";
static const char *const long_way = "a-b b-d d-z";

static const char *const modes[] = {
    "path-computation: full",
    "path-computation: explicit, path: [b, {hop: z, loose: true}]",
    "path-computation: partial, path: [{hop: b, loose: true}]",
};

static struct story *after_a_cut(const char *mode, const char *keys)
{
    struct story *net = story_of("%s", network);

    signal_tunnel(net, "a", "blue", phrase("to: z, bidirectional: true, %s, %s", mode, keys).text);
    cut(net, "c-z");
    expect_down(net, "a", "blue", .code = 25, .value = 11, .link = "c-z");
    return net;
}

static size_t announced(const struct story *net, enum event_type type)
{
    return count_noticed(net, 0, "a", "blue", type);
}

Test(restoration, the_tunnel_goes_down_with_its_cause_comes_back_and_stays_where_it_is)
{
    for (size_t i = 0; i < COUNT_OF(modes); i++) {
        struct story *net = after_a_cut(modes[i], "restore: true");
        expect_route(net, "a", "blue", long_way);
        repair(net, "c-z");
        run_for(net, 60 * SECOND);
        expect_route(net, "a", "blue", long_way);
        cr_assert(announced(net, EVENT_TUNNEL_DOWN) == 1 && announced(net, EVENT_TUNNEL_UP) == 2);
        cr_assert_eq(entry_at(net, "a", "blue")->failure->value, 11);
        cr_assert_eq(entry_at(net, "a", "blue")->path_changes, 1);
        story_end(net);
    }
}

Test(restoration, without_restore_the_tunnel_waits_for_its_own_route)
{
    for (size_t i = 0; i < COUNT_OF(modes); i++) {
        struct story *net = after_a_cut(modes[i], "restore: false");
        run_for(net, 60 * SECOND);
        expect_down(net, "a", "blue", .code = 25, .value = 11, .link = "c-z");
        cr_assert_eq(count_sent(net, 0, "b", "d", MESSAGE_PATH), 0);
        repair(net, "c-z");
        run_for(net, 20 * SECOND);
        expect_route(net, "a", "blue", short_way);
        story_end(net);
    }
}

Test(restoration, a_link_that_failed_is_tried_again_when_no_other_way_is_left)
{
    struct story *net = after_a_cut(modes[0], "restore: true");

    settle(net);
    repair(net, "c-z");
    cut(net, "d-z");
    run_for(net, 2 * SECOND);
    expect_route(net, "a", "blue", short_way);
    story_end(net);
}

Test(restoration, a_reverting_tunnel_goes_back_without_a_break_and_then_stops_looking)
{
    for (size_t i = 0; i < COUNT_OF(modes); i++) {
        struct story *net = after_a_cut(modes[i], "revert: true");
        run_for(net, 40 * SECOND);
        expect_route(net, "a", "blue", long_way);
        repair(net, "c-z");
        run_for(net, 25 * SECOND);
        expect_route(net, "a", "blue", short_way);
        cr_assert_eq(announced(net, EVENT_TUNNEL_DOWN), 1);
        cr_assert_eq(announced(net, EVENT_TUNNEL_REOPTIMIZED), 1);

        const uint32_t lsps = lsp_at(net, "a", "blue")->sender.lsp_id;
        run_for(net, 60 * SECOND);
        cr_assert_eq(signal_tunnel(net, "a", "next", "to: b")->entry.lsp->sender.lsp_id, lsps + 1);
        story_end(net);
    }
}

Test(restoration, reoptimizing_moves_the_tunnel_only_to_a_better_route)
{
    for (size_t i = 0; i < COUNT_OF(modes); i++) {
        struct story *net = after_a_cut(modes[i], "restore: true");
        struct tunnel *blue = tunnel_named(node_in(net, "a"), "blue");
        struct phrase why;
        settle(net);
        repair(net, "c-z");
        for (size_t times = 0; times < 2; times++) {
            cr_assert(tunnel_reoptimize(blue, &why), "%s", why.text);
            expect_route(net, "a", "blue", short_way);
            cr_assert_eq(announced(net, EVENT_TUNNEL_REOPTIMIZED), 1);
            cr_assert_eq(session_lsp_count(blue->session), 1);
        }
        story_end(net);
    }
}

Test(restoration, a_timer_brings_the_tunnel_back_to_its_first_option_or_off_an_avoided_link)
{
    static const char *const wishes[] = {"paths: [[b, d, z], [b, c, z]]", "avoid: [c]"};

    for (size_t i = 0; i < COUNT_OF(wishes); i++) {
        struct story *net = story_of("%s", network);
        cut(net, "d-z");
        add_tunnel(net, "a", "blue", "to: z, reoptimize: 1min, %s", wishes[i]);
        expect_route(net, "a", "blue", short_way);
        repair(net, "d-z");
        run_for(net, 70 * SECOND);
        expect_route(net, "a", "blue", long_way);
        cr_assert_eq(announced(net, EVENT_TUNNEL_DOWN), 0);
        story_end(net);
    }
}

/* RFC 3209 section 4.4.2. */
Test(restoration, a_pinned_tunnel_keeps_its_route_and_its_demanded_label_through_a_change)
{
    static const char *const computations[] = {"full", "explicit"};

    for (size_t i = 0; i < COUNT_OF(computations); i++) {
        struct story *net = story_of("%s; node b converts-wavelength: true", network);
        struct phrase why;
        cut(net, "b-c");
        struct tunnel *blue = add_tunnel(net, "a", "blue",
                                         "to: z, pinned: true, style: se, path: [{hop: b, label: "
                                         "193.2THz}], path-computation: %s",
                                         computations[i]);
        expect_route(net, "a", "blue", long_way);
        repair(net, "b-c");
        cr_assert_not(tunnel_reoptimize(blue, &why));
        change_tunnel(net, "a", "blue", "bandwidth: 10G");
        expect_route(net, "a", "blue", long_way);
        cr_assert_eq(announced(net, EVENT_TUNNEL_REOPTIMIZED), 1);
        cr_assert(lsp_at(net, "a", "blue")->computed->route.hops[0].explicit_labels);
        story_end(net);
    }
}

static bool loses_notifies(struct story *story, const struct sent *sent)
{
    (void)story;
    return sent->message.type == MESSAGE_NOTIFY;
}

Test(restoration, either_a_notify_or_a_path_err_is_enough_to_go_round_the_link)
{
    for (size_t i = 0; i < 2; i++) {
        struct story *net = story_of("a-b; b-c; c-z; a-z metric: 5");
        signal_tunnel(net, "a", "blue", "to: z");
        const size_t since = net->sent_count;
        net->loses = i == 0 ? loses_path_errs : loses_notifies;
        cut(net, "c-z");
        expect_route(net, "a", "blue", "a-z");
        cr_assert_eq(count_sent(net, since, "a", "b", MESSAGE_PATH), 0);
        story_end(net);
    }
}
