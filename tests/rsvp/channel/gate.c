/* A bad packet is counted, logged at a limited rate and dropped, and changes nothing. */
#include "tests/support/story/peer.h"

#include <string.h>

static size_t lines_with(const struct story *net, const char *text)
{
    size_t count = 0;

    for (const char *at = net->log; (at = strstr(at, text)); at++)
        count++;
    return count;
}

static void expect_dropped(struct story *net, const struct draft *draft, enum drop_reason reason,
                           const char *why)
{
    const uint64_t before = drops_at(net, "b", reason);
    const size_t sent = net->sent_count;

    deliver(net, "b", draft);
    cr_assert_eq(drops_at(net, "b", reason), before + 1, "%s", why);
    cr_assert_eq(net->sent_count, sent, "%s", why);
    cr_assert_gt(lines_with(net, why), 0, "%s", net->log);
}

Test(gate, a_malformed_message_is_neither_acknowledged_nor_acted_on)
{
    static const uint8_t required[] = {CLASS_SESSION, CLASS_RSVP_HOP, CLASS_TIME_VALUES,
                                       CLASS_SENDER_TEMPLATE, CLASS_SENDER_TSPEC};
    struct story *net = between_peers("");
    struct draft good = draft_path(net, "a", "a-b", "c");

    DRAFT_ADD(&good, CLASS_MESSAGE_ID, .message_id = {.ack_desired = true, .number = 1});
    struct draft bad;
    for (size_t i = 0; i < COUNT_OF(required); i++) {
        bad = good;
        draft_remove(&bad, required[i]);
        expect_dropped(net, &bad, DROP_MALFORMED, object_class_name(required[i]));
    }
    bad = good;
    DRAFT_SET(&bad, CLASS_TIME_VALUES, .refresh_ms = 0);
    expect_dropped(net, &bad, DROP_MALFORMED, "refresh period is zero");
    bad = good;
    bad.length -= 4;
    expect_dropped(net, &bad, DROP_MALFORMED, "passes the end of the message");
    bad = good;
    bad.type = 99;
    expect_dropped(net, &bad, DROP_UNSUPPORTED, "message type 99");
    cr_assert_not(speaker_channel(node_in(net, "b")->speaker, 0).message_ids);
    expect_nothing_left(net);
    story_end(net);
}

Test(gate, a_resv_that_names_no_sender_is_malformed)
{
    struct story *net = between_peers("");
    const struct draft path = draft_path(net, "a", "a-b", "c");
    struct draft resv = carry_through(net, &path);

    draft_remove(&resv, CLASS_FILTER_SPEC);
    DRAFT_ADD(&resv, CLASS_MESSAGE_ID, .message_id = {.ack_desired = true, .number = 1});
    expect_dropped(net, &resv, DROP_MALFORMED, "it has no FILTER_SPEC");
    story_end(net);
}

Test(gate, only_a_neighbor_is_heard_and_its_hop_says_who_it_is)
{
    struct story *net = story_of("defaults rsvp: {hello: 0s}; a-b; z-a; node a external: true;"
                                 "node z external: true");
    struct draft path = draft_path(net, "a", "a-b", "b");

    for (const char *const *who = (const char *[]){"203.0.113.9", "192.0.2.3", "192.0.2.2", NULL};
         *who; who++) {
        struct draft stranger = path;
        DRAFT_SET(&stranger, CLASS_RSVP_HOP, .hop.address = ip(*who));
        expect_dropped(net, &stranger, DROP_UNAUTHORISED, phrase("%s is not a neigh", *who).text);
        stranger = (struct draft){.type = MESSAGE_HELLO, .packet = path.packet};
        stranger.packet.source = ip(*who);
        DRAFT_ADD(&stranger, CLASS_HELLO, .hello.source_instance = 1);
        expect_dropped(net, &stranger, DROP_UNAUTHORISED, "dropped Hello");
    }
    expect_nothing_left(net);
    path.packet.source = ip("203.0.113.9");
    deliver(net, "b", &path);
    cr_assert(is_up(net, "b", "theirs"));
    story_end(net);
}

Test(gate, a_flood_is_counted_in_full_and_logged_at_a_limited_rate)
{
    struct story *net = between_peers("");
    const struct draft empty = draft_of(net, "a", "a-b", MESSAGE_PATH);

    for (int i = 0; i < 200; i++) /* for 10 s */
        deliver(net, "b", &empty);
    cr_assert_eq(drops_at(net, "b", DROP_MALFORMED), 200);
    cr_assert_eq(speaker_channel(node_in(net, "b")->speaker, 0).counters->dropped[0], 200);
    cr_assert_eq(lines_with(net, "dropped Path from 198.51.100.1"), 10 + 9);
    cr_assert_eq(lines_with(net, "were not logged"), 9);
    story_end(net);
}
