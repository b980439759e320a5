#include "rsvp/protection/legs.h"

#include "rsvp/message/messages.h"
#include "rsvp/protection/roles.h"

#include <stdlib.h>

#define SWITCHBACK_REPEAT (60 * SECOND)

bool leg_is_protecting(const struct head_end *leg)
{
    return leg->legs && leg != leg->legs->working;
}

struct head_end *next_leg(const struct head_end *leg)
{
    return leg->legs && leg == leg->legs->working ? &leg->legs->protecting : NULL;
}

struct head_end *other_leg(const struct head_end *leg)
{
    return leg_is_protecting(leg) ? leg->legs->working : next_leg(leg);
}

struct head_end *leg_in_use(struct head_end *leg)
{
    return leg->legs ? leg->legs->in_use : leg;
}

struct head_end *leg_of(const struct lsp *lsp)
{
    struct head_end *working = lsp->entry.tunnel->head_end;
    struct head_end *other = next_leg(working);

    return other && (lsp == other->active || lsp == other->candidate) ? other : working;
}

void legs_free(struct head_end *working)
{
    struct legs *legs = working->legs;

    if (!legs)
        return;
    head_clear(&legs->protecting);
    node_stop_timer(working->speaker->node, &legs->wait_to_restore);
    working->tunnel->reverts_at = NEVER;
    working->legs = NULL;
    free(legs);
}

/* Gives the LSP in use, and the memory of its route, to a leg that has none. */
static void hand_over(struct legs *legs, struct head_end *heir)
{
    struct head_end *from = legs->in_use;

    route_clear(&heir->last_taken);
    route_clear(&heir->last_computed);
    heir->active = from->active;
    heir->active_rank = (struct rank){0, from->active_rank.avoided, from->active_rank.cost};
    heir->last_taken = from->last_taken;
    heir->last_computed = from->last_computed;
    from->active = NULL;
    from->last_taken = from->last_computed = (struct route){0};
    legs->in_use = heir;
}

void legs_close(struct head_end *working)
{
    struct legs *legs = working->legs;

    if (!legs)
        return;
    if (legs->in_use != working) {
        head_let_go(working);
        hand_over(legs, working);
    }
    head_let_go(&legs->protecting);
    legs_free(working);
}

bool legs_configure(struct tunnel *tunnel)
{
    struct head_end *working = tunnel->head_end;
    const enum tunnel_recovery recovery = tunnel->config.recovery;

    if (working->legs && working->legs->recovery != recovery)
        legs_close(working);
    if (working->legs || recovery == RECOVERY_NONE)
        return true;
    struct legs *legs = malloc(sizeof *legs);

    if (!legs)
        return false;
    *legs =
        (struct legs){.working = working,
                      .protecting = {.tunnel = tunnel, .speaker = working->speaker, .legs = legs},
                      .in_use = working,
                      .recovery = recovery,
                      .working_since = NEVER};
    working->legs = legs;
    /* Only another protecting LSP can share its resources, and so replace it on the same route. */
    if (working->active && working->active->request->protecting)
        hand_over(legs, &legs->protecting);
    return true;
}

static void use(struct legs *legs, struct head_end *leg)
{
    legs->in_use = leg;
    show_lsp_in_use(leg);
    if (leg->tunnel->entry.first_up != NEVER)
        entry_note_path_change(&leg->tunnel->entry);
}

/* Section 12. The request is made again if all its retransmissions go unanswered. */
static void request_switchback(struct timer *timer)
{
    const struct head_end *working = CONTAINER_OF(timer, struct legs, wait_to_restore)->working;

    notify_other_end(working->active, NOTIFY_LSP_RECOVERED, (struct span){0}, NULL);
    node_start_timer(working->speaker->node, timer, SWITCHBACK_REPEAT, request_switchback);
    working->tunnel->reverts_at = timer->due;
}

static void plan_reversion(struct legs *legs)
{
    struct tunnel *tunnel = legs->working->tunnel;
    struct node *node = tunnel->entry.node;
    const usec now = node_now(node);

    if (legs->in_use == legs->working || !legs->working->active) {
        node_stop_timer(node, &legs->wait_to_restore);
        tunnel->reverts_at = legs->working_since = NEVER;
        return;
    }
    if (legs->working_since == NEVER)
        legs->working_since = now;
    const usec due = legs->working_since + tunnel->config.wait_to_restore;

    node_start_timer(node, &legs->wait_to_restore, due > now ? due - now : 0, request_switchback);
    tunnel->reverts_at = legs->wait_to_restore.due;
}

bool legs_review(struct legs *legs)
{
    struct head_end *other = other_leg(legs->in_use);
    const bool switches = !legs->in_use->active && other->active;

    if (switches)
        use(legs, other);
    if (legs->in_use->active)
        switch_select(legs->in_use->active);
    plan_reversion(legs);
    for (struct head_end *leg = legs->working; leg; leg = next_leg(leg)) {
        review_role(leg);
        round_resume(leg);
    }
    return switches && other->tunnel->entry.first_up != NEVER;
}

bool legs_can_switch_from(const struct lsp *lsp)
{
    const struct legs *legs = leg_of(lsp)->legs;

    return legs && lsp == legs->in_use->active && other_leg(legs->in_use)->active;
}

void legs_revert(const struct lsp *lsp)
{
    struct head_end *working = lsp->entry.tunnel->head_end;

    if (lsp != working->active || working == leg_in_use(working))
        return;
    use(working->legs, working);
    show_status(working);
    head_announce(working, EVENT_TUNNEL_REROUTED);
}
