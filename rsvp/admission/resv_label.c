/* The label that a Resv brings (RFC 3209 section 4.1.1.2, RFC 3473 sections 2.3.1 and 2.6.1). */
#include "rsvp/admission/admission.h"

/* A label that another setup merely expects is taken from it. */
static bool take(struct claim *claim, const struct label *label, struct span offer)
{
    struct lsp *lsp = claim->lsp;
    const struct applicant applicant = {.session = lsp->session, .request = lsp->request};
    const struct label_set set = label_set_in(offer, CLASS_LABEL_SET);
    const struct claim *rival;

    if (!label_set_allows(&set, lsp_label_kind(lsp, claim->fibre->link->config), label))
        return false;
    claim_label(claim, &(struct label){0}, false);
    while ((rival = fibre_label_rival(claim->fibre, &applicant, label)) && rival->provisional)
        drop_expected_label(rival->lsp);
    return fibre_admits_label(claim->fibre, &applicant, label) && claim_label(claim, label, false);
}

static bool take_on_both_sides(struct lsp *lsp, const struct label *label)
{
    const struct signalled *state = lsp->signalled;
    struct claim *in = &lsp->in.forward;
    struct claim *out = &lsp->out->forward;
    struct label same;

    if (!take(out, label, bytes_span(&state->down->label_set)))
        return false;
    if (!in->fibre || !needs_continuity(lsp))
        return true;
    return label_translate(&out->fibre->link->config->labels, label,
                           &in->fibre->link->config->labels, &same) &&
           take(in, &same, stored_path(lsp));
}

bool accept_resv_label(struct lsp *lsp, const struct label *label, struct error *error)
{
    const struct lsp_request *request = lsp->request;
    const struct side_plan old_in = side_holdings(&lsp->in);
    const struct side_plan old_out = side_holdings(lsp->out);

    *error = ROUTING_PROBLEM(ROUTING_UNACCEPTABLE_LABEL);
    if (!label_is_set(label))
        return false;
    if (switching_is_packet(request->switching) && label_word(label) == LABEL_IMPLICIT_NULL &&
        !payload_is_over_ip(request->payload))
        return false;
    if (label_equal(label, &old_out.forward)) {
        lsp->in.forward.provisional = lsp->out->forward.provisional = false;
        return true;
    }
    if (take_on_both_sides(lsp, label)) {
        switch_disconnect(lsp);
        return true;
    }
    claim_label(&lsp->out->forward, &old_out.forward, old_out.provisional);
    if (old_in.forward_fibre)
        claim_label(&lsp->in.forward, &old_in.forward, old_in.provisional);
    if (request->generalized)
        *error = ROUTING_PROBLEM(ROUTING_LABEL_ALLOCATION);
    return false;
}
