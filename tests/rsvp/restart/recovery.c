/* As the restarting node: RFC 3473 section 9.5.2 and RFC 5063 section 4.5.2. */
#include "tests/support/story/audit.h"
#include "tests/support/story/lasting_switch.h"
#include "tests/support/story/peer.h"

#include <string.h>

#define GRACEFUL "defaults rsvp: {graceful-restart: true, recovery-time: 20s};"
#define TWO_WAYS "a-b; b-c; a-d metric: 20; d-c metric: 20"
#define DETOUR "a-b; b-c; b-d metric: 20; d-c metric: 20"

static const char *const names[] = {"a", "b", "c", "d"};
static struct lasting_switch switches[COUNT_OF(names)];
static struct phrase blue_keys;

static struct story *on_switches(struct story *net)
{
    memset(switches, 0, sizeof switches);
    for (size_t i = 0; i < COUNT_OF(names); i++)
        if (topology_node_named(net->network->topology, names[i]))
            start_on_switch(net, names[i], &switches[i]);
    return net;
}

/* Another tunnel comes and goes, so that a fresh start would give other labels and another ID. */
static void signal_blue(struct story *net, const char *keys)
{
    struct tunnel *first = signal_tunnel(net, "a", "first", keys);

    blue_keys = phrase("id: 9, %s", keys);
    signal_tunnel(net, "a", "blue", blue_keys.text);
    tunnel_delete(first);
    run_for(net, 2 * SECOND);
}

static void restart(struct story *net, const char *node)
{
    start_on_switch(net, node, &switches[*node - 'a']);
    if (*node == 'a')
        add_tunnel(net, "a", "blue", "%s", blue_keys.text);
}

static unsigned switch_changes(void)
{
    unsigned changes = 0;

    for (size_t i = 0; i < COUNT_OF(switches); i++)
        changes += switches[i].changes;
    return changes;
}

/* The nodes restart together after that time, and nothing else notices. */
static void expect_hitless(struct story *net, const char *nodes, usec outage)
{
    const unsigned changes = switch_changes();
    const size_t events = net->noticed_count;
    const size_t since = net->sent_count;
    const uint16_t id = lsp_at(net, "a", "blue")->sender.lsp_id;
    const struct phrase route = route_taken(net, "a", "blue");

    for (const char *node = nodes; *node; node++)
        kill_node(net, names[*node - 'a']);
    run_for(net, outage);
    for (const char *node = nodes; *node; node++)
        restart(net, names[*node - 'a']);
    run_for(net, 25 * SECOND);
    expect_route(net, "a", "blue", route.text);
    cr_assert_eq(lsp_at(net, "a", "blue")->sender.lsp_id, id);
    cr_assert_eq(switch_changes(), changes, "%s of %s\n%s", nodes, blue_keys.text, net->log);
    cr_assert_eq(count_noticed(net, events, NULL, NULL, EVENT_TUNNEL_DOWN), 0, "%s", net->log);
    cr_assert_eq(count_sent(net, since, NULL, NULL, MESSAGE_RESV_ERR), 0);
}

Test(recovery, each_role_gets_each_kind_of_lsp_back_and_no_switch_is_touched)
{
    static const char *const kinds[][3] = {
        {"", "bidirectional: true", ""},
        {"", "bidirectional: true", ", refresh-reduction: false"},
        {"", "", ", keys: [{id: 1, secret: abc}]"},
        {PACKET_LINK, "switching: mpls, bandwidth: 4G", ""},
        {PACKET_LINK, "switching: psc1, bidirectional: true", ""},
        {"switching: tdm, sonet: STM-16", "signal: VC-4-4c", ""},
        {"spectrum: {from: 193THz, to: 193.2THz}", "width: 50GHz", ""},
        {"wavebands: {spacing: 100GHz, first: 193.1THz, size: 4, count: 2}", "", ""},
    };

    for (size_t i = 0; i < COUNT_OF(kinds); i++) {
        struct story *net = on_switches(story_of(
            "defaults rsvp: {graceful-restart: true, recovery-time: 20s%s}; a-b %s; b-c %s",
            kinds[i][2], kinds[i][0], kinds[i][0]));
        signal_blue(net, phrase("to: c, %s", kinds[i][1]).text);
        for (size_t node = 0; node < 3; node++)
            expect_hitless(net, names[node], (node + i) % 2 == 0 ? 0 : 15 * SECOND);
        tunnel_delete(tunnel_named(node_in(net, "a"), "blue"));
        run_for(net, 40 * SECOND);
        expect_nothing_left(net);
        story_end(net);
    }
}

Test(recovery, neighbors_may_restart_together)
{
    struct story *net = on_switches(
        story_of(GRACEFUL "a-b channels: {spacing: 50GHz, first: 193.1THz, count: 2}; b-c"));

    signal_blue(net, "to: c, bidirectional: true");
    const size_t since = net->sent_count;
    const uint32_t label = label_word(LABEL_OF(&lsp_at(net, "c", "blue")->in.forward));
    expect_hitless(net, "bc", 0);
    cr_assert_eq(label_in(first_sent(net, since, "b", "c", MESSAGE_PATH), CLASS_RECOVERY_LABEL),
                 label);
    expect_hitless(net, "ab", 15 * SECOND);
    expect_hitless(net, "abc", 0);
    story_end(net);
}

Test(recovery, both_lsps_of_a_protected_tunnel_come_back)
{
    struct story *net = on_switches(story_of(GRACEFUL TWO_WAYS));

    signal_blue(net, "to: c, bidirectional: true, recovery: 1+1");
    cr_assert_eq(switches[0].count, 2);
    for (size_t node = 0; node < COUNT_OF(names); node++)
        expect_hitless(net, names[node], 0);
    cut(net, "b-c");
    run_for(net, 40 * SECOND); /* until the errors about the cut are no longer retransmitted */
    expect_route(net, "a", "blue", "a-d d-c");
    expect_hitless(net, "a", 0);
    story_end(net);
}

Test(recovery, a_head_does_not_wait_for_a_working_lsp_that_was_cut_while_it_was_away)
{
    struct story *net = on_switches(story_of(GRACEFUL TWO_WAYS));

    signal_blue(net, "to: c, bidirectional: true, recovery: 1+1");
    const unsigned changes = switches[3].changes;
    kill_node(net, "a");
    cut(net, "b-c");
    run_for(net, 5 * SECOND);
    restart(net, "a");
    run_for(net, 2 * SECOND);
    cr_assert(is_up(net, "a", "blue"), "%s", net->log);
    const struct lsp *selected = lsp_at(net, "a", "blue")->session->selected;
    cr_assert(selected && selected->request->protecting);
    run_for(net, 60 * SECOND);
    cr_assert(switches[0].count == 1 && switches[3].changes == changes);
    repair(net, "b-c");
    run_for(net, 600 * SECOND);
    expect_route(net, "a", "blue", "a-b b-c");
    story_end(net);
}

Test(recovery, a_tunnel_with_a_secondary_lsp_comes_back_and_can_still_activate_it)
{
    for (size_t node = 0; node < COUNT_OF(names); node++) {
        struct story *net = on_switches(story_of(GRACEFUL TWO_WAYS));
        signal_blue(net, "to: c, bidirectional: true, recovery: secondary");
        expect_hitless(net, names[node], 0);
        cr_assert(lsp_at(net, "d", "blue")->request->secondary && switches[3].count == 0, "%s",
                  net->log);
        cut(net, "b-c");
        run_for(net, 40 * SECOND);
        expect_route(net, "a", "blue", "a-d d-c");
        if (*names[node] != 'b') /* which the tunnel has left */
            expect_hitless(net, names[node], 0);
        story_end(net);
    }
}

Test(recovery, hellos_wait_for_the_switch_and_give_the_recovery_time_while_it_lasts)
{
    struct story *net = on_switches(story_of(GRACEFUL "a-b; b-c"));

    signal_blue(net, "to: c");
    switches[1].slow = true;
    const size_t since = net->sent_count;
    restart(net, "b");
    run_for(net, 5 * SECOND);
    cr_assert_eq(count_sent(net, since, "b", NULL, MESSAGE_HELLO), 0);
    switch_listed(node_in(net, "b"), switches[1].kept, switches[1].count);
    settle(net);
    cr_assert(is_up(net, "b", "blue"));
    cr_assert_eq(label_in(first_sent(net, since, "b", "c", MESSAGE_PATH), CLASS_SUGGESTED_LABEL),
                 CHANNEL(1));
    for (uint32_t over = 0; over <= 1; over++) {
        const struct sent *hello = last_sent(net, "b", "c", MESSAGE_HELLO);
        cr_assert_eq(object_in(hello, CLASS_RESTART_CAP).restart_cap.recovery_ms, over ? 0 : 20000);
        cr_assert_eq(object_in(hello, CLASS_CAPABILITY).capabilities, over ? 4 : 6);
        run_for(net, 25 * SECOND);
    }
    story_end(net);
}

Test(recovery, a_route_that_would_not_be_chosen_now_is_kept_by_whoever_chose_it)
{
    static const char *const choosers[][2] = {
        {"a", "to: c"},
        {"b", "to: c, path-computation: explicit, path: [b, {hop: c, loose: true}]"}};

    for (size_t i = 0; i < COUNT_OF(choosers); i++) {
        struct story *net = on_switches(story_of(GRACEFUL DETOUR));
        cut(net, "b-c");
        signal_blue(net, choosers[i][1]);
        expect_route(net, "a", "blue", "a-b b-d d-c");
        repair(net, "b-c");
        expect_hitless(net, choosers[i][0], 0);
        story_end(net);
    }
}

Test(recovery, a_tunnel_that_was_given_another_path_meanwhile_moves_by_make_before_break)
{
    struct story *net = on_switches(story_of(GRACEFUL DETOUR));

    signal_blue(net, "to: c");
    const size_t events = net->noticed_count;
    blue_keys = phrase("id: 9, to: c, path: [b, d]");
    restart(net, "a");
    expect_route(net, "a", "blue", "a-b b-d d-c");
    cr_assert_eq(count_noticed(net, events, "a", "blue", EVENT_TUNNEL_REROUTED), 1);
    cr_assert_eq(count_noticed(net, events, "c", NULL, EVENT_TUNNEL_DOWN), 0);
    story_end(net);
}

Test(recovery, lit_labels_stay_reserved_and_what_nobody_claims_goes_at_the_end)
{
    struct story *net = on_switches(story_of(GRACEFUL "a-b; b-c"));

    signal_tunnel(net, "a", "blue", "id: 9, to: c");
    start_on_switch(net, "a", &switches[0]);
    signal_tunnel(net, "a", "red", "to: b, setup-priority: 0, holding-priority: 0");
    cr_assert_eq(label_word(LABEL_OF(&lsp_at(net, "a", "red")->out->forward)), CHANNEL(1));
    run_for(net, 19 * SECOND);
    cr_assert(switches[0].count == 2 && is_up(net, "c", "blue"));
    run_for(net, 2 * SECOND);
    cr_assert(switches[0].count == 1 && switches[1].count == 1 && switches[2].count == 0);
    signal_tunnel(net, "a", "green", "to: c");
    cr_assert_eq(label_word(LABEL_OF(&lsp_at(net, "a", "green")->out->forward)), CHANNEL(0));
    cr_assert_not_null(strstr(net->log, "0 of 1 cross-connects were claimed, and 1 removed"));
    story_end(net);
}

Test(recovery, a_new_lsp_does_not_take_the_bandwidth_of_one_that_is_coming_back)
{
    struct story *net = on_switches(story_of(GRACEFUL "a-b " PACKET_LINK "; b-c " PACKET_LINK));

    signal_tunnel(net, "a", "blue", "to: c, switching: mpls, bandwidth: 8G");
    restart(net, "b");
    add_tunnel(net, "b", "red", "to: c, switching: mpls, bandwidth: 8G");
    run_for(net, 30 * SECOND);
    cr_assert(is_up(net, "b", "blue") && !is_up(net, "b", "red"));
    cr_assert_eq(count_noticed(net, 0, NULL, "blue", EVENT_TUNNEL_DOWN), 0);
    story_end(net);
}

Test(recovery, an_lsp_that_was_torn_down_meanwhile_frees_its_cross_connect_early)
{
    struct story *net = on_switches(story_of(GRACEFUL "a-b; b-c"));

    signal_blue(net, "to: c");
    kill_node(net, "b");
    cut(net, "a-b");
    settle(net);
    tunnel_delete(tunnel_named(node_in(net, "a"), "blue"));
    repair(net, "a-b");
    restart(net, "b");
    run_for(net, 2 * SECOND);
    cr_assert(switches[1].count == 0 && switches[2].count == 0);
    story_end(net);
}

Test(recovery, a_cross_connect_that_the_switch_loses_meanwhile_is_made_again)
{
    struct story *net = on_switches(story_of(GRACEFUL "a-b; b-c"));

    signal_blue(net, "to: c");
    restart(net, "b");
    switches[1].count = 0;
    switch_listed(node_in(net, "b"), NULL, 0);
    settle(net);
    cr_assert(is_up(net, "b", "blue") && switches[1].count == 1);
    story_end(net);
}

Test(recovery, one_that_the_switch_reports_lost_is_not_taken_to_be_there)
{
    struct story *net = on_switches(story_of(GRACEFUL "a-b; b-c"));

    signal_blue(net, "to: c");
    restart(net, "b");
    switches[1].count = 0;
    switch_refused(node_in(net, "b"), switches[1].kept[0].number, NULL);
    settle(net);
    cr_assert(is_up(net, "b", "blue"));
    cr_assert_eq(switches[1].count, 1);
    story_end(net);
}

Test(recovery, neighbors_without_graceful_restart_still_find_their_labels)
{
    struct story *net = on_switches(story_of("a-b; b-c; node b rsvp: {graceful-restart: true}"));

    signal_blue(net, "to: c, bidirectional: true");
    expect_hitless(net, "b", 0);
    cr_assert_eq(count_sent(net, 0, NULL, NULL, MESSAGE_RECOVERY_PATH), 0);
    story_end(net);
}

Test(recovery, it_works_over_a_lossy_control_network)
{
    for (uint64_t seed = 1; seed <= 6; seed++) {
        struct story *net = on_switches(story_of(GRACEFUL "a-b; b-c"));
        signal_blue(net, "to: c, bidirectional: true");
        sim_reseed(net->sim, seed);
        sim_set_faults(net->sim, &(struct sim_faults){15, 10, 20});
        expect_hitless(net, names[seed % 3], 0);
        story_end(net);
    }
}
