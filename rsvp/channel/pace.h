/* Learning how many messages a second a neighbour takes, from those that it leaves unanswered. */
#pragma once

#include "te/base/timer.h"

struct tally {
    usec since;
    uint32_t sent;
    uint32_t asked; /* of those sent, the ones that call for an answer */
    uint32_t answered, missed;
    bool held; /* the pace has kept a message waiting */
};

/* Zeroed, it sets no limit. */
struct pace {
    uint32_t rate; /* messages a second, or 0 */
    usec needed;   /* when it last fell, or kept a message waiting */
    bool settling; /* what is missed now was sent before the rate fell */
    uint8_t clean_tallies;
    struct tally tally; /* for its owner to add to */
};

/* If the tally is old enough, adapts the rate to it and starts another. */
void pace_review(struct pace *pace, usec now);
