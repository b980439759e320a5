/* What the signalling protocol shows of its neighbours and its messages. It owns all of this. */
#pragma once

#include "te/base/timer.h"
#include "te/topology.h"

enum drop_reason {
    DROP_MALFORMED,
    DROP_UNAUTHORISED,
    DROP_INTEGRITY,
    DROP_OUT_OF_ORDER,
    DROP_UNSUPPORTED,
    DROP_REASON_COUNT,
};

/* Message types above the last that is defined are counted under 0. */
enum { COUNTED_MESSAGE_TYPES = 31 };

struct message_counters {
    uint64_t sent[COUNTED_MESSAGE_TYPES], received[COUNTED_MESSAGE_TYPES];
    uint64_t retransmitted;
    uint64_t dropped[DROP_REASON_COUNT];
};

enum { SHORTEST_HELLO_MS = 5 };

enum hello_state {
    HELLO_OFF,
    HELLO_UNANSWERED, /* it never has, so it is not taken for dead */
    HELLO_UP,
    HELLO_LOST,
    HELLO_DEGRADED, /* silent, but within its Restart Time */
};

/* A control channel: a pair of addresses between which we talk to a neighbour. */
struct channel_status {
    const struct topology_node *neighbor;
    struct address local, remote;
    enum hello_state hello;
    usec hello_since;
    bool message_ids, refresh_reduction, authenticated, graceful_restart, ri_rsvp;
    uint32_t rate_limit; /* messages a second; 0 if there is none */
    size_t waiting;      /* messages that are held back */
    const struct message_counters *counters;
};
