/* The messages of RFC 2205 section 3.1, as a transit node passes them on. */
#include "tests/support/story/peer.h"

static struct story *net;
static struct draft path;

static void begin(void)
{
    net = between_peers("");
    path = draft_path(net, "a", "a-b", "c");
}

static void end(void)
{
    story_end(net);
}

TestSuite(classic_messages, .init = begin, .fini = end);

Test(classic_messages, a_path_goes_to_the_endpoint_and_a_resv_to_the_previous_hop)
{
    carry_through(net, &path);
    const struct sent *onward = last_sent(net, "b", "c", MESSAGE_PATH);
    const struct sent *back = last_sent(net, "b", "a", MESSAGE_RESV);

    cr_assert_str_eq(classes_in(onward).text, "1 3 5 20 19 207 11 12");
    cr_assert(onward->packet.router_alert && onward->message.send_ttl == onward->packet.ttl);
    cr_assert_str_eq(address_text(&onward->packet.source).text, "192.0.2.1");
    cr_assert_str_eq(address_text(&onward->packet.destination).text, "192.0.2.3");
    cr_assert_str_eq(classes_in(back).text, "1 3 5 8 9 10 16");
    cr_assert_not(back->packet.router_alert);
    cr_assert_str_eq(address_text(&back->packet.destination).text, "198.51.100.1");
    cr_assert_eq(object_in(back, CLASS_RSVP_HOP).hop.handle, 7);
}

Test(classic_messages, a_path_err_goes_upstream_and_changes_no_state)
{
    carry_through(net, &path);
    const struct draft error = draft_path_err(last_sent(net, "b", "c", MESSAGE_PATH), 0, 2, 3);

    deliver(net, "b", &error);
    expect_error_spec(last_sent(net, "b", "a", MESSAGE_PATH_ERR), 2, 3);
    cr_assert(is_up(net, "b", "theirs"));
}

Test(classic_messages, a_resv_err_goes_downstream_and_changes_no_state)
{
    carry_through(net, &path);
    const struct draft resv = draft_from(&last_sent(net, "b", "a", MESSAGE_RESV)->packet);
    struct draft error = draft_tear(&resv, MESSAGE_RESV_ERR);

    error.packet = path.packet;
    DRAFT_SET(&error, CLASS_RSVP_HOP, .hop.address = path.packet.source);
    DRAFT_ADD(&error, CLASS_ERROR_SPEC, .error = {path.packet.source, 0, 1, 2, {0}});
    deliver(net, "b", &error);
    expect_error_spec(last_sent(net, "b", "c", MESSAGE_RESV_ERR), 1, 2);
    cr_assert_str_eq(classes_in(last_sent(net, "b", "c", MESSAGE_RESV_ERR)).text, "1 3 6 8 9 10");
    cr_assert(is_up(net, "b", "theirs"));
}

Test(classic_messages, a_path_tear_counts_only_from_the_previous_hop)
{
    const struct draft resv = carry_through(net, &path);
    const struct draft tear = draft_tear(&path, MESSAGE_PATH_TEAR);
    struct draft backwards = tear;

    backwards.packet = resv.packet;
    DRAFT_SET(&backwards, CLASS_RSVP_HOP, .hop.address = resv.packet.source);
    deliver(net, "b", &backwards);
    cr_assert(is_up(net, "b", "theirs"));

    deliver(net, "b", &tear);
    cr_assert(last_sent(net, "b", "c", MESSAGE_PATH_TEAR)->packet.router_alert);
    run_for(net, 100 * SECOND);
    expect_nothing_left(net);
}

Test(classic_messages, a_resv_tear_leaves_the_path_state)
{
    const struct draft resv = carry_through(net, &path);
    const struct draft tear = draft_tear(&resv, MESSAGE_RESV_TEAR);

    deliver(net, "b", &tear);
    cr_assert_eq(count_sent(net, 0, "b", "a", MESSAGE_RESV_TEAR), 1);
    cr_assert_not(is_up(net, "b", "theirs"));
    const size_t torn = net->sent_count;
    run_for(net, 60 * SECOND);
    cr_assert_gt(count_sent(net, torn, "b", "c", MESSAGE_PATH), 0);
    cr_assert_eq(count_sent(net, torn, "b", "a", MESSAGE_RESV), 0);

    deliver(net, "b", &resv);
    cr_assert(is_up(net, "b", "theirs"));
}

/* Appendix B. */
Test(classic_messages, a_resv_that_cannot_be_taken_gets_its_error)
{
    deliver(net, "b", &path);
    const struct draft good = draft_resv(last_sent(net, "b", "c", MESSAGE_PATH), 100);
    const struct {
        struct object object;
        uint8_t code;
        uint16_t value;
    } cases[] = {
        {{CLASS_SESSION, .session = {ip("192.0.2.3"), ip("192.0.2.1"), 9}}, 3, 0},
        {{CLASS_FILTER_SPEC, .sender = {ip("192.0.2.1"), 9}}, 4, 0},
        {{CLASS_STYLE, .style = STYLE_WILDCARD}, 6, 0},
        {{CLASS_FLOWSPEC, .spec.traffic = {TRAFFIC_FLEXI_GRID, .slot_width = 4}}, 21, 3},
        {{CLASS_LABEL, .label = label_from_word(LABEL_MPLS, 1 << 20)}, 24, 6},
    };

    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct draft resv = good;
        const size_t before = net->sent_count;
        draft_set(&resv, &cases[i].object);
        deliver(net, "b", &resv);
        expect_error_spec(first_sent(net, before, "b", "c", MESSAGE_RESV_ERR), cases[i].code,
                          cases[i].value);
    }
    cr_assert_eq(count_sent(net, 0, "b", "a", MESSAGE_RESV), 0);
}

static struct draft resv_for_two_senders(uint32_t style)
{
    deliver(net, "b", &path);
    struct draft resv = draft_resv(last_sent(net, "b", "c", MESSAGE_PATH), 100);

    DRAFT_SET(&path, CLASS_SENDER_TEMPLATE, .sender = {ip("192.0.2.1"), 2});
    deliver(net, "b", &path);
    DRAFT_SET(&resv, CLASS_STYLE, .style = style);
    return resv;
}

static void add_second_descriptor(struct draft *resv)
{
    DRAFT_ADD(resv, CLASS_FILTER_SPEC, .sender = {ip("192.0.2.1"), 2});
    DRAFT_ADD(resv, CLASS_LABEL, .label = label_from_word(LABEL_MPLS, 200));
    deliver(net, "b", resv);
    const struct lsp *second = lsp_at(net, "b", "theirs");

    cr_assert_eq(label_word(LABEL_OF(&second->out->forward)), 200);
    cr_assert_eq(label_word(LABEL_OF(&LIST_NEXT(second, in_session)->out->forward)), 100);
}

Test(classic_messages, a_fixed_filter_resv_may_leave_out_a_repeated_flowspec)
{
    struct draft resv = resv_for_two_senders(STYLE_FIXED_FILTER);

    add_second_descriptor(&resv);
    cr_assert_eq(count_sent(net, 0, "b", "a", MESSAGE_RESV), 2);
    cr_assert_str_eq(classes_in(last_sent(net, "b", "a", MESSAGE_RESV)).text, "1 3 5 8 9 10 16");
}

Test(classic_messages, a_shared_explicit_resv_lists_every_sender)
{
    struct draft resv = resv_for_two_senders(STYLE_SHARED_EXPLICIT);

    add_second_descriptor(&resv);
    const struct sent *back = last_sent(net, "b", "a", MESSAGE_RESV);
    cr_assert_eq(object_in(back, CLASS_STYLE).style, 0x12);
    cr_assert_str_eq(classes_in(back).text, "1 3 5 8 9 10 16 10 16");
}

Test(classic_messages, styles_do_not_mix_in_one_session)
{
    struct draft resv = resv_for_two_senders(STYLE_FIXED_FILTER);

    deliver(net, "b", &resv);
    DRAFT_SET(&resv, CLASS_STYLE, .style = STYLE_SHARED_EXPLICIT);
    DRAFT_SET(&resv, CLASS_FILTER_SPEC, .sender = {ip("192.0.2.1"), 2});
    deliver(net, "b", &resv);
    expect_error_spec(last_sent(net, "b", "c", MESSAGE_RESV_ERR), 5, 0x0a);
}

Test(classic_messages, the_tail_takes_the_style_that_the_head_wishes)
{
    struct story *own = story_of("a-b " PACKET_LINK);

    signal_tunnel(own, "a", "fixed", "to: b, switching: mpls, style: ff");
    cr_assert_eq(object_in(last_sent(own, "b", "a", MESSAGE_RESV), CLASS_STYLE).style, 0x0a);
    signal_tunnel(own, "a", "shared", "to: b, switching: mpls");
    cr_assert_eq(object_in(last_sent(own, "b", "a", MESSAGE_RESV), CLASS_STYLE).style, 0x12);
    story_end(own);
}

Test(classic_messages, the_head_confirms_a_reservation_to_the_receiver)
{
    struct story *own = story_of("a-b " PACKET_LINK "; b-c " PACKET_LINK "; node c external: true");

    add_tunnel(own, "a", "blue", "to: c, switching: mpls");
    settle(own);
    struct draft resv = draft_resv(last_sent(own, "b", "c", MESSAGE_PATH), 3);
    DRAFT_ADD(&resv, CLASS_RESV_CONFIRM, .address = ip("192.0.2.3"));
    deliver(own, "b", &resv);

    const struct sent *confirmation = last_sent(own, "b", "c", MESSAGE_RESV_CONF);
    const struct address confirmer = object_in(confirmation, CLASS_ERROR_SPEC).error.node;
    cr_assert_str_eq(classes_in(confirmation).text, "1 6 15 8 9 10");
    cr_assert_str_eq(address_text(&confirmer).text, "192.0.2.1");
    cr_assert_str_eq(address_text(&confirmation->packet.destination).text, "192.0.2.3");
    cr_assert(confirmation->packet.router_alert);
    expect_error_spec(confirmation, 0, 0);
    story_end(own);
}

/* RFC 2205 section 3.10. */
Test(classic_messages, a_confirmation_keeps_only_the_unknown_objects_that_are_to_be_forwarded)
{
    struct story *own = story_of("a-b " PACKET_LINK "; b-c " PACKET_LINK "; node a external: true");
    const struct draft setup = draft_path(own, "a", "a-b", "c");
    struct draft confirmation = draft_of(own, "a", "a-b", MESSAGE_RESV_CONF);

    deliver(own, "b", &setup);
    const struct sent *resv = last_sent(own, "b", "a", MESSAGE_RESV);

    DRAFT_ADD(&confirmation, CLASS_SESSION, .session = object_in(resv, CLASS_SESSION).session);
    DRAFT_ADD(&confirmation, CLASS_ERROR_SPEC, .error.node = ip("192.0.2.1"));
    DRAFT_ADD(&confirmation, CLASS_RESV_CONFIRM, .address = ip("192.0.2.3"));
    DRAFT_WORDS(&confirmation, 190, 1, 0);
    DRAFT_WORDS(&confirmation, 250, 1, 0);
    DRAFT_ADD(&confirmation, CLASS_FILTER_SPEC,
              .sender = object_in(resv, CLASS_FILTER_SPEC).sender);
    deliver(own, "b", &confirmation);
    cr_assert_str_eq(classes_in(last_sent(own, "b", "c", MESSAGE_RESV_CONF)).text,
                     "23 1 6 15 250 10");
    story_end(own);
}

/* Section 3.10. */
Test(classic_messages, an_unknown_class_is_dropped_or_forwarded_by_its_number)
{
    DRAFT_WORDS(&path, CLASS_NULL, 9, 0);
    DRAFT_WORDS(&path, 0xbf, 1, 1);
    DRAFT_WORDS(&path, 0xfe, 1, 2);
    DRAFT_WORDS(&path, CLASS_POLICY_DATA, 1, 0x00080000);
    struct draft resv = carry_through(net, &path);
    const struct sent *onward = last_sent(net, "b", "c", MESSAGE_PATH);

    cr_assert_str_eq(classes_in(onward).text, "1 3 5 20 19 207 254 14 11 12");
    cr_assert_arr_eq(object_in(onward, 0xfe).raw.data, "\0\10\376\1\0\0\0\2", 8);

    DRAFT_WORDS(&resv, 0xbf, 1, 1);
    DRAFT_WORDS(&resv, 0xfd, 1, 3);
    DRAFT_WORDS(&resv, CLASS_POLICY_DATA, 1, 0x00080000);
    deliver(net, "b", &resv);
    cr_assert_str_eq(classes_in(last_sent(net, "b", "a", MESSAGE_RESV)).text,
                     "1 3 5 253 14 8 9 10 16");

    struct draft tear = draft_tear(&path, MESSAGE_PATH_TEAR);
    draft_remove(&tear, CLASS_POLICY_DATA);
    deliver(net, "b", &tear);
    cr_assert_str_eq(classes_in(last_sent(net, "b", "c", MESSAGE_PATH_TEAR)).text, "1 3 254 11 12");
}

Test(classic_messages, an_unknown_low_class_or_c_type_rejects_the_message)
{
    static const uint8_t cases[][3] = {{0x7f, 2, 13}, {CLASS_ADSPEC, 9, 14}, {207, 9, 14}};
    const struct draft good_resv = carry_through(net, &path);
    const size_t standing = net->sent_count;

    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct draft both[] = {path, good_resv};
        for (size_t j = 0; j < COUNT_OF(both); j++) {
            DRAFT_WORDS(&both[j], cases[i][0], cases[i][1], 0);
            deliver(net, "b", &both[j]);
            expect_error_spec(
                last_sent(net, "b", j ? "c" : "a", j ? MESSAGE_RESV_ERR : MESSAGE_PATH_ERR),
                cases[i][2], cases[i][0] << 8 | cases[i][1]);
        }
    }
    cr_assert_eq(net->sent_count - standing, 2 * COUNT_OF(cases));
    cr_assert(is_up(net, "b", "theirs"));
}
