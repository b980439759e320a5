/* Whether an idle link could carry an LSP. */
#include "te/topology.h"

static bool is_plain_mpls(const struct lsp_request *request)
{
    return request->switching == SWITCHING_MPLS && !request->generalized;
}

/* RFC 3473 section 2.1.1, and RFC 4202 section 2.4 for the sizes of LSP. */
static enum link_misfit descriptor_fit(const struct descriptor *descriptor,
                                       const struct lsp_request *request, uint64_t bandwidth)
{
    if (is_plain_mpls(request)) {
        if (!switching_is_packet(descriptor->switching))
            return MISFIT_SWITCHING;
    } else if (descriptor->switching != request->switching ||
               request->switching == SWITCHING_MPLS) {
        return MISFIT_SWITCHING;
    } else if (descriptor->encoding != request->encoding) {
        return MISFIT_ENCODING;
    }
    const uint64_t limit = descriptor_limit(descriptor, request->setup_priority);

    if (bandwidth != 0 &&
        (bandwidth < descriptor->min_lsp_bandwidth || (limit != 0 && bandwidth > limit)))
        return MISFIT_BANDWIDTH;
    return LINK_FITS;
}

static enum link_misfit traffic_fit(const struct topology_link *link,
                                    const struct lsp_request *request)
{
    if (switching_is_packet(request->switching))
        return request->traffic.kind == TRAFFIC_TOKEN_BUCKET ? LINK_FITS : MISFIT_TRAFFIC;

    const enum traffic_verdict verdict = label_space_carries(&link->labels, &request->traffic);
    if (verdict == TRAFFIC_FITS)
        return LINK_FITS;
    return verdict == TRAFFIC_MALFORMED ? MISFIT_BAD_TRAFFIC : MISFIT_TRAFFIC;
}

/* RFC 3209 section 4.7.4. */
static bool affinities_allow(const struct affinities *affinities, uint32_t colors)
{
    return (colors & affinities->exclude_any) == 0 &&
           (affinities->include_any == 0 || (colors & affinities->include_any) != 0) &&
           (colors & affinities->include_all) == affinities->include_all;
}

/* Of two alternatives, the one that passes more of the checks. */
static enum link_misfit nearer_fit(enum link_misfit a, enum link_misfit b)
{
    if (a == LINK_FITS || b == LINK_FITS)
        return LINK_FITS;
    return a > b ? a : b;
}

/* teLinkWorkingPriority (RFC 4220). */
static bool is_only_for_lower_priorities(const struct topology_link *link, uint8_t priority)
{
    for (bool secondary = false; link->parent; link = link->parent) {
        secondary |= link->secondary;
        if (secondary && priority < link->parent->working_priority)
            return true;
    }
    return false;
}

static enum link_misfit leaf_fit(const struct topology_link *link,
                                 const struct lsp_request *request)
{
    const uint64_t bandwidth = request_bandwidth(request);
    enum link_misfit described = MISFIT_SWITCHING;

    for (size_t i = 0; i < link->descriptor_count; i++)
        described =
            nearer_fit(described, descriptor_fit(&link->descriptors[i], request, bandwidth));
    if (described == MISFIT_SWITCHING || described == MISFIT_ENCODING)
        return described;

    const enum link_misfit carried = traffic_fit(link, request);
    if (carried != LINK_FITS)
        return carried;
    /* RFC 3471 section 7.1: the flags list the acceptable types, and none means any. */
    if (request->protection != 0 && (request->protection & link->protection) == 0)
        return MISFIT_PROTECTION;
    if (is_only_for_lower_priorities(link, request->setup_priority))
        return MISFIT_PROTECTION;
    if (!affinities_allow(&request->affinities, link->colors))
        return MISFIT_AFFINITIES;
    return bandwidth > link->bandwidth ? MISFIT_BANDWIDTH : described;
}

enum link_misfit link_fit(const struct topology_link *link, const struct lsp_request *request)
{
    enum link_misfit best = MISFIT_SWITCHING;

    if (link->member_count == 0)
        return leaf_fit(link, request);
    for (size_t i = 0; i < link->member_count && best != LINK_FITS; i++)
        best = nearer_fit(best, link_fit(link->members[i], request));
    return best;
}
