/* Path state that its previous hop does not have, and so will never tear down. */
#include "tests/support/story/audit.h"
#include "tests/support/story/tamper.h"

static bool is_lit(const struct story *net, const char *node, const char *link)
{
    return !label_pool_is_unused(link_at(net, node, link)->receive.labels);
}

Test(orphans, a_path_that_its_tear_has_overtaken_holds_nothing)
{
    struct story *net = story_of("a-b; b-c; c-d");
    struct tunnel *blue = signal_tunnel(net, "a", "blue", "to: d");
    const struct draft late = draft_copy(last_sent(net, "a", "b", MESSAGE_PATH));

    tunnel_delete(blue);
    settle(net);
    deliver(net, "b", &late);
    cr_assert_not(is_lit(net, "b", "a-b") || is_lit(net, "d", "c-d"));
    expect_down(net, "d", "blue", .code = 3, .reporter = "a");
    story_end(net);
}

Test(orphans, older_state_outlasts_the_restart_of_its_previous_hop)
{
    struct story *net = story_of("defaults rsvp: {hello: 0s}; a-b; b-c; c-d");

    signal_tunnel(net, "a", "blue", "to: d");
    run_for(net, 60 * SECOND);
    start_node(net, "b", NULL);
    struct draft resv = draft_copy(last_sent(net, "c", "b", MESSAGE_RESV));

    deliver(net, "b", &resv);
    cr_assert_eq(object_in(last_sent(net, "b", "c", MESSAGE_RESV_ERR), CLASS_ERROR_SPEC).error.code,
                 3);
    run_for(net, 200 * SECOND);
    expect_route(net, "a", "blue", "a-b b-c c-d");
    cr_assert_eq(count_noticed(net, 0, NULL, NULL, EVENT_TUNNEL_DOWN), 0);
    story_end(net);
}

static bool is_path_tear(struct story *net, const struct sent *sent)
{
    (void)net;
    return sent->message.type == MESSAGE_PATH_TEAR;
}

/* With a period of 20 minutes, the state would live for 105. */
Test(orphans, with_ri_rsvp_a_lost_tear_is_made_up_for_at_the_next_refresh)
{
    struct story *net =
        story_of("defaults rsvp: {ri-rsvp: active}; a-b switching: psc1, bandwidth: 10G");

    run_for(net, 30 * SECOND);
    struct tunnel *blue = signal_tunnel(net, "a", "blue", "to: b, switching: mpls");

    settle(net);
    net->loses = is_path_tear;
    tunnel_delete(blue);
    run_for(net, 300 * SECOND);
    cr_assert(is_up(net, "b", "blue"));
    run_for(net, 901 * SECOND);
    cr_assert_eq(last_noticed(net, "b", "blue", EVENT_TUNNEL_DOWN)->failure.code, 3);
    story_end(net);
}

/* Some may quote a whole shared-explicit Resv, of which only one sender is unknown to them. */
Test(orphans, an_error_that_names_several_senders_ends_none)
{
    struct story *net = story_of("a-b");

    signal_tunnel(net, "a", "blue", "to: b");
    const struct sent *resv = last_sent(net, "b", "a", MESSAGE_RESV);
    struct draft error = draft_of(net, "a", "a-b", MESSAGE_RESV_ERR);
    struct object filter = object_in(resv, CLASS_FILTER_SPEC);

    DRAFT_ADD(&error, CLASS_SESSION, .session = object_in(resv, CLASS_SESSION).session);
    DRAFT_ADD(&error, CLASS_RSVP_HOP, .hop.address = error.packet.source);
    DRAFT_ADD(&error, CLASS_ERROR_SPEC, .error = {.node = error.packet.source, .code = 4});
    draft_add(&error, &filter);
    const struct draft alone = error;

    filter.sender.lsp_id++;
    draft_add(&error, &filter);
    deliver(net, "b", &error);
    cr_assert(is_lit(net, "b", "a-b"));
    deliver(net, "b", &alone);
    cr_assert_not(is_lit(net, "b", "a-b"));
    story_end(net);
}
