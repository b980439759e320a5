/* Makes the allocations of our own code, and those of libevent, fail. */
#pragma once

#include "te/base/language.h"

/* Which allocations fail: the n-th from when it strikes, and perhaps all after it. */
struct shortage {
    size_t nth;
    bool lasting;
    bool struck; /* in the last run */
};

/*
 * Runs the body with each allocation failing in turn, first alone and then with all that follow.
 * The body brackets what it tests with shortage_begin and shortage_end.
 */
#define FOR_EACH_SHORTAGE(shortage)                                                                \
    for (struct shortage shortage = {.nth = 1}; (shortage).nth > 0; shortage_next(&(shortage)))

void shortage_begin(struct shortage *shortage);
void shortage_end(void);
/* Fails the test if there was no allocation to fail. */
void shortage_next(struct shortage *shortage);
/* For a failed assertion. */
#define UNDER(shortage)                                                                            \
    "with allocation %zu failing%s", (shortage)->nth, (shortage)->lasting ? " for good" : ""

/*
 * From here on, an allocation fails if it would take the whole heap of the process more than this
 * far beyond where it is now. RLIMIT_AS cannot do that under AddressSanitizer, which maps
 * terabytes.
 */
void cap_memory(size_t bytes);
void uncap_memory(void);
/* How many allocations the cap has refused. */
size_t cap_refusals(void);
