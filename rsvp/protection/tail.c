#include "rsvp/protection/tail.h"

#include "rsvp/lsp_state.h"
#include "rsvp/protection/switchover.h"

static bool can_carry(const struct lsp *lsp)
{
    return lsp && lsp->signalled && lsp->connected && !lsp_is_being_deleted(lsp);
}

/*
 * The oldest, as a newer one may not be cross-connected all the way yet. But one that the head says
 * it uses comes before one that it may have forgotten.
 */
static struct lsp *carrier(const struct lsp *beside, bool protecting, const struct lsp *except)
{
    struct lsp *oldest = NULL;
    struct lsp *lsp;

    LIST_FOREACH(lsp, &beside->session->lsps, in_session)
        if (lsp != except && lsp->request->protecting == protecting && can_carry(lsp) &&
            address_equal(&lsp->sender.address, &beside->sender.address) &&
            (!oldest || lsp->signalled->was_operational || !oldest->signalled->was_operational))
            oldest = lsp;
    return oldest;
}

/* The LSP that is to replace this one, or else the other of its pair. */
static struct lsp *successor(const struct lsp *lsp)
{
    struct lsp *same = carrier(lsp, lsp->request->protecting, lsp);

    return same ? same : carrier(lsp, !lsp->request->protecting, lsp);
}

bool tail_switch_to(struct lsp *lsp)
{
    if (!can_carry(lsp))
        return false;
    lsp->signalled->is_stopgap = lsp->signalled->took_over = lsp->signalled->switched_away = false;
    switch_select(lsp);
    return true;
}

bool tail_switch_from(struct lsp *lsp)
{
    if (lsp->session->selected != lsp ||
        !tail_switch_to(carrier(lsp, !lsp->request->protecting, lsp)))
        return false;
    lsp->session->selected->signalled->took_over = lsp->signalled->switched_away = true;
    return true;
}

/*
 * The tail may have taken a protecting LSP that the head never came to use. Without the O bit, that
 * one gives way to another that has it, or to a working LSP that the head has not called failed.
 */
static void follow_head(const struct session *session, const struct lsp *except)
{
    const struct lsp *selected = session->selected;

    if (!can_carry(selected) || !selected->request->protecting ||
        selected->signalled->was_operational)
        return;
    struct lsp *protecting = carrier(selected, true, except);
    struct lsp *working = carrier(selected, false, except);

    if (protecting && protecting->signalled->was_operational)
        tail_switch_to(protecting);
    else if (working && !working->signalled->switched_away)
        tail_switch_to(working);
}

/*
 * A head that has restarted may use an LSP ID again, for an LSP that it has never called failed.
 * That one starts with no partner, and so names itself (RFC 4872 section 16.2). A Path that names
 * another may only have been overtaken by the news of the failure, even if it revives the LSP,
 * which is then new here although the one that took over from it already names it.
 */
static void note_partner(const struct lsp *lsp)
{
    struct signalled *state = lsp->signalled;
    const struct lsp *selected = lsp->session->selected;
    const bool revived = state->associated_id == 0 && can_carry(selected) &&
                         selected->signalled->took_over &&
                         selected->signalled->associated_id == lsp->sender.lsp_id;
    struct object object;

    find_object(stored_path(lsp), CLASS_ASSOCIATION, &object);
    if (object.association.id == state->associated_id)
        return;
    state->associated_id = object.association.id;
    state->switched_away =
        state->associated_id != lsp->sender.lsp_id && (state->switched_away || revived);
}

/*
 * The O bit, or the activation of a secondary LSP, says which LSP the head uses. Following its
 * changes makes up for a Notify that was lost, and for a tail that has lost its state.
 */
void tail_lsp_established(struct lsp *lsp)
{
    const struct lsp_request *request = lsp->request;
    const bool carries =
        request->protecting &&
        (request->recovery == LSP_PREPLANNED ? !request->secondary : request->operational);
    const bool changed = carries != lsp->signalled->was_operational;
    const struct lsp *selected = lsp->session->selected;

    note_partner(lsp);
    lsp->signalled->was_operational = carries;
    lsp->signalled->is_stopgap &= !carries;
    if (!selected) {
        if (request->recovery != LSP_UNPROTECTED && request->recovery != LSP_REROUTING &&
            !tail_switch_to(carrier(lsp, carries, NULL)))
            lsp->signalled->is_stopgap = tail_switch_to(lsp);
    } else if (!can_carry(selected)) {
        tail_switch_to(successor(selected));
    } else if ((changed || selected->signalled->is_stopgap) &&
               selected->request->protecting != carries) {
        tail_switch_to(carrier(lsp, carries, NULL));
    }
    follow_head(lsp->session, NULL);
}

void tail_lsp_failed(struct lsp *lsp, const struct failure *failure)
{
    struct lsp *other = lsp->session->selected == lsp ? successor(lsp) : NULL;

    if (tail_switch_to(other) && other->request->protecting != lsp->request->protecting) {
        other->signalled->took_over = true;
        request_switchover(lsp, other, failure);
    }
    follow_head(lsp->session, lsp);
}
