#include "rsvp/protection/roles.h"

#include "rsvp/lsp_state.h"
#include "rsvp/protection/legs.h"

struct lsp_request role_request(const struct head_end *leg)
{
    struct lsp_request request = leg->tunnel->config.request;
    const struct legs *legs = leg->legs;

    request.secondary &= !leg->stands_in;
    if (!legs)
        return request;
    const bool needed = leg == legs->in_use || !legs->working->active;

    request.protecting = leg_is_protecting(leg);
    if (legs->recovery == RECOVERY_SECONDARY) {
        request.recovery = LSP_PREPLANNED;
        request.secondary = request.protecting && !needed;
    } else {
        request.recovery = request.bidirectional ? LSP_ONE_PLUS_ONE_BIDIRECTIONAL
                                                 : LSP_ONE_PLUS_ONE_UNIDIRECTIONAL;
        request.operational = request.protecting && needed;
    }
    return request;
}

uint16_t role_associated_id(const struct head_end *leg, const struct lsp *lsp)
{
    const struct head_end *other = other_leg(leg);

    return (other && other->active ? other->active : lsp)->sender.lsp_id;
}

void write_role(struct writer *writer, const struct lsp *lsp)
{
    const struct lsp_request *request = lsp->request;
    const bool paired = request->recovery != LSP_UNPROTECTED;

    if (paired || request->protection != 0 || request->secondary)
        WRITE_OBJECT(writer, CLASS_PROTECTION,
                     .protection = {.secondary = request->secondary,
                                    .link_flags = request->protection,
                                    .end_to_end = paired,
                                    .protecting = request->protecting,
                                    .operational = request->operational,
                                    .lsp_flags = request->recovery});
    if (paired)
        WRITE_OBJECT(writer, CLASS_ASSOCIATION,
                     .association = {ASSOCIATION_RECOVERY, lsp->signalled->associated_id,
                                     lsp->sender.address});
}

/* An LSP from before a change of the tunnel's recovery keeps its role until it is replaced. */
static void signal_role(struct timer *timer)
{
    const struct head_end *leg = CONTAINER_OF(timer, struct head_end, resignal);
    const struct lsp_request wanted = role_request(leg);
    struct lsp *lsp = leg->active;

    if (!lsp || lsp->request->recovery != wanted.recovery ||
        lsp->request->protecting != wanted.protecting)
        return;
    const bool switches = lsp->request->secondary != wanted.secondary;
    struct lsp_request request = *lsp->request;

    request.secondary = wanted.secondary;
    request.operational = wanted.operational;
    if (!lsp_set_request(lsp, &request)) {
        node_start_timer(lsp->entry.node, timer, SECOND, signal_role);
        return;
    }
    lsp->signalled->associated_id = role_associated_id(leg, lsp);
    reoriginate(leg, lsp);
    if (switches)
        lsp_proceed(lsp);
}

void review_role(struct head_end *leg)
{
    if (leg->active)
        node_start_timer(leg->speaker->node, &leg->resignal, 0, signal_role);
}

static bool has_primary(const struct session *session, enum oper_status status)
{
    for (const struct tunnel *tunnel = session->tunnel; tunnel; tunnel = tunnel->sibling)
        if (!tunnel->config.request.secondary && !tunnel->deleting &&
            tunnel->entry.status == status)
            return true;
    return false;
}

static bool is_secondary_instance(const struct tunnel *tunnel)
{
    return tunnel->config.request.secondary && tunnel->head_end;
}

/* One that stands in goes on doing so if the primary is deleted, or is being set up again. */
void review_secondary_instances(const struct session *session)
{
    const bool primary_is_up = has_primary(session, OPER_UP);
    struct head_end *spare = NULL;
    bool covered = primary_is_up;

    for (const struct tunnel *tunnel = session->tunnel; tunnel; tunnel = tunnel->sibling) {
        if (!is_secondary_instance(tunnel))
            continue;
        struct head_end *head = tunnel->head_end;
        head->stands_in &= head->active && !primary_is_up;
        covered |= head->stands_in;
        if (head->active && (!spare || tunnel->config.instance < spare->tunnel->config.instance))
            spare = head;
        review_role(head);
    }
    if (spare && !covered && has_primary(session, OPER_DOWN))
        spare->stands_in = true;
}
