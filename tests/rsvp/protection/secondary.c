/* Pre-planned rerouting: RFC 4872 sections 8 and 12. */
#include "tests/rsvp/faults.h"
#include "tests/rsvp/protection/pair.h"

#define SECONDARY "recovery: secondary, bandwidth: 100G"

static void expect_in_reserve(const struct story *net)
{
    static const char *const nodes[] = {"a", "d", "e", "z"};

    for (size_t i = 0; i < COUNT_OF(nodes); i++) {
        const struct lsp *lsp = lsp_for(net, nodes[i], PROTECTING);
        cr_assert(lsp->cross_connect.number == 0 && lsp->entry.status == OPER_DORMANT, "at %s",
                  nodes[i]);
    }
    cr_assert_eq(link_at(net, "d", "d-e")->transmit.reserved[7], 100000000000);
    cr_assert_eq(word_in(last_sent(net, "e", "z", MESSAGE_PATH), CLASS_PROTECTION, 0),
                 S_BIT | P_BIT | LSP_FLAGS(0x02));
}

Test(secondary, it_holds_its_wavelength_and_is_not_cross_connected)
{
    struct story *net = protected_story(RING, SECONDARY);

    run_for(net, 300 * SECOND);
    expect_pair(net, SHORT_SIDE, LONG_SIDE);
    expect_in_reserve(net);
    expect_in_use(net, WORKING);
    cr_assert_eq(word_in(last_sent(net, "c", "z", MESSAGE_PATH), CLASS_PROTECTION, 0),
                 LSP_FLAGS(0x02));
    signal_tunnel(net, "d", "red", "to: e");
    cr_assert_str_eq(label_into(net, "e", "blue").text, "193.1THz");
    cr_assert_str_eq(label_into(net, "e", "red").text, "193.15THz");
    story_end(net);
}

Test(secondary, a_failure_activates_it_and_reversion_puts_it_back)
{
    struct story *net = protected_story(RING, SECONDARY);
    const uint16_t id = lsp_for(net, "a", PROTECTING)->sender.lsp_id;

    cut(net, "b-c");
    run_for(net, 5 * MILLISECOND);
    expect_in_use(net, PROTECTING);
    cr_assert(is_up(net, "d", "blue") && lsp_for(net, "e", PROTECTING)->connected);
    cr_assert_eq(word_in(last_sent(net, "e", "z", MESSAGE_PATH), CLASS_PROTECTION, 0),
                 P_BIT | LSP_FLAGS(0x02));
    cr_assert_eq(last_noticed(net, "a", "blue", EVENT_TUNNEL_DOWN)->failure.value, 11);

    repair(net, "b-c");
    run_for(net, 55 * SECOND);
    expect_pair(net, SHORT_SIDE, LONG_SIDE);
    expect_in_use(net, PROTECTING);
    run_for(net, 10 * SECOND);
    expect_in_use(net, WORKING);
    expect_in_reserve(net);
    cr_assert_eq(lsp_for(net, "a", PROTECTING)->sender.lsp_id, id);
    cr_assert_eq(count_noticed(net, 0, "a", "blue", EVENT_TUNNEL_DOWN), 1);
    cr_assert_eq(count_noticed(net, 0, "d", "blue", EVENT_TUNNEL_DOWN), 0);
    end_protected_story(net);
}

Test(secondary, the_tunnel_is_up_again_only_when_every_switch_has_confirmed)
{
    for (int confirms = 0; confirms < 2; confirms++) {
        struct story *net = story_of(RING);
        uint32_t asked = 0;

        start_node(net, "e", &(struct switch_driver){.context = &asked, .connect = connect_later});
        signal_tunnel(net, "a", "blue", "to: z, " SECONDARY);
        expect_pair(net, SHORT_SIDE, LONG_SIDE);
        cr_assert_eq(asked, 0);
        cut(net, "b-c");
        run_for(net, 5 * SECOND);
        expect_down(net, "a", "blue", .code = 25, .value = 11, .link = "b-c");
        switch_answered(node_in(net, "e"), asked, confirms);
        settle(net);
        cr_assert_eq(is_up(net, "a", "blue"), confirms);
        story_end(net);
    }
}

Test(secondary, a_protecting_lsp_in_use_is_replaced_on_its_own_channel_when_the_recovery_changes)
{
    struct story *net = protected_story(
        "a-b; b-z; a-d metric: 2, channels: {spacing: 50GHz, first: 193.1THz, count: 1}; d-z",
        "recovery: 1+1");

    cut(net, "a-b");
    settle(net);
    change_tunnel(net, "a", "blue", "recovery: secondary");
    settle(net);
    expect_in_use(net, PROTECTING);
    cr_assert_eq(lsp_for(net, "z", PROTECTING)->request->recovery, LSP_PREPLANNED);
    repair(net, "a-b");
    run_for(net, 70 * SECOND);
    expect_pair(net, "a-b b-z", "a-d d-z");
    expect_in_use(net, WORKING);
    cr_assert(lsp_for(net, "z", PROTECTING)->request->secondary);
    cr_assert_eq(count_noticed(net, 0, "a", "blue", EVENT_TUNNEL_DOWN), 0);
    end_protected_story(net);
}
