/*
 * A stretch is the links here that must use one label: both, where the node cannot convert
 * wavelengths, else each by itself. It borrows from its admission, and changes nothing.
 */
#pragma once

#include "rsvp/admission/admission.h"

struct leg {
    struct side_plan *plan;
    const struct side_plan *held;
    const struct demand *demand;
    const struct link *link;
    bool incoming;
};

/* Its labels are those of its first leg. */
struct stretch {
    struct admission *admission;
    struct applicant applicant;
    struct leg legs[2];
    size_t count;
};

/* OFFERED adds the limits that others have set on the forward label. */
enum direction { FORWARD = 1, REVERSE = 2, OFFERED = 4 };

const struct label_space *leg_space(const struct leg *leg);
/* From the stretch's name for a label to the leg's, and back. False if there is none. */
bool label_on_leg(const struct stretch *stretch, const struct leg *leg, const struct label *label,
                  struct label *local);
bool label_from_leg(const struct stretch *stretch, const struct leg *leg, const struct label *local,
                    struct label *label);

bool leg_takes(const struct stretch *stretch, const struct leg *leg, const struct label *label,
               unsigned directions);
bool stretch_takes(const struct stretch *stretch, const struct label *label, unsigned directions);
/* Walks the labels that are worth trying. Start with *cursor at 0. */
bool stretch_next_label(const struct stretch *stretch, size_t *cursor, struct label *label);

/* The first of the wishes that will do, else the lowest label that will. */
bool stretch_choose(const struct stretch *stretch, const struct label *wishes, size_t wish_count,
                    unsigned directions, struct label *label);
/* The same, but it preempts only if nothing is free. */
bool stretch_choose_gently(const struct stretch *stretch, const struct label *wishes,
                           size_t wish_count, unsigned directions, struct label *label);
