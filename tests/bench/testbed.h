/* Labs in namespaces for the benchmarks, and ways to measure their daemons. */
#pragma once

#include "te/base/timer.h"
#include "tests/e2e/lab.h"

/* The ends of the packet network's links a-b and b-c. */
#define A_TO_B "198.51.100.1"
#define B_TO_A "198.51.100.2"
#define B_TO_C "198.51.100.5"
#define C_TO_B "198.51.100.6"

/* In each node's own namespace, on 127.0.0.1. */
enum { AGENT_PORT = 1161, TRAP_PORT = 1162 };

/*
 * The chain a-b-c, each with its agent on and otherwise default settings, but for the `rsvp` keys
 * given. Only the nodes named in `running` get a daemon. `tunnels` is a YAML list.
 */
void start_packet_network(const char *running, const char *rsvp, const char *tunnels);
/* The same, with no tunnels, and with a trap receiver in each node's settings. */
void start_trapping_packet_network(const char *running);

/* Tunnels that differ only in their names. */
struct tunnel_run {
    const char *from, *to;
    unsigned count;
    const char *keys;
};

/* The chain with default settings, and with these tunnels. */
void start_busy_packet_network(const char *running, const struct tunnel_run *runs, size_t count);
/*
 * Links such as "a-b b-c" between the nodes from a on, dearer in that order. `node_keys` are for
 * every node. Its timers only hasten the way back, between one cut and the next.
 */
void start_lambda_network(const char *links, unsigned channels, const char *node_keys,
                          const char *tunnels);

/* The load generator in a node's namespace. */
#define GENERATOR(node, ...) at_node(node, ARGV(PROGRAM("load-generator"), __VA_ARGS__))
/* For one that plays the floor or the relay: returns once it listens. */
struct process *start_stateless(const char *const *argv);
/* Like process_capture, but it waits up to that long. */
const char *capture_patiently(const char *const *argv, usec patience);
double figure(const char *json, const char *name);

/* A UDP socket in the node's namespace, bound to that port of 127.0.0.1, or to any for 0. */
int socket_at(const char *node, uint16_t port);
/* mplsTunnelActive. */
long active_tunnels(const char *node);
size_t resident_bytes(const char *node);
usec processor_time(pid_t process);

void sort_times(usec *times, size_t count);
/* Prints a line of the results at once. */
void report(const char *format, ...) PRINTF_LIKE(1, 2);
