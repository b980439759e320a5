/* What freeRtr sends, from its captures, and what it demands of us. */
#include "tests/support/story/peer.h"

#define HEAD_SIDE "freertr-head-transit.pcap"
#define TAIL_SIDE "freertr-transit-tail.pcap"

/* The captured network, in which `ours` runs. */
static struct story *captured_network(char ours)
{
    return story_of(
        "node a router-id: 198.51.100.1, external: %s;"
        "node b router-id: 198.51.100.2, external: %s;"
        "node c router-id: 198.51.100.3, external: %s;"
        "a-b ends: [{node: a, address: 192.0.2.1}, {node: b, address: 192.0.2.2}], " PACKET_LINK
        "; b-c ends: [{node: b, address: 192.0.2.5}, {node: c, address: 192.0.2.6}], " PACKET_LINK,
        ours == 'a' ? "false" : "true", ours == 'b' ? "false" : "true",
        ours == 'c' ? "false" : "true");
}

Test(freertr, its_lsps_cross_our_transit_node_and_go_again)
{
    struct story *net = captured_network('b');

    play_frame(net, "b", HEAD_SIDE, 1);
    play_frame(net, "b", TAIL_SIDE, 2);
    cr_assert_eq(label_word(LABEL_OF(&lsp_at(net, "b", "head:tunnel1")->out->forward)), 656578);
    /* This one has an empty RRO, and an ERO that names us twice. */
    play_frame(net, "b", HEAD_SIDE, 4);
    play_frame(net, "b", TAIL_SIDE, 4);
    cr_assert_eq(node_in(net, "b")->all_tunnels.active, 2);
    const struct sent *path = last_sent(net, "b", "c", MESSAGE_PATH);
    const struct sent *resv = last_sent(net, "b", "a", MESSAGE_RESV);
    cr_assert_str_eq(route_words(path, CLASS_EXPLICIT_ROUTE).text, "192.0.2.6 ~198.51.100.3");
    cr_assert_str_eq(route_words(path, CLASS_RECORD_ROUTE).text, "192.0.2.5");
    cr_assert_str_eq(route_words(resv, CLASS_RECORD_ROUTE).text,
                     "192.0.2.2 192.0.2.6 198.51.100.3");

    play_frame(net, "b", HEAD_SIDE, 8);
    play_frame(net, "b", HEAD_SIDE, 9);
    cr_assert_eq(count_sent(net, 0, "b", "c", MESSAGE_PATH_TEAR), 2);
    run_for(net, 100 * SECOND);
    expect_nothing_left(net);
    story_end(net);
}

Test(freertr, our_tail_answers_with_label_3_and_controlled_load)
{
    struct story *net = captured_network('c');

    play_frame(net, "c", TAIL_SIDE, 1);
    const struct sent *resv = last_sent(net, "c", "b", MESSAGE_RESV);
    cr_assert_eq(label_in(resv, CLASS_LABEL), 3);
    cr_assert_eq(object_in(resv, CLASS_FLOWSPEC).spec.service, 5);
    cr_assert_eq(object_in(resv, CLASS_SESSION).session.tunnel_id, 0);
    play_frame(net, "c", TAIL_SIDE, 8);
    run_for(net, 100 * SECOND);
    expect_nothing_left(net);
    story_end(net);
}

Test(freertr, our_path_and_tear_have_all_that_it_demands_and_nothing_that_it_drops)
{
    struct story *net = captured_network('b');
    struct tunnel *tunnel = add_tunnel(net, "b", "blue", "to: c, switching: mpls");

    settle(net);
    const struct sent *path = last_sent(net, "b", "c", MESSAGE_PATH);
    const uint8_t *adspec = object_in(path, CLASS_ADSPEC).raw.data;
    cr_assert_str_eq(classes_in(path).text, "1 3 5 20 19 207 11 12 13 21");
    cr_assert(path->message.whole.data[2] || path->message.whole.data[3], "a zero checksum");
    cr_assert_eq(object_in(path, CLASS_RSVP_HOP).ctype, 1);
    cr_assert_eq(object_in(path, CLASS_LABEL_REQUEST).ctype, 1);
    cr_assert_str_eq(route_words(path, CLASS_EXPLICIT_ROUTE).text, "192.0.2.6");
    cr_assert(adspec[12] == 4 && adspec[20] == 6 && adspec[28] == 8 && adspec[36] == 10);
    tunnel_delete(tunnel);
    cr_assert_str_eq(classes_in(last_sent(net, "b", "c", MESSAGE_PATH_TEAR)).text, "1 3 11 12 13");
    story_end(net);
}

Test(freertr, a_path_err_has_an_adspec_and_a_resv_tear_a_flowspec)
{
    struct story *net = captured_network('b');

    play_frame(net, "b", HEAD_SIDE, 1);
    play_frame(net, "b", TAIL_SIDE, 2);
    struct draft bare = draft_path_err(last_sent(net, "b", "c", MESSAGE_PATH), 0, 25, 3);
    draft_remove(&bare, CLASS_SENDER_TSPEC);
    deliver(net, "b", &bare);
    cr_assert_str_eq(classes_in(last_sent(net, "b", "a", MESSAGE_PATH_ERR)).text, "1 6 11 12 13");

    cut(net, "b-c");
    settle(net);
    expect_error_spec(last_sent(net, "b", "a", MESSAGE_PATH_ERR), 25, 11);
    cr_assert_str_eq(classes_in(last_sent(net, "b", "a", MESSAGE_PATH_ERR)).text, "1 6 11 12 13");
    cr_assert_str_eq(classes_in(last_sent(net, "b", "a", MESSAGE_RESV_TEAR)).text, "1 3 8 9 10");
    story_end(net);
}

Test(freertr, two_tunnels_of_one_head_do_not_share_an_lsp_id)
{
    struct story *net = captured_network('a');

    add_tunnel(net, "a", "blue", "to: c, switching: mpls");
    add_tunnel(net, "a", "red", "to: b, switching: mpls");
    settle(net);
    cr_assert_neq(lsp_at(net, "a", "blue")->sender.lsp_id, lsp_at(net, "a", "red")->sender.lsp_id);
    story_end(net);
}

/* It answers no Hello, loses the first Path, and sends a shared-explicit Resv only to a Path. */
Test(freertr, our_head_stays_up_on_its_answers_alone)
{
    struct story *net = captured_network('b');
    size_t answered = 1;

    add_tunnel(net, "b", "blue", "to: c, switching: mpls, style: ff");
    while (sim_now(net->sim) < 600 * SECOND) {
        WAIT_FOR(net, answered == 1 ? SECOND / 2 : 45 * SECOND,
                 count_sent(net, 0, "b", "c", MESSAGE_PATH) > answered);
        answered++;
        struct draft resv = draft_resv(last_sent(net, "b", "c", MESSAGE_PATH), 656578);
        resv.packet.router_alert = true;
        DRAFT_SET(&resv, CLASS_STYLE, .style = STYLE_SHARED_EXPLICIT);
        deliver(net, "b", &resv);
        cr_assert(is_up(net, "b", "blue"));
    }
    cr_assert_eq(count_objects(last_sent(net, "b", "c", MESSAGE_PATH), CLASS_MESSAGE_ID), 0);
    cr_assert_eq(count_noticed(net, 0, NULL, NULL, EVENT_TUNNEL_DOWN), 0);
    story_end(net);
}
