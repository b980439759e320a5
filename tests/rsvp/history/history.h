/* A random network, and random things that happen to it. One seed gives one history. */
#pragma once

#include "tests/support/audit.h"

#include <stdio.h>

enum { HISTORY_MAX_TUNNELS = 64, HISTORY_MAX_NODES = 7 };

#define HISTORY_LINGER (5 * SECOND)

struct history {
    unsigned seed;
    unsigned short random[3];
    struct story *story;
    struct phrase names[HISTORY_MAX_TUNNELS];
    const char *heads[HISTORY_MAX_TUNNELS];
    size_t tunnel_count;
    usec restarted[HISTORY_MAX_NODES]; /* by the position of a node: the last time */
    FILE *diary;                       /* the network and all that was done to it */
    char *diary_text;
    size_t diary_length;
};

void history_begin(struct history *history, unsigned seed);
/* Does one thing, and lets a random time pass. */
void history_step(struct history *history);
void history_end(struct history *history);
/* NULL once it is deleted, or its head has restarted. */
struct tunnel *history_tunnel(const struct history *history, size_t number);

/* By trying every route and wavelength against what all nodes hold, and preempting nothing. */
bool could_be_up(const struct story *story, const struct tunnel *tunnel);
