/* RFC 2747 and RFC 3097. */
#include "tests/support/story/peer.h"

#include <string.h>

#define KEY "keys: [{id: 1, secret: sesame}]"
#define CISCO_KEYS                                                                                 \
    "keys: [{id: 0x000114000405, secret: '11223344'}, {id: 0x000214000405, secret: '11223344'}]"

static struct story *facing_cisco(const char *keys)
{
    return story_of("defaults rsvp: {hello: 0s, %s}; node a external: true; a-b ends: [{node: a, "
                    "address: 192.168.1.10}, {node: b, address: 192.168.1.20}], " PACKET_LINK,
                    keys);
}

/* They are Paths of classic RSVP, so one that is let in gets a PathErr. */
static bool admits(struct story *net, uint64_t frame)
{
    const size_t before = net->sent_count;
    const uint64_t dropped = drops_at(net, "b", DROP_INTEGRITY);

    play_frame(net, "b", "cisco-integrity.pcap", frame);
    const bool answered = count_sent(net, before, "b", "a", MESSAGE_PATH_ERR) == 1;
    cr_assert_eq(drops_at(net, "b", DROP_INTEGRITY), dropped + !answered);
    return answered;
}

Test(integrity, ciscos_messages_are_accepted_once)
{
    static const uint64_t frames[] = {145, 151, 161, 251, 413, 472, 482, 711};
    struct story *net = facing_cisco("handshake: false, " CISCO_KEYS);

    cr_assert_not(admits(net, 3));   /* unsigned */
    cr_assert_not(admits(net, 716)); /* SHA-1 */
    for (size_t i = 0; i < COUNT_OF(frames); i++)
        cr_assert(admits(net, frames[i]), "%s", net->log);
    run_for(net, 10 * SECOND); /* for the log's rate limit */
    for (size_t i = 0; i < COUNT_OF(frames); i++)
        cr_assert_not(admits(net, frames[i]));
    cr_assert_not_null(strstr(net->log, "is a replay"));
    story_end(net);
}

Test(integrity, the_window_lets_late_messages_in_as_far_as_it_reaches)
{
    struct story *net = facing_cisco("handshake: false, replay-window: 3, " CISCO_KEYS);

    cr_assert(admits(net, 145) && admits(net, 176) && admits(net, 194));
    cr_assert(admits(net, 161) && admits(net, 183));
    cr_assert_not(admits(net, 151) || admits(net, 171) || admits(net, 183));
    story_end(net);
}

Test(integrity, a_wrong_secret_or_key_is_named)
{
    struct story *net = facing_cisco("keys: [{id: 0x000114000405, secret: '11223345'}]");

    cr_assert_not(admits(net, 145) || admits(net, 472));
    cr_assert(strstr(net->log, "digest is wrong") && strstr(net->log, "is unknown"));
    cr_assert_eq(net->sent_count, 0);
    story_end(net);
}

Test(integrity, a_sender_that_offers_the_handshake_is_challenged_first)
{
    struct story *net = facing_cisco(CISCO_KEYS);

    cr_assert_not(admits(net, 145));
    const struct sent *challenge = first_sent(net, 0, "b", "a", 25); /* RFC 3097 */
    cr_assert_str_eq(classes_in(challenge).text, "64");
    cr_assert_eq(object_in(challenge, CLASS_CHALLENGE).challenge.key_id, 0x000114000405);
    story_end(net);
}

Test(integrity, every_message_is_signed_with_either_algorithm)
{
    for (size_t size = 16; size <= 32; size += 16) {
        struct story *net =
            story_of("defaults rsvp: {keys: [{id: 1, secret: x, algorithm: %s}]}; a-b; b-c",
                     size == 16 ? "hmac-md5" : "hmac-sha-256");
        signal_tunnel(net, "a", "blue", "to: c");
        run_for(net, 60 * SECOND);
        cut(net, "b-c");
        expect_down(net, "a", "blue", .code = 25, .value = 11);
        for (size_t i = 0; i < net->sent_count; i++) {
            const struct sent *sent = net->sent[i];
            if (sent->message.type == MESSAGE_CHALLENGE)
                continue;
            cr_assert_eq(sent->message.body.data[2], CLASS_INTEGRITY);
            cr_assert_eq(object_in(sent, CLASS_INTEGRITY).integrity.digest.length, size);
        }
        story_end(net);
    }
}

Test(integrity, a_restart_on_either_side_lets_no_old_message_in)
{
    struct story *net = story_of("defaults rsvp: {" KEY "}; a-b");

    signal_tunnel(net, "a", "old", "to: b");
    const struct sent *old = last_sent(net, "a", "b", MESSAGE_PATH);
    const struct sent *response = last_sent(net, "a", "b", MESSAGE_RESPONSE);
    start_node(net, "a", NULL);
    signal_tunnel(net, "a", "new", "to: b, id: 2");
    cr_assert_gt(object_in(last_sent(net, "a", "b", 1), CLASS_INTEGRITY).integrity.sequence,
                 object_in(old, CLASS_INTEGRITY).integrity.sequence);

    run_for(net, 10 * SECOND);
    start_node(net, "b", NULL);
    for (int i = 0; i < 2; i++) {
        sim_inject(net->sim, node_in(net, "b")->self, &response->packet);
        sim_inject(net->sim, node_in(net, "b")->self, &old->packet);
    }
    WAIT_FOR(net, 10 * SECOND, is_up(net, "b", "new"));
    sim_inject(net->sim, node_in(net, "b")->self, &old->packet);
    cr_assert_null(entry_at(net, "b", "old"));
    story_end(net);
}

static uint64_t key_in_use(const struct story *net)
{
    return object_in(last_sent(net, "a", "b", MESSAGE_HELLO), CLASS_INTEGRITY).integrity.key_id;
}

Test(integrity, a_rollover_loses_no_message_and_the_old_key_expires)
{
    struct story *net =
        story_of("defaults rsvp: {keys: [{id: 1, secret: x, accept-until: 2030-01-01T00:02:00Z}, "
                 "{id: 2, secret: y, send-from: 2030-01-01T00:01:00Z}]}; a-b");

    signal_tunnel(net, "a", "blue", "to: b");
    const uint64_t dropped = drops_at(net, "b", DROP_INTEGRITY);
    const struct sent *old = last_sent(net, "a", "b", MESSAGE_PATH);
    run_for(net, 55 * SECOND);
    cr_assert_eq(key_in_use(net), 1);
    run_for(net, 10 * SECOND);
    cr_assert_eq(key_in_use(net), 2);
    run_for(net, 200 * SECOND);
    cr_assert_eq(drops_at(net, "b", DROP_INTEGRITY), dropped);
    sim_inject(net->sim, node_in(net, "b")->self, &old->packet);
    cr_assert_not_null(strstr(net->log, "key ID 1 is unknown or has expired"));
    story_end(net);
}

/* Section 5.3. */
Test(integrity, the_last_key_outlives_its_lifetime_with_a_warning)
{
    struct story *net = story_of(
        "defaults rsvp: {keys: [{id: 1, secret: x, accept-until: 2030-01-01T00:01:00Z}]}; a-b");

    signal_tunnel(net, "a", "blue", "to: b");
    run_for(net, 600 * SECOND);
    cr_assert_eq(count_noticed(net, 0, NULL, NULL, EVENT_TUNNEL_DOWN), 0);
    const char *warning = strstr(net->log, "a: the last key for b");
    cr_assert(warning && !strstr(warning + 1, "a: the last key for b"));
    story_end(net);
}
