/*
 * The data plane of one node. A cross-connect is a flow or two, each from one port to another; a
 * port is a label on a wire, or a TUN device. The plane owns them all.
 */
#pragma once

#include "app/linux/listener.h"
#include "te/switch/switch.h"

#include <net/if.h>

struct event;

/* RFC 7510 section 3, and a dynamic port of our own for all that is not MPLS. */
enum { MPLS_PORT = 6635, FRAME_PORT = 49635 };

/* A link without members. */
struct wire {
    LIST_ENTRY(wire) among_all;
    struct plane *plane;
    struct phrase name;
    struct phrase interface; /* that its frames must take, or empty */
    struct address local, remote;
    bool up;
    struct listener *labelled, *framed; /* NULL while its sockets cannot be opened */
    int sender;
    struct interface_counters counted; /* and not reported yet */
};

struct device {
    LIST_ENTRY(device) among_all;
    struct plane *plane;
    struct phrase tunnel; /* with the next two, what it is the end of */
    struct session_key session;
    enum role role;
    char name[IF_NAMESIZE];
    struct event *readable, *expiry;
    size_t users;
    struct circuit *selected; /* the only one that it receives from, or NULL */
};

struct port {
    struct wire *wire; /* NULL for a device, and for a packet label from any wire */
    struct device *device;
    bool packet;
    struct label label;
};

struct flow {
    RB_ENTRY(flow) by_ports;
    struct circuit *circuit; /* NULL if nothing flows this way */
    struct port in, out;
    struct traffic_counters counted; /* and not reported yet */
};

enum { FLOW_FORWARD, FLOW_REVERSE, FLOWS };

struct circuit {
    struct indexed listed; /* in plane.circuits */
    struct indexed busy;   /* in plane.busy */
    struct cross_connect asked;
    struct device *device; /* or NULL */
    struct flow flows[FLOWS];
};

struct plane {
    struct event_base *base;
    LIST_HEAD(, wire) wires;
    LIST_HEAD(, device) devices;
    struct index circuits;
    struct index busy; /* the circuits with counts to report */
    RB_HEAD(flow_tree, flow) flows;
};

/* wire.c */

struct wire *wire_named(const struct plane *plane, const char *name);
/* Adds or changes the wire of that name, from the members of `wanted` down to `up`. */
void wire_set(struct plane *plane, const struct wire *wanted);
/* Opens its sockets, unless they are open. False, with the reason. */
bool wire_open(struct wire *wire, struct phrase *why);
bool wire_send(struct wire *wire, uint16_t port, struct span frame);
void wires_free(struct plane *plane);

/* device.c */

/* The device of the cross-connect's interface, made if there is none. NULL, with the reason. */
struct device *device_take(struct plane *plane, const struct cross_connect *end,
                           struct phrase *why);
void device_release(struct device *device);
bool device_write(const struct device *device, struct span packet);
void devices_free(struct plane *plane);

/* circuit.c */

/* The one with the lowest number at or above this, or NULL. */
struct circuit *circuit_from(const struct plane *plane, uint32_t number);
/* Replaces any of that number, even if it fails. False, with the reason. */
bool circuit_connect(struct plane *plane, const struct cross_connect *asked, struct phrase *why);
/* These two ignore a number that is not there. */
void circuit_disconnect(struct plane *plane, uint32_t number);
void circuit_select(const struct plane *plane, uint32_t number);
int port_compare(const struct port *a, const struct port *b);
/* Walks the flows from one port, those to the same port together. Start with NULL. */
struct flow *flow_next(struct plane *plane, const struct port *in, struct flow *previous);

/* forward.c */

void forward_from_device(struct device *device, struct span packet);
/* What came to MPLS_PORT, and to FRAME_PORT. */
void forward_labelled(struct wire *wire, struct span bytes);
void forward_framed(struct wire *wire, struct span bytes);
