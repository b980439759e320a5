/* RFC 3209 section 5 and RFC 4558. */
#include "tests/support/story/peer.h"

static struct channel_status channel_at(const struct story *net, const char *node, size_t position)
{
    return speaker_channel(node_in(net, node)->speaker, position);
}

static bool loses_all(struct story *net, const struct sent *sent)
{
    (void)net;
    return sent != NULL;
}

Test(hello, a_request_is_answered_from_the_address_that_it_came_to)
{
    static const char *const pairs[][2] = {{"198.51.100.1", "198.51.100.2"},
                                           {"192.0.2.1", "192.0.2.2"}};
    struct story *net = between_peers("");

    for (uint32_t i = 0; i < COUNT_OF(pairs); i++) {
        struct draft request = {
            .type = MESSAGE_HELLO,
            .packet = {.source = ip(pairs[i][0]), .destination = ip(pairs[i][1])}};
        DRAFT_ADD(&request, CLASS_HELLO, .hello.source_instance = 70 + i);
        deliver(net, "b", &request);
        const struct sent *ack = last_sent(net, "b", "a", MESSAGE_HELLO);
        const struct hello hello = object_in(ack, CLASS_HELLO).hello;
        cr_assert(hello.ack && hello.source_instance != 0 && hello.destination_instance == 70 + i);
        cr_assert_str_eq(address_text(&ack->packet.source).text, pairs[i][1]);
        cr_assert_str_eq(address_text(&ack->packet.destination).text, pairs[i][0]);
        cr_assert(i > 0 || ack->packet.ttl == 1);
    }
    cr_assert_eq(count_noticed(net, 0, "b", NULL, EVENT_LINK_DOWN), 0);
    story_end(net);
}

Test(hello, sessions_run_per_link_and_between_node_ids)
{
    struct story *net = story_of("defaults rsvp: {node-hello: true}; a-b; a-b/2");

    settle(net);
    cr_assert_eq(speaker_channel_count(node_in(net, "a")->speaker), 3);
    for (size_t i = 0; i < 3; i++)
        cr_assert_eq(channel_at(net, "a", i).hello, HELLO_UP);
    const struct channel_status by_node = channel_at(net, "a", 2);
    cr_assert_str_eq(address_text(&by_node.remote).text, "192.0.2.2");
    cut(net, "a-b");
    run_for(net, 11 * SECOND);
    cr_assert_eq(channel_at(net, "a", 0).hello, HELLO_LOST);
    cr_assert(channel_at(net, "a", 1).hello == HELLO_UP &&
              channel_at(net, "a", 2).hello == HELLO_UP);
    story_end(net);
}

Test(hello, a_neighbor_that_has_never_answered_is_not_dead)
{
    struct story *net = story_of("a-b " PACKET_LINK "; node a external: true");
    const struct draft path = draft_path(net, "a", "a-b", "b");

    run_for(net, 59 * SECOND);
    cr_assert_eq(count_sent(net, 0, "b", "a", MESSAGE_HELLO), 20);
    cr_assert_eq(channel_at(net, "b", 0).hello, HELLO_UNANSWERED);
    deliver(net, "b", &path);
    cr_assert(is_up(net, "b", "theirs"));
    story_end(net);
}

Test(hello, a_lambda_outlives_its_control_channel)
{
    struct story *net = story_of("a-b");

    signal_tunnel(net, "a", "blue", "to: b, bidirectional: true");
    net->loses = loses_all;
    WAIT_FOR(net, 11 * SECOND, channel_at(net, "a", 0).hello == HELLO_LOST);
    cr_assert_geq(sim_now(net->sim), 10500 * MILLISECOND); /* 3.5 intervals */
    run_for(net, 60 * SECOND);
    net->loses = NULL;
    run_for(net, 600 * SECOND);
    cr_assert_eq(channel_at(net, "a", 0).hello, HELLO_UP);
    cr_assert_eq(count_noticed(net, 0, NULL, NULL, EVENT_TUNNEL_DOWN), 0);
    cr_assert_eq(count_noticed(net, 0, NULL, NULL, EVENT_LINK_DOWN), 0);
    story_end(net);
}

Test(hello, a_packet_link_fails_with_the_hellos_that_it_carries)
{
    struct story *net = story_of("a-b " PACKET_LINK);

    signal_tunnel(net, "a", "blue", "to: b, switching: mpls");
    net->loses = loses_all;
    WAIT_FOR(net, 11 * SECOND, !is_up(net, "a", "blue"));
    expect_down(net, "a", "blue", .code = 25, .value = 11, .link = "a-b");
    net->loses = NULL;
    WAIT_FOR(net, 10 * SECOND, is_up(net, "a", "blue"));
    story_end(net);
}

Test(hello, a_restarted_neighbor_gets_its_state_back_at_once)
{
    struct story *net = story_of("a-b; b-c; c-d");

    signal_tunnel(net, "a", "blue", "to: d, bidirectional: true");
    start_node(net, "c", NULL);
    WAIT_FOR(net, 4 * SECOND, is_up(net, "c", "blue"));
    run_for(net, 600 * SECOND);
    cr_assert_eq(count_noticed(net, 0, NULL, NULL, EVENT_TUNNEL_DOWN), 0, "%s", net->log);
    story_end(net);
}

/* Both nodes started together, so their requests cross at every interval. */
Test(hello, a_session_settles_again_after_a_stray_hello)
{
    static const struct hello strays[] = {
        {false, 7, 0}, {false, 7, 8}, {true, 7, 8}, {false, 0, 0}};

    for (size_t i = 0; i < COUNT_OF(strays); i++) {
        struct story *net = story_of("a-b " PACKET_LINK);
        struct draft stray = draft_of(net, "a", "a-b", MESSAGE_HELLO);
        settle(net);
        DRAFT_ADD(&stray, CLASS_HELLO, .hello = strays[i]);
        deliver(net, "b", &stray);
        cr_assert_eq(count_noticed(net, 0, "b", NULL, EVENT_LINK_DOWN), 1);
        run_for(net, 10 * SECOND);
        const size_t settled = net->noticed_count;
        run_for(net, 30 * SECOND);
        cr_assert_eq(net->noticed_count, settled, "%s", net->log);
        cr_assert(link_is_up(link_at(net, "a", "a-b")) && link_is_up(link_at(net, "b", "a-b")));
        story_end(net);
    }
}
