/* A probe's port on this machine: the clock, the router's transport, the signals, and a capture. */
#pragma once

#include "app/capture/writer.h"
#include "app/transport/conduit.h"
#include "sim/probe/probe.h"

enum { LIVE_PORT_SIGNALS = 4 };

/* Zeroed, it is closed. */
struct live_port {
    struct probe_port port;
    struct probe *probe;            /* which gets the packets; set it before the first wait */
    struct capture_writer *capture; /* borrowed; may be NULL */
    size_t received;
    struct event_base *base;
    struct event *alarm, *signals[LIVE_PORT_SIGNALS];
    struct conduit *conduits[SIDES]; /* the first serves both sides if there is no second */
    bool interrupted;
};

/* From here on, the signals that would end the program only interrupt a wait. False, with the
 * reason. It is to be closed either way. */
bool live_port_open(struct live_port *live, const struct network *network,
                    const struct probe_target *target, struct phrase *why);
void live_port_close(struct live_port *live);
