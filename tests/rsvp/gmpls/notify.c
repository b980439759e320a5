/* RFC 3473 sections 4.2 and 4.3. */
#include "rsvp/bytes.h"
#include "tests/rsvp/faults.h"
#include "tests/rsvp/gmpls/peers.h"

#include <string.h>

#define WIDE "channels: {spacing: 50GHz, first: 193.1THz, count: 60}"

static struct story *with_lambdas(const char *defaults, int count)
{
    struct story *net =
        story_of("defaults %s; a-b " WIDE "; b-c " WIDE "; c-d " WIDE "; d-e " WIDE, defaults);

    for (int i = 0; i < count; i++)
        add_tunnel(net, "a", phrase("t%d", i).text, "to: e, restore: false");
    settle(net);
    return net;
}

static bool loses_ack_to_c(struct story *story, const struct sent *sent)
{
    (void)story;
    return sent->message.type == MESSAGE_ACK && sent->to && strcmp(sent->to, "c") == 0;
}

/* The Notify by which a node reports an error about the LSP of a Path. */
static struct draft notify_about(const struct sent *path, const char *from, const char *to)
{
    struct draft notify = {.type = MESSAGE_NOTIFY,
                           .packet = {.source = ip(from), .destination = ip(to), .ttl = 255}};

    DRAFT_ADD(&notify, CLASS_ERROR_SPEC, .error = {ip(from), 0, 25, 11, {0}});
    DRAFT_ADD(&notify, CLASS_SESSION, .session = object_in(path, CLASS_SESSION).session);
    DRAFT_ADD(&notify, CLASS_SENDER_TEMPLATE,
              .sender = object_in(path, CLASS_SENDER_TEMPLATE).sender);
    DRAFT_ADD(&notify, CLASS_SENDER_TSPEC, .spec = object_in(path, CLASS_SENDER_TSPEC).spec);
    return notify;
}

Test(notify, it_goes_straight_to_both_ends_and_is_acknowledged)
{
    struct story *net = with_lambdas("", 1);

    net->loses = loses_path_errs;
    cut(net, "c-d");
    expect_down(net, "a", "t0", .code = 25, .value = 11, .reporter = "c", .link = "c-d");
    run_for(net, 600 * MILLISECOND);
    const struct sent *up = first_sent(net, 0, "c", "a", MESSAGE_NOTIFY);
    const struct sent *down = first_sent(net, 0, "c", "e", MESSAGE_NOTIFY);
    const struct message_id id = object_in(up, CLASS_MESSAGE_ID).message_id;

    cr_assert_str_eq(address_text(&up->packet.destination).text, "192.0.2.1");
    cr_assert(!up->packet.router_alert && id.ack_desired);
    cr_assert(count_objects(up, CLASS_SENDER_TEMPLATE) && !count_objects(up, CLASS_FILTER_SPEC));
    cr_assert(count_objects(down, CLASS_FILTER_SPEC) && count_objects(down, CLASS_FLOWSPEC));
    cr_assert_eq(
        object_in(last_sent(net, "a", "c", MESSAGE_ACK), CLASS_MESSAGE_ID_ACK).message_id.number,
        id.number);
    cr_assert_eq(count_sent(net, 0, "c", "a", MESSAGE_NOTIFY), 1);
    cr_assert_eq(count_sent(net, 0, "c", "e", MESSAGE_NOTIFY), 1);
    story_end(net);
}

Test(notify, none_is_sent_unless_it_was_asked_for)
{
    struct story *net = with_lambdas("rsvp: {path-notify: none, resv-notify: none}", 1);

    cut(net, "c-d");
    expect_down(net, "a", "t0", .code = 25, .value = 11);
    settle(net);
    cr_assert_eq(count_sent(net, 0, NULL, NULL, MESSAGE_NOTIFY), 0);
    story_end(net);
}

Test(notify, sessions_with_one_recipient_and_error_wait_for_the_interval_and_go_together)
{
    static const struct {
        const char *defaults;
        usec interval;
    } cases[] = {{"", MILLISECOND}, {"rsvp: {notify-interval: 20ms}", 20 * MILLISECOND}};

    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct story *net = with_lambdas(cases[i].defaults, 10);
        const usec began = sim_now(net->sim);

        cut(net, "c-d");
        settle(net);
        const struct sent *notify = last_sent(net, "c", "a", MESSAGE_NOTIFY);
        cr_assert_eq(count_sent(net, 0, "c", "a", MESSAGE_NOTIFY), 1);
        cr_assert_eq(count_objects(notify, CLASS_SESSION), 10);
        cr_assert_eq(notify->time - began, cases[i].interval);
        story_end(net);
    }
}

Test(notify, different_errors_go_apart)
{
    struct story *net = story_of("a-b; b-c; b-d");

    signal_tunnel(net, "a", "blue", "to: c");
    signal_tunnel(net, "a", "red", "to: d");
    cut(net, "b-c");
    cut(net, "b-d");
    settle(net);
    cr_assert_eq(count_sent(net, 0, "b", "a", MESSAGE_NOTIFY), 2);
    expect_down(net, "a", "blue", .code = 25, .value = 11, .link = "b-c");
    expect_down(net, "a", "red", .code = 25, .value = 11, .link = "b-d");
    story_end(net);
}

Test(notify, a_long_list_is_split_at_the_mtu_and_every_session_arrives)
{
    struct story *net = with_lambdas("rsvp: {bundle: false}", 60);
    const size_t since = net->sent_count;
    size_t sessions = 0;

    net->loses = loses_path_errs;
    cut(net, "c-d");
    settle(net);
    for (size_t i = since; i < net->sent_count; i++) {
        const struct sent *sent = net->sent[i];
        if (sent->message.type != MESSAGE_NOTIFY)
            continue;
        cr_assert_leq(20 + sent->message.whole.length, 1500);
        if (strcmp(sent->from, "c") == 0 && strcmp(sent->to, "a") == 0)
            sessions += count_objects(sent, CLASS_SESSION);
    }
    cr_assert_eq(sessions, 60);
    cr_assert_eq(count_sent(net, since, "c", "a", MESSAGE_NOTIFY), 3); /* 64 bytes a session */
    cr_assert_eq(count_noticed(net, 0, "a", NULL, EVENT_TUNNEL_DOWN), 60);
    story_end(net);
}

/* RFC 2961 section 6. */
Test(notify, without_an_ack_it_is_repeated_ever_more_slowly_and_then_given_up)
{
    struct story *net = with_lambdas("", 1);
    const struct sent *previous = NULL;
    usec wait = 500 * MILLISECOND;

    net->loses = loses_ack_to_c;
    cut(net, "c-d");
    expect_down(net, "a", "t0", .code = 25, .value = 11);
    cr_assert_eq(count_noticed(net, 0, "a", "t0", EVENT_TUNNEL_DOWN), 1);
    tunnel_delete(tunnel_named(node_in(net, "a"), "t0"));
    run_for(net, 200 * SECOND);
    for (size_t i = 0; i < net->sent_count; i++) {
        const struct sent *sent = net->sent[i];
        if (sent->message.type != MESSAGE_NOTIFY || strcmp(sent->from, "c") != 0 ||
            strcmp(sent->to, "a") != 0)
            continue;
        if (previous) {
            cr_assert(span_equal(sent->message.body, previous->message.body));
            cr_assert_eq(sent->time - previous->time, wait);
            wait *= 2;
        }
        previous = sent;
    }
    cr_assert_eq(count_sent(net, 0, "c", "a", MESSAGE_NOTIFY), 7);
    story_end(net);
}

Test(notify, a_recipient_off_the_route_acknowledges_and_tells_its_operator)
{
    struct story *net = story_of("a-b; b-c; a-m");

    signal_tunnel(net, "a", "blue", "to: c, notify: m, id: 77");
    cut(net, "b-c");
    run_for(net, 600 * MILLISECOND);
    cr_assert_eq(count_sent(net, 0, "b", "m", MESSAGE_NOTIFY), 1);
    cr_assert_eq(count_sent(net, 0, "b", "a", MESSAGE_NOTIFY), 0);
    cr_assert(strstr(net->log, "m: Notify about tunnel 77"), "%s", net->log);
    story_end(net);
}

Test(notify, a_recipient_that_is_in_no_file_is_told_and_its_ack_is_believed)
{
    struct story *net = story_of("a-b; b-c");

    signal_tunnel(net, "a", "blue", "to: c, notify: 203.0.113.9, restore: false");
    cut(net, "b-c");
    settle(net);
    size_t at = net->sent_count;
    while (at-- > 0 && (net->sent[at]->to || strcmp(net->sent[at]->from, "b") != 0))
        continue;
    cr_assert_lt(at, net->sent_count);
    const struct sent *notify = net->sent[at];
    struct draft ack = {.type = MESSAGE_ACK,
                        .packet = {ip("203.0.113.9"), notify->packet.source, .ttl = 255}};

    DRAFT_ADD(&ack, CLASS_MESSAGE_ID_ACK,
              .message_id = object_in(notify, CLASS_MESSAGE_ID).message_id);
    deliver(net, "b", &ack);
    tunnel_delete(tunnel_named(node_in(net, "a"), "blue"));
    const size_t since = net->sent_count;
    run_for(net, 10 * SECOND);
    cr_assert_eq(count_sent(net, since, "b", NULL, MESSAGE_NOTIFY), 0);
    story_end(net);
}

Test(notify, a_transit_node_that_names_itself_passes_the_news_on)
{
    struct story *net = story_of("a-b; b-c; c-d; d-e; e-f; node b rsvp: {path-notify: self};"
                                 "node e rsvp: {resv-notify: self}");

    signal_tunnel(net, "a", "blue", "to: f");
    cut(net, "c-d");
    settle(net);
    cr_assert_eq(count_sent(net, 0, "c", "b", MESSAGE_NOTIFY), 1);
    cr_assert_eq(count_sent(net, 0, "d", "e", MESSAGE_NOTIFY), 1);
    cr_assert_eq(count_sent(net, 0, "c", "a", MESSAGE_NOTIFY), 0);
    const struct sent *const relayed[] = {first_sent(net, 0, "b", "a", MESSAGE_NOTIFY),
                                          first_sent(net, 0, "e", "f", MESSAGE_NOTIFY)};
    for (size_t i = 0; i < COUNT_OF(relayed); i++) {
        const struct error_spec error = object_in(relayed[i], CLASS_ERROR_SPEC).error;
        cr_assert_str_eq(address_text(&error.node).text, "192.0.2.3");
    }
    story_end(net);
}

Test(notify, a_relay_passes_on_every_lsp_of_a_list)
{
    struct story *net = b_between_peers("rsvp: {resv-notify: self}", "", "");
    struct draft notify = draft_of(net, "a", "a-b", MESSAGE_NOTIFY);
    struct draft second = two_way_path(net, "c", CHANNEL(1));

    peers_signal(net);
    DRAFT_SET(&second, CLASS_SENDER_TEMPLATE, .sender = {ip("192.0.2.1"), 2});
    deliver(net, "b", &second);
    c_reserves(net, CHANNEL(1));
    DRAFT_ADD(&notify, CLASS_ERROR_SPEC, .error = {ip("192.0.2.1"), 0, 25, 11, {0}});
    DRAFT_ADD(&notify, CLASS_SESSION, .session = lsp_at(net, "b", "theirs")->session->key);
    DRAFT_ADD(&notify, CLASS_FLOWSPEC, .spec.traffic = traffic_of_rate(0));
    for (uint16_t id = 1; id <= 2; id++)
        DRAFT_ADD(&notify, CLASS_FILTER_SPEC, .sender = {ip("192.0.2.1"), id});
    deliver(net, "b", &notify);

    struct span rest = last_sent(net, "b", "c", MESSAGE_NOTIFY)->message.body;
    struct object filter;
    for (uint16_t id = 1; id <= 2; id++)
        cr_assert(next_object_of(&rest, CLASS_FILTER_SPEC, &filter) && filter.sender.lsp_id == id);
    cr_assert_not(next_object_of(&rest, CLASS_FILTER_SPEC, &filter));
    story_end(net);
}

Test(notify, recipients_that_name_one_another_soon_fall_silent)
{
    struct story *net = story_of("a-b; b-c; c-d; d-e; node b rsvp: {path-notify: self};"
                                 "node c rsvp: {path-notify: self}");

    signal_tunnel(net, "a", "blue", "to: e, notify: c");
    cr_assert(
        lsp_request_admin_flags(lsp_at(net, "d", "blue"), ADMIN_TESTING, &(struct phrase){""}));
    run_for(net, SECOND);
    cr_assert_gt(count_sent(net, 0, "b", "c", MESSAGE_NOTIFY), 0);
    const size_t since = net->sent_count;
    run_for(net, 10 * SECOND);
    cr_assert_eq(count_sent(net, since, NULL, NULL, MESSAGE_NOTIFY), 0);
    story_end(net);
}

Test(notify, only_the_first_request_counts_and_goes_on)
{
    struct story *net = b_between_peers("", "", "");
    struct draft path = draft_path(net, "a", "a-b", "c");

    DRAFT_ADD(&path, CLASS_NOTIFY_REQUEST, .address = ip("203.0.113.1"));
    DRAFT_ADD(&path, CLASS_NOTIFY_REQUEST, .address = ip("203.0.113.2"));
    deliver(net, "b", &path);
    const struct sent *onward = last_sent(net, "b", "c", MESSAGE_PATH);
    const struct object request = object_in(onward, CLASS_NOTIFY_REQUEST);
    cr_assert_eq(count_objects(onward, CLASS_NOTIFY_REQUEST), 1);
    cr_assert_str_eq(address_text(&request.address).text, "203.0.113.1");
    story_end(net);
}

Test(notify, a_refused_path_or_resv_is_also_notified)
{
    struct story *net = b_between_peers("", "", "");
    struct draft path = two_way_path(net, "c", CHANNEL(40));

    peers_signal(net);
    c_reserves(net, CHANNEL(40));
    cr_assert_eq(object_in(last_sent(net, "b", "c", MESSAGE_NOTIFY), CLASS_ERROR_SPEC).error.value,
                 9);
    DRAFT_ADD(&path, CLASS_NOTIFY_REQUEST, .address = ip("192.0.2.1"));
    deliver(net, "b", &path);
    cr_assert_eq(object_in(last_sent(net, "b", "a", MESSAGE_NOTIFY), CLASS_ERROR_SPEC).error.value,
                 6);
    story_end(net);
}

Test(notify, a_stranger_is_not_believed_but_a_node_of_the_file_is)
{
    struct story *net = with_lambdas("", 1);
    const struct sent *path = last_sent(net, "a", "b", MESSAGE_PATH);
    const struct draft stranger = notify_about(path, "203.0.113.9", "192.0.2.1");
    const struct draft known = notify_about(path, "192.0.2.4", "192.0.2.1");

    deliver(net, "a", &stranger);
    cr_assert(is_up(net, "a", "t0"));
    cr_assert_eq(speaker_counters(node_in(net, "a")->speaker)->dropped[DROP_UNAUTHORISED], 1);
    deliver(net, "a", &known);
    expect_down(net, "a", "t0", .code = 25, .value = 11, .reporter = "d");
    story_end(net);
}
