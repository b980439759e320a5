/*
 * Setups that cross on a link and want the same label (RFC 3471 section 4.2, RFC 3473 section 3.2).
 */
#include "rsvp/admission/admission.h"

#include "rsvp/ending.h"

void drop_expected_label(struct lsp *lsp)
{
    struct claim *const claims[] = {&lsp->in.forward, &lsp->out->forward};

    for (size_t i = 0; i < COUNT_OF(claims); i++)
        if (claims[i]->provisional)
            claim_label(claims[i], &(struct label){0}, true);
}

/* Gives way as if the winner's PathErr, which is on its way, had come. */
static void yield(struct lsp *ours, const struct admission *theirs)
{
    const struct link *link = theirs->in.reverse_fibre->link;
    const struct error_spec error = {.node = theirs->arrival->generator,
                                     .code = CODE_ROUTING,
                                     .value = ROUTING_LABEL_ALLOCATION,
                                     .tlvs = bytes_span(&port_of(link)->remote_tlv)};
    const struct failure failure = reported_failure(speaker_of(ours), ours, &error);

    abort_lsp(ours, &failure, (struct span){0});
}

void resolve_contention(struct admission *admission)
{
    const struct fibre *fibre = admission->in.reverse_fibre;
    const struct claim *rival;

    if (!fibre || !admission->arrival)
        return;
    while ((rival = fibre_label_rival(fibre, &admission->applicant, &admission->upstream_label)) &&
           rival->provisional) {
        if (!rival->lsp->request->bidirectional) {
            drop_expected_label(rival->lsp);
        } else if (address_compare(&channel_of_link(fibre->link)->local,
                                   &admission->arrival->generator) < 0) {
            yield(rival->lsp, admission);
        } else {
            admission->contended = true;
            return;
        }
    }
}
