/*
 * Choosing among the links, and the components of a bundle, that the route allows (RFC 4201
 * section 4). All are tried with what is free before any is tried with preemption.
 */
#include "rsvp/admission/admission.h"

/* A cross-connect does not say how much bandwidth, or how many time slots, its LSP had. */
static bool may_crowd_out_leftovers(const struct fibre *fibre, const struct lsp_request *request)
{
    return fibre->leftovers > 0 &&
           (request->traffic.kind == TRAFFIC_SONET ||
            (switching_is_packet(request->switching) && request_bandwidth(request) > 0));
}

static bool check_bandwidth(struct admission *admission, const struct side_plan *side)
{
    const struct fibre *const fibres[] = {side->forward_fibre, side->reverse_fibre};
    const struct lsp_request *request = admission->lsp->request;

    for (size_t i = 0; i < COUNT_OF(fibres) && !admission->lsp->connected; i++)
        if (fibres[i] && may_crowd_out_leftovers(fibres[i], request))
            return refuse(admission, NO_BANDWIDTH, fibres[i]->link,
                          "it is kept for LSPs that are being recovered after a restart");
    for (size_t i = 0; i < COUNT_OF(fibres); i++)
        if (fibres[i] && !fibre_admits_bandwidth(fibres[i], &admission->applicant))
            return refuse(admission, NO_BANDWIDTH, fibres[i]->link, "%s is not free at priority %u",
                          rate_text(request_bandwidth(request)).text, request->setup_priority);
    return true;
}

/* Labels come first: a link whose channels are all lit has no bandwidth either. */
static bool plan_resources(struct admission *admission)
{
    const bool packet = switching_is_packet(admission->lsp->request->switching);

    return (packet ? plan_packet_labels(admission) : plan_labels(admission)) &&
           check_bandwidth(admission, &admission->out) &&
           check_bandwidth(admission, &admission->in);
}

static bool try_leaf(struct admission *admission, struct link *leaf)
{
    const struct lsp *lsp = admission->lsp;
    const bool held = admission->held_out.forward_fibre == &leaf->transmit;

    if (!check_fit(admission, leaf, lsp->request))
        return false;
    if (leaf->control_lost && !held && lsp->role != ROLE_TAIL)
        return refuse(admission, ROUTING_PROBLEM(ROUTING_NO_ROUTE), leaf,
                      "%s has stopped answering Hellos", leaf->remote->node->name);
    if (link_root(leaf)->manual_only && !held && lsp->role != ROLE_TAIL)
        return refuse(admission, ROUTING_PROBLEM(ROUTING_NO_ROUTE), leaf,
                      "signalling is off on it");
    if (is_link_excluded(admission, leaf->config))
        return refuse(admission, ROUTING_PROBLEM(ROUTING_BLOCKED_BY_EXCLUSION), leaf,
                      "it is excluded");
    admission->out =
        (struct side_plan){.forward_fibre = &leaf->transmit,
                           .reverse_fibre = lsp->request->bidirectional ? &leaf->receive : NULL};
    return plan_resources(admission);
}

static bool is_candidate(const struct admission *admission, const struct link *link)
{
    if (admission->named_link)
        return link == admission->named_link;
    return !link->parent && topology_node_in(link->remote->node, &admission->next_node);
}

/* How much a refusal tells: one for lack of room says more than one of a link that is down. */
static int weight(const struct failure *failure)
{
    if (failure->type == FAILURE_NONE)
        return 0;
    if (failure_is_about_labels(failure))
        return failure->value == ROUTING_LABEL_SET ? 3 : 4;
    return failure->code == CODE_ADMISSION ? 2 : 1;
}

/* What speaks against a link that would do. Lower is better. */
enum flaw { FLAW_NONE, FLAW_SLIGHT, FLAW_TWO_WAVELENGTHS };

struct choice {
    struct admission *admission;
    struct failure refusal;
    struct link *second_best; /* the first of those with the least flaw */
    enum flaw flaw;
};

/* The head takes a refusal from further on to be one of the wavelength that it has suggested. */
static bool drops_suggested_label(const struct admission *admission)
{
    const struct fibre *incoming = admission->in.forward_fibre;

    return incoming && needs_continuity(admission->lsp) &&
           label_is_set(&admission->suggested_label) &&
           !labels_alike(&incoming->link->config->labels, &admission->in.forward,
                         &admission->suggested_label);
}

static enum flaw flaw_of(const struct admission *admission, const struct link *top,
                         const struct link *leaf)
{
    if (admission->lsp->request->switching != SWITCHING_LSC)
        return FLAW_NONE;
    if (admission->out.reverse_fibre &&
        !label_equal(&admission->out.forward, &admission->out.reverse))
        return FLAW_TWO_WAVELENGTHS;
    return link_is_secondary(leaf, top) || drops_suggested_label(admission) ? FLAW_SLIGHT
                                                                            : FLAW_NONE;
}

static bool consider(struct choice *choice, const struct link *top, struct link *leaf)
{
    struct admission *admission = choice->admission;
    struct failure *failure = &admission->failure;

    if (try_leaf(admission, leaf)) {
        const enum flaw flaw = flaw_of(admission, top, leaf);
        if (!choice->second_best || flaw < choice->flaw) {
            choice->second_best = leaf;
            choice->flaw = flaw;
        }
        return flaw == FLAW_NONE;
    }
    if (weight(failure) <= weight(&choice->refusal))
        return false;
    /* Routes know nothing of components, so it is the bundle that has no room. */
    if (failure->link == leaf->config && leaf != top)
        refuse(admission, (struct error){failure->code, failure->value}, top,
               "no member can take it");
    choice->refusal = *failure;
    return false;
}

static bool try_later_members(struct admission *admission, const struct link *held)
{
    for (struct link *leaf = link_next_leaf(link_root(held), held); leaf;
         leaf = link_next_leaf(link_root(held), leaf))
        if (try_leaf(admission, leaf))
            return true;
    return false;
}

static bool try_links(struct admission *admission)
{
    const struct node *node = admission->lsp->entry.node;
    const struct fibre *held = admission->lsp->role == ROLE_TAIL
                                   ? admission->held_egress.forward_fibre
                                   : admission->held_out.forward_fibre;
    struct choice choice = {.admission = admission};

    if (admission->lsp->role == ROLE_TAIL && !admission->named_link)
        return plan_resources(admission);
    if (held && admission->leave_member)
        return try_later_members(admission, held->link);
    /* An LSP stays on its component, and a change that does not fit there is refused. */
    for (const struct link *above = held ? held->link : NULL; above; above = above->parent)
        if (is_candidate(admission, above))
            return try_leaf(admission, held->link);
    for (size_t i = 0; i < node->link_count; i++) {
        const struct link *top = node->links[i];
        for (struct link *leaf = NULL;
             is_candidate(admission, top) && (leaf = link_next_leaf(top, leaf));)
            if (consider(&choice, top, leaf))
                return true;
    }
    if (choice.second_best)
        return try_leaf(admission, choice.second_best);
    admission->failure = choice.refusal;
    return false;
}

bool plan_outgoing_link(struct admission *admission)
{
    admission->applicant.preempting = false;
    if (try_links(admission))
        return true;
    admission->applicant.preempting = true;
    return admission->lsp->request->setup_priority < PRIORITY_LOWEST && try_links(admission);
}
