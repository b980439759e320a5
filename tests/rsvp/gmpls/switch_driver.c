/* A switch that takes its time: no label goes upstream before its cross-connect stands. */
#include "tests/rsvp/gmpls/peers.h"

struct slow_switch {
    uint32_t asked, released;
    unsigned connects, disconnects;
};

static enum switch_answer connect_later(void *context, const struct cross_connect *wanted)
{
    struct slow_switch *slow = context;

    slow->asked = wanted->number;
    slow->connects++;
    return SWITCH_PENDING;
}

static void release(void *context, uint32_t cross_connect)
{
    struct slow_switch *slow = context;

    slow->released = cross_connect;
    slow->disconnects++;
}

static void install(struct story *net, struct slow_switch *slow)
{
    start_node(
        net, "b",
        &(struct switch_driver){.context = slow, .connect = connect_later, .disconnect = release});
}

static void answer(struct story *net, uint32_t cross_connect, bool connected)
{
    switch_answered(node_in(net, "b"), cross_connect, connected);
    settle(net);
}

Test(switch_driver, the_resv_waits_for_the_switch_which_is_asked_and_released_once)
{
    struct story *net = story_of("a-b; b-c");
    struct slow_switch slow = {0};

    install(net, &slow);
    struct tunnel *blue = add_tunnel(net, "a", "blue", "to: c, bidirectional: true");
    run_for(net, 10 * SECOND);
    cr_assert_eq(count_sent(net, 0, "b", "a", MESSAGE_RESV), 0);
    answer(net, slow.asked, true);
    cr_assert(is_up(net, "a", "blue"));
    tunnel_delete(blue);
    settle(net);
    cr_assert(slow.connects == 1 && slow.disconnects == 1 && slow.released == slow.asked);
    expect_nothing_left(net);
    story_end(net);
}

Test(switch_driver, a_late_answer_about_an_lsp_that_has_gone_touches_no_other)
{
    struct story *net = story_of("a-b; b-c");
    struct slow_switch slow = {0};

    install(net, &slow);
    struct tunnel *blue = add_tunnel(net, "a", "blue", "to: c");
    settle(net);
    tunnel_delete(blue);
    add_tunnel(net, "a", "red", "to: c");
    settle(net);
    cr_assert_eq(slow.disconnects, 1);
    answer(net, slow.released, true);
    cr_assert_eq(entry_at(net, "a", "red")->status, OPER_DORMANT);
    story_end(net);
}

Test(switch_driver, refreshes_go_on_after_a_slow_change_of_label)
{
    struct story *net = b_between_peers("converts-wavelength: true", "", "");
    const struct draft path = draft_path(net, "a", "a-b", "c");
    struct slow_switch slow = {0};

    install(net, &slow);
    deliver(net, "b", &path);
    c_reserves(net, CHANNEL(0));
    answer(net, slow.asked, true);
    c_reserves(net, CHANNEL(1));
    cr_assert(slow.connects == 2 && slow.disconnects == 1);
    run_for(net, 50 * SECOND);
    answer(net, slow.asked, true);
    const size_t since = net->sent_count;
    run_for(net, 50 * SECOND);
    cr_assert_gt(count_sent(net, since, "b", "a", MESSAGE_RESV), 0);
    story_end(net);
}
