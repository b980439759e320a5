#include "rsvp/admission/admission.h"

#include "rsvp/ending.h"
#include "rsvp/message/messages.h"
#include "rsvp/record_route.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

bool refuse(struct admission *admission, struct error error, const struct link *link,
            const char *format, ...)
{
    char detail[TEXT_SIZE];
    va_list arguments;

    va_start(arguments, format);
    vsnprintf(detail, sizeof detail, format, arguments);
    va_end(arguments);
    admission->failure = own_failure(admission->lsp, error, link, make_printable(detail));
    return false;
}

struct side_plan side_holdings(const struct side *side)
{
    if (!side || !side->forward.fibre)
        return (struct side_plan){0};
    return (struct side_plan){side->forward.fibre, side->reverse.fibre, *LABEL_OF(&side->forward),
                              *LABEL_OF(&side->reverse), side->forward.provisional};
}

/* RFC 3209 section 4.7.3 and RFC 5711 section 2.1. */
static void preempt(const struct claim *rival, const struct lsp *winner)
{
    const struct phrase detail =
        phrase("an LSP of priority %u needed the room", winner->request->setup_priority);
    const struct failure failure = own_failure(
        rival->lsp, (struct error){CODE_POLICY, POLICY_PREEMPTED}, rival->fibre->link, detail.text);

    abort_lsp(rival->lsp, &failure, (struct span){0});
}

static void make_room(const struct admission *admission)
{
    const struct applicant *applicant = &admission->applicant;
    const struct {
        const struct fibre *fibre;
        const struct label *label;
    } needs[] = {
        {admission->out.forward_fibre, &admission->out.forward},
        {admission->out.reverse_fibre, &admission->out.reverse},
        {admission->in.forward_fibre, &admission->in.forward},
        {admission->in.reverse_fibre, &admission->in.reverse},
    };
    const struct claim *rival;

    /* Labels first, as their holders' bandwidth may be all that is needed. */
    for (size_t i = 0; i < COUNT_OF(needs); i++)
        while (needs[i].fibre &&
               (rival = fibre_label_rival(needs[i].fibre, applicant, needs[i].label)))
            preempt(rival, admission->lsp);
    for (size_t i = 0; i < COUNT_OF(needs); i++)
        while (needs[i].fibre && (rival = fibre_bandwidth_rival(needs[i].fibre, applicant)))
            preempt(rival, admission->lsp);
}

static bool claim_side(struct lsp *lsp, struct side *side, const struct side_plan *plan)
{
    if (!plan->forward_fibre)
        return true;
    claim_bandwidth(&side->forward, lsp, plan->forward_fibre);
    if (plan->reverse_fibre)
        claim_bandwidth(&side->reverse, lsp, plan->reverse_fibre);
    return claim_label(&side->forward, &plan->forward, plan->provisional) &&
           (!plan->reverse_fibre || claim_label(&side->reverse, &plan->reverse, false));
}

static bool is_same_forward(const struct side_plan *a, const struct side_plan *b)
{
    const struct fibre *fibre = a->forward_fibre;

    return fibre == b->forward_fibre &&
           (!fibre || labels_alike(&fibre->link->config->labels, &a->forward, &b->forward));
}

static bool is_same_side(const struct side_plan *a, const struct side_plan *b)
{
    return is_same_forward(a, b) && a->reverse_fibre == b->reverse_fibre &&
           label_equal(&a->reverse, &b->reverse);
}

/* A reservation from downstream holds for as long as its link and label are still the plan. */
static void keep_or_drop_reservation(struct admission *admission)
{
    struct lsp *lsp = admission->lsp;
    struct signalled *state = lsp->signalled;
    const struct side_plan *held = &admission->held_out;

    if (held->forward_fibre && held->forward_fibre != admission->out.forward_fibre) {
        send_path_tear(lsp, held->forward_fibre->link, (struct span){0});
        state_stop_sending(&state->down->path_out);
    }
    if (state->down->resv_in.channel && is_same_forward(&admission->out, held)) {
        admission->out.forward = held->forward;
        admission->in.provisional = admission->out.provisional = false;
        if (!label_is_set(&admission->out_demand.forward))
            bytes_set(&admission->label_set, bytes_span(&state->down->label_set));
    } else {
        state_forget(&state->down->resv_in);
        state_stop_sending(&state->resv_out);
        state_insist(&state->down->path_out);
    }
}

static bool commit(struct admission *admission)
{
    struct lsp *lsp = admission->lsp;
    const bool tail = lsp->role == ROLE_TAIL;

    if (tail && admission->out.forward_fibre && !lsp->egress &&
        !(lsp->egress = calloc(1, sizeof *lsp->egress)))
        return refuse(admission, NO_RESOURCES, NULL, "out of memory");
    make_room(admission);
    if (!tail)
        keep_or_drop_reservation(admission);
    if (!claim_side(lsp, &lsp->in, &admission->in) ||
        !claim_side(lsp, tail ? lsp->egress : lsp->out, &admission->out))
        return refuse(admission, ROUTING_PROBLEM(ROUTING_LABEL_ALLOCATION), NULL,
                      "its labels overlap one another");
    if (!is_same_side(&admission->in, &admission->held_in) ||
        !is_same_side(&admission->out, tail ? &admission->held_egress : &admission->held_out))
        switch_disconnect(lsp);
    if (tail)
        return true;
    bytes_swap(&lsp->signalled->down->explicit_route, &admission->explicit_route);
    bytes_swap(&lsp->signalled->down->label_set, &admission->label_set);
    if (admission->computed.count > 0 || lsp->role != ROLE_HEAD)
        lsp_set_computed(lsp, &admission->computed);
    return true;
}

static bool check_form(struct admission *admission)
{
    struct object object;

    directory_find(admission->path, CLASS_UPSTREAM_LABEL, &object);
    admission->upstream_label = object.label;
    directory_find(admission->path, CLASS_SUGGESTED_LABEL, &object);
    admission->suggested_label = object.label;
    admission->offered =
        label_set_in(directory_from(admission->path, CLASS_LABEL_SET), CLASS_LABEL_SET);
    if (!label_set_is_well_formed(&admission->offered))
        return refuse(admission, ROUTING_PROBLEM(ROUTING_LABEL_SET), NULL,
                      "the set is malformed or too large");
    directory_find(admission->path, CLASS_RECORD_ROUTE, &object);
    if (record_has_loop(admission->lsp->entry.node, object.subobjects))
        return refuse(admission, ROUTING_PROBLEM(ROUTING_LOOP), NULL,
                      "the Path has been here before");
    return true;
}

static bool plan(struct admission *admission)
{
    if (!check_form(admission) || !plan_incoming_link(admission) || !check_payload(admission) ||
        !check_protection(admission) || !check_exclusions(admission) || !plan_route(admission))
        return false;
    resolve_contention(admission);
    return plan_outgoing_link(admission) && fit_route_to_neighbor(admission);
}

/* RFC 3473 section 4.1. Past a converter, the previous node's choice is not what failed. */
static void write_acceptable_labels(struct admission *admission)
{
    const struct fibre *incoming = admission->in.forward_fibre;
    uint8_t buffer[LABEL_SET_MAX_SIZE];
    struct writer writer = WRITER_ON(buffer);

    if (!admission->lists_acceptable || !failure_is_about_labels(&admission->failure))
        return;
    label_set_write(&writer, CLASS_ACCEPTABLE_LABEL_SET, &incoming->link->config->labels,
                    &admission->lsp->request->traffic, &admission->acceptable, NULL);
    bytes_set(&admission->error_objects, written(&writer));
}

bool admit(struct admission *admission, const struct lsp_request *request)
{
    struct lsp *lsp = admission->lsp;
    const struct lsp_request *old = shared_retain(lsp->request);

    admission->held_in = side_holdings(&lsp->in);
    admission->held_out = side_holdings(lsp->out);
    admission->held_egress = side_holdings(lsp->egress);
    lsp_release_claims(lsp);
    bool admitted =
        lsp_set_request(lsp, request) || refuse(admission, NO_RESOURCES, NULL, "out of memory");

    admission->applicant = (struct applicant){.session = lsp->session, .request = lsp->request};
    errno = 0;
    admitted = admitted && plan(admission) && commit(admission);
    if (!admitted) {
        /* A search that ran out of memory must not teach the head that there is no way. */
        if (errno == ENOMEM)
            refuse(admission, NO_RESOURCES, NULL, "out of memory");
        write_acceptable_labels(admission);
        lsp_release_claims(lsp);
        lsp_set_request(lsp, old);
        claim_side(lsp, &lsp->in, &admission->held_in);
        claim_side(lsp, lsp->out, &admission->held_out);
        claim_side(lsp, lsp->egress, &admission->held_egress);
    }
    shared_release(&lsp->entry.node->shared, old);
    return admitted;
}

void admission_clear(struct admission *admission)
{
    bytes_clear(&admission->error_objects);
    bytes_clear(&admission->explicit_route);
    bytes_clear(&admission->label_set);
    exclusions_clear(&admission->exclusions);
    route_clear(&admission->computed);
    label_list_clear(&admission->acceptable);
}
