/* Reconciling a node with what its switch lists. */
#include "tests/support/story/story.h"

static struct phrase orders;
static struct cross_connect last_asked;

static enum switch_answer note_connect(void *context, const struct cross_connect *wanted)
{
    (void)context;
    orders = phrase("%s +%u", orders.text, wanted->number);
    last_asked = *wanted;
    return SWITCH_PENDING;
}

static void note_disconnect(void *context, uint32_t number)
{
    (void)context;
    orders = phrase("%s -%u", orders.text, number);
}

/* b has asked for cross-connect 1, and has had no answer. */
static struct story *start_waiting(void)
{
    struct story *net = story_of("a-b; b-c");

    start_node(net, "b",
               &(struct switch_driver){.connect = note_connect,
                                       .disconnect = note_disconnect,
                                       .lists = true,
                                       .timeout = SECOND});
    add_tunnel(net, "a", "blue", "to: c");
    settle(net);
    return net;
}

static struct cross_connect on_another_wavelength(void)
{
    struct cross_connect other = last_asked;

    other.ports[FORWARD_IN].label = other.ports[FORWARD_OUT].label =
        label_from_word(LABEL_GENERALIZED, CHANNEL(3));
    return other;
}

Test(switch_listing, one_that_is_listed_as_asked_is_confirmed_and_left_alone)
{
    struct story *net = start_waiting();

    switch_listed(node_in(net, "b"), &last_asked, 1);
    run_for(net, 5 * SECOND);
    cr_assert(is_up(net, "a", "blue"));
    cr_assert_str_eq(orders.text, " +1");
    story_end(net);
}

Test(switch_listing, one_that_differs_is_made_anew_and_must_be_confirmed_in_time)
{
    struct story *net = start_waiting();
    const struct cross_connect other = on_another_wavelength();

    switch_answered(node_in(net, "b"), 1, true);
    settle(net);
    switch_listed(node_in(net, "b"), &other, 1);
    cr_assert_str_eq(orders.text, " +1 -1 +1");
    expect_down(net, "a", "blue", .code = 22, .value = 2, .reporter = "b");
    story_end(net);
}

Test(switch_listing, a_leftover_keeps_its_number_and_is_made_again_if_the_switch_loses_it)
{
    struct story *net = start_waiting();
    struct node *b = node_in(net, "b");
    const struct cross_connect other = on_another_wavelength();

    b->keeps_leftovers = true;
    switch_listed(b, &other, 1);
    cr_assert_str_eq(orders.text, " +1 +2");
    switch_listed(b, &last_asked, 1);
    cr_assert_str_eq(orders.text, " +1 +2 +1");
    leftover_remove(b, leftover_from(b, 0));
    cr_assert_str_eq(orders.text, " +1 +2 +1 -1");
    story_end(net);
}

Test(switch_listing, only_an_lsp_with_its_ports_adopts_a_leftover_and_the_switch_hears_nothing)
{
    struct story *net = start_waiting();
    struct node *b = node_in(net, "b");
    struct lsp *lsp = lsp_at(net, "b", "blue");
    struct cross_connect listed[] = {on_another_wavelength(), last_asked};

    listed[1].number = 7;
    switch_disconnect(lsp);
    b->keeps_leftovers = true;
    switch_listed(b, listed, COUNT_OF(listed));
    cr_assert_not(leftover_adopt(leftover_from(b, 1), lsp));
    cr_assert(leftover_adopt(leftover_from(b, 7), lsp));
    cr_assert(switch_connect(lsp) == SWITCH_CONNECTED && lsp->cross_connect.number == 7);
    cr_assert_str_eq(orders.text, " +1 -1");
    story_end(net);
}
