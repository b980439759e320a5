/* An error row's numbers in words. */
#pragma once

#include "app/traps/trap.h"

struct meaning {
    struct phrase words; /* empty if the numbers say nothing */
    const char *remedy;  /* NULL if there is none to give */
};

/* Some values are each implementation's own, so it matters who reports them. */
struct meaning cause_meaning(const struct cause *cause, bool reported_by_gmplsd);
