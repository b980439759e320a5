#include "rsvp/protection/switchover.h"

#include "rsvp/ending.h"
#include "rsvp/message/messages.h"
#include "rsvp/protection/legs.h"
#include "rsvp/protection/tail.h"

void request_switchover(const struct lsp *failed, const struct lsp *other,
                        const struct failure *failure)
{
    if (request_is_one_plus_one(other->request) && !failed->signalled->switched_away)
        notify_other_end(failed, NOTIFY_LSP_FAILURE, failure->tlvs, NULL);
}

/*
 * The head switches as it ends the LSP. The tail keeps it, as another's head may still refresh it.
 */
static bool receive_switchover(const struct arrival *arrival, struct lsp *lsp,
                               const struct failure *failure)
{
    const bool tail = lsp->role == ROLE_TAIL;

    if (tail ? tail_switch_from(lsp) : legs_can_switch_from(lsp))
        notify_other_end(lsp, NOTIFY_LSP_FAILURE, (struct span){0}, arrival);
    if (tail)
        note_error(lsp, failure);
    else
        lsp->signalled->switched_away = true;
    return tail;
}

static void receive_switchback(const struct arrival *arrival, struct lsp *lsp)
{
    if (lsp->role == ROLE_HEAD)
        legs_revert(lsp);
    else if (tail_switch_to(lsp))
        notify_other_end(lsp, NOTIFY_LSP_RECOVERED, (struct span){0}, arrival);
}

bool receive_switch_request(const struct arrival *arrival, struct lsp *lsp,
                            const struct failure *failure)
{
    if (!lsp->signalled || lsp->request->recovery == LSP_UNPROTECTED)
        return false;
    if (failure_is(failure, NOTIFY_ERROR(NOTIFY_LSP_RECOVERED))) {
        receive_switchback(arrival, lsp);
        return true;
    }
    return failure_is(failure, NOTIFY_ERROR(NOTIFY_LSP_FAILURE)) &&
           request_is_one_plus_one(lsp->request) && receive_switchover(arrival, lsp, failure);
}
