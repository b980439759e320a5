/* Node a, a daemon with a state directory that a test stops and starts, and its neighbour b. */
#pragma once

#include "tests/e2e/lab.h"

struct keeper {
    struct process *daemon;
    const char *state; /* NULL for none */
    const char *agent; /* which has the communities "public" and "private" */
};

extern struct keeper keeper;

/* Writes the network file, in which a has the tunnel "blue". For a suite's .init. */
void keeper_prepare(void);
/* Lays this text over the network file, from the next start on. */
void keeper_amend(const char *text);
const char *const *keeper_command(const char *node);
void keeper_start(void);
/* With SIGKILL. */
void keeper_restart(void);

#define TRY(...) process_run(ARGV(PROGRAM("gmplsctl"), "--node", "a", __VA_ARGS__))
#define SNMP(tool, ...)                                                                            \
    process_run(ARGV(tool, "-v2c", "-cprivate", "-Oqvn", "-r0", "-t20", keeper.agent, __VA_ARGS__))

#define TUNNEL_ENTRY "1.3.6.1.2.1.10.166.3.2.2.1"
#define RESOURCE_ENTRY "1.3.6.1.2.1.10.166.3.2.6.1"
/* A column of the head entry of a tunnel from a to b. */
const char *tunnel_oid(unsigned column, unsigned id);
