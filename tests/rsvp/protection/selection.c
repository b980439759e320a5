/* The tail comes to receive from the LSP that the head uses, however the two came to differ. */
#include "tests/rsvp/protection/pair.h"
#include "tests/support/story/lasting_switch.h"

#include <string.h>

#define BLUE "id: 1, to: z, bidirectional: true, recovery: 1+1"

static bool is_resv_from_d(struct story *net, const struct sent *sent)
{
    (void)net;
    return sent->message.type == MESSAGE_RESV && strcmp(sent->from, "d") == 0;
}

Test(selection, the_tail_leaves_a_protecting_lsp_that_the_head_never_came_to_use)
{
    struct story *net = story_of(RING "; a-f metric: 5; f-z");

    net->loses = is_resv_from_d;
    signal_tunnel(net, "a", "blue", BLUE);
    cut(net, "b-c");
    settle(net);
    net->loses = NULL;
    run_for(net, 10 * SECOND);
    expect_pair(net, "a-f f-z", LONG_SIDE);
    expect_in_use(net, WORKING);
    end_protected_story(net);
}

Test(selection, when_a_forgotten_protecting_lsp_times_out_the_tail_takes_the_working_one)
{
    struct story *net = story_of("defaults rsvp: {hello: 0s}; " RING);

    signal_tunnel(net, "a", "blue", BLUE);
    cut(net, "b-c");
    settle(net);
    expect_in_use(net, PROTECTING);
    start_node(net, "a", NULL);
    repair(net, "b-c");
    signal_tunnel(net, "a", "takes-lsp-id-1", "id: 2, to: b");
    signal_tunnel(net, "a", "takes-lsp-id-2", "id: 3, to: b");
    signal_tunnel(net, "a", "blue", BLUE);
    run_for(net, 200 * SECOND);
    expect_pair(net, SHORT_SIDE, LONG_SIDE);
    expect_in_use(net, WORKING);
    story_end(net);
}

Test(selection, a_head_that_has_restarted_is_followed_to_its_own_protecting_lsp)
{
    struct story *net = story_of("defaults rsvp: {hello: 0s}; " RING);

    signal_tunnel(net, "a", "blue", BLUE);
    start_node(net, "a", NULL);
    signal_tunnel(net, "a", "takes-lsp-id-1", "id: 2, to: b");
    signal_tunnel(net, "a", "takes-lsp-id-2", "id: 3, to: b");
    signal_tunnel(net, "a", "blue", BLUE);
    cut(net, "b-c");
    settle(net);
    expect_in_use(net, PROTECTING);
    story_end(net);
}

static bool is_path_or_tear(struct story *net, const struct sent *sent)
{
    (void)net;
    return sent->message.type == MESSAGE_PATH || sent->message.type == MESSAGE_PATH_TEAR;
}

Test(selection, an_lsp_id_that_was_called_failed_before_a_restart_is_good_again)
{
    struct story *net = story_of("defaults rsvp: {hello: 0s}; " RING);
    const struct lsp *working = signal_tunnel(net, "a", "blue", BLUE)->entry.lsp;

    settle(net);
    net->loses = is_path_or_tear;
    link_set_fault(working->out->forward.fibre->link, FAULT_LIGHT, true);
    settle(net);
    expect_in_use(net, PROTECTING);
    start_node(net, "a", NULL);
    net->loses = NULL;
    signal_tunnel(net, "a", "blue", BLUE);
    run_for(net, 10 * SECOND);
    expect_in_use(net, WORKING);
    end_protected_story(net);
}

static bool names_partner_from_c(struct story *net, const struct sent *sent)
{
    (void)net;
    return sent->message.type == MESSAGE_PATH && strcmp(sent->from, "c") == 0 &&
           object_in(sent, CLASS_ASSOCIATION).association.id !=
               object_in(sent, CLASS_SENDER_TEMPLATE).sender.lsp_id;
}

/* Fails the working LSP, while the Path that names its partner (RFC 4872 section 16.2) is late. */
static struct story *overtaken(struct draft *late)
{
    struct story *net = story_of(RING);

    net->loses = names_partner_from_c;
    const struct lsp *working = signal_tunnel(net, "a", "blue", BLUE)->entry.lsp;

    settle(net);
    cr_assert(names_partner_from_c(net, last_sent(net, "c", "z", MESSAGE_PATH)));
    *late = draft_copy(last_sent(net, "c", "z", MESSAGE_PATH));
    net->loses = is_path_or_tear;
    link_set_fault(working->out->forward.fibre->link, FAULT_LIGHT, true);
    return net;
}

Test(selection, a_path_that_the_switchover_request_has_overtaken_does_not_undo_it)
{
    struct draft late;
    struct story *net = overtaken(&late);

    WAIT_FOR(net, SECOND, cross_connect_of(lsp_for(net, "z", PROTECTING)).selected);
    cr_assert(lsp_for(net, "z", WORKING));
    hand_over(net, "z", &late);
    expect_in_use(net, PROTECTING);
    story_end(net);
}

Test(selection, a_late_path_that_brings_back_the_failed_lsp_does_not_have_it_selected)
{
    struct draft late;
    struct story *net = overtaken(&late);

    WAIT_FOR(net, SECOND, !lsp_for(net, "z", WORKING));
    deliver(net, "z", &late);
    cr_assert(lsp_for(net, "z", WORKING));
    expect_in_use(net, PROTECTING);
    story_end(net);
}

static bool is_from_c_but_no_hello(struct story *net, const struct sent *sent)
{
    (void)net;
    return sent->message.type != MESSAGE_HELLO && strcmp(sent->from, "c") == 0;
}

/* Both LSPs stand, but the tail would not hear of the working one if it restarted. */
static struct story *cut_off_from_working(struct lasting_switch *tail)
{
    struct story *net = story_of("defaults rsvp: {graceful-restart: true}; " RING);

    start_on_switch(net, "z", tail);
    signal_tunnel(net, "a", "blue", BLUE);
    run_for(net, 10 * SECOND);
    net->loses = is_from_c_but_no_hello;
    return net;
}

Test(selection, a_restarted_tail_tells_its_switch_when_it_is_back_on_the_working_lsp)
{
    static struct lasting_switch tail;
    struct story *net = cut_off_from_working(&tail);

    start_on_switch(net, "z", &tail);
    run_for(net, SECOND);
    cr_assert(lsp_for(net, "z", PROTECTING) && !lsp_for(net, "z", WORKING));
    cut(net, "d-e");
    settle(net);
    net->loses = NULL;
    run_for(net, 10 * SECOND);
    expect_in_use(net, WORKING);
    cr_assert(tail.count == 1 && tail.kept[0].selected);
    story_end(net);
}

Test(selection, a_selection_that_the_switch_kept_over_a_restart_is_no_switchover)
{
    static struct lasting_switch tail;
    struct story *net = cut_off_from_working(&tail);

    for (unsigned restarts = 0; restarts < 2; restarts++) {
        start_on_switch(net, "z", &tail);
        run_for(net, 4 * SECOND);
        cr_assert(cross_connect_of(lsp_for(net, "z", PROTECTING)).selected);
        cr_assert(!lsp_for(net, "z", WORKING));
    }
    net->loses = NULL;
    run_for(net, 40 * SECOND);
    expect_in_use(net, WORKING);
    story_end(net);
}
