/*
 * Stopping without graceful restart: every LSP is ended with "Local node maintenance required"
 * (RFC 5710), so that no neighbour has to wait for a timeout and each can say why.
 */
#include "rsvp/ending.h"
#include "rsvp/protection/legs.h"

#include <inttypes.h>

#define SHUTDOWN_LIMIT (3 * SECOND)
/* Long enough for one retransmission and its acknowledgement. */
#define LAST_ACKS_WAIT (700 * MILLISECOND)

enum { ENTRIES_PER_TURN = 64 };

static void await_acks(struct timer *timer)
{
    struct speaker *speaker = CONTAINER_OF(timer, struct speaker, shutdown.timer);
    const struct shutdown *shutdown = &speaker->shutdown;

    if (node_now(speaker->node) < shutdown->deadline &&
        (speaker->unacknowledged.root || !RB_EMPTY(&speaker->notify_batches)))
        node_start_timer(speaker->node, timer, 10 * MILLISECOND, await_acks);
    else
        shutdown->done(shutdown->context);
}

/* A head ends the LSP that it does not use first, or it would switch over to that one. */
static struct lsp *first_to_end(struct lsp *lsp)
{
    const struct head_end *spare =
        lsp->role == ROLE_HEAD ? other_leg(leg_in_use(leg_of(lsp))) : NULL;

    return spare && spare->active ? spare->active : lsp;
}

/* Ending an LSP may free other rows, so the walk keeps its place by index. */
static bool end_next(struct speaker *speaker)
{
    struct entry_index *next = &speaker->shutdown.next;
    const struct entry *entry = entry_from(speaker->node, next, false);

    if (!entry)
        return false;
    if (entry->lsp && entry->lsp->signalled) {
        struct lsp *lsp = first_to_end(entry->lsp);
        const struct failure failure =
            own_failure(lsp, NOTIFY_ERROR(NOTIFY_NODE_MAINTENANCE), NULL, "it is shutting down");
        *next = entry->index;
        abort_lsp(lsp, &failure, (struct span){0});
        return true;
    }
    entry = entry_next(entry, false);
    if (entry)
        *next = entry->index;
    return entry != NULL;
}

static void end_some(struct timer *timer)
{
    struct speaker *speaker = CONTAINER_OF(timer, struct speaker, shutdown.timer);
    struct node *node = speaker->node;
    bool more = true;

    for (unsigned i = 0; more && i < ENTRIES_PER_TURN; i++)
        more = end_next(speaker);
    if (more && node_now(node) < speaker->shutdown.deadline) {
        node_start_timer(node, timer, MILLISECOND, end_some);
        return;
    }
    if (more)
        node_log(node, LEVEL_WARNING,
                 "not all LSPs were torn down within %" PRId64 " s; the neighbours will time out "
                 "the rest",
                 SHUTDOWN_LIMIT / SECOND);
    speaker->shutdown.deadline = node_now(node) + LAST_ACKS_WAIT;
    node_start_timer(node, timer, 0, await_acks);
}

void speaker_shut_down(struct speaker *speaker, void (*done)(void *context), void *context)
{
    speaker->shutdown.done = done;
    speaker->shutdown.context = context;
    speaker->shutdown.deadline = node_now(speaker->node) + SHUTDOWN_LIMIT;
    node_start_timer(speaker->node, &speaker->shutdown.timer, 0, end_some);
}
