/* Packet labels, which come from one space for the whole node (RFC 3209 section 4.1.1). */
#include "rsvp/admission/admission.h"

/* A label set that nothing satisfies must not cost a walk through a million labels. */
enum { MOST_TRIES = 4096, TRIES_PER_LISTED = 64 };

struct wish {
    const struct admission *admission;
    const struct fibre *fibre;
    const struct label_set *set;
    const struct label *taken; /* by the LSP's other direction, in this same plan */
};

static struct label packet_label(const struct lsp *lsp, uint32_t value)
{
    return label_from_word(lsp->request->generalized ? LABEL_GENERALIZED : LABEL_MPLS, value);
}

static bool try_value(const struct wish *wish, uint32_t value, struct label *label)
{
    *label = packet_label(wish->admission->lsp, value);
    return !label_equal(label, wish->taken) && label_set_allows(wish->set, LABELS_PACKET, label) &&
           fibre_admits_label(wish->fibre, &wish->admission->applicant, label);
}

static bool try_label(const struct wish *wish, const struct label *wanted, struct label *label)
{
    return wanted->length == 4 && label_word(wanted) >= LABEL_FIRST_UNRESERVED &&
           try_value(wish, label_word(wanted), label);
}

static bool search_near_listed(const struct wish *wish, struct label *label)
{
    struct span rest = wish->set->objects;
    struct object part;
    unsigned tries = 0;

    while (next_object_of(&rest, wish->set->class_num, &part)) {
        for (struct reader listed = {.rest = part.label_set.labels}; listed.rest.length >= 4;) {
            const uint32_t start = read_u32(&listed);
            for (uint32_t i = 0; i < TRIES_PER_LISTED && tries++ < MOST_TRIES; i++)
                if (start + i >= LABEL_FIRST_UNRESERVED && try_value(wish, start + i, label))
                    return true;
        }
    }
    return false;
}

static bool allocate(const struct wish *wish, struct label *label)
{
    const struct lsp *lsp = wish->admission->lsp;
    struct label free_label;
    size_t cursor = 0;

    if (search_near_listed(wish, label))
        return true;
    for (unsigned tries = 0;
         tries < MOST_TRIES && label_pool_next_free(lsp->entry.node->packet_labels,
                                                    &lsp->request->traffic, &cursor, &free_label);
         tries++)
        if (try_value(wish, label_word(&free_label), label))
            return true;
    return false;
}

/* RFC 3032 section 2.1. Many LSPs share a null label. */
static bool try_null(const struct wish *wish, struct label *label)
{
    const struct lsp *lsp = wish->admission->lsp;
    const enum tail_label choice = speaker_of(lsp)->settings.tail_label;

    if (lsp->role != ROLE_TAIL || lsp->request->generalized || wish->admission->named_link ||
        !payload_is_over_ip(lsp->request->payload) || choice == TAIL_ALLOCATED)
        return false;
    if (choice == TAIL_IMPLICIT_NULL)
        return try_value(wish, LABEL_IMPLICIT_NULL, label);
    return try_value(wish,
                     lsp->request->payload == PAYLOAD_IPV6 ? LABEL_IPV6_EXPLICIT_NULL
                                                           : LABEL_IPV4_EXPLICIT_NULL,
                     label);
}

static bool bad_demand(struct admission *admission, const struct fibre *fibre,
                       const struct label *demand)
{
    return refuse(admission, ROUTING_PROBLEM(ROUTING_BAD_EXPLICIT_ROUTE), fibre->link,
                  "label %s is in use, or out of range", label_text(LABELS_PACKET, demand).text);
}

static bool plan_incoming(struct admission *admission)
{
    struct side_plan *in = &admission->in;
    const struct link *link = in->forward_fibre->link;
    const struct label *demand = &admission->in_demand.forward;
    const struct wish wish = {admission, in->forward_fibre, &admission->offered,
                              &admission->out_demand.reverse};

    in->reverse = admission->upstream_label;
    if (in->reverse_fibre &&
        !fibre_admits_label(in->reverse_fibre, &admission->applicant, &in->reverse))
        return refuse(admission, ROUTING_PROBLEM(ROUTING_UNACCEPTABLE_LABEL), link,
                      "the upstream label is not a packet label");
    if (label_is_set(demand))
        return try_label(&wish, demand, &in->forward) ||
               bad_demand(admission, in->forward_fibre, demand);
    if (try_label(&wish, &admission->held_in.forward, &in->forward) ||
        try_null(&wish, &in->forward) ||
        try_label(&wish, &admission->suggested_label, &in->forward) ||
        allocate(&wish, &in->forward))
        return true;
    return refuse(admission,
                  ROUTING_PROBLEM(admission->offered.objects.length > 0 ? ROUTING_LABEL_SET
                                                                        : ROUTING_LABEL_ALLOCATION),
                  link, "no label is free");
}

static bool plan_upstream_label(struct admission *admission, const struct side_plan *held)
{
    struct side_plan *out = &admission->out;
    const struct label *demand = &admission->out_demand.reverse;
    const struct wish wish = {admission, out->reverse_fibre, &(struct label_set){0},
                              &admission->in.forward};

    if (label_is_set(demand))
        return try_label(&wish, demand, &out->reverse) ||
               bad_demand(admission, out->reverse_fibre, demand);
    return try_label(&wish, &held->reverse, &out->reverse) || allocate(&wish, &out->reverse) ||
           refuse(admission, ROUTING_PROBLEM(ROUTING_LABEL_ALLOCATION), out->reverse_fibre->link,
                  "no upstream label is free");
}

static bool plan_outgoing(struct admission *admission)
{
    const bool tail = admission->lsp->role == ROLE_TAIL;
    const struct side_plan *held = tail ? &admission->held_egress : &admission->held_out;
    const struct label *demand = &admission->out_demand.forward;
    struct side_plan *out = &admission->out;
    uint8_t buffer[LABEL_SET_MAX_SIZE];
    struct writer set = WRITER_ON(buffer);

    if (held->forward_fibre == out->forward_fibre)
        out->forward = held->forward;
    out->provisional = !tail;
    if (label_is_set(demand)) {
        if (!fibre_admits_label(out->forward_fibre, &admission->applicant, demand))
            return bad_demand(admission, out->forward_fibre, demand);
        out->forward = packet_label(admission->lsp, label_word(demand));
        label_set_write(&set, CLASS_LABEL_SET, NULL, NULL, &(struct label_list){0}, &out->forward);
    }
    if (!bytes_set(&admission->label_set, written(&set)))
        return refuse(admission, NO_RESOURCES, NULL, "out of memory");
    return !out->reverse_fibre || plan_upstream_label(admission, held);
}

bool plan_packet_labels(struct admission *admission)
{
    return (!admission->in.forward_fibre || plan_incoming(admission)) &&
           (!admission->out.forward_fibre || plan_outgoing(admission));
}
