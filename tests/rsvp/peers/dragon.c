/* What DRAGON's KOM-RSVP sends, from its captures, and what it demands of us. */
#include "tests/support/story/peer.h"

#include <string.h>

#define HEAD_SIDE "dragon-lambda-head-transit.pcap"
#define TAIL_SIDE "dragon-lambda-transit-tail.pcap"
#define GRID "channels: {spacing: 50GHz, first: 193.1THz, count: 8}"

/* The captured network, in which `ours` runs. */
static struct story *captured_network(char ours, const char *labels)
{
    return story_of("defaults rsvp: {pad-session-name: true};"
                    "node a router-id: 198.51.100.1, external: %s;"
                    "node b router-id: 198.51.100.2, external: %s;"
                    "node c router-id: 198.51.100.3, external: %s;"
                    "a-b ends: [{node: a, address: 192.0.2.1}, {node: b, address: 192.0.2.2}], %s;"
                    "b-c ends: [{node: b, address: 192.0.2.5}, {node: c, address: 192.0.2.6}], %s",
                    ours == 'a' ? "false" : "true", ours == 'b' ? "false" : "true",
                    ours == 'c' ? "false" : "true", labels, labels);
}

/* Its objects are out of order, its name holds a NUL, and its tear names its router ID as hop. */
Test(dragon, its_lambda_crosses_our_transit_node_and_goes_again)
{
    struct story *net = captured_network('b', GRID);

    play_frame(net, "b", HEAD_SIDE, 1);
    const struct sent *path = last_sent(net, "b", "c", MESSAGE_PATH);
    cr_assert_str_eq(classes_in(path).text, "1 3 5 20 19 36 207 11 12 13 129 35");
    cr_assert_arr_eq(object_in(path, CLASS_SESSION).raw.data + 12, "\x01\x64\x33\xc6", 4);
    play_frame(net, "b", TAIL_SIDE, 2);
    cr_assert_eq(label_in(last_sent(net, "b", "a", MESSAGE_RESV), CLASS_LABEL), CHANNEL(3));

    /* The Resv, which lives for 15.75 s, is refreshed by its number, 0. */
    for (int i = 0; i < 30; i++) {
        run_for(net, 3 * SECOND);
        play_frame(net, "b", HEAD_SIDE, 1);
        play_frame(net, "b", TAIL_SIDE, 3);
    }
    cr_assert(is_up(net, "b", "lambda1"), "%s", net->log);
    cr_assert_eq(count_noticed(net, 0, NULL, NULL, EVENT_TUNNEL_DOWN), 0);
    /* It acknowledges nothing, so our own refreshes stay whole. */
    cr_assert_eq(count_sent(net, 0, "b", NULL, MESSAGE_SREFRESH), 0);

    play_frame(net, "b", HEAD_SIDE, 8);
    cr_assert_eq(count_sent(net, 0, "b", "c", MESSAGE_PATH_TEAR), 1);
    run_for(net, 100 * SECOND);
    expect_nothing_left(net);
    story_end(net);
}

Test(dragon, our_tail_follows_a_new_upstream_label_at_every_refresh)
{
    struct story *net = captured_network('c', "labels: [0x10, 0x11, 0x24000003, 0x24000004]");

    play_frame(net, "c", TAIL_SIDE, 1);
    cr_assert_eq(label_word(LABEL_OF(&lsp_at(net, "c", "lambda1")->in.reverse)), 16);
    play_frame(net, "c", TAIL_SIDE, 4);
    cr_assert_eq(label_word(LABEL_OF(&lsp_at(net, "c", "lambda1")->in.reverse)), 17);
    cr_assert_eq(count_sent(net, 0, "c", "b", MESSAGE_RESV), 1);
    cr_assert_eq(label_in(last_sent(net, "c", "b", MESSAGE_RESV), CLASS_LABEL), CHANNEL(3));
    cr_assert(is_up(net, "c", "lambda1"));
    play_frame(net, "c", TAIL_SIDE, 7);
    run_for(net, 100 * SECOND);
    expect_nothing_left(net);
    story_end(net);
}

Test(dragon, our_path_has_nothing_that_it_drops_or_misreads)
{
    struct story *net = captured_network('a', GRID);

    add_tunnel(net, "a", "first", "to: c, bidirectional: true");
    add_tunnel(net, "a", "second", "to: c, bidirectional: true");
    settle(net);
    const struct sent *path = last_sent(net, "a", "b", MESSAGE_PATH);
    const struct span name = object_in(path, CLASS_SESSION_ATTRIBUTE).attribute.name;
    const struct label_set_part set = object_in(path, CLASS_LABEL_SET).label_set;

    cr_assert(name.length == 8 && memcmp(name.data, "second\0", 8) == 0);
    cr_assert_eq(object_in(path, CLASS_RSVP_HOP).hop.tlvs.length, 8); /* one TLV */
    cr_assert_str_eq(route_words(path, CLASS_EXPLICIT_ROUTE).text, "192.0.2.2 192.0.2.6");
    /* It takes the first entry, whatever the action. */
    cr_assert_eq(read_u32(&(struct reader){.rest = set.labels}), CHANNEL(1));
    story_end(net);
}

Test(dragon, our_head_needs_no_recorded_route_and_reads_a_path_err_with_extra_objects)
{
    struct story *net = captured_network('a', GRID);

    add_tunnel(net, "a", "blue", "to: c, bidirectional: true");
    settle(net);
    const struct sent *path = last_sent(net, "a", "b", MESSAGE_PATH);
    const struct draft resv = draft_resv(path, CHANNEL(0));
    deliver(net, "a", &resv);
    cr_assert(is_up(net, "a", "blue"));

    struct draft error = draft_path_err(path, 0, 24, 1);
    DRAFT_ADD(&error, CLASS_RSVP_HOP, .hop = object_in(path, CLASS_RSVP_HOP).hop);
    DRAFT_ADD(&error, CLASS_TIME_VALUES, .refresh_ms = 3000);
    DRAFT_ADD(&error, CLASS_UPSTREAM_LABEL, .label = object_in(path, CLASS_UPSTREAM_LABEL).label);
    deliver(net, "a", &error);
    expect_down(net, "a", "blue", .code = 24, .value = 1, .reporter = "b");
    story_end(net);
}

/* Makes before it breaks, with DRAGON next after `last`, which is the head or a transit node. */
static void survive_an_echoed_deletion(const char *last, const char *dragon)
{
    struct story *net = story_of("node a; node b external: %s; node c external: true;"
                                 "a-b " GRID "; b-c " GRID,
                                 strcmp(dragon, "b") == 0 ? "true" : "false");

    add_tunnel(net, "a", "blue", "to: c, bidirectional: true, bandwidth: 10G");
    settle(net);
    struct draft both = draft_resv(last_sent(net, last, dragon, MESSAGE_PATH), CHANNEL(0));
    deliver(net, last, &both);
    change_tunnel(net, "a", "blue", "bandwidth: 20G");
    settle(net);
    const struct sent *path = last_sent(net, last, dragon, MESSAGE_PATH);
    const struct object sender = object_in(path, CLASS_SENDER_TEMPLATE);
    struct draft alone = draft_resv(path, CHANNEL(0));
    deliver(net, last, &alone);
    cr_assert_eq(count_noticed(net, 0, "a", "blue", EVENT_TUNNEL_REOPTIMIZED), 1);

    /* Its next refresh lists both, and has the unknown objects of the last Path that it read. */
    DRAFT_WORDS(&both, CLASS_ADMIN_STATUS, 1, 0x80000001);
    DRAFT_ADD(&both, CLASS_FILTER_SPEC, .sender = sender.sender);
    DRAFT_WORDS(&both, CLASS_LABEL, 2, CHANNEL(0));
    for (int i = 0; i < 3; i++) { /* The PathTear does not change what it repeats. */
        deliver(net, last, &both);
        cr_assert(is_up(net, "a", "blue"), "%s", net->log);
        cr_assert_eq(count_noticed(net, 0, NULL, NULL, EVENT_TUNNEL_DOWN), 0);
        cr_assert_eq(count_sent(net, 0, last, dragon, MESSAGE_PATH_TEAR), 1);
        run_for(net, 20 * SECOND);
    }

    /* For the new LSP alone, the same flags are a request (RFC 3473 section 7.2.1). */
    DRAFT_WORDS(&alone, CLASS_ADMIN_STATUS, 1, 0x80000001);
    deliver(net, last, &alone);
    cr_assert_not(is_up(net, "a", "blue"));
    cr_assert_eq(count_sent(net, 0, last, dragon, MESSAGE_PATH_TEAR), 2);
    story_end(net);
}

Test(dragon, its_echo_of_the_old_lsps_deletion_spares_the_new_one)
{
    survive_an_echoed_deletion("a", "b");
    survive_an_echoed_deletion("b", "c");
}
