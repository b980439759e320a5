#include "te/link/claim.h"

#include "te/node.h"

static const struct claim *claim_on(const struct lsp *lsp, const struct fibre *fibre)
{
    const struct claim *claim;

    for (size_t cursor = 0; (claim = lsp_next_claim(lsp, &cursor));)
        if (claim->fibre == fibre)
            return claim;
    return NULL;
}

/* Walks the claims on the fibre with which the applicant shares. Start with NULL. */
static const struct claim *next_partner(const struct fibre *fibre,
                                        const struct applicant *applicant,
                                        const struct claim *previous)
{
    if (!applicant->session)
        return NULL;
    const struct lsp *lsp =
        previous ? LIST_NEXT(previous->lsp, in_session) : LIST_FIRST(&applicant->session->lsps);
    for (; lsp; lsp = LIST_NEXT(lsp, in_session)) {
        const struct claim *claim =
            requests_share(lsp->request, applicant->request) ? claim_on(lsp, fibre) : NULL;
        if (claim)
            return claim;
    }
    return NULL;
}

/* What the applicant adds to the reservations of this holding priority and higher ones. */
static uint64_t extra_bandwidth(const struct fibre *fibre, const struct applicant *applicant,
                                unsigned priority)
{
    const uint64_t wanted = request_bandwidth(applicant->request);
    uint64_t shared = 0;

    for (const struct claim *partner = NULL; (partner = next_partner(fibre, applicant, partner));) {
        const uint64_t held = request_bandwidth(partner->lsp->request);
        if (partner->lsp->request->holding_priority <= priority && held > shared)
            shared = held;
    }
    return wanted > shared ? wanted - shared : 0;
}

static bool fits_at(const struct fibre *fibre, const struct applicant *applicant, unsigned priority)
{
    const uint64_t capacity = fibre->link->config->bandwidth;
    const uint64_t extra = extra_bandwidth(fibre, applicant, priority);

    return extra <= capacity && fibre->reserved[priority] <= capacity - extra;
}

bool fibre_admits_bandwidth(const struct fibre *fibre, const struct applicant *applicant)
{
    return fits_at(fibre, applicant,
                   applicant->preempting ? applicant->request->setup_priority : PRIORITY_LOWEST);
}

static bool may_preempt(const struct applicant *applicant, const struct claim *claim)
{
    return claim->lsp->request->holding_priority > applicant->request->setup_priority;
}

struct claim *fibre_bandwidth_rival(const struct fibre *fibre, const struct applicant *applicant)
{
    if (fits_at(fibre, applicant, PRIORITY_LOWEST))
        return NULL;
    struct claim *sharing = NULL;
    struct claim *claim = fibre_next_claim(fibre, NULL);

    for (; claim && may_preempt(applicant, claim); claim = fibre_next_claim(fibre, claim)) {
        if (request_bandwidth(claim->lsp->request) == 0)
            continue;
        if (claim->lsp->session != applicant->session)
            return claim;
        sharing = claim;
    }
    return sharing;
}

/* NULL where the labels are the far end's to hand out. */
static struct label_pool *pool_for(const struct fibre *fibre, const struct lsp_request *request,
                                   const struct label *label)
{
    if (!switching_is_packet(request->switching))
        return fibre->labels;
    const bool ours = fibre == &fibre->link->receive && label_word(label) >= LABEL_FIRST_UNRESERVED;
    return ours ? fibre->link->node->packet_labels : NULL;
}

static bool is_same_label(const struct claim *claim, const struct lsp_request *request,
                          const struct label *label)
{
    const struct label_space *space = &claim->fibre->link->config->labels;

    return (switching_is_packet(request->switching)
                ? label_equal(LABEL_OF(claim), label)
                : labels_alike(space, LABEL_OF(claim), label)) &&
           (request->traffic.kind == TRAFFIC_TOKEN_BUCKET ||
            traffic_equal(&claim->lsp->request->traffic, &request->traffic));
}

static bool is_shared(const struct fibre *fibre, const struct applicant *applicant,
                      const struct label *label)
{
    for (const struct claim *partner = NULL; (partner = next_partner(fibre, applicant, partner));)
        if (is_same_label(partner, applicant->request, label))
            return true;
    return false;
}

static bool overlaps(const struct claim *claim, const struct lsp_request *request,
                     const struct label *label)
{
    const struct lsp_request *held = claim->lsp->request;

    return label_is_set(LABEL_OF(claim)) && !switching_is_packet(held->switching) &&
           labels_overlap(&claim->fibre->link->config->labels, LABEL_OF(claim), &held->traffic,
                          label, &request->traffic);
}

bool fibre_admits_label(const struct fibre *fibre, const struct applicant *applicant,
                        const struct label *label)
{
    const struct lsp_request *request = applicant->request;
    const bool packet = switching_is_packet(request->switching);
    const struct label_pool *pool = pool_for(fibre, request, label);

    if (!pool)
        return packet && label_is_for_packets(label);
    if (label_pool_is_free(pool, &request->traffic, label) || is_shared(fibre, applicant, label))
        return true;
    if (packet || !applicant->preempting || fibre->leftovers > 0 ||
        !label_space_contains(&fibre->link->config->labels, &request->traffic, label))
        return false;
    if (fibre_has_static_label(fibre, &request->traffic, label))
        return false;
    for (unsigned priority = 0; priority <= request->setup_priority; priority++) {
        const struct claim *claim;
        LIST_FOREACH(claim, &fibre->claims[priority], on_fibre)
            if (overlaps(claim, request, label))
                return false;
    }
    return true;
}

struct claim *fibre_label_rival(const struct fibre *fibre, const struct applicant *applicant,
                                const struct label *label)
{
    const struct lsp_request *request = applicant->request;

    if (!label_is_set(label) || switching_is_packet(request->switching) || !fibre->labels ||
        label_pool_is_free(fibre->labels, &request->traffic, label) ||
        is_shared(fibre, applicant, label) ||
        !label_space_contains(&fibre->link->config->labels, &request->traffic, label))
        return NULL;
    struct claim *claim = fibre_next_claim(fibre, NULL);
    while (claim && !overlaps(claim, request, label))
        claim = fibre_next_claim(fibre, claim);
    return claim;
}

static struct applicant applicant_of(const struct lsp *lsp)
{
    return (struct applicant){.session = lsp->session, .request = lsp->request};
}

void claim_bandwidth(struct claim *claim, struct lsp *lsp, struct fibre *fibre)
{
    const struct applicant applicant = applicant_of(lsp);
    const unsigned holding = lsp->request->holding_priority;

    for (unsigned priority = holding; priority < PRIORITY_COUNT; priority++)
        fibre->reserved[priority] += extra_bandwidth(fibre, &applicant, priority);
    *claim = (struct claim){.lsp = lsp, .fibre = fibre};
    LIST_INSERT_HEAD(&fibre->claims[holding], claim, on_fibre);
}

/* Such a label comes from no pool of ours. */
static bool is_sent_and_foreign(const struct claim *claim, const struct applicant *applicant,
                                const struct label *label)
{
    return claim->fibre == &claim->fibre->link->transmit && label_is_set(label) &&
           switching_is_packet(applicant->request->switching) &&
           label_word(label) != LABEL_IMPLICIT_NULL && !is_shared(claim->fibre, applicant, label);
}

bool claim_label(struct claim *claim, const struct label *label, bool provisional)
{
    const struct applicant applicant = applicant_of(claim->lsp);
    const struct lsp_request *request = applicant.request;
    const struct label old = *LABEL_OF(claim);
    const struct label new = *label;
    struct label_pool *pool = pool_for(claim->fibre, request, &old);

    label_pack(&claim->packed, &(struct label){0});
    claim->provisional = false;
    claim->fibre->foreign_labels -= is_sent_and_foreign(claim, &applicant, &old);

    if (label_is_set(&old) && pool && !is_shared(claim->fibre, &applicant, &old))
        label_pool_release(pool, &request->traffic, &old);

    pool = pool_for(claim->fibre, request, &new);
    const bool takes = label_is_set(&new) && pool && !is_shared(claim->fibre, &applicant, &new);
    const bool foreign = is_sent_and_foreign(claim, &applicant, &new);

    if (takes && !label_pool_take(pool, &request->traffic, &new))
        return false;
    if (!label_pack(&claim->packed, &new)) {
        if (takes)
            label_pool_release(pool, &request->traffic, &new);
        return false;
    }
    claim->fibre->foreign_labels += foreign;
    claim->provisional = provisional;
    return true;
}

void claim_release(struct claim *claim)
{
    struct fibre *fibre = claim->fibre;

    if (!fibre)
        return;
    const struct applicant applicant = applicant_of(claim->lsp);

    claim_label(claim, &(struct label){0}, false);
    LIST_REMOVE(claim, on_fibre);
    *claim = (struct claim){0};
    for (unsigned priority = applicant.request->holding_priority; priority < PRIORITY_COUNT;
         priority++)
        fibre->reserved[priority] -= extra_bandwidth(fibre, &applicant, priority);
}
