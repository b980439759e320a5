/* RFC 8370. */
#include "tests/support/story/peer.h"

#include <string.h>

enum { I_BIT = 0x0008, F_BIT = 0x0010, TWENTY_MINUTES_MS = 1200000 };

static bool is_node_hello(const struct sent *sent)
{
    return sent->message.type == MESSAGE_HELLO && sent->packet.destination.bytes[0] == 192;
}

static bool loses_what_a_sends(struct story *net, const struct sent *sent)
{
    (void)net;
    return strcmp(sent->from, "a") == 0;
}

static bool loses_all_but_hellos(struct story *net, const struct sent *sent)
{
    (void)net;
    return sent->message.type != MESSAGE_HELLO;
}

static uint32_t last_period(const struct story *net, const char *from, uint8_t type)
{
    return object_in(last_sent(net, from, NULL, type), CLASS_TIME_VALUES).refresh_ms;
}

/* a, which the test plays, answers b's last Node-ID Hello, or opens the session. */
static void hello_of_instance(struct story *net, uint32_t instance, uint32_t capabilities,
                              uint8_t flags)
{
    struct draft hello = {.type = MESSAGE_HELLO,
                          .flags = flags,
                          .packet = {.source = ip("192.0.2.1"), .destination = ip("192.0.2.2")}};

    DRAFT_ADD(&hello, CLASS_HELLO, .hello.source_instance = instance);
    DRAFT_WORDS(&hello, CLASS_CAPABILITY, 1, capabilities);
    deliver(net, "b", &hello);
}

static void hello_from_a(struct story *net, uint32_t capabilities, uint8_t flags)
{
    hello_of_instance(net, 7, capabilities, flags);
}

/* Sections 3.1, 3.2 and 4.1. */
Test(scaling, it_is_agreed_only_with_a_peer_that_offers_it_and_is_refresh_reduction_capable)
{
    static const struct {
        const char *keys;
        uint32_t offer;
        uint8_t flags;
        uint32_t answer, period_ms;
    } cases[] = {
        {"", I_BIT | F_BIT, MESSAGE_REFRESH_REDUCTION, I_BIT | F_BIT, TWENTY_MINUTES_MS},
        {"ri-refresh: 10m", I_BIT, MESSAGE_REFRESH_REDUCTION, I_BIT | F_BIT, 600000},
        {"", I_BIT | F_BIT, 0, 0, 30000},
        {"", F_BIT, MESSAGE_REFRESH_REDUCTION, 0, 30000},
        {"ri-rsvp: active", 0, MESSAGE_REFRESH_REDUCTION, I_BIT | F_BIT, 30000},
        {"ri-rsvp: off", I_BIT | F_BIT, MESSAGE_REFRESH_REDUCTION, 0, 30000},
        {"hello: 0s", I_BIT | F_BIT, MESSAGE_REFRESH_REDUCTION, 0, 30000},
        {"refresh-reduction: false", I_BIT | F_BIT, MESSAGE_REFRESH_REDUCTION, 0, 30000},
    };

    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct story *net = story_of(
            "a-b " PACKET_LINK "; node a external: true; node b rsvp: {%s}", cases[i].keys);
        struct draft path = draft_path(net, "a", "a-b", "b");
        uint32_t answer = 0;
        hello_from_a(net, cases[i].offer, cases[i].flags);
        for (size_t n = 0; n < net->sent_count; n++)
            if (count_objects(net->sent[n], CLASS_CAPABILITY) > 0) {
                cr_assert(is_node_hello(net->sent[n]));
                cr_assert_eq(net->sent[n]->message.flags, MESSAGE_REFRESH_REDUCTION);
                answer = object_in(net->sent[n], CLASS_CAPABILITY).capabilities;
            }
        cr_assert_eq(answer, cases[i].answer, "case %zu", i);
        path.flags = cases[i].flags;
        deliver(net, "b", &path);
        cr_assert_eq(last_period(net, "b", MESSAGE_RESV), cases[i].period_ms, "case %zu", i);
        story_end(net);
    }
}

Test(scaling, idle_lsps_are_named_once_in_ten_to_twenty_minutes)
{
    struct story *net = story_of("a-b; node a rsvp: {ri-rsvp: active}");

    signal_tunnel(net, "a", "blue", "to: b");
    run_for(net, 50 * SECOND); /* the first messages went before the first Hellos */
    cr_assert_eq(last_period(net, "a", MESSAGE_PATH), TWENTY_MINUTES_MS);
    cr_assert_eq(last_period(net, "b", MESSAGE_RESV), TWENTY_MINUTES_MS);
    const size_t since = net->sent_count;

    run_for(net, 7200 * SECOND);
    const size_t summaries = count_sent(net, since, "a", "b", MESSAGE_SREFRESH);
    cr_assert(summaries >= 6 && summaries <= 12, "%zu", summaries);
    cr_assert_eq(count_sent(net, since, "a", "b", MESSAGE_PATH), 0);
    cr_assert_eq(count_noticed(net, 0, NULL, NULL, EVENT_TUNNEL_DOWN), 0);
    story_end(net);
}

/* Section 3, and appendix A: seven rapid transmissions, and then uR. */
Test(scaling, what_is_not_acknowledged_is_refreshed_every_thirty_seconds)
{
    struct story *net = story_of("a-b; node a rsvp: {ri-rsvp: active}");

    signal_tunnel(net, "a", "blue", "to: b");
    run_for(net, 10 * SECOND);
    net->loses = loses_all_but_hellos;
    const size_t since = net->sent_count;

    change_tunnel(net, "a", "blue", "admin-status: testing");
    run_for(net, 32 * SECOND);
    cr_assert_eq(count_sent(net, since, "a", "b", MESSAGE_PATH), 7);
    run_for(net, 300 * SECOND);
    const size_t refreshes = count_sent(net, since, "a", "b", MESSAGE_PATH) - 7;
    cr_assert(refreshes >= 6 && refreshes <= 20, "%zu", refreshes);
    cr_assert_eq(last_period(net, "a", MESSAGE_PATH), TWENTY_MINUTES_MS);
    story_end(net);
}

Test(scaling, state_ends_with_the_hello_session_and_comes_back_with_it)
{
    struct story *net = story_of("a-b; b-c; node b rsvp: {ri-rsvp: active}");

    signal_tunnel(net, "a", "east", "to: c");
    signal_tunnel(net, "c", "west", "to: a");
    run_for(net, 10 * SECOND);
    net->loses = loses_what_a_sends;
    run_for(net, 11 * SECOND);
    expect_down(net, "b", "east", .type = FAILURE_LOCAL_OTHER,
                .help = "stopped answering Hellos, so its Path");
    expect_down(net, "b", "west", .type = FAILURE_LOCAL_OTHER,
                .help = "stopped answering Hellos, so its Resv");
    cr_assert(!is_up(net, "c", "east") && !is_up(net, "c", "west"));
    run_for(net, 60 * SECOND);
    net->loses = NULL;
    WAIT_FOR(net, 30 * SECOND, is_up(net, "a", "east") && is_up(net, "c", "west"));
    story_end(net);
}

Test(scaling, with_graceful_restart_state_outlasts_the_silence)
{
    struct story *net = story_of("defaults rsvp: {ri-rsvp: active, graceful-restart: true}; a-b");

    signal_tunnel(net, "a", "blue", "to: b");
    net->loses = loses_what_a_sends;
    run_for(net, 100 * SECOND);
    cr_assert(is_up(net, "b", "blue"));
    run_for(net, 40 * SECOND);
    cr_assert_not(is_up(net, "b", "blue"));
    story_end(net);
}

/* Section 3.2. */
Test(scaling, a_withdrawn_offer_brings_the_short_period_back)
{
    struct story *net = story_of("a-b " PACKET_LINK "; node a external: true");
    struct draft path = draft_path(net, "a", "a-b", "b");
    struct draft ack = draft_of(net, "a", "a-b", MESSAGE_ACK);

    hello_from_a(net, I_BIT, MESSAGE_REFRESH_REDUCTION);
    path.flags = ack.flags = MESSAGE_REFRESH_REDUCTION;
    deliver(net, "b", &path);
    const struct message_id id =
        object_in(last_sent(net, "b", "a", MESSAGE_RESV), CLASS_MESSAGE_ID).message_id;
    DRAFT_ADD(&ack, CLASS_MESSAGE_ID_ACK, .message_id = {.epoch = id.epoch, .number = id.number});
    deliver(net, "b", &ack);
    hello_from_a(net, 0, MESSAGE_REFRESH_REDUCTION);
    cr_assert_eq(last_period(net, "b", MESSAGE_RESV), 30000);
    cr_assert_gt(
        object_in(last_sent(net, "b", "a", MESSAGE_RESV), CLASS_MESSAGE_ID).message_id.number,
        id.number);
    story_end(net);
}

/* Sections 4 and 4.2: only a peer with the F-bit has promised to acknowledge. */
Test(scaling, a_lack_of_acks_throttles_a_peer_that_offers_flow_control)
{
    for (uint32_t offer = I_BIT; offer <= (I_BIT | F_BIT); offer += F_BIT) {
        struct story *net = story_of("a-b " PACKET_LINK "; node a external: true");
        struct draft path = draft_path(net, "a", "a-b", "b");
        struct object session;
        hello_from_a(net, offer, MESSAGE_REFRESH_REDUCTION);
        path.flags = MESSAGE_REFRESH_REDUCTION;
        find_object((struct span){path.objects, path.length}, CLASS_SESSION, &session);
        for (session.session.tunnel_id = 1; session.session.tunnel_id <= 300;
             session.session.tunnel_id++) {
            DRAFT_SET(&path, CLASS_SESSION, .session = session.session);
            hand_over(net, "b", &path);
        }
        run_for(net, 2 * SECOND);
        cr_assert_eq(speaker_channel(node_in(net, "b")->speaker, 0).rate_limit != 0,
                     (offer & F_BIT) != 0);
        story_end(net);
    }
}

/* Section 3. A passive node's first Hellos after a restart offer nothing. */
Test(scaling, state_ends_when_the_peer_restarts_and_no_longer_makes_the_offer)
{
    struct story *net = story_of("a-b " PACKET_LINK "; node a external: true");
    struct draft path = draft_path(net, "a", "a-b", "b");

    hello_from_a(net, I_BIT, MESSAGE_REFRESH_REDUCTION);
    path.flags = MESSAGE_REFRESH_REDUCTION;
    DRAFT_SET(&path, CLASS_TIME_VALUES, .refresh_ms = TWENTY_MINUTES_MS);
    deliver(net, "b", &path);
    cr_assert(is_up(net, "b", "theirs"));
    hello_of_instance(net, 8, 0, MESSAGE_REFRESH_REDUCTION);
    cr_assert_not(is_up(net, "b", "theirs"));
    story_end(net);
}
