/* The settings for routers that cannot take all that the RFCs allow. Each is for one neighbour. */
#include "te/path/planner.h"
#include "tests/support/story/peer.h"

#include <string.h>

/* a - b - c - d - e, with a dearer way from c to e through f. `keys` are b's for its neighbours. */
static struct story *network(const char *links, const char *head, const char *keys)
{
    return story_of("a-b %s; b-c %s; c-d %s; d-e %s; c-f metric: 5, %s; f-e %s;"
                    "node a %s; node b rsvp: {neighbors: {%s}}",
                    links, links, links, links, links, links, head, keys);
}

#define LAMBDA_LINK "encoding: lambda"
#define A_STRANGER "external: true"
#define ONE_OF_OURS "external: false"

static struct phrase route_sent_to_c(const struct story *net)
{
    return route_words(last_sent(net, "b", "c", MESSAGE_PATH), CLASS_EXPLICIT_ROUTE);
}

static void send_path_by(struct story *net, const char *route)
{
    struct draft path = draft_path(net, "a", "a-b", "e");

    draft_set_route(&path, CLASS_EXPLICIT_ROUTE, route);
    deliver(net, "b", &path);
}

static uint8_t error_ctype_sent(const struct story *net, const char *from, const char *to,
                                uint8_t type)
{
    return object_in(last_sent(net, from, to, type), CLASS_ERROR_SPEC).ctype;
}

/* freeRtr and DRAGON drop an error whose ERROR_SPEC has C-Type 3. */
Test(peer_settings, our_own_errors_name_no_interface_but_our_notify_does)
{
    struct story *net = network(LAMBDA_LINK, ONE_OF_OURS, "a: {if-id-errors: false}");

    signal_tunnel(net, "a", "blue", "to: e, restore: false");
    cut(net, "b-c");
    settle(net);
    expect_error_spec(first_sent(net, 0, "b", "a", MESSAGE_PATH_ERR), 25, 11);
    cr_assert_eq(error_ctype_sent(net, "b", "a", MESSAGE_PATH_ERR), 1);
    cr_assert_eq(error_ctype_sent(net, "b", "a", MESSAGE_NOTIFY), 3);
    cr_assert_eq(error_ctype_sent(net, "b", "c", MESSAGE_RESV_ERR), 3);
    story_end(net);
}

Test(peer_settings, errors_that_we_pass_on_name_the_link_by_the_reporters_address)
{
    struct story *net =
        network(LAMBDA_LINK, ONE_OF_OURS, "a: {if-id-errors: false}, c: {if-id-errors: false}");

    signal_tunnel(net, "a", "blue", "to: e, restore: false");
    cut(net, "c-d");
    settle(net);
    const struct object came =
        object_in(last_sent(net, "c", "b", MESSAGE_PATH_ERR), CLASS_ERROR_SPEC);
    const struct object went =
        object_in(last_sent(net, "b", "a", MESSAGE_PATH_ERR), CLASS_ERROR_SPEC);
    cr_assert(came.ctype == 3 && went.ctype == 1 && went.raw.length == 12);
    cr_assert_arr_eq(went.raw.data + 8, came.raw.data + 8, 4);
    cr_assert_str_eq(address_text(&went.error.node).text, "198.51.100.9");

    signal_tunnel(net, "a", "red", "to: c, restore: false");
    cut(net, "a-b");
    settle(net);
    cr_assert_eq(error_ctype_sent(net, "b", "c", MESSAGE_RESV_ERR), 1);
    story_end(net);
}

Test(peer_settings, a_head_restores_round_a_link_that_only_the_reporters_address_names)
{
    struct story *net = network(PACKET_LINK, ONE_OF_OURS, "a: {if-id-errors: false}");

    signal_tunnel(net, "a", "blue", "to: e, switching: mpls");
    const size_t before = net->sent_count;
    cut(net, "c-d");
    settle(net);
    cr_assert_str_eq(last_noticed(net, "a", "blue", EVENT_TUNNEL_DOWN)->failure.link->name, "c-d");
    cr_assert_str_eq(
        route_words(first_sent(net, before, "a", "b", MESSAGE_PATH), CLASS_EXPLICIT_ROUTE).text,
        "198.51.100.2 198.51.100.6 198.51.100.18 198.51.100.22");
    story_end(net);
}

/* DRAGON refuses all of these, and freeRtr takes itself for the tail where the route ends. */
Test(peer_settings, a_loose_or_short_route_is_made_strict_to_the_endpoint)
{
    static const char *const routes[][2] = {
        {"192.0.2.2 192.0.2.3", "198.51.100.6 198.51.100.10 198.51.100.14"},
        {"192.0.2.2 198.51.100.6 ~192.0.2.5", "198.51.100.6 198.51.100.10 198.51.100.14"},
        {"192.0.2.2 198.51.100.6 ~198.51.100.6 ~192.0.2.5",
         "198.51.100.6 198.51.100.10 198.51.100.14"},
        {"192.0.2.2 ~192.0.2.6", "198.51.100.6 198.51.100.18 198.51.100.22"},
        {"192.0.2.2 192.0.2.3 198.51.100.18 label=0x24000000 ~192.0.2.5",
         "198.51.100.6 198.51.100.18 label=0x24000000 198.51.100.22"},
        /* One that needs nothing stays as it is. */
        {"192.0.2.2 192.0.2.3 192.0.2.6 192.0.2.5", "192.0.2.3 192.0.2.6 192.0.2.5"},
    };

    for (size_t i = 0; i < COUNT_OF(routes); i++) {
        struct story *net = network(LAMBDA_LINK, A_STRANGER, "c: {strict-route: true}");

        send_path_by(net, routes[i][0]);
        cr_assert(is_up(net, "e", "theirs"), "%s\n%s", routes[i][0], net->log);
        cr_assert_str_eq(route_sent_to_c(net).text, routes[i][1]);
        story_end(net);
    }
}

Test(peer_settings, a_head_completes_its_own_route)
{
    struct story *net = network(PACKET_LINK, ONE_OF_OURS, "c: {strict-route: true}");

    signal_tunnel(net, "b", "blue", "to: e, switching: mpls, path-computation: explicit, path: c");
    cr_assert_str_eq(route_sent_to_c(net).text, "198.51.100.6 198.51.100.10 198.51.100.14");
    story_end(net);
}

Test(peer_settings, a_completed_route_obeys_exclusions_and_outlasts_a_change_of_the_path)
{
    struct story *net = network(LAMBDA_LINK, ONE_OF_OURS, "c: {strict-route: true}");

    signal_tunnel(net, "a", "blue", "to: e, path-computation: explicit, path: b, exclude: d");
    cr_assert_str_eq(route_taken(net, "a", "blue").text, "a-b b-c c-f f-e");

    planner_suspect_link(node_in(net, "b"), link_at(net, "c", "c-d")->config, 5 * SECOND);
    signal_tunnel(net, "a", "red", "to: e, path-computation: explicit, path: [b, c]");
    cr_assert_str_eq(route_taken(net, "a", "red").text, "a-b b-c c-f f-e");
    run_for(net, 6 * SECOND);
    change_tunnel(net, "a", "red", "admin-flags: testing");
    settle(net);
    cr_assert_eq(count_objects(last_sent(net, "b", "c", MESSAGE_PATH), CLASS_ADMIN_STATUS), 1);
    cr_assert_str_eq(route_sent_to_c(net).text, "198.51.100.6 198.51.100.18 198.51.100.22");
    story_end(net);
}

Test(peer_settings, a_route_that_cannot_be_made_strict_is_refused)
{
    struct story *net = network(LAMBDA_LINK, A_STRANGER, "c: {strict-route: true}");

    send_path_by(net, "192.0.2.2 192.0.2.3 ~203.0.113.9");
    expect_error_spec(last_sent(net, "b", "a", MESSAGE_PATH_ERR), 24, 5);
    cr_assert_eq(count_sent(net, 0, "b", "c", MESSAGE_PATH), 0);
    run_for(net, 100 * SECOND);
    expect_nothing_left(net);
    story_end(net);
}

/* DRAGON crashes on a label in the route, and freeRtr drops the Path. */
Test(peer_settings, a_label_may_be_named_up_to_that_neighbour_and_not_beyond)
{
    struct story *net = network(LAMBDA_LINK, ONE_OF_OURS, "c: {explicit-labels: false}");

    add_tunnel(net, "a", "far", "to: d, path: [b, c, {hop: d, label: 193.2THz}]");
    expect_down(net, "a", "far", .code = 24, .value = 1, .reporter = "b");
    cr_assert(strstr(net->log, "a label beyond c, which has explicit-labels off"), "%s", net->log);
    cr_assert_eq(count_sent(net, 0, "b", "c", MESSAGE_PATH), 0);

    signal_tunnel(net, "a", "near", "to: d, path: [b, {hop: c, label: 193.15THz}]");
    cr_assert_str_eq(route_sent_to_c(net).text, "198.51.100.6 198.51.100.10");
    cr_assert_eq(label_in(last_sent(net, "c", "b", MESSAGE_RESV), CLASS_LABEL), CHANNEL(1));
    story_end(net);
}

/* DRAGON crashes on a second LABEL_SET object. */
Test(peer_settings, a_label_set_of_many_channels_is_one_list)
{
    struct story *net = network("channels: {spacing: 25GHz, first: 191.3THz, count: 192}",
                                ONE_OF_OURS, "c: {label-set-ranges: false}");

    signal_tunnel(net, "a", "blue", "to: d");
    const struct sent *path = last_sent(net, "b", "c", MESSAGE_PATH);
    const struct label_set_part set = object_in(path, CLASS_LABEL_SET).label_set;
    cr_assert_gt(count_objects(last_sent(net, "a", "b", MESSAGE_PATH), CLASS_LABEL_SET), 1);
    cr_assert_eq(count_objects(path, CLASS_LABEL_SET), 1);
    cr_assert(set.action == 0 && set.labels.length == 512);
    cr_assert_eq(read_u32(&(struct reader){.rest = set.labels}),
                 label_in(path, CLASS_SUGGESTED_LABEL));
    story_end(net);
}

/* freeRtr discards a RECORD_ROUTE that holds a label, and with it the route. */
Test(peer_settings, a_recorded_route_keeps_its_hops_and_loses_its_labels)
{
    struct story *net = network(LAMBDA_LINK, ONE_OF_OURS, "c: {record-labels: false}");

    signal_tunnel(net, "a", "there", "to: d");
    cr_assert_str_eq(route_words(last_sent(net, "b", "c", MESSAGE_PATH), CLASS_RECORD_ROUTE).text,
                     "198.51.100.5 198.51.100.1");
    cr_assert(strstr(route_words(last_sent(net, "b", "a", MESSAGE_RESV), CLASS_RECORD_ROUTE).text,
                     "198.51.100.2 label=0x24000000"));
    signal_tunnel(net, "d", "back", "to: a");
    cr_assert_str_eq(route_words(last_sent(net, "b", "c", MESSAGE_RESV), CLASS_RECORD_ROUTE).text,
                     "198.51.100.5 198.51.100.1");
    story_end(net);
}

/* freeRtr reads only the first FILTER_SPEC, so it would never see the new LSP's label. */
Test(peer_settings, make_before_break_gets_a_resv_for_each_lsp)
{
    struct story *net = network(PACKET_LINK, ONE_OF_OURS, "a: {merge-resv: false}");
    size_t most_from_c = 0;

    signal_tunnel(net, "a", "blue", "to: c, switching: mpls, bandwidth: 10M");
    change_tunnel(net, "a", "blue", "bandwidth: 20M");
    settle(net);
    cr_assert_eq(count_noticed(net, 0, "a", "blue", EVENT_TUNNEL_REOPTIMIZED), 1);
    for (size_t i = 0; i < net->sent_count; i++) {
        const size_t senders = count_objects(net->sent[i], CLASS_FILTER_SPEC);
        if (strcmp(net->sent[i]->from, "b") == 0)
            cr_assert_leq(senders, 1);
        else if (senders > most_from_c)
            most_from_c = senders;
    }
    cr_assert_eq(most_from_c, 2);
    story_end(net);
}

/* DRAGON answers a shared-explicit Resv with error 6, although it passes on the wish for one. */
Test(peer_settings, a_fixed_filter_resv_goes_upstream_whatever_was_asked_or_came)
{
    struct story *net = network(LAMBDA_LINK, ONE_OF_OURS, "a: {shared-explicit: false}");

    signal_tunnel(net, "a", "near", "to: b, style: se");
    cr_assert_eq(object_in(last_sent(net, "b", "a", MESSAGE_RESV), CLASS_STYLE).style, 0x0a);
    signal_tunnel(net, "a", "far", "to: c, style: se, bidirectional: true, bandwidth: 10G");
    change_tunnel(net, "a", "far", "bandwidth: 20G");
    settle(net);
    cr_assert_eq(count_noticed(net, 0, "a", "far", EVENT_TUNNEL_REOPTIMIZED), 1);
    cr_assert_eq(object_in(last_sent(net, "c", "b", MESSAGE_RESV), CLASS_STYLE).style, 0x12);
    cr_assert_eq(object_in(last_sent(net, "b", "a", MESSAGE_RESV), CLASS_STYLE).style, 0x0a);
    story_end(net);
}

/* freeRtr drops a Path that lacks either, and a PathTear that lacks the ADSPEC. DRAGON crashes on a
 * Path without SESSION_ATTRIBUTE. */
Test(peer_settings, an_adspec_and_a_session_attribute_are_added_only_where_asked)
{
    for (size_t added = 0; added <= 1; added++) {
        struct story *net =
            network("mtu: 1400, " PACKET_LINK, A_STRANGER,
                    added ? "c: {complete-path: true}" : "a: {complete-path: true}");
        struct draft path = draft_path(net, "a", "a-b", "c");

        draft_remove(&path, CLASS_SESSION_ATTRIBUTE);
        draft_remove(&path, CLASS_ADSPEC);
        deliver(net, "b", &path);
        const struct sent *sent = last_sent(net, "b", "c", MESSAGE_PATH);
        cr_assert_str_eq(classes_in(sent).text,
                         added ? "1 3 5 20 19 207 11 12 13" : "1 3 5 20 19 11 12");
        if (added) {
            cr_assert_arr_eq(object_in(sent, CLASS_SESSION_ATTRIBUTE).raw.data + 4, "\7\7\0\0", 4);
            cr_assert_eq(object_in(sent, CLASS_ADSPEC).adspec.mtu, 1400);
        }
        path.type = MESSAGE_PATH_TEAR;
        deliver(net, "b", &path);
        cr_assert_eq(count_objects(last_sent(net, "b", "c", MESSAGE_PATH_TEAR), CLASS_ADSPEC),
                     added);
        story_end(net);
    }
}
