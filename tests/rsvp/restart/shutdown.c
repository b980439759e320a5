/* Stopping without graceful restart. */
#include "tests/rsvp/protection/pair.h"
#include "tests/support/story/audit.h"
#include "tests/support/story/peer.h"

#include <string.h>

static bool done;

static void note_done(void *context)
{
    (void)context;
    done = true;
}

/* Returns how long it took. */
static usec shut_down(struct story *net, const char *node)
{
    const usec start = sim_now(net->sim);

    done = false;
    speaker_shut_down(node_in(net, node)->speaker, note_done, NULL);
    WAIT_FOR(net, 4 * SECOND, done);
    cr_assert_eq(node_in(net, node)->all_tunnels.active, 0);
    kill_node(net, node);
    return sim_now(net->sim) - start;
}

Test(shutdown, all_other_nodes_say_who_stopped_whatever_its_role)
{
    static const char *const kinds[][2] = {{"", "bidirectional: true"},
                                           {PACKET_LINK, "switching: mpls"}};
    static const char *const nodes[] = {"a", "b", "c", "d"};

    for (size_t i = 0; i < COUNT_OF(kinds) * COUNT_OF(nodes); i++) {
        const char *const *kind = kinds[i / COUNT_OF(nodes)];
        const char *leaving = nodes[i % COUNT_OF(nodes)];
        struct story *net = story_of("a-b %s; b-c %s; c-d %s", kind[0], kind[0], kind[0]);
        signal_tunnel(net, "a", "blue", phrase("to: d, %s", kind[1]).text);
        cr_assert_lt(shut_down(net, leaving), 100 * MILLISECOND);
        for (size_t k = 0; k < COUNT_OF(nodes); k++)
            if (nodes[k] != leaving)
                expect_down(net, nodes[k], "blue", .code = 25, .value = 8, .reporter = leaving,
                            .help = "node maintenance");
        story_end(net);
    }
}

Test(shutdown, tunnels_are_restored_round_the_node_and_none_goes_through_it_meanwhile)
{
    struct story *net = story_of("a-b; b-c; c-e; a-d metric: 50; d-e metric: 50");

    signal_tunnel(net, "a", "blue", "to: e");
    expect_route(net, "a", "blue", "a-b b-c c-e");
    const size_t since = net->sent_count;
    speaker_shut_down(node_in(net, "c")->speaker, note_done, NULL);
    expect_route(net, "a", "blue", "a-d d-e");
    cr_assert_eq(count_sent(net, since, "a", "b", MESSAGE_PATH), 0);
    add_tunnel(net, "b", "red", "to: c");
    expect_down(net, "b", "red", .code = 25, .value = 8, .reporter = "c");
    story_end(net);
}

Test(shutdown, a_head_does_not_switch_over_on_its_way_down)
{
    static const char *const kinds[] = {"recovery: 1+1", "recovery: secondary"};

    for (size_t i = 0; i < 2 * COUNT_OF(kinds); i++) {
        struct story *net = protected_story(RING, kinds[i / 2]);
        if (i % 2 == PROTECTING) {
            cut(net, "b-c");
            settle(net);
            repair(net, "b-c");
            run_for(net, 45 * SECOND);
        }
        expect_pair(net, SHORT_SIDE, LONG_SIDE);
        expect_in_use(net, i % 2);
        const size_t since = net->noticed_count;
        shut_down(net, "a");
        cr_assert_eq(count_noticed(net, since, "a", "blue", EVENT_TUNNEL_REROUTED), 0, "%s",
                     net->log);
        cr_assert_eq(count_noticed(net, since, "a", "blue", EVENT_TUNNEL_DOWN), 1);
        cr_assert_eq(last_noticed(net, "a", "blue", EVENT_TUNNEL_DOWN)->failure.value, 8);
        expect_down(net, "z", "blue", .code = 25, .value = 8, .reporter = "a");
        story_end(net);
    }
}

static bool all_to_b(struct story *net, const struct sent *sent)
{
    (void)net;
    return strcmp(sent->to, "b") == 0;
}

Test(shutdown, many_lsps_go_in_slices_and_missing_acks_are_not_waited_for)
{
    enum { COUNT = 200 };
    struct story *net = story_of("a-b " PACKET_LINK "; b-c " PACKET_LINK);

    for (int i = 0; i < COUNT; i++)
        add_tunnel(net, "a", phrase("t%d", i).text, "to: c, switching: mpls");
    expect_books_agree(net);
    const size_t since = net->sent_count;
    net->loses = all_to_b;
    cr_assert_lt(shut_down(net, "b"), SECOND);
    cr_assert_eq(count_noticed(net, 0, "c", NULL, EVENT_TUNNEL_DOWN), COUNT);
    cr_assert_lt(first_sent(net, since, "b", "c", MESSAGE_PATH_TEAR)->time,
                 last_noticed(net, "b", NULL, EVENT_TUNNEL_DOWN)->time);
    story_end(net);
}
