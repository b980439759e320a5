/* RFC 2961. */
#include "rsvp/reconfigure.h"
#include "tests/support/story/peer.h"

enum { EPOCH = 0xabcdef };

static void deliver_numbered(struct story *net, struct draft *draft, uint32_t epoch,
                             uint32_t number)
{
    draft->flags = MESSAGE_REFRESH_REDUCTION;
    DRAFT_SET(draft, CLASS_MESSAGE_ID, .message_id = {true, false, epoch, number});
    deliver(net, "b", draft);
}

/* a answers b's last Resv. */
static void answer_resv(struct story *net, bool nack, uint8_t flags)
{
    const struct message_id id =
        object_in(last_sent(net, "b", "a", MESSAGE_RESV), CLASS_MESSAGE_ID).message_id;
    struct draft ack = draft_of(net, "a", "a-b", MESSAGE_ACK);

    ack.flags = flags;
    DRAFT_ADD(&ack, CLASS_MESSAGE_ID_ACK, .message_id = {false, nack, id.epoch, id.number});
    deliver(net, "b", &ack);
}

/* b is the tail of a's LSP, whose Path has number 10. */
static struct story *numbered_lsp(struct draft *path)
{
    struct story *net = between_peers("");

    *path = draft_path(net, "a", "a-b", "b");
    deliver_numbered(net, path, EPOCH, 10);
    return net;
}

Test(reliable, a_message_is_acknowledged_only_if_it_asks)
{
    struct draft path;
    struct story *net = numbered_lsp(&path);
    const struct object ack =
        object_in(last_sent(net, "b", "a", MESSAGE_ACK), CLASS_MESSAGE_ID_ACK);

    cr_assert_arr_eq(ack.raw.data, "\0\14\30\1\0\xab\xcd\xef\0\0\0\12", 12);
    DRAFT_SET(&path, CLASS_MESSAGE_ID, .message_id = {false, false, EPOCH, 10});
    deliver(net, "b", &path);
    cr_assert_eq(count_sent(net, 0, "b", "a", MESSAGE_ACK), 1);
    story_end(net);
}

/* Section 6.2, with the limit of RFC 8370 section 2.2. */
Test(reliable, retransmission_backs_off_and_ends)
{
    struct draft path;
    struct story *net = numbered_lsp(&path);
    struct draft tear = draft_tear(&path, MESSAGE_PATH_TEAR);

    deliver_numbered(net, &tear, EPOCH, 11);
    DRAFT_SET(&path, CLASS_LABEL_REQUEST, .label_request.payload = 1);
    const usec start = sim_now(net->sim);
    size_t since = net->sent_count;
    deliver_numbered(net, &path, EPOCH, 12);
    run_for(net, 200 * SECOND);
    cr_assert_eq(count_sent(net, since, "b", "a", MESSAGE_PATH_ERR), 7);
    for (usec due = 0; since < net->sent_count; since++) {
        if (net->sent[since]->message.type != MESSAGE_PATH_ERR)
            continue;
        cr_assert_eq(net->sent[since]->time - start, due);
        due = 2 * due + 500 * MILLISECOND;
    }
    expect_nothing_left(net);
    story_end(net);
}

Test(reliable, an_overtaken_message_is_ignored_within_its_epoch)
{
    static const struct {
        uint32_t first, epoch, number;
        bool overtaken;
    } cases[] = {{10, EPOCH, 9, true},
                 {10, EPOCH, 11, false},
                 {10, EPOCH + 1, 9, false},
                 {UINT32_MAX, EPOCH, 2, false},
                 {2, EPOCH, UINT32_MAX, true}};

    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct story *net = between_peers("");
        struct draft path = draft_path(net, "a", "a-b", "b");
        struct draft tear = draft_tear(&path, MESSAGE_PATH_TEAR);
        deliver_numbered(net, &path, EPOCH, cases[i].first);
        deliver_numbered(net, &tear, cases[i].epoch, cases[i].number);
        cr_assert_eq(is_up(net, "b", "theirs"), cases[i].overtaken);
        cr_assert_eq(drops_at(net, "b", DROP_OUT_OF_ORDER), cases[i].overtaken);
        cr_assert_eq(count_sent(net, 0, "b", "a", MESSAGE_ACK), 2U - cases[i].overtaken);
        story_end(net);
    }
}

Test(reliable, a_new_epoch_draws_the_resv_again)
{
    struct draft path;
    struct story *net = numbered_lsp(&path);

    answer_resv(net, false, MESSAGE_REFRESH_REDUCTION);
    deliver_numbered(net, &path, EPOCH, 10);
    cr_assert_eq(count_sent(net, 0, "b", "a", MESSAGE_RESV), 1);
    deliver_numbered(net, &path, EPOCH + 1, 1);
    cr_assert_eq(count_sent(net, 0, "b", "a", MESSAGE_RESV), 2);
    story_end(net);
}

Test(reliable, a_summary_refreshes_what_it_names_and_the_rest_gets_a_nack)
{
    struct draft path;
    struct story *net = numbered_lsp(&path);
    struct draft summary = draft_of(net, "a", "a-b", MESSAGE_SREFRESH);

    DRAFT_WORDS(&summary, CLASS_MESSAGE_ID_LIST, 1, EPOCH, 10, 99);
    for (int i = 0; i < 10; i++) {
        run_for(net, 30 * SECOND);
        deliver(net, "b", &summary);
    }
    cr_assert(is_up(net, "b", "theirs"));
    const struct sent *answer = last_sent(net, "b", "a", MESSAGE_ACK);
    cr_assert_eq(answer->message.body.length, 12);
    cr_assert_arr_eq(answer->message.body.data, "\0\14\30\2\0\xab\xcd\xef\0\0\0\143", 12);
    story_end(net);
}

Test(reliable, acknowledged_state_is_summarised_until_a_nack_or_the_flag_goes)
{
    struct draft path;
    struct story *net = numbered_lsp(&path);
    const struct message_id id =
        object_in(last_sent(net, "b", "a", MESSAGE_RESV), CLASS_MESSAGE_ID).message_id;

    answer_resv(net, false, MESSAGE_REFRESH_REDUCTION);
    run_for(net, 60 * SECOND);
    const struct message_id_list list =
        object_in(last_sent(net, "b", "a", MESSAGE_SREFRESH), CLASS_MESSAGE_ID_LIST).id_list;
    cr_assert(list.epoch == id.epoch && list.numbers.length == 4);
    cr_assert_eq(read_u32(&(struct reader){.rest = list.numbers}), id.number);
    cr_assert_eq(count_sent(net, 0, "b", "a", MESSAGE_RESV), 1);

    answer_resv(net, true, MESSAGE_REFRESH_REDUCTION);
    cr_assert_eq(count_sent(net, 0, "b", "a", MESSAGE_RESV), 2);
    answer_resv(net, false, MESSAGE_REFRESH_REDUCTION);
    answer_resv(net, false, 0);
    const size_t since = net->sent_count;
    run_for(net, 60 * SECOND);
    cr_assert_eq(count_sent(net, since, "b", "a", MESSAGE_SREFRESH), 0);
    cr_assert_geq(count_sent(net, since, "b", "a", MESSAGE_RESV), 2);
    story_end(net);
}

/* Section 5: a summary cannot stand for a change that the neighbour has not had. */
Test(reliable, a_change_is_not_summarised_before_it_is_acknowledged)
{
    struct draft path;
    struct story *net = numbered_lsp(&path);

    answer_resv(net, false, MESSAGE_REFRESH_REDUCTION);
    DRAFT_SET(&path, CLASS_SENDER_TSPEC, .spec.traffic = traffic_of_rate(8000));
    deliver_numbered(net, &path, EPOCH, 11);
    run_for(net, 100 * SECOND);
    cr_assert_eq(count_sent(net, 0, "b", "a", MESSAGE_SREFRESH), 0);
    story_end(net);
}

/* Section 4.8. */
Test(reliable, a_neighbor_that_rejects_message_id_gets_the_message_without)
{
    struct story *net = between_peers("");
    struct draft hello = draft_of(net, "c", "b-c", MESSAGE_HELLO);

    hello.flags = MESSAGE_REFRESH_REDUCTION;
    DRAFT_ADD(&hello, CLASS_HELLO, .hello.source_instance = 1);
    deliver(net, "b", &hello);
    add_tunnel(net, "b", "blue", "to: c, switching: mpls");
    settle(net);
    const struct sent *first = last_sent(net, "b", "c", MESSAGE_PATH);
    const struct draft error = draft_path_err(first, 0, 13, 23 << 8 | 1);
    cr_assert_eq(count_objects(first, CLASS_MESSAGE_ID), 1);
    deliver(net, "b", &error);
    cr_assert_eq(count_objects(last_sent(net, "b", "c", MESSAGE_PATH), CLASS_MESSAGE_ID), 0);
    cr_assert_eq(entry_at(net, "b", "blue")->status, OPER_DORMANT);
    story_end(net);
}

Test(reliable, bursts_are_bundled_within_the_mtu_as_far_as_the_neighbor_allows)
{
    static const struct {
        const char *keys;
        bool bundles, summaries;
    } cases[] = {{"", true, true},
                 {"bundle: false", false, true},
                 {"refresh-reduction: false", false, false}};

    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct story *net = story_of("a-b " PACKET_LINK "; node a rsvp: {%s}", cases[i].keys);
        signal_tunnel(net, "a", "first", "to: b, switching: psc1");
        for (int n = 0; n < 60; n++)
            add_tunnel(net, "a", phrase("t%d", n).text, "to: b, switching: psc1");
        settle(net);
        cr_assert_eq(node_in(net, "a")->all_tunnels.active, 61);
        run_for(net, 200 * SECOND);
        cr_assert_eq(count_noticed(net, 0, NULL, NULL, EVENT_TUNNEL_DOWN), 0);
        cr_assert_eq(count_sent(net, 0, "a", "b", MESSAGE_BUNDLE) > 0, cases[i].bundles);
        cr_assert_eq(count_sent(net, 0, "b", "a", MESSAGE_SREFRESH) > 0, cases[i].summaries);
        for (size_t n = 0; n < net->sent_count; n++)
            cr_assert_leq(net->sent[n]->packet.message.length, 1500 - 20);
        story_end(net);
    }
}

static size_t longest_bundle_of_a_burst(struct story *net, const char *prefix)
{
    size_t longest = 0;

    for (int n = 0; n < 30; n++)
        add_tunnel(net, "a", phrase("%s%d", prefix, n).text, "to: b, switching: psc1");
    settle(net);
    for (size_t n = 0; n < net->sent_count; n++)
        if (net->sent[n]->message.type == MESSAGE_BUNDLE &&
            net->sent[n]->packet.message.length > longest)
            longest = net->sent[n]->packet.message.length;
    return longest;
}

Test(reliable, bundles_follow_an_mtu_that_has_been_raised)
{
    struct story *net = story_of("a-b " PACKET_LINK ", mtu: 700");

    signal_tunnel(net, "a", "first", "to: b, switching: psc1");
    const size_t before = longest_bundle_of_a_burst(net, "t");

    cr_assert(before > 0 && before <= 700 - 20, "%zu", before);
    net->network->topology->links[0]->mtu = 1500;
    speaker_follow_topology(node_in(net, "a"));
    cr_assert_gt(longest_bundle_of_a_burst(net, "u"), 700);
    story_end(net);
}
