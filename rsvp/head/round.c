/* Rounds of attempts, and the waits between them. */
#include "rsvp/ending.h"
#include "rsvp/head/head_end.h"
#include "rsvp/lsp_state.h"
#include "rsvp/protection/disjoint.h"
#include "rsvp/protection/legs.h"
#include "rsvp/protection/roles.h"
#include "rsvp/restart/recovery.h"

static void attempt(struct timer *timer);

static void set_waiting(struct head_end *head, bool waiting)
{
    if (waiting && !head->is_waiting)
        LIST_INSERT_HEAD(&head->speaker->waiting_heads, head, waiting);
    else if (!waiting && head->is_waiting)
        LIST_REMOVE(head, waiting);
    head->is_waiting = waiting;
    head->tunnel->next_attempt = NEVER;
    for (struct head_end *leg = head->tunnel->head_end; leg; leg = next_leg(leg))
        if (leg->is_waiting && leg->timer.due < head->tunnel->next_attempt)
            head->tunnel->next_attempt = leg->timer.due;
}

void round_stop(struct head_end *head)
{
    node_stop_timer(head->speaker->node, &head->timer);
    set_waiting(head, false);
    crankback_clear(&head->crankback);
    head->purpose = PURPOSE_NONE;
    head->refused = head->held = head->made_room = false;
    path_clear(&head->planned);
}

void round_resume(struct head_end *head)
{
    if (head->held)
        node_start_timer(head->speaker->node, &head->timer, 0, attempt);
}

void round_start(struct head_end *head, enum purpose purpose, usec delay)
{
    size_t end;

    round_stop(head);
    head->purpose = purpose;
    option_range(head, &head->option, &end);
    node_start_timer(head->speaker->node, &head->timer, delay, attempt);
    set_waiting(head, delay > 0 && purpose == PURPOSE_CONFIGURATION);
}

void heads_retry_now(struct speaker *speaker)
{
    struct head_end *head;

    while ((head = LIST_FIRST(&speaker->waiting_heads)))
        round_start(head, PURPOSE_CONFIGURATION, 0);
}

void heads_forget_topology(struct speaker *speaker)
{
    for (struct tunnel *tunnel = NULL; (tunnel = tunnel_next(speaker->node, tunnel));) {
        for (struct head_end *leg = tunnel->head_end; leg; leg = next_leg(leg)) {
            crankback_clear(&leg->crankback);
            path_clear(&leg->planned);
        }
    }
}

void head_reclaim_now(struct tunnel *tunnel)
{
    for (struct head_end *leg = tunnel->head_end; leg; leg = next_leg(leg))
        if (!leg->active && timer_is_running(&leg->timer))
            round_start(leg, PURPOSE_CONFIGURATION, 0);
}

static usec next_backoff(struct head_end *head)
{
    const struct rsvp_settings *settings = &head->speaker->settings;

    head->backoff = head->backoff == 0 ? settings->retry_first : 2 * head->backoff;
    if (head->backoff > settings->retry_longest)
        head->backoff = settings->retry_longest;
    return speaker_jitter(head->speaker, head->backoff * 3 / 4, head->backoff);
}

/*
 * The error row keeps the most telling cause. That retries find the same link broken, or no way
 * round it, says less than why the LSP went down. That no route is left after some were refused
 * says less than why they were.
 */
static void record_failure(struct head_end *head, const struct failure *failure)
{
    struct entry *entry = &head->tunnel->entry;
    const bool no_route = failure->type == FAILURE_PATH_COMPUTATION ||
                          failure_is(failure, ROUTING_PROBLEM(ROUTING_BLOCKED_BY_EXCLUSION));
    const bool same_link = entry->failure && failure->link && failure->link == entry->failure->link;

    if (no_route && leg_is_protecting(head) && entry->status == OPER_DOWN)
        return;
    if (head->purpose == PURPOSE_IMPROVEMENT || (no_route && head->refused))
        return;
    if (head->lost && (no_route || same_link)) {
        history_note_failure(&head->tunnel->history, failure, node_now(entry->node));
        return;
    }
    head->lost = false;
    entry_set_failure(entry, failure);
}

static void give_up(struct head_end *head)
{
    if (head->purpose == PURPOSE_IMPROVEMENT) {
        plan_improvement(head);
        return;
    }
    round_start(head, PURPOSE_CONFIGURATION, next_backoff(head));
    show_status(head);
}

static struct channel *first_channel(const struct lsp *lsp)
{
    return channel_of_link(lsp->out->forward.fibre->link);
}

/*
 * A setup that succeeds late has stood in a queue, here or further on. While such setups go on
 * succeeding, the others are in that queue too, and to start them again would only lengthen it.
 */
void round_succeeded(const struct lsp *lsp)
{
    const usec timeout = speaker_of(lsp)->settings.setup_timeout;
    const usec now = node_now(lsp->entry.node);

    if (lsp->signalled->episode->deadline.due - now <= timeout / 2)
        first_channel(lsp)->backlog_until = now + timeout / 4;
}

static void setup_timed_out(struct timer *timer)
{
    struct lsp *lsp = CONTAINER_OF(timer, struct episode, deadline)->lsp;
    const struct speaker *speaker = speaker_of(lsp);

    if (node_now(speaker->node) < first_channel(lsp)->backlog_until) {
        node_start_timer(speaker->node, timer, speaker->settings.setup_timeout / 2,
                         setup_timed_out);
        return;
    }
    const struct failure failure =
        unsignalled_failure(FAILURE_LOCAL_OTHER, &lsp->sender.address,
                            phrase("The LSP was not set up within %.3g s, and no node said why. "
                                   "Check that %s and the nodes after it are "
                                   "running, list their neighbours, and agree on any keys.",
                                   (double)speaker->settings.setup_timeout / SECOND,
                                   lsp->out->forward.fibre->link->remote->node->name));

    abort_lsp(lsp, &failure, (struct span){0});
}

/* One count for the whole node: some routers tell LSPs apart by sender and LSP ID alone. */
static uint16_t free_lsp_id(struct speaker *speaker, const struct tunnel *tunnel)
{
    struct sender sender = {.address = tunnel->sender};

    do
        sender.lsp_id = speaker->last_lsp_id = (uint16_t)(speaker->last_lsp_id % UINT16_MAX + 1);
    while (lsp_find(speaker->node, &tunnel->session->key, &sender) ||
           tunnel_instance(tunnel->session, sender.lsp_id));
    return sender.lsp_id;
}

static struct lsp *new_lsp(struct head_end *head, uint16_t former_id)
{
    struct speaker *speaker = head->speaker;
    const struct tunnel *tunnel = head->tunnel;
    struct lsp_request request = role_request(head);
    struct sender sender = {tunnel->sender, tunnel->config.instance};

    request.record_route &= !head->record_refused;
    if (sender.lsp_id == 0)
        sender.lsp_id = former_id != 0 ? former_id : free_lsp_id(speaker, tunnel);
    else
        break_before_make(head);
    return lsp_open_state(
        lsp_new(speaker->node, &tunnel->session->key, &sender, ROLE_HEAD, &request));
}

static void launch(struct head_end *head, struct path *path, uint16_t former_id)
{
    struct lsp *lsp = new_lsp(head, former_id);

    if (!lsp) {
        const struct failure failure = unsignalled_failure(
            FAILURE_LOCAL_RESOURCES, &head->tunnel->sender,
            phrase(
                "This node has no room for another LSP. Raise max-lsps, or give it more memory."));
        record_failure(head, &failure);
        give_up(head);
        return;
    }
    if (head->tunnel->config.option_count > 0 && !leg_is_protecting(head)) {
        const uint32_t number = head->tunnel->config.options[head->option].number;
        lsp->computed->path_option = number != 0 ? number : (uint32_t)head->option + 1;
    }
    head->candidate = lsp;
    head->candidate_rank = rank_of(head, path);
    head->candidate_reach = reach_of(head, path);
    show_lsp_in_use(head);
    node_start_timer(head->speaker->node, &lsp->signalled->episode->deadline,
                     head->speaker->settings.setup_timeout, setup_timed_out);
    originate(head, lsp, path);
}

static void next_option(struct head_end *head)
{
    head->option++;
    crankback_next_option(&head->crankback);
}

/* Moves on to the first option that has a route worth trying. */
static bool find_route(struct head_end *head, struct path *path)
{
    size_t first;
    size_t end;

    option_range(head, &first, &end);
    for (; head->option < end; next_option(head)) {
        struct phrase why;
        if (!choose_route(head, path, &why)) {
            struct failure failure =
                unsignalled_failure(FAILURE_PATH_COMPUTATION, &head->tunnel->sender, why);
            failure.code = CODE_ROUTING;
            failure.value = ROUTING_NO_ROUTE;
            /* An option that a later one makes up for is no error. */
            if (head->option + 1 == end)
                record_failure(head, &failure);
        } else if (head->purpose != PURPOSE_IMPROVEMENT || may_improve(head, path)) {
            return true;
        }
        path_clear(path);
    }
    return false;
}

/* With no RecoveryPath, the route that is computed now is most likely the one that it had. */
static bool find_former_route(struct head_end *head, const struct former_lsp *former,
                              struct path *path)
{
    if (reclaim_route(head, former->route, path))
        return true;
    recovery_lend_labels(head->tunnel, true);
    const bool found = find_route(head, path);

    recovery_lend_labels(head->tunnel, false);
    return found;
}

/* How long a tunnel with a fixed LSP ID must wait before it uses that ID again. */
static usec wait_for_lsp_id(struct head_end *head)
{
    if (head->tunnel->config.instance == 0)
        return 0;
    if (!head->active)
        break_before_make(head);
    return head->speaker->fixed_ids_wait_until - node_now(head->speaker->node);
}

static bool has_former_lsp(const struct head_end *leg, struct former_lsp *former)
{
    return leg && !leg->active && !leg->candidate &&
           recovery_find_lsp(leg->tunnel, leg_is_protecting(leg), former);
}

/* A new working LSP has to keep clear of the protecting one, so that is got back first. */
static bool yields_to_former_lsp(struct head_end *head)
{
    if (!has_former_lsp(next_leg(head), &(struct former_lsp){0}))
        return false;
    round_start(head, PURPOSE_CONFIGURATION, head->speaker->settings.retry_first);
    round_resume(next_leg(head));
    return true;
}

/*
 * No RecoveryPath comes for a working LSP that failed while this node was away. The traffic must
 * not wait for it if the protecting LSP is known to stand.
 */
static bool overtakes_working_lsp(const struct head_end *leg)
{
    struct former_lsp own;
    struct former_lsp working;

    return has_former_lsp(leg, &own) && leg_is_protecting(leg) && own.route.length > 0 &&
           has_former_lsp(other_leg(leg), &working) && working.wait > 0 &&
           recovery_paths_are_due(leg->speaker);
}

static void attempt(struct timer *timer)
{
    struct head_end *head = CONTAINER_OF(timer, struct head_end, timer);
    struct former_lsp former = {0};
    struct path path = {0};

    set_waiting(head, recovery_awaits_switch(head->speaker));
    head->outdated = false;
    if (head->is_waiting || head->speaker->shutdown.done)
        return;
    const bool reclaiming = has_former_lsp(head, &former);
    const usec wait = reclaiming ? former.wait : wait_for_lsp_id(head);

    head->held = leg_must_wait(head) && !overtakes_working_lsp(head);
    if (head->held || (!reclaiming && yields_to_former_lsp(head)))
        return;
    if (overtakes_working_lsp(next_leg(head)))
        round_start(next_leg(head), PURPOSE_CONFIGURATION, 0);
    if (wait > 0)
        node_start_timer(head->speaker->node, timer, wait, attempt);
    else if (reclaiming ? find_former_route(head, &former, &path) : find_route(head, &path))
        launch(head, &path, former.id);
    else if (!make_room_for_leg(head))
        give_up(head);
    path_clear(&path);
}

void round_candidate_failed(struct head_end *head, struct lsp *lsp, const struct failure *failure,
                            struct span objects)
{
    struct crankback *crankback = &head->crankback;

    record_failure(head, failure);
    head->refused = true;
    if (crankback_learn(head, lsp, failure, objects) &&
        crankback->attempts < head->speaker->settings.crankback_attempts)
        crankback->attempts++;
    else
        next_option(head);
    node_start_timer(head->speaker->node, &head->timer, 0, attempt);
}

void round_active_failed(struct head_end *head, struct lsp *lsp, const struct failure *failure)
{
    const bool was_steady = node_now(head->speaker->node) - lsp->entry.status_since >=
                            head->speaker->settings.retry_first;
    const bool restore = head->tunnel->config.restore;
    const bool avoidable = failure_is_of_data_link(failure) || failure_is_of_shutdown(failure);

    entry_set_failure(&head->tunnel->entry, failure);
    head->lost = true;
    if (was_steady)
        head->backoff = 0;
    if (head->candidate)
        head->purpose = PURPOSE_CONFIGURATION;
    else
        round_start(head, PURPOSE_CONFIGURATION,
                    restore && (was_steady || avoidable) ? 0 : next_backoff(head));
    if (restore && avoidable)
        crankback_learn(head, lsp, failure, (struct span){0});
    show_status(head);
}
