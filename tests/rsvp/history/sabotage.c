/* Each check of a history fails when what it guards is broken. */
#include "tests/rsvp/history/history.h"

#include <string.h>

/* t0 and t1 are lambdas from a to c through b, and t2 a packet LSP beside them. */
static struct random_history *sound_history(void)
{
    struct random_history *history = history_new(1);

    fputs("defaults rsvp: {" HISTORY_TIMES "}; a-b; b-c; c-d metric: 5; d-a metric: 5;"
          "a-c switching: psc1, bandwidth: 10G",
          history->diary);
    history_start(history);
    history_add(history, "a", "to: c, switching: lsc");
    history_add(history, "a", "to: c, switching: lsc");
    history_add(history, "a", "to: c, switching: psc1, bandwidth: 1G");
    run_for(history->story, SECOND);
    return history;
}

static void expect_fault(struct random_history *history, const char *words)
{
    struct phrase fault;

    cr_assert_not(history_holds(history, &fault));
    cr_assert(strstr(fault.text, words), "the fault is: %s", fault.text);
}

static struct cross_connect *switched_at_b(struct random_history *history)
{
    return &history->switches[1].kept[0];
}

Test(sabotage, none)
{
    struct random_history *history = sound_history();
    struct phrase fault;

    cr_assert(history_holds(history, &fault), "%s", fault.text);
    history_end(history);
}

Test(sabotage, a_label_used_twice)
{
    struct random_history *history = sound_history();
    struct claim *const claims[] = {&lsp_at(history->story, "a", "t1")->out->forward,
                                    &lsp_at(history->story, "b", "t1")->in.forward};
    const struct packed_label own = claims[0]->packed;

    claims[0]->packed = claims[1]->packed = lsp_at(history->story, "a", "t0")->out->forward.packed;
    expect_fault(history, "has another's label");
    claims[0]->packed = claims[1]->packed = own;
    history_end(history);
}

Test(sabotage, ends_that_disagree)
{
    struct random_history *history = sound_history();
    struct claim *claim = &lsp_at(history->story, "c", "t1")->in.forward;
    const struct packed_label own = claim->packed;
    const struct label other = label_from_word(LABEL_GENERALIZED, CHANNEL(3));

    label_pack(&claim->packed, &other);
    expect_fault(history, "is not the same at the far end");
    claim->packed = own;
    history_end(history);
}

Test(sabotage, bandwidth_that_does_not_add_up)
{
    struct random_history *history = sound_history();

    link_at(history->story, "a", "a-c")->transmit.reserved[PRIORITY_LOWEST] += 1000;
    expect_fault(history, "LSPs hold 1G at priority 7");
    history_end(history);
}

Test(sabotage, a_switch_that_differs_from_the_mib)
{
    struct random_history *history = sound_history();

    switched_at_b(history)->ports[FORWARD_OUT].label =
        label_from_word(LABEL_GENERALIZED, CHANNEL(3));
    expect_fault(history, "at b, the MIB and the switch differ on a segment");
    cr_assert_not(switches_carry_tunnels(history, &(struct phrase){""}));
    history->switches[1].count = 0;
    expect_fault(history, "at b, the MIB has rows for which the switch has nothing");
    history_end(history);
}

Test(sabotage, a_lost_trap)
{
    struct random_history *history = sound_history();

    notifier_set_enabled(&history->watches[2].notifier, ABOUT_TUNNELS, false);
    cut(history->story, "a-c");
    history_settle(history);
    expect_fault(history, "t2 (instance 3) at c has gone down without a trap");
    history_end(history);
}

static void announce_down(struct random_history *history)
{
    node_announce(node_in(history->story, "a"),
                  &(struct node_event){.type = EVENT_TUNNEL_DOWN,
                                       .entry = entry_at(history->story, "a", "t2")});
}

Test(sabotage, a_second_trap)
{
    struct random_history *history = sound_history();

    cut(history->story, "a-c");
    history_settle(history);
    announce_down(history);
    expect_fault(history, "t2 (instance 0) at a had a trap, and no transition");
    history_end(history);
}

static void (*honest_send)(struct notifier *, const struct notification *);

static void send_another_cause(struct notifier *notifier, const struct notification *notification)
{
    struct notification altered = *notification;

    altered.subcode++;
    honest_send(notifier, &altered);
}

Test(sabotage, a_trap_with_another_cause)
{
    struct random_history *history = sound_history();

    honest_send = history->watches[0].notifier.send;
    history->watches[0].notifier.send = send_another_cause;
    cut(history->story, "a-c");
    history_settle(history);
    expect_fault(history, "had a trap with the cause 2 25/12, and its row had 2 25/11");
    history_end(history);
}

Test(sabotage, a_tunnel_that_stays_down)
{
    struct random_history *history = sound_history();

    node_in(history->story, "a")->settings.max_lsps = 3;
    history_add(history, "a", "to: c, switching: lsc");
    history_settle(history);
    expect_fault(history, "t3 could be up");
    history_end(history);
}

Test(sabotage, a_tunnel_that_stays_unprotected)
{
    struct random_history *history = sound_history();

    node_in(history->story, "a")->settings.max_lsps = 4;
    history_add(history, "a", "to: c, switching: lsc, recovery: 1+1");
    history_settle(history);
    expect_fault(history, "t3 could be protected");
    history_end(history);
}

Test(sabotage, something_left_after_the_deletion)
{
    struct random_history *history = sound_history();

    node_in(history->story, "b")->driver.disconnect = NULL;
    expect_fault(history, "a cross-connect is left at b");
    history_end(history);
}
