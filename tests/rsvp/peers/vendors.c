/* What vendors' routers do, from their captures and manuals. */
#include "tests/support/story/peer.h"

#define CISCO "cisco-mpls-te.cap"
#define P2MP "p2p-and-p2mp.pcap"

/* b is the second router of the captured route, and c stands for the third. */
Test(vendors, ciscos_lsp_crosses_our_transit_node_and_comes_again_under_a_new_id)
{
    struct story *net = story_of(
        "node a router-id: 17.3.3.3, external: true; node c external: true;"
        "a-b ends: [{node: a, address: 210.0.0.1}, {node: b, address: 210.0.0.2}], " PACKET_LINK
        "; b-c ends: [{node: b, address: 204.0.0.2}, {node: c, address: 204.0.0.1}], " PACKET_LINK);

    for (uint64_t frame = 3; frame <= 101; frame += 98) {
        play_frame(net, "b", CISCO, frame);
        const struct draft resv = draft_resv(last_sent(net, "b", "c", MESSAGE_PATH), 0);
        deliver(net, "b", &resv);
        cr_assert(is_up(net, "b", "sys17-3_t1"));
        const struct sent *ours = last_sent(net, "b", "a", MESSAGE_RESV);
        cr_assert_eq(object_in(ours, CLASS_FILTER_SPEC).sender.lsp_id, frame == 3 ? 1 : 10001);
        cr_assert_eq(link_at(net, "b", "b-c")->transmit.reserved[0], 5000000);
        play_frame(net, "b", CISCO, 98);  /* the tear of LSP 1 */
        play_frame(net, "b", CISCO, 100); /* Cisco's own type 10 */
        cr_assert_eq(is_up(net, "b", "sys17-3_t1"), frame != 3);
    }
    cr_assert_eq(drops_at(net, "b", DROP_UNSUPPORTED), 2);
    story_end(net);
}

Test(vendors, our_tail_answers_ciscos_path_as_a_cisco_did)
{
    struct story *net = story_of(
        "node a router-id: 17.3.3.3, external: true;"
        "node b router-id: 16.2.2.2, rsvp: {tail-label: allocate};"
        "a-b ends: [{node: a, address: 210.0.0.1}, {node: b, address: 210.0.0.2}], " PACKET_LINK);

    play_frame(net, "b", CISCO, 3);
    const struct sent *ours = last_sent(net, "b", "a", MESSAGE_RESV);
    struct span theirs = message_objects(captured_frame(CISCO, 4)->message);

    cr_assert_str_eq(classes_in(ours).text, "1 3 5 8 9 10 16");
    /* The peak rate and packet sizes in the FLOWSPEC are the receiver's choice. */
    for (struct object object; next_object(&theirs, &object);)
        if (object.class_num != CLASS_FLOWSPEC)
            cr_assert_arr_eq(object_in(ours, object.class_num).raw.data, object.raw.data,
                             object.raw.length, "class %u differs", object.class_num);
    story_end(net);
}

/* RFC 2205 section 3.10. */
Test(vendors, classic_rsvp_gets_unknown_c_type)
{
    struct story *net = story_of("node a external: true; a-b ends: [{node: a, address: 10.1.12.2}, "
                                 "{node: b, address: 10.1.12.1}], " PACKET_LINK);

    play_frame(net, "b", "classic-rsvp.pcap", 1);
    const struct sent *error = last_sent(net, "b", "a", MESSAGE_PATH_ERR);
    expect_error_spec(error, 14, 1 << 8 | 1);
    cr_assert_eq(object_in(error, CLASS_SESSION).ctype, 1);
    cr_assert_eq(object_in(error, CLASS_SENDER_TEMPLATE).ctype, 1);
    expect_nothing_left(net);
    story_end(net);
}

static struct story *p2mp_network(void)
{
    return story_of(
        "node a router-id: 1.1.1.1, external: true; node c router-id: 3.3.3.3, external: true;"
        "a-b ends: [{node: a, address: 10.0.12.1}, {node: b, address: 10.0.12.2}], " PACKET_LINK
        "; b-c ends: [{node: b, address: 10.0.23.2}, {node: c, address: 10.0.23.3}], " PACKET_LINK);
}

Test(vendors, point_to_multipoint_gets_unknown_c_type)
{
    struct story *net = p2mp_network();

    play_frame(net, "b", P2MP, 6);
    expect_error_spec(last_sent(net, "b", "a", MESSAGE_PATH_ERR), 14, 1 << 8 | 13);
    play_frame(net, "b", P2MP, 9);
    cr_assert_eq(drops_at(net, "b", DROP_UNSUPPORTED), 2);
    expect_nothing_left(net);
    story_end(net);
}

Test(vendors, a_path_needs_no_adspec_and_its_tear_no_tspec)
{
    struct story *net = p2mp_network();

    play_frame(net, "b", P2MP, 1);
    cr_assert_str_eq(route_words(last_sent(net, "b", "c", MESSAGE_PATH), CLASS_RECORD_ROUTE).text,
                     "10.0.23.2 10.0.12.1");
    play_frame(net, "b", P2MP, 4);
    cr_assert_eq(count_sent(net, 0, "b", "c", MESSAGE_PATH_TEAR), 1);
    expect_nothing_left(net);
    story_end(net);
}

Test(vendors, a_hello_with_restart_capability_is_answered_if_its_checksum_is_right)
{
    struct story *net = story_of("defaults rsvp: {hello: 0s}; node a external: true; a-b ends: "
                                 "[{node: a, address: 10.0.57.5}, {node: b, address: 10.0.57.7}]");
    const struct draft hello = draft_from(captured_frame("hello-restart-cap.pcap", 1));

    play_frame(net, "b", "hello-restart-cap.pcap", 1);
    cr_assert(drops_at(net, "b", DROP_MALFORMED) == 1 && net->sent_count == 0);
    deliver(net, "b", &hello);
    cr_assert(object_in(last_sent(net, "b", "a", MESSAGE_HELLO), CLASS_HELLO).hello.ack);
    story_end(net);
}

Test(vendors, a_tail_may_give_many_lsps_one_null_label)
{
    static const uint32_t labels[] = {0, 0, 3, 3, 299776};
    struct story *net = between_peers("");

    for (size_t i = 0; i < COUNT_OF(labels); i++) {
        const struct tunnel *tunnel =
            add_tunnel(net, "b", phrase("t%zu", i).text, "to: c, switching: mpls");
        settle(net);
        const struct draft resv = draft_resv(last_sent(net, "b", "c", MESSAGE_PATH), labels[i]);
        deliver(net, "b", &resv);
        cr_assert_eq(label_word(LABEL_OF(&tunnel->entry.lsp->out->forward)), labels[i]);
    }
    cr_assert_eq(node_in(net, "b")->all_tunnels.active, COUNT_OF(labels));
    story_end(net);
}

Test(vendors, three_addresses_per_node_and_junipers_private_object_are_passed_on)
{
    struct story *net = between_peers("");
    struct draft path = draft_path(net, "a", "a-b", "c");

    DRAFT_WORDS(&path, 204, 1, 0x00010000);
    draft_set_route(&path, CLASS_RECORD_ROUTE, "198.51.100.1");
    struct draft resv = carry_through(net, &path);
    cr_assert_eq(count_objects(last_sent(net, "b", "c", MESSAGE_PATH), 204), 1);
    draft_set_route(&resv, CLASS_RECORD_ROUTE, "192.0.2.3 198.51.100.6 203.0.113.3");
    deliver(net, "b", &resv);
    cr_assert_str_eq(route_words(last_sent(net, "b", "a", MESSAGE_RESV), CLASS_RECORD_ROUTE).text,
                     "198.51.100.2 192.0.2.3 198.51.100.6 203.0.113.3");
    story_end(net);
}

/* b takes 200 messages a second from a, and drops the rest. */
static bool exceeds_the_pace(struct story *net, const struct sent *sent)
{
    static usec second;
    static unsigned taken;

    if (sim_now(net->sim) / SECOND != second)
        taken = 0;
    second = sim_now(net->sim) / SECOND;
    return *sent->from == 'a' && sent->message.type != MESSAGE_HELLO && ++taken > 200;
}

Test(vendors, a_burst_of_650_comes_up_also_through_a_router_that_paces)
{
    for (int paced = 0; paced <= 1; paced++) {
        struct story *net = story_of("defaults rsvp: {refresh-reduction: false}; a-b " PACKET_LINK);
        net->loses = paced ? exceeds_the_pace : NULL;
        for (int i = 0; i < 650; i++)
            add_tunnel(net, "a", phrase("t%d", i).text, "to: b, switching: mpls");
        run_for(net, paced ? 20 * SECOND : 10 * MILLISECOND);
        cr_assert_eq(node_in(net, "a")->all_tunnels.active, 650);
        story_end(net);
    }
}
