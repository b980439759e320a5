/* The Recovery Period, and the matching of LSPs with what the switch has kept. */
#include "rsvp/restart/recovery.h"

#include "rsvp/channel/hello.h"
#include "rsvp/head/head.h"
#include "rsvp/message/messages.h"
#include "rsvp/restart/remnant.h"

#include <stdlib.h>

/* For a next hop that may have restarted too, and then has no RecoveryPath to send. */
#define DOUBTFUL_WAIT SECOND

enum { REMOVALS_PER_TURN = 64 };

bool recovery_awaits_switch(const struct speaker *speaker)
{
    return speaker->settings.graceful_restart && !speaker->node->switch_listed;
}

void recovery_abandon(struct speaker *speaker)
{
    if (!speaker->recovery)
        return;
    for (struct remnant *remnant; (remnant = remnant_first(speaker));)
        remnant_free(remnant);
    node_stop_timer(speaker->node, &speaker->recovery->end);
    free(speaker->recovery);
    speaker->recovery = NULL;
    speaker->node->keeps_leftovers = false;
}

/* RFC 5063 section 4.5.2.3. */
static void end_period(struct timer *timer)
{
    const struct recovery *recovery = CONTAINER_OF(timer, struct recovery, end);
    struct speaker *speaker = recovery->speaker;
    struct remnant *remnant;

    for (unsigned i = 0; i < REMOVALS_PER_TURN && (remnant = remnant_first(speaker)); i++) {
        if (remnant->recovery_path.objects.data)
            disown_recovery_path(&remnant->recovery_path.arrival);
        remnant_remove(remnant);
    }
    if (remnant_first(speaker)) {
        node_start_timer(speaker->node, timer, MILLISECOND, end_period);
        return;
    }
    node_log(speaker->node, recovery->adopted == recovery->found ? LEVEL_INFO : LEVEL_WARNING,
             "the recovery period is over: %u of %u cross-connects were claimed, and %u removed",
             recovery->adopted, recovery->found, recovery->found - recovery->adopted);
    recovery_abandon(speaker);
    heads_retry_now(speaker);
}

static void begin_period(struct speaker *speaker)
{
    speaker->recovery = malloc(sizeof *speaker->recovery);
    if (!speaker->recovery)
        return;
    *speaker->recovery = (struct recovery){.speaker = speaker, .started = node_now(speaker->node)};
    node_start_timer(speaker->node, &speaker->recovery->end, speaker->settings.recovery_time,
                     end_period);
}

static void take_stock(struct speaker *speaker, struct leftover *leftover)
{
    const struct cross_connect *kept = &leftover->cross_connect;
    const struct remnant *known = remnant_find(speaker, &kept->session, &kept->sender);

    if (known && known->leftover == leftover)
        return;
    if (!speaker->recovery || !remnant_add(speaker, leftover)) {
        leftover_remove(speaker->node, leftover);
        return;
    }
    speaker->recovery->found++;
    if (kept->role == ROLE_HEAD && kept->sender.lsp_id > speaker->last_lsp_id)
        speaker->last_lsp_id = kept->sender.lsp_id;
}

void recovery_switch_listed(struct node *node)
{
    struct speaker *speaker = node->speaker;
    const bool first = !speaker->recovery;
    uint32_t number = 0;

    if (!speaker->settings.graceful_restart || !node->keeps_leftovers)
        return;
    if (first && leftover_from(node, 0))
        begin_period(speaker);
    for (struct leftover *leftover; (leftover = leftover_from(node, number + 1));) {
        number = leftover->listed.number;
        take_stock(speaker, leftover);
    }
    node->keeps_leftovers = speaker->recovery != NULL;
    if (!first)
        return;
    if (speaker->recovery)
        node_log(node, LEVEL_INFO, "the switch has kept %u cross-connect%s; recovering for %.3g s",
                 speaker->recovery->found, speaker->recovery->found == 1 ? "" : "s",
                 (double)speaker->settings.recovery_time / SECOND);
    for (size_t i = 0; i < speaker->channel_count; i++)
        hello_start(speaker->channels[i]);
    heads_retry_now(speaker);
}

void recovery_link_removed(const struct link *link)
{
    if (link->transmit.leftovers > 0 || link->receive.leftovers > 0)
        remnants_remove_on(link);
}

/* RFC 5063 section 4.4.2. Any Hello may change the answer, so it is at most a second. */
static usec wait_for_recovery_path(const struct remnant *remnant)
{
    const struct speaker *speaker = remnant->speaker;
    const usec period = speaker->settings.recovery_time;

    if (remnant->recovery_path.objects.data || remnant->leftover->cross_connect.role == ROLE_TAIL)
        return 0;
    const struct channel *channel = channel_of_link(remnant->fibres[FORWARD_OUT]->link);
    const struct restart_offer *offer = &channel->neighbor->offer;
    const bool sends = (offer->capabilities & CAPABLE_SENDS_RECOVERY_PATH) != 0;
    usec limit = period * 3 / 4;

    if (!sends && channel->hello.met)
        return 0;
    if ((!sends || offer->times.recovery_ms != 0) && limit > DOUBTFUL_WAIT)
        limit = DOUBTFUL_WAIT;
    const usec left = speaker->recovery->started + limit - node_now(speaker->node);

    return left < DOUBTFUL_WAIT ? left : DOUBTFUL_WAIT;
}

static void resume_path(struct timer *timer)
{
    struct remnant *remnant = CONTAINER_OF(timer, struct remnant, waiting);
    const usec wait = wait_for_recovery_path(remnant);

    if (wait > 0) {
        node_start_timer(remnant->speaker->node, timer, wait, resume_path);
        return;
    }
    struct kept_arrival path = remnant->path;

    remnant->path = (struct kept_arrival){0};
    path.arrival.packet = &path.packet;
    receive_path(&path.arrival);
    bytes_clear(&path.objects);
}

/* RFC 5063 section 4.5.2.1. A previous hop that sends no RECOVERY_LABEL will not wait either. */
bool recovery_defers_path(const struct arrival *path, bool has_recovery_label)
{
    struct remnant *remnant = has_recovery_label ? remnant_named(path) : NULL;
    const usec wait = remnant ? wait_for_recovery_path(remnant) : 0;

    if (wait <= 0 || !remnant_adjoins(remnant, FORWARD_IN, path) ||
        !keep_arrival(&remnant->path, path))
        return false;
    node_start_timer(path->speaker->node, &remnant->waiting, wait, resume_path);
    return true;
}

void recovery_proceed(struct remnant *remnant)
{
    struct speaker *speaker = remnant->speaker;
    const struct session *session = session_find(speaker->node, &remnant->session);

    if (remnant->path.objects.data)
        node_start_timer(speaker->node, &remnant->waiting, 0, resume_path);
    for (struct tunnel *tunnel = session ? session->tunnel : NULL; tunnel; tunnel = tunnel->sibling)
        head_reclaim_now(tunnel);
}

static struct span former_route(const struct remnant *remnant)
{
    struct object route;

    find_object(bytes_span(&remnant->recovery_path.objects), CLASS_EXPLICIT_ROUTE, &route);
    return route.subobjects;
}

void recovery_adopt(struct lsp *lsp)
{
    struct speaker *speaker = speaker_of(lsp);
    struct remnant *remnant = remnant_find(speaker, &lsp->session->key, &lsp->sender);
    struct signalled *state = lsp->signalled;

    if (!remnant)
        return;
    if (lsp->role != ROLE_TAIL)
        bytes_set(&state->down->explicit_route, former_route(remnant));
    if (!remnant_adopt(remnant, lsp))
        return;
    speaker->recovery->adopted++;
    if (open_episode(lsp))
        state->episode->restart.recovery_label_until = speaker->recovery->end.due;
}

void recovery_path_torn(const struct arrival *tear)
{
    struct remnant *remnant = remnant_named(tear);

    if (!remnant || !remnant_adjoins(remnant, FORWARD_IN, tear))
        return;
    if (remnant->recovery_path.objects.data)
        disown_recovery_path(&remnant->recovery_path.arrival);
    remnant_remove(remnant);
}

static bool was_of(const struct remnant *remnant, const struct tunnel *tunnel, bool protecting)
{
    const struct tunnel *fixed = tunnel_instance(tunnel->session, remnant->sender.lsp_id);
    const struct span described = bytes_span(&remnant->recovery_path.objects);
    struct object object;

    find_object(described, CLASS_PROTECTION, &object);
    return remnant->leftover->cross_connect.role == ROLE_HEAD &&
           address_equal(&remnant->sender.address, &tunnel->sender) &&
           (fixed ? fixed == tunnel : tunnel->config.instance == 0) &&
           (described.length == 0 || object.protection.protecting == protecting);
}

/*
 * Of two that were both connected, the later was about to replace the earlier. But in a tunnel with
 * recovery, the earlier is taken for the working LSP unless a RecoveryPath says otherwise.
 */
bool recovery_find_lsp(const struct tunnel *tunnel, bool protecting, struct former_lsp *former)
{
    const struct speaker *speaker = tunnel->entry.node->speaker;
    const bool earliest = tunnel->config.recovery != RECOVERY_NONE && !protecting;
    const struct remnant *found = NULL;

    for (const struct remnant *each = NULL;
         (each = remnant_next_in(speaker, &tunnel->session->key, each));)
        if (was_of(each, tunnel, protecting) && !(found && earliest))
            found = each;
    if (found)
        *former = (struct former_lsp){found->sender.lsp_id, wait_for_recovery_path(found),
                                      former_route(found)};
    return found != NULL;
}

bool recovery_paths_are_due(const struct speaker *speaker)
{
    return speaker->recovery &&
           node_now(speaker->node) - speaker->recovery->started >= DOUBTFUL_WAIT;
}

void recovery_lend_labels(const struct tunnel *tunnel, bool lent)
{
    remnants_hold_labels(tunnel->entry.node->speaker, &tunnel->session->key, !lent);
}
