/* Control channel faults: RFC 3473 sections 9.3 and 9.4. */
#include "tests/support/story/audit.h"
#include "tests/support/story/peer.h"

#include <string.h>

static bool between_b_and_c(struct story *net, const struct sent *sent)
{
    (void)net;
    return strcmp(sent->from, "a") != 0 && strcmp(sent->to, "a") != 0;
}

static bool all_of_b(struct story *net, const struct sent *sent)
{
    (void)net;
    return strcmp(sent->from, "b") == 0 || strcmp(sent->to, "b") == 0;
}

static void expect_state(const struct story *net, const char *node, uint16_t value,
                         const char *link)
{
    const struct failure *row = entry_at(net, node, "blue")->failure;

    cr_assert(row && row->code == 25 && row->value == value, "%s: %s", node,
              row ? row->help.text : "no error");
    cr_assert(!link || strcmp(row->link->name, link) == 0, "%s", row->help.text);
}

Test(degraded, lsps_stand_and_the_head_hears_of_both_states_with_no_event)
{
    static const char *const kinds[][2] = {{"", "bidirectional: true"},
                                           {PACKET_LINK, "switching: mpls"}};

    for (size_t i = 0; i < COUNT_OF(kinds); i++) {
        /* The states' lifetime of 5.25 s ends before the silence is noticed. */
        struct story *net =
            story_of("defaults rsvp: {graceful-restart: true, refresh: 1s}; a-b %s; b-c %s",
                     kinds[i][0], kinds[i][0]);
        signal_tunnel(net, "a", "blue", phrase("to: c, %s", kinds[i][1]).text);
        const size_t events = net->noticed_count;

        net->loses = between_b_and_c;
        run_for(net, 3 * (10500 * MILLISECOND));
        expect_error_spec(last_sent(net, "b", "a", MESSAGE_PATH_ERR), 25, 5);
        cr_assert_eq(speaker_channel(node_in(net, "c")->speaker, 0).hello, HELLO_DEGRADED);
        for (const char *node = "abc"; *node; node++)
            expect_state(net, (char[]){*node, 0}, 5, "b-c");
        net->loses = NULL;
        run_for(net, 60 * SECOND);
        for (const char *node = "abc"; *node; node++)
            expect_state(net, (char[]){*node, 0}, 4, "b-c");
        cr_assert_eq(count_sent(net, 0, "b", "a", MESSAGE_PATH_ERR), 2);
        cr_assert_eq(count_sent(net, 0, "b", "a", MESSAGE_NOTIFY), i == 0 ? 2 : 0);
        cr_assert_eq(net->noticed_count, events, "%s", net->log);
        expect_route(net, "a", "blue", "a-b b-c");
        story_end(net);
    }
}

Test(degraded, a_report_that_could_not_get_through_does_not_come_after_the_repair)
{
    for (usec blocked = 6 * SECOND; blocked < 40 * SECOND; blocked += 7 * SECOND) {
        struct story *net =
            story_of("defaults rsvp: {graceful-restart: true, refresh: 1s}; a-b; b-c");
        signal_tunnel(net, "a", "blue", "to: c");
        net->loses = all_of_b;
        run_for(net, blocked);
        net->loses = NULL;
        run_for(net, 60 * SECOND);
        if (blocked > 11 * SECOND)
            expect_state(net, "a", 4, NULL);
        cr_assert_eq(count_noticed(net, 0, NULL, NULL, EVENT_TUNNEL_DOWN), 0, "%s", net->log);
        story_end(net);
    }
}

Test(degraded, soft_state_runs_out_again_after_the_restart_time)
{
    struct story *net = story_of(
        "defaults rsvp: {graceful-restart: true, refresh: 1s, restart-time: 20s}; a-b; b-c");

    signal_tunnel(net, "a", "blue", "to: c");
    net->loses = between_b_and_c;
    run_for(net, 30 * SECOND);
    cr_assert(is_up(net, "a", "blue") && is_up(net, "c", "blue"));
    run_for(net, 7 * SECOND);
    cr_assert(!is_up(net, "a", "blue") && !is_up(net, "c", "blue"));
    story_end(net);
}
