#include "rsvp/ending.h"

#include "rsvp/head/head.h"
#include "rsvp/lsp_state.h"
#include "rsvp/message/messages.h"
#include "rsvp/protection/tail.h"

#define EXPLANATION_LASTS (10 * SECOND)

enum { FAILURES_PER_TURN = 8 };

void abort_lsp(struct lsp *lsp, const struct failure *failure, struct span extra)
{
    const struct fibre *outgoing = lsp->out->forward.fibre;

    if (failure->code != CODE_CONFIRMATION) {
        report_upstream(lsp, failure, ERROR_PATH_STATE_REMOVED, extra);
        /* A PathTear has no place for a cause, so a ResvErr goes ahead of it. */
        report_downstream(lsp, failure);
    }
    /* A router that knows only RFC 3209 reads neither the flag nor a Notify Error as fatal. */
    if (!lsp->request->generalized)
        send_resv_tear(lsp, (struct span){0});
    if (outgoing)
        send_path_tear(lsp, outgoing->link, (struct span){0});
    end_lsp(lsp, failure, extra);
}

void end_lsp(struct lsp *lsp, const struct failure *failure, struct span extra)
{
    if (lsp->role == ROLE_HEAD) {
        head_lsp_failed(lsp, failure, extra);
        remove_lsp(lsp);
    } else if (lsp_is_being_deleted(lsp)) {
        remove_lsp(lsp);
    } else {
        if (lsp->role == ROLE_TAIL)
            tail_lsp_failed(lsp, failure);
        lsp_close_state(lsp);
        lsp_fail(lsp, failure);
    }
}

void remove_lsp(struct lsp *lsp)
{
    struct tunnel *tunnel = lsp->entry.tunnel;

    lsp_close_state(lsp);
    lsp_free(lsp);
    if (tunnel)
        head_lsp_removed(tunnel);
}

void note_error(struct lsp *lsp, const struct failure *failure)
{
    const struct failure *stored = lsp->entry.failure;

    /* The cause may be overtaken by the teardown that it explains. */
    if (lsp->signalled || !stored || stored->type == FAILURE_UNKNOWN)
        entry_set_failure(&lsp->entry, failure);
    if (lsp->signalled && open_episode(lsp))
        lsp->signalled->episode->explained_until =
            failure_is_fatal(failure) || failure_is_of_shutdown(failure)
                ? node_now(lsp->entry.node) + EXPLANATION_LASTS
                : 0;
}

const struct failure *recent_error(const struct lsp *lsp)
{
    return node_now(lsp->entry.node) < episode_of(lsp)->explained_until ? lsp->entry.failure : NULL;
}

static void fail_some(struct timer *timer)
{
    const struct link *link = CONTAINER_OF(timer, struct port, failing)->link;

    for (unsigned i = 0; i < FAILURES_PER_TURN; i++) {
        const struct claim *claim = fibre_next_claim(&link->transmit, NULL);
        if (!claim)
            claim = fibre_next_claim(&link->receive, NULL);
        if (!claim)
            return;
        /* A member is named only while the rest of its bundle works. */
        const struct link *named = link_is_up(link_root(link)) ? link : link_root(link);
        const struct failure failure =
            own_failure(claim->lsp, NOTIFY_ERROR(NOTIFY_LSP_LOCALLY_FAILED), named, NULL);
        abort_lsp(claim->lsp, &failure, (struct span){0});
    }
    node_start_timer(link->node, timer, 0, fail_some);
}

void fail_link(struct link *link)
{
    if (link->config->member_count == 0)
        node_start_timer(link->node, &port_of(link)->failing, 0, fail_some);
}

void vacate_link(struct link *link)
{
    while (fibre_next_claim(&link->transmit, NULL) || fibre_next_claim(&link->receive, NULL))
        fail_some(&port_of(link)->failing);
}
