#include "rsvp/admission/stretch.h"

const struct label_space *leg_space(const struct leg *leg)
{
    return &leg->link->config->labels;
}

bool label_on_leg(const struct stretch *stretch, const struct leg *leg, const struct label *label,
                  struct label *local)
{
    return label_translate(leg_space(&stretch->legs[0]), label, leg_space(leg), local);
}

bool label_from_leg(const struct stretch *stretch, const struct leg *leg, const struct label *local,
                    struct label *label)
{
    return label_is_set(local) &&
           label_translate(leg_space(leg), local, leg_space(&stretch->legs[0]), label);
}

static bool meets_demand(const struct leg *leg, const struct label *demand,
                         const struct label *local)
{
    return !label_is_set(demand) || labels_alike(leg_space(leg), demand, local);
}

bool leg_takes(const struct stretch *stretch, const struct leg *leg, const struct label *label,
               unsigned directions)
{
    const struct admission *admission = stretch->admission;
    const struct label_list *allowed = leg->incoming ? NULL : admission->allowed;
    struct label local;

    if (!label_on_leg(stretch, leg, label, &local))
        return false;
    if ((directions & FORWARD) &&
        (!meets_demand(leg, &leg->demand->forward, &local) ||
         !fibre_admits_label(leg->plan->forward_fibre, &stretch->applicant, &local)))
        return false;
    if ((directions & REVERSE) && leg->plan->reverse_fibre &&
        (!meets_demand(leg, &leg->demand->reverse, &local) ||
         (!leg->incoming && labels_alike(leg_space(leg), &local, &admission->refused)) ||
         !fibre_admits_label(leg->plan->reverse_fibre, &stretch->applicant, &local)))
        return false;
    if (!(directions & OFFERED))
        return true;
    if (leg->incoming)
        return label_set_allows(&admission->offered, leg_space(leg)->kind, &local);
    return !allowed || label_list_has(allowed, &local);
}

bool stretch_takes(const struct stretch *stretch, const struct label *label, unsigned directions)
{
    for (size_t i = 0; i < stretch->count; i++)
        if (!leg_takes(stretch, &stretch->legs[i], label, directions))
            return false;
    return true;
}

/*
 * A virtual concatenation is made of whichever slots are free, so it cannot be listed beforehand.
 */
bool stretch_next_label(const struct stretch *stretch, size_t *cursor, struct label *label)
{
    const struct leg *first = &stretch->legs[0];
    const struct traffic *traffic = &stretch->applicant.request->traffic;

    if (traffic->kind == TRAFFIC_SONET && !stretch->applicant.preempting)
        return label_pool_next_free(first->plan->forward_fibre->labels, traffic, cursor, label);
    return label_space_next(leg_space(first), traffic, cursor, label);
}

bool stretch_choose(const struct stretch *stretch, const struct label *wishes, size_t wish_count,
                    unsigned directions, struct label *label)
{
    for (size_t i = 0; i < wish_count; i++) {
        *label = wishes[i];
        if (label_is_set(label) && stretch_takes(stretch, label, directions))
            return true;
    }
    for (size_t cursor = 0; stretch_next_label(stretch, &cursor, label);)
        if (stretch_takes(stretch, label, directions))
            return true;
    return false;
}

bool stretch_choose_gently(const struct stretch *stretch, const struct label *wishes,
                           size_t wish_count, unsigned directions, struct label *label)
{
    struct stretch gentle = *stretch;

    gentle.applicant.preempting = false;
    return stretch_choose(&gentle, wishes, wish_count, directions, label) ||
           (stretch->applicant.preempting &&
            stretch_choose(stretch, wishes, wish_count, directions, label));
}
