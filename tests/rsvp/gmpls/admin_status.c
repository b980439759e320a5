/* RFC 3473 section 7. The bits are R 0x80000000, T 4, A 2 and D 1. */
#include "tests/rsvp/gmpls/peers.h"

static struct story *with_blue(void)
{
    struct story *net = story_of("a-b; b-c; c-d");

    signal_tunnel(net, "a", "blue", "to: d, bidirectional: true");
    return net;
}

/* An absent object means no flags. */
static uint32_t flags_sent(const struct story *net, const char *from, uint8_t type)
{
    struct object object;

    find_object(last_sent(net, from, NULL, type)->message.body, CLASS_ADMIN_STATUS, &object);
    return object.admin_flags;
}

static void ask(struct story *net, const char *node, const char *tunnel, uint32_t flags)
{
    struct phrase why;

    cr_assert(lsp_request_admin_flags(lsp_at(net, node, tunnel), flags, &why), "%s", why.text);
    settle(net);
}

static void expect_everywhere(const struct story *net, enum oper_status status)
{
    for (const char *const *node = (const char *[]){"a", "b", "c", "d", NULL}; *node; node++)
        cr_assert_eq(entry_at(net, *node, "blue")->status, status, "at %s", *node);
}

static void expect_gone_quietly(struct story *net)
{
    for (const char *const *node = (const char *[]){"b", "c", "d", NULL}; *node; node++) {
        cr_assert_null(entry_at(net, *node, "blue"));
        cr_assert_eq(count_noticed(net, 0, *node, NULL, EVENT_TUNNEL_DOWN), 0);
    }
}

Test(admin_status, the_tail_reflects_the_head_s_flags_and_the_lsp_stands)
{
    static const struct {
        const char *keys;
        uint32_t in_path, in_resv;
        enum oper_status status;
    } steps[] = {{"admin-status: testing", 0x80000004, 4, OPER_TESTING},
                 {"admin-status: up, admin-flags: down", 0x80000002, 2, OPER_DOWN},
                 {"admin-flags: []", 0, 0, OPER_UP}};
    struct story *net = with_blue();

    for (size_t i = 0; i < COUNT_OF(steps); i++) {
        change_tunnel(net, "a", "blue", "%s", steps[i].keys);
        run_for(net, 200 * SECOND);
        cr_assert_eq(flags_sent(net, "c", MESSAGE_PATH), steps[i].in_path);
        cr_assert_eq(flags_sent(net, "b", MESSAGE_RESV), steps[i].in_resv);
        expect_everywhere(net, steps[i].status);
    }
    cr_assert_eq(count_sent(net, 0, NULL, NULL, MESSAGE_PATH_TEAR), 0);
    story_end(net);
}

Test(admin_status, without_the_reflect_bit_nothing_comes_back)
{
    struct story *net = b_between_peers("", "", "");
    struct draft path = draft_path(net, "a", "a-b", "b");

    DRAFT_ADD(&path, CLASS_ADMIN_STATUS, .admin_flags = 4);
    deliver(net, "b", &path);
    cr_assert_eq(flags_sent(net, "b", MESSAGE_RESV), 0);
    cr_assert_eq(entry_at(net, "b", "theirs")->status, OPER_TESTING);
    story_end(net);
}

Test(admin_status, the_head_reflects_what_the_tail_asks_for)
{
    struct story *net = with_blue();
    const size_t since = net->sent_count;

    ask(net, "d", "blue", 4);
    cr_assert_eq(
        object_in(first_sent(net, since, "b", "a", MESSAGE_RESV), CLASS_ADMIN_STATUS).admin_flags,
        0x80000004);
    cr_assert_eq(flags_sent(net, "a", MESSAGE_PATH), 4);
    expect_everywhere(net, OPER_TESTING);
    ask(net, "d", "blue", 0);
    expect_everywhere(net, OPER_UP);
    story_end(net);
}

Test(admin_status, a_tail_that_asks_for_what_is_already_so_goes_on_reflecting)
{
    struct story *net = with_blue();

    ask(net, "d", "blue", 0);
    change_tunnel(net, "a", "blue", "admin-status: testing");
    settle(net);
    cr_assert_eq(flags_sent(net, "d", MESSAGE_RESV), 4);
    story_end(net);
}

Test(admin_status, a_transit_node_asks_by_notify)
{
    struct story *net = with_blue();

    ask(net, "c", "blue", 2);
    cr_assert_eq(flags_sent(net, "c", MESSAGE_NOTIFY), 2);
    expect_everywhere(net, OPER_DOWN);
    ask(net, "c", "blue", 0);
    expect_everywhere(net, OPER_UP);
    story_end(net);
}

Test(admin_status, requests_in_quick_succession_all_pass_a_relay)
{
    struct story *net = story_of("a-b; b-c; c-d; node b rsvp: {path-notify: self}");

    signal_tunnel(net, "a", "blue", "to: d");
    ask(net, "c", "blue", 4);
    expect_everywhere(net, OPER_TESTING);
    ask(net, "c", "blue", 0);
    expect_everywhere(net, OPER_UP);
    story_end(net);
}

Test(admin_status, a_transit_node_with_no_recipient_says_that_it_cannot_ask)
{
    struct story *net = story_of("a-b; b-c");
    struct phrase why;

    signal_tunnel(net, "a", "blue", "to: c, notify: none");
    cr_assert_not(lsp_request_admin_flags(lsp_at(net, "b", "blue"), 4, &why));
    story_end(net);
}

Test(deletion, the_head_tears_down_once_its_flag_has_come_back)
{
    struct story *net = with_blue();

    tunnel_delete(tunnel_named(node_in(net, "a"), "blue"));
    settle(net);
    cr_assert_eq(flags_sent(net, "c", MESSAGE_PATH), 0x80000001);
    cr_assert_eq(flags_sent(net, "b", MESSAGE_RESV), 1);
    cr_assert_gt(first_sent(net, 0, "a", "b", MESSAGE_PATH_TEAR)->time,
                 last_sent(net, "b", "a", MESSAGE_RESV)->time);
    expect_gone_quietly(net);
    expect_nothing_left(net);
    story_end(net);
}

Test(deletion, before_the_resv_has_reached_the_head_it_is_no_failure_at_the_tail)
{
    struct story *net = story_of("a-b; b-c; c-d");
    struct tunnel *blue = add_tunnel(net, "a", "blue", "to: d, bidirectional: true");

    WAIT_FOR(net, SECOND, is_up(net, "d", "blue"));
    cr_assert_not(is_up(net, "a", "blue"));
    tunnel_delete(blue);
    settle(net);
    expect_gone_quietly(net);
    expect_nothing_left(net);
    story_end(net);
}

Test(deletion, the_tail_or_a_transit_node_asks_and_the_tunnel_stays_down)
{
    static const struct {
        const char *asker;
        uint8_t type;
        uint32_t asks, in_path;
    } cases[] = {{"d", MESSAGE_RESV, 0x80000001, 0}, {"c", MESSAGE_NOTIFY, 1, 0x80000001}};

    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct story *net = with_blue();

        ask(net, cases[i].asker, "blue", 1);
        cr_assert_eq(flags_sent(net, cases[i].asker, cases[i].type), cases[i].asks);
        cr_assert_eq(flags_sent(net, "a", MESSAGE_PATH), cases[i].in_path);
        expect_gone_quietly(net);
        run_for(net, 100 * SECOND);
        expect_down(net, "a", "blue", .type = FAILURE_LOCAL_CONFIGURATION,
                    .reporter = cases[i].asker);
        tunnel_delete(tunnel_named(node_in(net, "a"), "blue"));
        expect_nothing_left(net);
        story_end(net);
    }
}

Test(deletion, a_restarted_head_does_not_take_the_echo_of_its_own_flag_for_a_request)
{
    struct story *net = story_of("defaults rsvp: {hello: 0s}; a-b; b-c; c-d");

    tunnel_delete(signal_tunnel(net, "a", "blue", "id: 1, to: d"));
    kill_node(net, "a");
    settle(net);
    cr_assert_eq(flags_sent(net, "b", MESSAGE_RESV), 1);
    start_node(net, "a", NULL);
    add_tunnel(net, "a", "blue", "id: 1, to: d");
    settle(net);
    expect_everywhere(net, OPER_UP);
    cr_assert_eq(count_noticed(net, 0, NULL, NULL, EVENT_TUNNEL_DOWN), 0);
    story_end(net);
}

Test(deletion, a_transit_node_takes_the_flag_of_a_resv_only_with_the_r_bit)
{
    for (uint32_t reflect = 0; reflect <= 1; reflect++) {
        struct story *net = b_between_peers("", "", "");

        peers_signal(net);
        struct draft resv = draft_resv(last_sent(net, "b", "c", MESSAGE_PATH), CHANNEL(0));
        DRAFT_ADD(&resv, CLASS_ADMIN_STATUS, .admin_flags = reflect << 31 | 1);
        deliver(net, "b", &resv);
        cut(net, "a-b");
        settle(net);
        cr_assert_eq(count_noticed(net, 0, "b", "theirs", EVENT_TUNNEL_DOWN), !reflect);
        story_end(net);
    }
}

static struct story *deleting_towards_c(const char *keys)
{
    struct story *net = b_between_peers(keys, "", "");
    struct tunnel *blue = add_tunnel(net, "b", "blue", "to: c");

    settle(net);
    c_reserves(net, CHANNEL(0));
    tunnel_delete(blue);
    return net;
}

Test(deletion, a_tail_may_answer_by_removing_the_state)
{
    struct story *net = deleting_towards_c("");
    const struct draft error = draft_path_err(last_sent(net, "b", "c", MESSAGE_PATH), 4, 0, 0);

    deliver(net, "b", &error);
    cr_assert_null(entry_at(net, "b", "blue"));
    cr_assert_eq(count_noticed(net, 0, NULL, NULL, EVENT_TUNNEL_DOWN), 0);
    run_for(net, 100 * SECOND);
    expect_nothing_left(net);
    story_end(net);
}

Test(deletion, the_head_waits_30_seconds_for_a_tail_that_does_not_reflect)
{
    for (int seconds = 30; seconds > 0; seconds -= 25) {
        struct story *net = deleting_towards_c(seconds == 30 ? "" : "rsvp: {deletion-timeout: 5s}");
        const usec began = sim_now(net->sim);

        run_for(net, 100 * SECOND);
        cr_assert_eq(first_sent(net, 0, "b", "c", MESSAGE_PATH_TEAR)->time - began,
                     seconds * SECOND);
        expect_nothing_left(net);
        story_end(net);
    }
}

Test(deletion, a_transit_node_waits_30_seconds_for_the_head_and_then_clears_both_ways)
{
    struct story *net = b_between_peers("", "", "");

    peers_signal(net);
    const usec began = sim_now(net->sim);
    ask(net, "b", "theirs", 1);
    run_for(net, 100 * SECOND);
    const struct sent *upstream = first_sent(net, 0, "b", "a", MESSAGE_PATH_ERR);
    cr_assert_eq(upstream->time - began, 30 * SECOND);
    cr_assert_eq(object_in(upstream, CLASS_ERROR_SPEC).error.flags, 0x04);
    cr_assert_eq(first_sent(net, 0, "b", "c", MESSAGE_PATH_TEAR)->time - began, 30 * SECOND);
    expect_nothing_left(net);
    story_end(net);
}

Test(deletion, a_transit_node_stops_waiting_when_the_path_has_the_flag)
{
    struct story *net = b_between_peers("", "", "");
    struct draft path = two_way_path(net, "c", CHANNEL(0));

    peers_signal(net);
    ask(net, "b", "theirs", 1);
    DRAFT_ADD(&path, CLASS_ADMIN_STATUS, .admin_flags = 0x80000001);
    deliver(net, "b", &path);
    run_for(net, 60 * SECOND);
    cr_assert_eq(count_sent(net, 0, "b", "c", MESSAGE_PATH_TEAR), 0);
    story_end(net);
}

Test(deletion, a_tail_waits_30_seconds_for_the_head_unless_it_takes_its_request_back)
{
    for (int takes_back = 0; takes_back <= 1; takes_back++) {
        struct story *net = b_between_peers("", "", "");
        const struct draft path = draft_path(net, "a", "a-b", "b");

        deliver(net, "b", &path);
        ask(net, "b", "theirs", 1);
        if (takes_back)
            ask(net, "b", "theirs", 0);
        run_for(net, 29 * SECOND);
        cr_assert(is_up(net, "b", "theirs"));
        run_for(net, SECOND);
        cr_assert_eq(is_up(net, "b", "theirs"), takes_back);
        cr_assert_eq(count_sent(net, 0, "b", "a", MESSAGE_PATH_ERR), !takes_back);
        story_end(net);
    }
}
