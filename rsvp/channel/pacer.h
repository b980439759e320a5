/*
 * Holding back what a neighbour could not take (RFC 8370 section 4). Each channel has a pacer.
 * Hellos and acknowledgements never wait. Anything else leaves at once while the neighbour keeps
 * up, and otherwise waits in a lane. A Path or Resv waits as its state, and is built when its turn
 * comes.
 */
#pragma once

#include "rsvp/channel/pace.h"
#include "rsvp/channel/state/agenda.h"

struct channel;

enum lane {
    /* Copies of messages, in order of precedence. */
    LANE_NEWS, /* errors and notifications */
    LANE_TEARS,
    /* States, which take turns. */
    LANE_STANDING, /* refreshes and changes of what the neighbour has */
    LANE_ANSWERS,  /* an LSP's first Resv */
    LANE_RETRIES,
    LANE_SETUPS, /* an LSP's first Path */
    LANE_COUNT,
};

struct pacer {
    struct line lanes[LANE_COUNT];
    size_t waiting;
    struct timer timer; /* runs while any waits, unless the window is full */
    unsigned served, last_lane;
    const struct appointment *called; /* the one whose turn it is */
    uint32_t unanswered;
    struct pace pace;
    usec busy_until; /* the time that what has been sent takes at that pace */
};

void pacer_open(struct pacer *pacer);
/* Whether the message with this place in line may leave now. If not, it has to wait. */
bool pacer_admits(struct channel *channel, enum lane lane, const struct appointment *place);
/* In its turn it leaves the lane, and send_waiting_copy or send_waiting_state is called. */
void pacer_hold(struct channel *channel, enum lane lane, struct appointment *place);
void pacer_release(struct channel *channel, struct appointment *place);

/* For every message that leaves. */
void pacer_count(struct channel *channel);

enum conclusion { ANSWER_HAS_COME, ANSWER_IS_OVERDUE, ANSWER_IS_MOOT };

/* A message has left that calls for an answer. `awaited` is its owner's flag for these two. */
void pacer_await(struct channel *channel, bool *awaited);
/* An answer counts even if it comes after it was missed. */
void pacer_conclude(struct channel *channel, bool *awaited, enum conclusion conclusion);
/* The neighbour is back, so its silence said nothing about its speed. */
void pacer_forget(struct channel *channel);

/* Messages a second, stated or learnt. 0 if there is no limit. */
uint32_t pacer_rate(const struct channel *channel);
/* How many of them refreshes may take. Never 0. */
uint32_t pacer_refresh_rate(const struct channel *channel);
