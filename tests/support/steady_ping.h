/*
 * Numbered probes at a steady rate, both ways between the TUN devices of two network namespaces.
 * They are UDP from fe80::1 at the head to fe80::2 at the tail, and back. It needs root, and uses
 * no test framework, so that benchmarks can use it too.
 */
#pragma once

#include "te/base/timer.h"

enum probe_direction { PROBES_FORWARD, PROBES_REVERSE, PROBE_DIRECTIONS };

/* As the fabric counts it: the IPv6 and UDP headers, and the number. */
enum { PROBE_SIZE = 40 + 8 + 4 };

struct ping_plan {
    const char *head, *tail; /* the names of the namespaces */
    const char *device;      /* its name in both; it must exist */
    usec interval;           /* 0 for a millisecond */
    uint32_t count;          /* each way; 0 to go on until stopped, or for a million */
    bool one_way;
};

struct probe_tally {
    uint32_t sent, received, duplicates; /* `received` counts each probe once */
    uint32_t lost;                       /* those missing below the last one received */
    /* Between the probes on either side of a run of losses. */
    usec longest_gap;
};

struct steady_ping;

/* NULL, with errno. */
struct steady_ping *steady_ping_start(const struct ping_plan *plan);
/* So far. */
struct probe_tally steady_ping_tally(struct steady_ping *ping, enum probe_direction direction);
/* Waits until a probe sent from now on has arrived each way. False if none does in that time. */
bool steady_ping_flows(struct steady_ping *ping, usec patience);
/* Call steady_ping_flows and take the tallies first: losses at the very end are not in `lost`. */
void steady_ping_stop(struct steady_ping *ping);
