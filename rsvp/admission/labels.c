/*
 * Choosing the labels of an LSP that is not a packet LSP (RFC 3473 sections 2.5, 2.6 and 3.1).
 *
 * The forward label of the outgoing link is the next node's to give, but we hold the one that we
 * suggest, so that setups in flight together do not collide.
 */
#include "rsvp/admission/stretch.h"

#include <string.h>

/* RFC 3473 section 4.1: what the head could ask for instead, whatever it offered this time. */
static void note_acceptable(const struct stretch *stretch)
{
    struct admission *admission = stretch->admission;
    struct stretch gentle = *stretch;
    struct label label;

    if (!stretch->legs[0].incoming || (stretch->applicant.preempting && admission->has_alternative))
        return;
    gentle.applicant.preempting = false;
    admission->lists_acceptable = true;
    for (size_t cursor = 0; stretch_next_label(stretch, &cursor, &label);) {
        if (!stretch_takes(stretch, &label, FORWARD | REVERSE))
            continue;
        if (!label_list_has(&admission->acceptable, &label))
            label_list_add(&admission->acceptable, &label);
        admission->has_alternative |= stretch_takes(&gentle, &label, FORWARD | REVERSE | OFFERED);
    }
}

static struct phrase text_of(const struct leg *leg, const struct label *label)
{
    return label_text(leg_space(leg)->kind, label);
}

static bool check_demand(const struct stretch *stretch, const struct leg *leg,
                         const struct label *demand, const struct fibre *fibre)
{
    if (!label_is_set(demand) || fibre_admits_label(fibre, &stretch->applicant, demand))
        return true;
    return refuse(stretch->admission, ROUTING_PROBLEM(ROUTING_BAD_EXPLICIT_ROUTE), leg->link,
                  "label %s is in use, or the link has no such label", text_of(leg, demand).text);
}

static bool refuse_for_empty_set(const struct stretch *stretch)
{
    const struct leg *leg = &stretch->legs[stretch->count - 1];
    struct stretch incoming = *stretch;
    struct label label;

    incoming.count = 1;
    if (!stretch_choose(&incoming, NULL, 0, FORWARD | OFFERED, &label))
        leg = &stretch->legs[0];
    note_acceptable(stretch);
    const bool limited = stretch->admission->lsp->request->switching == SWITCHING_LSC ||
                         stretch->admission->offered.objects.length > 0;
    return refuse(stretch->admission,
                  ROUTING_PROBLEM(limited ? ROUTING_LABEL_SET : ROUTING_LABEL_ALLOCATION),
                  leg->link, "none of the possible labels is free");
}

/* The previous node has chosen it. It is worth preempting for only if that node has no other
 * choice. */
static bool check_upstream_label(const struct stretch *stretch, struct label *reverse)
{
    struct admission *admission = stretch->admission;
    const struct leg *incoming = &stretch->legs[0];
    const struct leg *last = &stretch->legs[stretch->count - 1];
    struct stretch judge = *stretch;

    judge.applicant.preempting &= !admission->has_alternative && !admission->contended;
    const bool known = label_from_leg(stretch, incoming, &admission->upstream_label, reverse);
    if (known && stretch_takes(&judge, reverse, REVERSE))
        return true;
    note_acceptable(stretch);
    const struct phrase text = text_of(incoming, &admission->upstream_label);
    if (admission->contended)
        return refuse(admission, ROUTING_PROBLEM(ROUTING_LABEL_ALLOCATION), incoming->link,
                      "a setup in the other direction has taken %s", text.text);
    if (known && leg_takes(&judge, incoming, reverse, REVERSE))
        return refuse(admission, ROUTING_PROBLEM(ROUTING_LABEL_ALLOCATION), last->link,
                      "upstream label %s cannot go on there", text.text);
    return refuse(admission, ROUTING_PROBLEM(ROUTING_UNACCEPTABLE_LABEL), incoming->link,
                  "upstream label %s is not free", text.text);
}

/* What the LSP has already, or what the LSP that it replaces has on this link. */
static struct label label_in_use(const struct stretch *stretch, bool reverse)
{
    const struct leg *leg = &stretch->legs[stretch->count - 1];
    const struct lsp *other;
    struct label label = {0};

    if (leg->held->forward_fibre == leg->plan->forward_fibre) {
        label_from_leg(stretch, leg, reverse ? &leg->held->reverse : &leg->held->forward, &label);
        return label;
    }
    LIST_FOREACH(other, &stretch->admission->lsp->session->lsps, in_session)
        if (!stretch->legs[0].incoming && other->out->forward.fibre == leg->plan->forward_fibre)
            return reverse ? *LABEL_OF(&other->out->reverse) : *LABEL_OF(&other->out->forward);
    return label;
}

/* A converter keeps the wavelength if it can. */
static struct label incoming_label(const struct stretch *stretch, const struct label *label)
{
    const struct fibre *incoming = stretch->admission->in.forward_fibre;
    struct label same = {0};

    if (incoming && label_is_set(label))
        label_translate(&incoming->link->config->labels, label, leg_space(&stretch->legs[0]),
                        &same);
    return same;
}

/* Retries go round the labels, so that none comes up again before all have been tried. */
static struct label label_after_refused(const struct stretch *stretch)
{
    const struct label *refused = &stretch->admission->refused;
    struct stretch gentle = *stretch;
    struct label first = {0};
    struct label label;
    bool passed = false;

    gentle.applicant.preempting = false;
    for (size_t cursor = 0;
         label_is_set(refused) && stretch_next_label(stretch, &cursor, &label);) {
        passed = passed || labels_alike(leg_space(&stretch->legs[0]), &label, refused);
        if (!stretch_takes(&gentle, &label, FORWARD | REVERSE | OFFERED))
            continue;
        if (passed)
            return label;
        if (!label_is_set(&first))
            first = label;
    }
    return first;
}

/*
 * We ask for one label in both directions, and settle for two. But a wavelength that the route is
 * known not to carry would only be refused, and keep us from preempting for one that it does.
 */
static bool choose_upstream_label(const struct stretch *stretch, struct label *reverse)
{
    const struct leg *leg = &stretch->legs[0];
    const struct label wishes[] = {leg->demand->reverse, label_after_refused(stretch),
                                   label_in_use(stretch, true),
                                   incoming_label(stretch, &stretch->admission->in.reverse)};
    const bool limited = stretch->applicant.request->switching == SWITCHING_LSC &&
                         !label_is_set(&leg->demand->reverse) &&
                         !label_is_set(&leg->demand->forward);

    return stretch_choose_gently(stretch, wishes, COUNT_OF(wishes), FORWARD | REVERSE | OFFERED,
                                 reverse) ||
           stretch_choose_gently(stretch, wishes, COUNT_OF(wishes),
                                 limited ? REVERSE | OFFERED : REVERSE, reverse) ||
           refuse(stretch->admission, ROUTING_PROBLEM(ROUTING_LABEL_ALLOCATION), leg->link,
                  "no upstream label is free");
}

static bool choose_forward_label(const struct stretch *stretch, const struct label *reverse,
                                 struct label *forward)
{
    const struct admission *admission = stretch->admission;
    const struct leg *first = &stretch->legs[0];
    struct label wishes[] = {
        first->demand->forward, label_in_use(stretch, false), {0}, *reverse, {0}};

    if (first->incoming)
        label_from_leg(stretch, first, &admission->suggested_label, &wishes[2]);
    else
        wishes[4] = incoming_label(stretch, &admission->in.forward);
    return stretch_choose_gently(stretch, wishes, COUNT_OF(wishes), FORWARD | OFFERED, forward);
}

/* RFC 3473 section 2.6.1: offer downstream only what every link of the stretch can carry. */
static bool write_label_set(const struct stretch *stretch, const struct leg *leg)
{
    struct admission *admission = stretch->admission;
    const struct lsp_request *request = stretch->applicant.request;
    const bool demanded = label_is_set(&leg->demand->forward);
    const bool lambda = request->switching == SWITCHING_LSC;
    uint8_t buffer[LABEL_SET_MAX_SIZE];
    struct writer writer = WRITER_ON(buffer);
    struct stretch gentle = *stretch;
    struct label_list labels = {0};
    struct label label;

    gentle.applicant.preempting = false;
    for (size_t cursor = 0; lambda && !demanded && stretch_next_label(stretch, &cursor, &label);) {
        struct label local;
        if (stretch_takes(&gentle, &label, FORWARD | OFFERED) &&
            label_on_leg(stretch, leg, &label, &local))
            label_list_add(&labels, &local);
    }
    if (lambda && !settings_beyond(leg->link)->label_set_ranges)
        label_set_write_list(&writer, CLASS_LABEL_SET, &labels, &leg->plan->forward);
    else if (lambda || demanded)
        label_set_write(&writer, CLASS_LABEL_SET, leg_space(leg), &request->traffic, &labels,
                        &leg->plan->forward);
    label_list_clear(&labels);
    return bytes_set(&admission->label_set, written(&writer)) ||
           refuse(admission, NO_RESOURCES, NULL, "out of memory");
}

/* RFC 6205 section 3.2: an explicit label is used as it was written, with its Identifier. */
static void settle_label(const struct stretch *stretch, const struct leg *leg,
                         const struct label *chosen, const struct label *demand,
                         struct label *planned)
{
    label_on_leg(stretch, leg, chosen, planned);
    if (label_is_set(demand))
        memcpy(planned->bytes, demand->bytes, demand->length);
}

static bool plan_stretch(const struct stretch *stretch)
{
    struct admission *admission = stretch->admission;
    const struct leg *last = &stretch->legs[stretch->count - 1];
    const bool open = !last->incoming && admission->lsp->role != ROLE_TAIL;
    struct label forward;
    struct label reverse = {0};

    for (const struct leg *leg = stretch->legs; leg <= last; leg++)
        if (!check_demand(stretch, leg, &leg->demand->forward, leg->plan->forward_fibre) ||
            !check_demand(stretch, leg, &leg->demand->reverse, leg->plan->reverse_fibre))
            return false;
    if (!choose_forward_label(stretch, &reverse, &forward))
        return refuse_for_empty_set(stretch);
    if (last->plan->reverse_fibre) {
        if (!(stretch->legs[0].incoming ? check_upstream_label : choose_upstream_label)(stretch,
                                                                                        &reverse))
            return false;
        choose_forward_label(stretch, &reverse, &forward);
    }
    for (const struct leg *leg = stretch->legs; leg <= last; leg++) {
        settle_label(stretch, leg, &forward, &leg->demand->forward, &leg->plan->forward);
        if (label_is_set(&reverse))
            settle_label(stretch, leg, &reverse, &leg->demand->reverse, &leg->plan->reverse);
        leg->plan->provisional = open;
    }
    if (stretch->legs[0].incoming)
        admission->in.reverse = admission->upstream_label;
    return !open || write_label_set(stretch, last);
}

bool needs_continuity(const struct lsp *lsp)
{
    return lsp->request->switching == SWITCHING_LSC && !lsp->entry.node->self->converts_wavelength;
}

bool plan_labels(struct admission *admission)
{
    const bool tail = admission->lsp->role == ROLE_TAIL;
    struct stretch stretch = {.admission = admission, .applicant = admission->applicant};

    if (admission->in.forward_fibre) {
        stretch.legs[stretch.count++] =
            (struct leg){&admission->in, &admission->held_in, &admission->in_demand,
                         admission->in.forward_fibre->link, true};
        /* The tail's egress is past a transponder, and has labels of its own. */
        if (tail || !needs_continuity(admission->lsp)) {
            if (!plan_stretch(&stretch))
                return false;
            stretch.count = 0;
        }
    }
    if (!admission->out.forward_fibre)
        return true;
    stretch.legs[stretch.count++] =
        (struct leg){&admission->out, tail ? &admission->held_egress : &admission->held_out,
                     &admission->out_demand, admission->out.forward_fibre->link, false};
    return plan_stretch(&stretch);
}
