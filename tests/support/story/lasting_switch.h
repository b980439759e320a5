/* A switch that outlives its node, for stories of graceful restart. */
#pragma once

#include "tests/support/story/story.h"

/* Zeroed, it is empty. It must outlive the story. */
struct lasting_switch {
    struct cross_connect kept[64];
    size_t count;
    unsigned changes; /* connects and disconnects */
    bool slow;        /* it is left to the test to list it */
};

/* NULL if it has no cross-connect of that number. */
const struct cross_connect *lasting_find(const struct lasting_switch *lasting, uint32_t number);
/* Kills the node if it runs, starts it on that switch, and has the switch listed. */
void start_on_switch(struct story *story, const char *node, struct lasting_switch *lasting);
