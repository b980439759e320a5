/* Many LSPs towards z, a router that takes 200 packets a second. */
#include "tests/support/story/peer.h"
#include "tests/support/story/policer.h"

#include <string.h>

#define NO_ACKS "refresh-reduction: false"
/* With these, 1,000 LSPs are as far beyond z as 10,000 are with the defaults. */
#define SHORT_TIMES "defaults rsvp: {refresh: 3s, setup-timeout: 3s}; "

enum { RATE = 200, MANY = 1000 };

static struct policer slow_router;

static bool is_too_much_for_z(struct story *net, const struct sent *sent)
{
    (void)net;
    return sent->to && strcmp(sent->to, "z") == 0 && !policer_takes(&slow_router, sent->time);
}

static struct story *with_slow_z(struct story *net)
{
    settle(net);
    slow_router = (struct policer){.rate = RATE, .burst = 20};
    net->loses = is_too_much_for_z;
    return net;
}

static void add_many(struct story *net, const char *to, unsigned count)
{
    for (unsigned i = 0; i < count; i++)
        add_tunnel(net, "a", phrase("%s%u", to, i).text, "to: %s, switching: mpls", to);
}

static struct channel_status first_channel(const struct story *net, const char *node)
{
    return speaker_channel(node_in(net, node)->speaker, 0);
}

/* Each LSP takes two Paths, the second to record its label. */
static void expect_to_converge_and_stay(struct story *net)
{
    add_many(net, "z", MANY);
    WAIT_FOR(net, 3 * SECOND * MANY / RATE + 5 * SECOND,
             node_in(net, "a")->all_tunnels.active == MANY);
    cr_assert_gt(slow_router.dropped, 0);
    run_for(net, 20 * SECOND);
    const size_t dropped = slow_router.dropped;

    run_for(net, 65 * SECOND); /* more than a lifetime, at the period that so many LSPs get */
    cr_assert_eq(slow_router.dropped, dropped);
    cr_assert_eq(node_in(net, "z")->all_tunnels.active, MANY);
    cr_assert_eq(count_noticed(net, 0, NULL, NULL, EVENT_TUNNEL_DOWN), 0);
    cr_assert_null(strstr(net->log, "lost the control channel"));
    story_end(net);
}

Test(pacing, a_head_converges_against_a_slow_peer_that_acknowledges)
{
    expect_to_converge_and_stay(with_slow_z(story_of(SHORT_TIMES "a-z " PACKET_LINK)));
}

Test(pacing, a_head_converges_against_a_slow_peer_that_does_not)
{
    expect_to_converge_and_stay(
        with_slow_z(story_of(SHORT_TIMES "a-z " PACKET_LINK "; node z rsvp: {" NO_ACKS "}")));
}

Test(pacing, a_transit_node_converges_against_a_slow_peer_that_acknowledges)
{
    expect_to_converge_and_stay(
        with_slow_z(story_of(SHORT_TIMES "a-b " PACKET_LINK "; b-z " PACKET_LINK)));
}

Test(pacing, a_transit_node_converges_against_a_slow_peer_that_does_not)
{
    expect_to_converge_and_stay(with_slow_z(story_of(
        SHORT_TIMES "a-b " PACKET_LINK "; b-z " PACKET_LINK "; node z rsvp: {" NO_ACKS "}")));
}

Test(pacing, a_fast_peer_is_not_slowed)
{
    static const char *const keys[] = {"", NO_ACKS};

    for (size_t i = 0; i < COUNT_OF(keys); i++) {
        struct story *net =
            story_of("a-b " PACKET_LINK "; b-z " PACKET_LINK "; node z rsvp: {%s}", keys[i]);
        settle(net);
        add_many(net, "z", 600);
        WAIT_FOR(net, 2 * MILLISECOND, node_in(net, "a")->all_tunnels.active == 600);
        story_end(net);
    }
}

Test(pacing, a_stated_rate_holds_for_all_links_to_the_neighbor_together)
{
    struct story *net = with_slow_z(story_of("a-z " PACKET_LINK "; a-z/2 " PACKET_LINK
                                             "; node a rsvp: {neighbors: {z: {max-rate: 190}}}"));

    for (unsigned i = 0; i < 400; i++)
        add_tunnel(net, "a", phrase("t%u", i).text, "to: z, switching: mpls, path: [198.51.100.%u]",
                   i % 2 ? 2 : 6);
    run_for(net, SECOND);
    for (size_t i = 0; i < 2; i++) {
        const struct channel_status channel = speaker_channel(node_in(net, "a")->speaker, i);
        cr_assert_eq(channel.rate_limit, 190);
        cr_assert_gt(channel.counters->sent[MESSAGE_PATH], 40);
    }
    WAIT_FOR(net, 6 * SECOND, node_in(net, "a")->all_tunnels.active == 400);
    cr_assert_eq(slow_router.dropped, 0);
    story_end(net);
}

Test(pacing, the_rate_recovers_when_the_peer_does)
{
    struct story *net = with_slow_z(story_of("a-z " PACKET_LINK));

    add_many(net, "z", 2 * MANY);
    run_for(net, 3 * SECOND);
    cr_assert(first_channel(net, "a").rate_limit > 0 && first_channel(net, "a").rate_limit <= RATE);
    net->loses = NULL;
    WAIT_FOR(net, 8 * SECOND, node_in(net, "a")->all_tunnels.active == 2 * MANY);
    run_for(net, 20 * SECOND);
    signal_tunnel(net, "a", "last", "to: z, switching: mpls");
    cr_assert_eq(first_channel(net, "a").rate_limit, 0);
    story_end(net);
}

Test(pacing, a_message_that_has_waited_says_what_is_true_when_it_leaves)
{
    struct story *net = story_of("a-z " PACKET_LINK "; node a rsvp: {max-rate: 100}");

    add_many(net, "z", 50);
    struct tunnel *changed = add_tunnel(net, "a", "changed", "to: z, switching: mpls");
    struct tunnel *deleted = add_tunnel(net, "a", "deleted", "to: z, switching: mpls");
    settle(net);
    for (int flags = 0; flags < 20; flags++)
        change_tunnel(net, "a", "changed", "admin-status: %s", flags % 2 ? "testing" : "up");
    tunnel_delete(deleted);
    cr_assert_leq(first_channel(net, "a").waiting, 51);
    run_for(net, 3 * SECOND);
    cr_assert_eq(changed->entry.status, OPER_TESTING);
    cr_assert_eq(count_noticed(net, 0, "z", "changed", EVENT_TUNNEL_UP), 1);
    cr_assert_eq(count_noticed(net, 0, "z", "deleted", EVENT_TUNNEL_UP), 0);
    cr_assert_eq(count_sent(net, 0, "a", "z", MESSAGE_PATH_TEAR), 0);
    story_end(net);
}

/* RFC 8370 section 4. */
Test(pacing, failures_and_teardowns_overtake_a_backlog)
{
    struct story *net =
        story_of("z-a " PACKET_LINK "; a-c " PACKET_LINK "; node a rsvp: {max-rate: 100}");
    struct tunnel *red = signal_tunnel(net, "a", "red", "to: z, switching: mpls");

    signal_tunnel(net, "z", "blue", "to: c, switching: psc1");
    add_many(net, "z", 400);
    run_for(net, SECOND);
    const size_t since = net->sent_count;

    tunnel_delete(red);
    cut(net, "a-c");
    run_for(net, 100 * MILLISECOND);
    cr_assert_gt(first_channel(net, "a").waiting, 250);
    cr_assert_not_null(first_sent(net, since, "a", "z", MESSAGE_NOTIFY));
    cr_assert_lt(first_sent(net, since, "a", "z", MESSAGE_PATH_ERR)->time,
                 first_sent(net, since, "a", "z", MESSAGE_PATH_TEAR)->time);
    story_end(net);
}

Test(pacing, teardowns_are_paced_too_and_leave_nothing)
{
    struct story *net = with_slow_z(story_of("defaults rsvp: {linger: 0s}; a-z " PACKET_LINK));

    add_many(net, "z", 1000);
    run_for(net, 40 * SECOND);
    for (unsigned i = 0; i < 1000; i++)
        tunnel_delete(tunnel_named(node_in(net, "a"), phrase("z%u", i).text));
    WAIT_FOR(net, 15 * SECOND, node_in(net, "z")->lsp_count == 0);
    run_for(net, 10 * SECOND);
    expect_nothing_left(net);
    story_end(net);
}

Test(pacing, a_silent_peer_fails_waiting_setups_on_time)
{
    struct story *net = story_of("a-z " PACKET_LINK "; node z external: true");

    add_many(net, "z", 600);
    run_for(net, 31 * SECOND);
    cr_assert_eq(count_noticed(net, 0, "a", NULL, EVENT_TUNNEL_DOWN), 600);
    story_end(net);
}

Test(pacing, setups_that_are_lost_further_on_do_not_hold_up_others)
{
    struct story *net = story_of("a-b " PACKET_LINK "; b-z " PACKET_LINK
                                 "; node z external: true; node b rsvp: {" NO_ACKS "}");

    add_many(net, "z", 520);
    run_for(net, 22 * SECOND);
    add_tunnel(net, "a", "near", "to: b, switching: mpls");
    WAIT_FOR(net, 100 * MILLISECOND, is_up(net, "a", "near"));
    story_end(net);
}

/* RFC 2205 section 3.7: Slew.Max is 0.30. */
Test(pacing, the_refresh_period_grows_with_the_load_by_no_more_than_30_percent_at_a_time)
{
    struct story *net = story_of("defaults rsvp: {refresh: 1s, " NO_ACKS "}; a-z " PACKET_LINK);
    uint32_t period = 1000;

    signal_tunnel(net, "a", "first", "id: 9999, to: z, switching: mpls");
    add_many(net, "z", 500);
    run_for(net, 40 * SECOND);
    for (size_t i = 0; i < net->sent_count; i++) {
        const struct sent *sent = net->sent[i];
        if (sent->message.type != MESSAGE_PATH ||
            object_in(sent, CLASS_SESSION).session.tunnel_id != 9999)
            continue;
        cr_assert_leq(object_in(sent, CLASS_TIME_VALUES).refresh_ms, period * 13 / 10);
        period = object_in(sent, CLASS_TIME_VALUES).refresh_ms;
    }
    cr_assert(period >= 5000 && period < 6500, "%u ms", period);
    story_end(net);
}

/* The first hundred LSPs start with 1 s, which makes these their third to fifth Paths. */
static bool is_one_of_three_refreshes(struct story *net, const struct sent *sent)
{
    (void)net;
    return sent->message.type == MESSAGE_PATH &&
           object_in(sent, CLASS_SESSION).session.tunnel_id <= 100 &&
           object_in(sent, CLASS_TIME_VALUES).refresh_ms > 1300 &&
           object_in(sent, CLASS_TIME_VALUES).refresh_ms < 2500;
}

Test(pacing, state_outlasts_three_lost_refreshes_while_its_period_grows)
{
    struct story *net = story_of("defaults rsvp: {refresh: 1s, " NO_ACKS "}; a-z " PACKET_LINK);

    net->loses = is_one_of_three_refreshes;
    add_many(net, "z", 500);
    run_for(net, 12 * SECOND);
    cr_assert_eq(count_noticed(net, 0, NULL, NULL, EVENT_TUNNEL_DOWN), 0);
    cr_assert_eq(node_in(net, "z")->all_tunnels.active, 500);
    story_end(net);
}

/* Both nodes started together, so these are a's usual requests and its answers to z's. */
static bool is_a_usual_hello_from_a(struct story *net, const struct sent *sent)
{
    (void)net;
    return sent->message.type == MESSAGE_HELLO && strcmp(sent->from, "a") == 0 &&
           sent->time % (3 * SECOND) < 100 * MILLISECOND;
}

Test(pacing, a_peer_that_is_behind_may_drop_a_hello_in_every_interval)
{
    struct story *net = story_of("a-z " PACKET_LINK "; node a rsvp: {max-rate: 20}");

    settle(net);
    net->loses = is_a_usual_hello_from_a;
    add_many(net, "z", 200);
    run_for(net, 15 * SECOND);
    cr_assert_gt(first_channel(net, "a").waiting, 0);
    cr_assert_eq(count_noticed(net, 0, NULL, NULL, EVENT_LINK_DOWN), 0);
    story_end(net);
}

/* RFC 3209 section 5.3 has Hellos every 5 ms, which is more than this neighbour's whole rate. */
Test(pacing, what_never_waits_leaves_a_share_of_the_rate_to_the_rest)
{
    struct story *net =
        story_of("a-z " PACKET_LINK "; node a rsvp: {max-rate: 100}; node z rsvp: {hello: 5ms}");

    run_for(net, SECOND);
    add_many(net, "z", 20);
    WAIT_FOR(net, 3 * SECOND, node_in(net, "a")->all_tunnels.active == 20);
    story_end(net);
}

/* RFC 2205 section 3.7. It has been set up anew, and now passes over MESSAGE_ID. */
Test(pacing, a_peer_that_has_ceased_to_acknowledge_is_still_refreshed_in_time)
{
    enum { LSPS = 1200 };
    struct story *net = between_peers("");
    struct draft path = draft_path(net, "a", "a-b", "b");
    struct draft ack = draft_of(net, "a", "a-b", MESSAGE_ACK);
    struct object session;

    DRAFT_SET(&path, CLASS_TIME_VALUES, .refresh_ms = 600000);
    DRAFT_ADD(&path, CLASS_MESSAGE_ID, .message_id = {.epoch = 1, .number = 1});
    deliver(net, "b", &path);
    const struct message_id id =
        object_in(last_sent(net, "b", "a", MESSAGE_RESV), CLASS_MESSAGE_ID).message_id;
    DRAFT_ADD(&ack, CLASS_MESSAGE_ID_ACK, .message_id = {.epoch = id.epoch, .number = id.number});
    deliver(net, "b", &ack);
    draft_remove(&path, CLASS_MESSAGE_ID);
    find_object((struct span){path.objects, path.length}, CLASS_SESSION, &session);
    for (session.session.tunnel_id = 2; session.session.tunnel_id <= LSPS;
         session.session.tunnel_id++) {
        DRAFT_SET(&path, CLASS_SESSION, .session = session.session);
        hand_over(net, "b", &path);
    }
    run_for(net, 150 * SECOND); /* the rapid retransmissions are over */
    const size_t since = net->sent_count;

    run_for(net, 45 * SECOND);
    cr_assert_geq(count_sent(net, since, "b", "a", MESSAGE_RESV), LSPS);
    cr_assert_eq(first_channel(net, "b").waiting, 0);
    story_end(net);
}
