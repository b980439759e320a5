/*
 * Which LSP a tunnel uses, and its status: make-before-break, deletion and administrative changes.
 */
#include "rsvp/admin_status.h"
#include "rsvp/ending.h"
#include "rsvp/head/head_end.h"
#include "rsvp/lsp_state.h"
#include "rsvp/message/messages.h"
#include "rsvp/protection/legs.h"
#include "rsvp/protection/roles.h"
#include "rsvp/protection/switchover.h"
#include "rsvp/recipients.h"

#include <stdlib.h>
#include <string.h>

#define LAST_ANSWER_WAIT (500 * MILLISECOND)

void show_lsp_in_use(struct head_end *head)
{
    const struct head_end *leg = leg_in_use(head);

    if (!leg->active && !leg->candidate && other_leg(leg))
        leg = other_leg(leg);
    head->tunnel->entry.lsp = leg->active ? leg->active : leg->candidate;
}

static void tear_down(struct lsp *lsp)
{
    send_path_tear(lsp, lsp->out->forward.fibre->link, (struct span){0});
    remove_lsp(lsp);
}

/* RFC 3473 section 7.2.2. */
static void deletion_unanswered(struct timer *timer)
{
    tear_down(CONTAINER_OF(timer, struct episode, deadline)->lsp);
}

static uint32_t flags_in_resv(const struct lsp *lsp)
{
    struct object object;

    find_object(stored_resv(lsp), CLASS_ADMIN_STATUS, &object);
    return object.admin_flags;
}

/* The tail may be up already, and would report a bare PathTear as a failure. */
static void call_off(struct lsp *lsp)
{
    if (lsp->entry.tunnel->deleting && state_was_sent(&lsp->signalled->down->path_out)) {
        lsp->admin_flags |= ADMIN_DELETING;
        send_path(lsp, SEND_IF_CHANGED);
    }
    tear_down(lsp);
}

/* Removes an LSP that the tunnel no longer uses, gracefully if it can (RFC 3473 section 7.2.1). */
static void retire(struct lsp *lsp)
{
    if (!lsp->request->generalized || resv_asks_for_deletion(flags_in_resv(lsp))) {
        tear_down(lsp);
        return;
    }
    if (!lsp->signalled->down->resv_in.channel) {
        call_off(lsp);
        return;
    }
    lsp->admin_flags |= ADMIN_REFLECT | ADMIN_DELETING;
    send_path(lsp, SEND_IF_CHANGED);
    node_start_timer(lsp->entry.node, &lsp->signalled->episode->deadline,
                     speaker_of(lsp)->settings.deletion_timeout, deletion_unanswered);
}

static void let_go(struct head_end *head, struct lsp **slot)
{
    struct lsp *lsp = *slot;

    *slot = NULL;
    show_lsp_in_use(head);
    if (lsp)
        retire(lsp);
}

void head_announce(struct head_end *head, enum event_type type)
{
    const struct entry *entry = &head->tunnel->entry;

    node_announce(head->speaker->node,
                  &(struct node_event){.type = type, .entry = entry, .previous = entry->status});
}

void head_let_go(struct head_end *head)
{
    round_stop(head);
    let_go(head, &head->candidate);
    let_go(head, &head->active);
}

static enum oper_status status_in_use(struct head_end *head)
{
    struct entry *entry = &head->tunnel->entry;
    const struct lsp *lsp = leg_in_use(head)->active;

    /* A secondary LSP that has taken over carries nothing until it has been activated. */
    if (!lsp || (lsp->entry.status == OPER_DORMANT && head->legs && entry->status != OPER_DORMANT))
        return OPER_DOWN;
    if (lsp->entry.status == OPER_DOWN && entry->status != OPER_DOWN) {
        const struct failure failure = administratively_down(lsp);
        entry_set_failure(entry, &failure);
    }
    return lsp->entry.status;
}

void show_status(struct head_end *head)
{
    for (struct head_end *leg = head->tunnel->head_end; leg; leg = next_leg(leg))
        if (leg->active)
            lsp_set_status(leg->active, lsp_status_by_flags(leg->active));
    const bool switched = head->legs && legs_review(head->legs);

    tunnel_set_status(head->tunnel, status_in_use(head));
    if (switched)
        head_announce(head, EVENT_TUNNEL_REROUTED);
    review_secondary_instances(head->tunnel->session);
}

static bool remember_route(struct head_end *head, const struct lsp *lsp)
{
    const bool recorded = head->last_taken.count > 0 && lsp->recorded.route.count > 0;
    const struct route *before = recorded ? &head->last_taken : &head->last_computed;
    const struct route *now = recorded ? &lsp->recorded.route : &lsp->computed->route;
    const bool moved = before->count > 0 && !route_same_places(before, now);

    route_clear(&head->last_taken);
    route_clear(&head->last_computed);
    route_copy(&head->last_taken, &lsp->recorded.route);
    route_copy(&head->last_computed, &lsp->computed->route);
    return moved;
}

/* RFC 3209 section 4.6.4: the old LSP goes only now that the new one stands. */
static void promote(struct head_end *head)
{
    struct lsp *old = head->active;
    const bool improved = head->purpose == PURPOSE_IMPROVEMENT;
    const bool in_use = head == leg_in_use(head);
    const bool moved = remember_route(head, head->candidate) && in_use;

    head->active = head->candidate;
    head->active_rank = head->candidate_rank;
    head->candidate = NULL;
    head->rerouting = head->lost = false;
    round_succeeded(head->active);
    node_stop_timer(head->speaker->node, &head->active->signalled->episode->deadline);
    show_lsp_in_use(head);
    if (moved)
        entry_note_path_change(&head->tunnel->entry);
    show_status(head);
    if (moved && !improved)
        head_announce(head, EVENT_TUNNEL_REROUTED);
    else if (old && in_use)
        head_announce(head, EVENT_TUNNEL_REOPTIMIZED);
    if (old)
        retire(old);
    head->rerouting = head->outdated;
    if (head->outdated)
        round_start(head, PURPOSE_CONFIGURATION, 0);
    else
        plan_improvement(head);
}

static void shut_down(struct head_end *head, const struct failure *failure)
{
    struct tunnel *tunnel = head->tunnel;

    entry_set_failure(&tunnel->entry, failure);
    tunnel_set_status(tunnel, OPER_DOWN);
    for (struct head_end *leg = tunnel->head_end; leg; leg = next_leg(leg)) {
        leg->lost = false;
        leg->backoff = 0;
        head_let_go(leg);
    }
    show_status(head);
}

static struct failure disabled(const struct tunnel *tunnel)
{
    return unsignalled_failure(
        FAILURE_LOCAL_CONFIGURATION, &tunnel->sender,
        phrase("The tunnel is administratively down. Set it up again to signal it."));
}

static void signal_flags(struct head_end *head, uint32_t flags)
{
    for (struct head_end *leg = head->tunnel->head_end; leg; leg = next_leg(leg)) {
        struct lsp *const lsps[] = {leg->active, leg->candidate};
        for (size_t i = 0; i < COUNT_OF(lsps); i++) {
            if (lsps[i]) {
                lsps[i]->admin_flags = flags;
                reoriginate(leg, lsps[i]);
            }
        }
    }
    if (leg_in_use(head)->active)
        show_status(head);
}

/* RFC 3473 sections 7.2 and 7.3. The configuration follows, so that it shows what is signalled. */
void head_lsp_asked(struct lsp *lsp, uint32_t flags, const struct address *asker)
{
    struct head_end *head = leg_of(lsp);
    struct tunnel_config *config = &head->tunnel->config;

    if (lsp != head->active && lsp != head->candidate)
        return;
    if (flags & ADMIN_DELETING) {
        const struct failure failure =
            unsignalled_failure(FAILURE_LOCAL_CONFIGURATION, asker,
                                phrase("%s asked for the LSP to be deleted, so the tunnel is "
                                       "administratively down. Set it up again to signal it.",
                                       who_text(head->speaker, asker).text));
        config->admin_status = ADMIN_STATUS_DOWN;
        shut_down(head, &failure);
        return;
    }
    config->admin_flags = flags & ~ADMIN_REFLECT;
    if (!(flags & ADMIN_TESTING))
        config->admin_status = ADMIN_STATUS_UP;
    signal_flags(head,
                 flags & ADMIN_REFLECT ? config->admin_flags : configured_admin_flags(config));
}

void head_lsp_established(struct lsp *lsp)
{
    struct head_end *head = leg_of(lsp);
    struct signalled *state = lsp->signalled;
    const uint32_t flags = flags_in_resv(lsp);
    const bool new_request = (flags & ADMIN_REFLECT) && flags != state->asked_flags;

    if (lsp != head->active && lsp != head->candidate) {
        if (flags & ADMIN_DELETING)
            tear_down(lsp);
        return;
    }
    if (lsp == head->candidate && candidate_is_no_better(head)) {
        let_go(head, &head->candidate);
        plan_improvement(head);
        return;
    }
    if (lsp == head->candidate)
        promote(head);
    else
        show_status(head);
    state->asked_flags = flags;
    if (new_request)
        head_lsp_asked(lsp, flags, &lsp->session->key.endpoint);
}

void head_lsp_error(struct lsp *lsp, const struct failure *failure, struct span objects)
{
    struct head_end *head = leg_of(lsp);

    if (failure_is_fatal(failure)) {
        abort_lsp(lsp, failure, objects);
        return;
    }
    entry_set_failure(&lsp->entry, failure);
    if (lsp == head->tunnel->entry.lsp)
        entry_set_failure(&head->tunnel->entry, failure);
    if (failure_is(failure, NOTIFY_ERROR(NOTIFY_RRO_TOO_LARGE)) ||
        failure_is(failure, NOTIFY_ERROR(NOTIFY_RRO_NOTIFICATION))) {
        head->record_refused = true;
        reoriginate(head, lsp);
    }
}

void head_lsp_failed(struct lsp *lsp, const struct failure *failure, struct span objects)
{
    struct head_end *head = leg_of(lsp);

    if (lsp == head->candidate || lsp == head->active)
        history_note_route(&head->tunnel->history, lsp);
    if (lsp == head->candidate) {
        head->candidate = NULL;
        show_lsp_in_use(head);
        round_candidate_failed(head, lsp, failure, objects);
    } else if (lsp == head->active) {
        const bool was_in_use = head == leg_in_use(head);
        head->active = NULL;
        show_lsp_in_use(head);
        round_active_failed(head, lsp, failure);
        if (was_in_use && head != leg_in_use(head))
            request_switchover(lsp, leg_in_use(head)->active, failure);
    }
}

void head_lsp_removed(struct tunnel *tunnel)
{
    if (tunnel->head_end->closing && !tunnel_first_lsp(tunnel))
        head_close(tunnel);
}

bool head_open(struct tunnel *tunnel)
{
    struct head_end *head = malloc(sizeof *head);

    if (!head)
        return false;
    *head = (struct head_end){.tunnel = tunnel, .speaker = tunnel->entry.node->speaker};
    tunnel->head_end = head;
    if (!legs_configure(tunnel)) {
        free(head);
        return false;
    }
    tunnel->default_recipient = default_recipient(tunnel);
    if (tunnel->config.admin_status != ADMIN_STATUS_DOWN) {
        for (struct head_end *leg = head; leg; leg = next_leg(leg))
            round_start(leg, PURPOSE_CONFIGURATION, 0);
        return true;
    }
    const struct failure failure = disabled(tunnel);
    entry_set_failure(&tunnel->entry, &failure);
    entry_set_status(&tunnel->entry, OPER_DOWN);
    return true;
}

static bool same_constraints(const struct lsp_request *a, const struct lsp_request *b)
{
    return a->protection == b->protection &&
           memcmp(&a->affinities, &b->affinities, sizeof a->affinities) == 0;
}

/* Of two legs, the one in use moves first, and the other is not left in its way. */
static void modify_leg(struct head_end *leg, bool changed)
{
    if (changed && leg != leg_in_use(leg))
        let_go(leg, &leg->active);
    if (changed || (!leg->active && !leg->candidate)) {
        let_go(leg, &leg->candidate);
        leg->lost = leg->record_refused = false;
        leg->backoff = 0;
        round_start(leg, PURPOSE_CONFIGURATION, 0);
    } else if (leg->purpose != PURPOSE_CONFIGURATION && !leg->candidate) {
        plan_improvement(leg);
    }
}

void head_modify(struct tunnel *tunnel, const struct tunnel_config *before)
{
    struct head_end *head = tunnel->head_end;
    const struct tunnel_config *config = &tunnel->config;
    const bool rerouting = !tunnel_config_same_routing(config, before) ||
                           !same_constraints(&config->request, &before->request);

    if (!legs_configure(tunnel))
        node_log(head->speaker->node, LEVEL_ERROR,
                 "tunnel %s stays unprotected, as memory has run out; set its recovery again",
                 config->name.text);
    for (struct head_end *leg = tunnel->head_end; leg; leg = next_leg(leg))
        leg->rerouting |= rerouting;
    if (config->admin_status == ADMIN_STATUS_DOWN) {
        const struct failure failure = disabled(tunnel);
        if (before->admin_status != ADMIN_STATUS_DOWN)
            shut_down(head, &failure);
        return;
    }
    for (struct head_end *leg = tunnel->head_end; leg; leg = next_leg(leg))
        modify_leg(leg, rerouting || !request_equal(&config->request, &before->request));
    signal_flags(head, configured_admin_flags(config));
}

bool head_reoptimize(struct tunnel *tunnel, struct phrase *why)
{
    struct head_end *head = tunnel->head_end;

    if (leg_in_use(head)->candidate || leg_in_use(head)->purpose == PURPOSE_CONFIGURATION) {
        *why = phrase("tunnel %s is already being moved or changed", tunnel->config.name.text);
        return false;
    }
    /* The operator may know of a repair that we have not heard of. */
    planner_trust_links(head->speaker->node);
    for (struct head_end *leg = head; leg; leg = next_leg(leg))
        if (leg->active && !leg->candidate && leg->purpose != PURPOSE_CONFIGURATION)
            round_start(leg, PURPOSE_IMPROVEMENT, 0);
    return true;
}

void head_delete(struct tunnel *tunnel)
{
    struct head_end *head = tunnel->head_end;

    legs_close(head);
    head_let_go(head);
    tunnel->entry.lsp = tunnel_first_lsp(tunnel); /* shown for as long as it takes to go */
    head->closing = true;
    head_lsp_removed(tunnel);
}

void break_before_make(struct head_end *head)
{
    struct lsp *lsp;

    if (head->active && head->tunnel->entry.status != OPER_DOWN)
        tunnel_set_status(head->tunnel, OPER_DORMANT);
    head->active = NULL;
    while ((lsp = tunnel_first_lsp(head->tunnel))) {
        /* The answer to a deletion may be on its way, and would end a new LSP with the same ID. */
        if (lsp->admin_flags & ADMIN_DELETING)
            head->speaker->fixed_ids_wait_until = node_now(head->speaker->node) + LAST_ANSWER_WAIT;
        tear_down(lsp);
    }
}

void head_abandon(struct tunnel *tunnel)
{
    tunnel->head_end->closing = false;
    break_before_make(tunnel->head_end);
    head_close(tunnel);
}

void head_clear(struct head_end *head)
{
    round_stop(head);
    node_stop_timer(head->speaker->node, &head->resignal);
    route_clear(&head->last_taken);
    route_clear(&head->last_computed);
}

void head_close(struct tunnel *tunnel)
{
    legs_free(tunnel->head_end);
    head_clear(tunnel->head_end);
    free(tunnel->head_end);
    tunnel_free(tunnel);
}
