/* Refresh, timeout and retry (RFC 2205 sections 2.3 and 3.7). */
#include "tests/rsvp/faults.h"
#include "tests/support/story/peer.h"

static void expect_jittered(const struct story *net, const char *from, uint8_t type)
{
    usec last = -1;
    usec shortest = NEVER;
    usec longest = 0;

    for (size_t i = 0; i < net->sent_count; i++) {
        const struct sent *sent = net->sent[i];
        if (sent->message.type != type || sent->time < SECOND)
            continue;
        cr_assert_str_eq(sent->from, from);
        cr_assert_eq(object_in(sent, CLASS_TIME_VALUES).refresh_ms, 10000);
        if (last >= 0 && sent->time - last < shortest)
            shortest = sent->time - last;
        if (last >= 0 && sent->time - last > longest)
            longest = sent->time - last;
        last = sent->time;
    }
    cr_assert(shortest >= 5 * SECOND && shortest < 6 * SECOND);
    cr_assert(longest > 14 * SECOND && longest <= 15 * SECOND);
}

Test(soft_state, refreshes_are_spread_from_half_to_one_and_a_half_periods)
{
    struct story *net =
        story_of("defaults rsvp: {refresh: 10s, hello: 0s, refresh-reduction: false}; a-b");

    signal_tunnel(net, "a", "blue", "to: b");
    run_for(net, 1000 * SECOND);
    expect_jittered(net, "a", MESSAGE_PATH);
    expect_jittered(net, "b", MESSAGE_RESV);
    story_end(net);
}

/* L = (K + 0.5) * 1.5 * R, with K = 3 and the sender's R. RFC 8370 has 20 minutes. */
Test(soft_state, state_lives_for_five_and_a_quarter_of_the_senders_periods)
{
    static const uint32_t periods[] = {1000, 30000, 1200000};

    for (size_t i = 0; i < 2 * COUNT_OF(periods); i++) {
        const bool of_path = i % 2;
        const uint32_t period = periods[i / 2];
        struct story *net = between_peers("");
        struct draft path = draft_path(net, "a", "a-b", "c");
        struct draft resv = carry_through(net, &path);
        DRAFT_SET(of_path ? &resv : &path, CLASS_TIME_VALUES, .refresh_ms = UINT32_MAX);
        deliver(net, "b", of_path ? &resv : &path);
        DRAFT_SET(of_path ? &path : &resv, CLASS_TIME_VALUES, .refresh_ms = period);
        const usec refreshed = sim_now(net->sim);
        deliver(net, "b", of_path ? &path : &resv);

        WAIT_FOR(net, 7000 * SECOND, !is_up(net, "b", "theirs"));
        const struct sent *tear = of_path ? last_sent(net, "b", "c", MESSAGE_PATH_TEAR)
                                          : last_sent(net, "b", "a", MESSAGE_RESV_TEAR);
        cr_assert_eq(tear->time - refreshed, period * (usec)5250);
        expect_down(net, "b", "theirs", .type = FAILURE_LOCAL_OTHER,
                    .help = of_path ? "not refreshed the Path" : "not refreshed the Resv");
        story_end(net);
    }
}

Test(soft_state, only_a_changed_message_is_passed_on_at_once)
{
    struct story *net = between_peers("");
    struct draft path = draft_path(net, "a", "a-b", "c");
    struct draft resv = carry_through(net, &path);

    run_for(net, 14 * SECOND);
    const size_t quiet = net->sent_count;
    deliver(net, "b", &path);
    deliver(net, "b", &resv);
    cr_assert_eq(net->sent_count, quiet);

    DRAFT_SET(&path, CLASS_SENDER_TSPEC, .spec.traffic = traffic_of_rate(8000000));
    deliver(net, "b", &path);
    const struct sent *onward = first_sent(net, quiet, "b", "c", MESSAGE_PATH);
    cr_assert_eq(object_in(onward, CLASS_SENDER_TSPEC).spec.traffic.bucket.rate, 8000000);
    cr_assert_eq(link_at(net, "b", "b-c")->transmit.reserved[7], 8000000);

    resv = draft_resv(onward, 200);
    deliver(net, "b", &resv);
    const struct sent *back = last_sent(net, "b", "a", MESSAGE_RESV);
    cr_assert_eq(object_in(back, CLASS_FLOWSPEC).spec.traffic.bucket.rate, 8000000);
    cr_assert_eq(label_word(LABEL_OF(&lsp_at(net, "b", "theirs")->out->forward)), 200);
    cr_assert_eq(count_noticed(net, 0, "b", "theirs", EVENT_TUNNEL_DOWN), 0);
    story_end(net);
}

Test(soft_state, a_refused_change_leaves_the_lsp_as_it_stood)
{
    struct story *net = between_peers("");
    struct draft path = draft_path(net, "a", "a-b", "c");

    DRAFT_SET(&path, CLASS_SENDER_TSPEC, .spec.traffic = traffic_of_rate(8000000));
    const struct draft resv = carry_through(net, &path);
    DRAFT_SET(&path, CLASS_SENDER_TSPEC, .spec.traffic = traffic_of_rate(16000000000));
    for (int refreshes = 0; refreshes < 10; refreshes++) {
        deliver(net, "b", &path);
        deliver(net, "b", &resv);
        run_for(net, 30 * SECOND);
    }
    expect_error_spec(last_sent(net, "b", "a", MESSAGE_PATH_ERR), 1, 2);
    cr_assert_eq(count_noticed(net, 0, "b", "theirs", EVENT_TUNNEL_DOWN), 0);
    cr_assert_eq(link_at(net, "b", "b-c")->transmit.reserved[7], 8000000);
    story_end(net);
}

Test(soft_state, an_unanswered_path_is_retried_quickly_and_then_ever_more_slowly)
{
    struct story *net = between_peers("");

    add_tunnel(net, "b", "blue", "to: c, switching: mpls");
    run_for(net, 20 * SECOND);
    cr_assert_eq(net->sent_count, 7);
    cr_assert_leq(net->sent[1]->time, 250 * MILLISECOND);
    for (size_t i = 2; i < net->sent_count; i++)
        cr_assert_geq(2 * (net->sent[i]->time - net->sent[i - 1]->time),
                      3 * (net->sent[i - 1]->time - net->sent[i - 2]->time));
    story_end(net);
}

static bool loses_the_first_resv(struct story *net, const struct sent *sent)
{
    return sent->message.type == MESSAGE_RESV && count_sent(net, 0, NULL, NULL, MESSAGE_RESV) == 1;
}

Test(soft_state, a_retried_path_draws_the_resv_that_was_lost)
{
    struct story *net = story_of("defaults rsvp: {refresh-reduction: false}; a-b");

    net->loses = loses_the_first_resv;
    add_tunnel(net, "a", "blue", "to: b");
    WAIT_FOR(net, SECOND, is_up(net, "a", "blue"));
    story_end(net);
}

Test(soft_state, refreshes_go_on_after_one_fell_due_while_the_switch_was_busy)
{
    struct story *net = between_peers("refresh: 1s");
    const struct draft path = draft_path(net, "a", "a-b", "c");
    uint32_t asked = 0;

    start_node(net, "b", &(struct switch_driver){.context = &asked, .connect = connect_later});
    deliver(net, "b", &path);
    for (uint32_t label = 100; label <= 101; label++) {
        const struct draft resv = draft_resv(last_sent(net, "b", "c", MESSAGE_PATH), label);
        deliver(net, "b", &resv);
        run_for(net, 2 * SECOND);
        switch_answered(node_in(net, "b"), asked, true);
    }
    const size_t since = net->sent_count;
    run_for(net, 3 * SECOND);
    cr_assert_geq(count_sent(net, since, "b", "a", MESSAGE_RESV), 2);
    story_end(net);
}

Test(soft_state, a_node_that_is_named_by_its_address_is_not_named_twice)
{
    struct story *net = story_of_file(
        "nodes: {192.0.2.1: {router-id: 192.0.2.1}, b: {router-id: 192.0.2.2}}\n"
        "links: [{name: only, switching: psc1, ends: [{node: 192.0.2.1, address: 198.51.100.1},\n"
        "                                             {node: b, address: 198.51.100.2}]}]\n",
        1);
    struct draft path = draft_path(net, "192.0.2.1", "only", "b");

    kill_node(net, "192.0.2.1");
    DRAFT_SET(&path, CLASS_RSVP_HOP, .hop.address = ip("192.0.2.1"));
    deliver(net, "b", &path);
    const struct draft tear = draft_tear(&path, MESSAGE_PATH_TEAR);

    deliver(net, "b", &tear);
    expect_down(net, "b", "theirs", .type = FAILURE_UNKNOWN, .help = "192.0.2.1 has torn down");
    story_end(net);
}
