/* The routers that the load generator plays. Each returns an exit status. */
#pragma once

#include "te/base/timer.h"

#include <netinet/in.h>

struct head_plan {
    in_addr_t local, via, tail; /* `via` is 0 where the tail is the neighbour */
    uint32_t count, window;
    usec pause;       /* before each setup */
    usec refresh;     /* the period that its Paths state */
    unsigned periods; /* for how many it goes on refreshing once all are up */
    bool records;     /* its Paths record the route, with labels */
};

/* Signals packet LSPs, and prints what it measured as a line of JSON. */
int play_head(const struct head_plan *plan);
/* Answers each Path with a Resv, and keeps nothing. */
int play_floor(in_addr_t local, usec duration);
/* Passes each Path and Resv on with its own address as the hop, and keeps nothing. */
int play_relay(in_addr_t towards_head, in_addr_t towards_tail, in_addr_t head, usec duration);
