/* 1+1 protection: RFC 4872 sections 5, 6 and 12. */
#include "tests/rsvp/protection/pair.h"

#include <string.h>

#define ONE_PLUS_ONE "recovery: 1+1"

static const struct sent *path_to(const struct story *net, const char *next)
{
    return last_sent(net, "a", next, MESSAGE_PATH);
}

/* How many Notify messages have gone from one end to the other with this value of Notify Error. */
static size_t notifies(const struct story *net, size_t since, const char *from, uint16_t value)
{
    size_t count = 0;

    for (size_t i = since; i < net->sent_count; i++) {
        const struct sent *sent = net->sent[i];
        count += sent->message.type == MESSAGE_NOTIFY && strcmp(sent->from, from) == 0 &&
                 strcmp(sent->to, *from == 'a' ? "z" : "a") == 0 &&
                 word_in(sent, CLASS_ERROR_SPEC, 1) == (25U << 16 | value) &&
                 object_in(sent, CLASS_MESSAGE_ID).message_id.ack_desired;
    }
    return count;
}

static void expect_answer(const struct story *net, const char *asker, const char *answerer)
{
    const struct sent *request = last_sent(net, asker, answerer, MESSAGE_NOTIFY);
    const struct sent *response = last_sent(net, answerer, asker, MESSAGE_NOTIFY);

    cr_assert_eq(word_in(response, CLASS_MESSAGE_ID_ACK, 1), word_in(request, CLASS_MESSAGE_ID, 1));
}

static void expect_never_down(const struct story *net)
{
    cr_assert_eq(count_noticed(net, 0, "a", "blue", EVENT_TUNNEL_DOWN), 0, "%s", net->log);
    cr_assert_eq(count_noticed(net, 0, "z", "blue", EVENT_TUNNEL_DOWN), 0, "%s", net->log);
}

Test(one_plus_one, both_lsps_are_cross_connected_and_name_one_another)
{
    struct story *net = protected_story(RING, ONE_PLUS_ONE);
    const uint32_t working = lsp_for(net, "b", WORKING)->sender.lsp_id;
    const uint32_t protecting = lsp_for(net, "d", PROTECTING)->sender.lsp_id;

    expect_pair(net, SHORT_SIDE, LONG_SIDE);
    expect_in_use(net, WORKING);
    cr_assert(lsp_for(net, "e", PROTECTING)->connected && lsp_for(net, "z", PROTECTING)->connected);

    const struct sent *paths[] = {last_sent(net, "c", "z", MESSAGE_PATH),
                                  last_sent(net, "e", "z", MESSAGE_PATH)};
    cr_assert_eq(object_in(paths[0], CLASS_PROTECTION).ctype, 2);
    cr_assert_eq(word_in(paths[0], CLASS_PROTECTION, 0), LSP_FLAGS(0x10));
    cr_assert_eq(word_in(paths[1], CLASS_PROTECTION, 0), P_BIT | LSP_FLAGS(0x10));
    cr_assert_eq(word_in(paths[0], CLASS_ASSOCIATION, 0), 1U << 16 | protecting);
    cr_assert_eq(word_in(paths[1], CLASS_ASSOCIATION, 0), 1U << 16 | working);
    cr_assert_eq(word_in(paths[1], CLASS_ASSOCIATION, 1), 0xc0000201);
    end_protected_story(net);
}

Test(one_plus_one, whatever_link_is_cut_both_ends_switch_and_the_tunnel_stays_up)
{
    static const char *const links[] = {"a-b", "b-c", "c-z"};

    for (size_t i = 0; i < COUNT_OF(links); i++) {
        struct story *net = protected_story(RING, ONE_PLUS_ONE);
        cut(net, links[i]);
        run_for(net, 5 * MILLISECOND);
        expect_in_use(net, PROTECTING);
        run_for(net, 30 * SECOND);
        expect_never_down(net);
        cr_assert(notifies(net, 0, "a", 9) == 1 && notifies(net, 0, "z", 9) == 1);
        cr_assert_eq(word_in(path_to(net, "d"), CLASS_PROTECTION, 0),
                     P_BIT | O_BIT | LSP_FLAGS(0x10));
        cr_assert_eq(count_noticed(net, 0, "a", "blue", EVENT_TUNNEL_REROUTED), 1);
        cr_assert_str_eq(entry_at(net, "a", "blue")->failure->link->name, links[i]);
        end_protected_story(net);
    }
}

static const char *deaf_end;

static bool loses_all_but_the_other_end(struct story *net, const struct sent *sent)
{
    (void)net;
    return sent->to && strcmp(sent->to, deaf_end) == 0 && !strchr("az", *sent->from);
}

Test(one_plus_one, an_end_that_has_not_seen_the_failure_switches_on_request_and_answers)
{
    static const char *const ends[] = {"a", "z"};

    for (size_t i = 0; i < COUNT_OF(ends); i++) {
        struct story *net = protected_story(RING, ONE_PLUS_ONE);
        deaf_end = ends[i];
        net->loses = loses_all_but_the_other_end;
        cut(net, "b-c");
        settle(net);
        expect_in_use(net, PROTECTING);
        expect_answer(net, ends[!i], ends[i]);
        run_for(net, 2 * SECOND);
        cr_assert(notifies(net, 0, "a", 9) == 1 && notifies(net, 0, "z", 9) == 1);
        cr_assert_str_eq(entry_at(net, "a", "blue")->failure->link->name, "b-c");
        story_end(net);
    }
}

static bool loses_news_for_the_tail(struct story *net, const struct sent *sent)
{
    (void)net;
    return sent->message.type == MESSAGE_NOTIFY || strcmp(sent->from, "c") == 0;
}

Test(one_plus_one, the_o_bit_moves_a_tail_that_no_notify_reaches)
{
    struct story *net = protected_story(RING, ONE_PLUS_ONE);

    net->loses = loses_news_for_the_tail;
    cut(net, "b-c");
    settle(net);
    cr_assert_not_null(lsp_for(net, "z", WORKING));
    expect_in_use(net, PROTECTING);
    story_end(net);
}

Test(one_plus_one, a_tail_that_has_lost_its_state_finds_the_lsp_in_use_whichever_comes_first)
{
    static const char *const orders[][2] = {{"c", "e"}, {"e", "c"}};

    for (size_t i = 0; i < COUNT_OF(orders); i++) {
        struct story *net = protected_story(RING "; defaults rsvp: {hello: 0s}", ONE_PLUS_ONE);
        start_node(net, "z", NULL);
        for (size_t k = 0; k < 2; k++) {
            const struct draft path = draft_copy(last_sent(net, orders[i][k], "z", MESSAGE_PATH));
            deliver(net, "z", &path);
        }
        expect_in_use(net, WORKING);
        story_end(net);
    }
}

Test(one_plus_one, the_traffic_returns_once_the_working_lsp_has_stood_for_the_whole_wait)
{
    struct story *net = protected_story(RING, ONE_PLUS_ONE);

    for (int i = 0; i < 2; i++) {
        cut(net, "b-c");
        run_for(net, 30 * SECOND);
        repair(net, "b-c");
        WAIT_FOR(net, 30 * SECOND,
                 lsp_for(net, "a", WORKING) && lsp_for(net, "a", WORKING)->connected);
        run_for(net, 59 * SECOND);
        expect_in_use(net, PROTECTING);
    }
    const size_t since = net->sent_count;
    run_for(net, 2 * SECOND);
    expect_in_use(net, WORKING);
    run_for(net, 100 * SECOND);
    cr_assert(notifies(net, since, "a", 10) == 1 && notifies(net, since, "z", 10) == 1);
    expect_answer(net, "a", "z");
    cr_assert_eq(word_in(path_to(net, "d"), CLASS_PROTECTION, 0), P_BIT | LSP_FLAGS(0x10));
    cr_assert_eq(entry_at(net, "a", "blue")->path_changes, 2);
    expect_never_down(net);
    end_protected_story(net);
}

Test(one_plus_one, a_failed_lsp_is_signalled_again_and_takes_over_in_its_turn)
{
    struct story *net = protected_story(RING "; b-z metric: 9; d-z metric: 9", ONE_PLUS_ONE);

    cut(net, "b-c");
    expect_pair(net, "a-b b-z", LONG_SIDE);
    expect_in_use(net, PROTECTING);
    cut(net, "d-e");
    expect_pair(net, "a-b b-z", "a-d d-z");
    expect_in_use(net, WORKING);
    cut(net, "d-z");
    expect_pair(net, "a-b b-z", "");
    expect_in_use(net, WORKING);
    expect_never_down(net);

    cut(net, "b-z");
    expect_down(net, "a", "blue", .code = 25, .value = 11, .link = "b-z");
    repair(net, "d-e");
    run_for(net, 30 * SECOND);
    cr_assert(is_up(net, "a", "blue") && lsp_at(net, "z", "blue")->connected);
    end_protected_story(net);
}

Test(one_plus_one, a_unidirectional_tunnel_has_a_flag_of_its_own)
{
    struct story *net = story_of(RING);

    signal_tunnel(net, "a", "blue", "to: z, " ONE_PLUS_ONE);
    settle(net);
    cr_assert_eq(word_in(path_to(net, "b"), CLASS_PROTECTION, 0), LSP_FLAGS(0x08));
    cut(net, "b-c");
    settle(net);
    expect_in_use(net, PROTECTING);
    end_protected_story(net);
}

Test(one_plus_one, changes_to_the_tunnel_reach_both_lsps_without_a_break)
{
    struct story *net = protected_story(RING, "bandwidth: 10G");

    change_tunnel(net, "a", "blue", ONE_PLUS_ONE);
    expect_pair(net, SHORT_SIDE, LONG_SIDE);
    change_tunnel(net, "a", "blue", "bandwidth: 100G, path: [d]");
    run_for(net, 2 * SECOND);
    expect_pair(net, LONG_SIDE, SHORT_SIDE);
    expect_in_use(net, WORKING);
    cr_assert_eq(link_at(net, "b", "b-c")->transmit.reserved[7], 100000000000);

    cut(net, "d-e");
    settle(net);
    repair(net, "d-e");
    change_tunnel(net, "a", "blue", "recovery: none");
    expect_pair(net, LONG_SIDE, "");
    cr_assert_eq(count_objects(path_to(net, "d"), CLASS_PROTECTION), 0);
    expect_never_down(net);
    end_protected_story(net);
}

Test(one_plus_one, both_lsps_go_and_come_with_the_admin_status)
{
    struct story *net = protected_story(RING, ONE_PLUS_ONE);

    change_tunnel(net, "a", "blue", "admin-status: down");
    expect_pair(net, "", "");
    change_tunnel(net, "a", "blue", "admin-status: up");
    expect_pair(net, SHORT_SIDE, LONG_SIDE);
    expect_in_use(net, WORKING);
    cr_assert_eq(count_noticed(net, 0, "a", "blue", EVENT_TUNNEL_DOWN), 1);
    end_protected_story(net);
}
