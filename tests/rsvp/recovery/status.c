/* A tunnel's rows, status and counts, and what is announced about them. */
#include "tests/support/story/audit.h"

Test(tunnel_status, a_failed_setup_goes_from_dormant_to_down_once_however_often_it_retries)
{
    struct story *net = story_of("a-b; b-c");

    cut(net, "b-c");
    const struct entry *entry = &add_tunnel(net, "a", "blue", "to: c")->entry;
    cr_assert_eq(entry->status, OPER_DORMANT);
    run_for(net, 120 * SECOND);
    expect_down(net, "a", "blue", .code = 24, .value = 5, .link = "b-c");
    expect_down(net, "b", "blue", .code = 24, .value = 5, .link = "b-c");
    cr_assert_eq(last_noticed(net, "a", "blue", EVENT_TUNNEL_DOWN)->previous, OPER_DORMANT);
    cr_assert_eq(entry->transitions, 1);
    cr_assert_eq(node_in(net, "b")->lsp_count, 1);

    /* Waits of 1, 2, 4, 8, 16 and then 20 s, each up to a quarter shorter. */
    const size_t attempts = count_sent(net, 0, "a", "b", MESSAGE_PATH);
    cr_assert(attempts >= 10 && attempts <= 12, "%zu attempts", attempts);
    story_end(net);
}

Test(tunnel_status, the_head_entry_is_instance_0_and_outlives_its_lsps)
{
    struct story *net = story_of("a-b; a-b/2 metric: 2");
    const struct entry *entry = &signal_tunnel(net, "a", "blue", "to: b, id: 7")->entry;
    const uint32_t first = entry->lsp->sender.lsp_id;

    cut(net, "a-b");
    expect_route(net, "a", "blue", "a-b/2");
    const struct entry_index *index = &last_noticed(net, "a", "blue", EVENT_TUNNEL_DOWN)->index;
    cr_assert(index->tunnel_id == 7 && index->instance == 0 && index->ingress == 0xc0000201 &&
              index->egress == 0xc0000202);
    cr_assert_eq(entry_from(node_in(net, "a"), index, true), entry);
    cr_assert_eq(entry_next(entry, true), &entry->lsp->entry);
    cr_assert_eq(entry->lsp->entry.index.instance, first + 1);
    cr_assert_eq(last_noticed(net, "b", "blue", EVENT_TUNNEL_DOWN)->index.instance, first);
    story_end(net);
}

Test(tunnel_status, a_failed_row_lingers_with_its_cause_and_holds_nothing)
{
    struct story *net = story_of("defaults rsvp: {linger: 7s}; a-b; b-c");
    const struct node *c = node_in(net, "c");

    signal_tunnel(net, "a", "blue", "to: c, bandwidth: 100G");
    cr_assert(c->generalized_tunnels.configured == 1 && c->generalized_tunnels.active == 1);
    cut(net, "a-b");
    run_for(net, 6900 * MILLISECOND);
    expect_down(net, "c", "blue", .code = 25, .value = 11, .link = "a-b");
    cr_assert(c->generalized_tunnels.configured == 1 && c->generalized_tunnels.active == 0);
    cr_assert_null(fibre_next_claim(&link_at(net, "c", "b-c")->receive, NULL));
    run_for(net, 200 * MILLISECOND);
    cr_assert_null(entry_at(net, "c", "blue"));
    cr_assert_eq(c->generalized_tunnels.configured, 0);
    story_end(net);
}
