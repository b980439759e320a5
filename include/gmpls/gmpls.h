/*
 * libgmpls: GMPLS RSVP-TE nodes inside your own program.
 *
 * A node opens no socket and reads no clock: you are its host. There is no global state. A network
 * and its nodes are for one thread at a time. Text is UTF-8, times are in microseconds, and no
 * pointer may be NULL unless that is said.
 *
 * Later versions may add functions, values to enums, and members at the end of a struct, except to
 * struct gmpls_address. Ignore values that you do not know.
 */
#ifndef GMPLS_GMPLS_H
#define GMPLS_GMPLS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Of the library that is running, such as "0.1.0". */
const char *gmpls_version(void);

/* Is told why a call fails, once for each reason, before that call returns. */
typedef void gmpls_complain_fn(void *context, const char *text);

struct gmpls_address {
    uint8_t length;    /* 4 for IPv4, 16 for IPv6 */
    uint8_t bytes[16]; /* in network order */
};

/* Networks */

struct gmpls_network;

/*
 * Reads network files, of which later ones add to earlier ones. NULL after complaining of each
 * mistake as "FILE:LINE:COLUMN: what is wrong". `complain` may be NULL.
 */
struct gmpls_network *gmpls_network_load(const char *const *paths, size_t count,
                                         gmpls_complain_fn *complain, void *context);
/* The same for a text, which the complaints call `name`. */
struct gmpls_network *gmpls_network_parse(const char *name, const char *text,
                                          gmpls_complain_fn *complain, void *context);
/* Its nodes keep it for as long as they need it. Takes NULL. */
void gmpls_network_free(struct gmpls_network *network);
/* The name of the node that has the address, or NULL. It lasts as long as the network. */
const char *gmpls_network_node_at(const struct gmpls_network *network,
                                  const struct gmpls_address *address);

/* Nodes */

struct gmpls_node;

/* An RSVP message to send, with what its IP header is to say. */
struct gmpls_packet {
    const uint8_t *message;
    size_t length;
    struct gmpls_address source, destination;
    struct gmpls_address next_hop; /* whom to hand it to; often the destination */
    uint8_t ttl;
    bool router_alert;
};

enum gmpls_log_level { GMPLS_LOG_ERROR, GMPLS_LOG_WARNING, GMPLS_LOG_INFO, GMPLS_LOG_DEBUG };

enum gmpls_event_type {
    GMPLS_EVENT_TUNNEL_UP,
    GMPLS_EVENT_TUNNEL_DOWN,  /* also when its first attempt has failed */
    GMPLS_EVENT_TUNNEL_MOVED, /* to another route, without going down */
    GMPLS_EVENT_TUNNEL_REMOVED,
    GMPLS_EVENT_LINK_UP,
    GMPLS_EVENT_LINK_DOWN
};

/* A change to one of the node's links, or to a tunnel that starts at it. */
struct gmpls_event {
    enum gmpls_event_type type;
    const char *name; /* of that tunnel or link */
};

/*
 * What you give a node. Zero it, and fill in what you have. What a callback is passed lasts until
 * it returns. It must not call the node that called it, which would refuse, except that `notice`
 * may ask for a report.
 */
struct gmpls_host {
    size_t size; /* sizeof(struct gmpls_host) */
    void *context;

    /* A clock that never goes back. */
    int64_t (*now)(void *context);
    /* The time since 1970. INTEGRITY's key lifetimes and sequence numbers follow it. */
    int64_t (*wall_clock)(void *context);
    /*
     * Asks for one call of gmpls_node_run_timers when `now` reaches that time, which may be past.
     * It replaces the request before it.
     */
    void (*wake)(void *context, int64_t at);
    /* Outside a simulation, it must be unpredictable. */
    uint64_t (*random)(void *context);
    /* May lose the packet. Queue one that is for another node of yours, whose answer must wait. */
    void (*send)(void *context, const struct gmpls_packet *packet);

    /* These may be NULL. */
    gmpls_complain_fn *complain;
    void (*notice)(void *context, const struct gmpls_event *event);
    void (*log)(void *context, enum gmpls_log_level level, const char *text);
    enum gmpls_log_level log_level; /* the least urgent that `log` is given */
};

/*
 * That node of the network, with the tunnels that start at it. It copies the host and may call it
 * at once, but sends nothing until it is given time or a packet. NULL after complaining.
 */
struct gmpls_node *gmpls_node_new(struct gmpls_network *network, const char *name,
                                  const struct gmpls_host *host);
/* Sends nothing, so its neighbours are left to notice. Forget its wake-up. Takes NULL. */
void gmpls_node_free(struct gmpls_node *node);

/* Does a bounded part of what is due, and asks to be woken for the rest. */
void gmpls_node_run_timers(struct gmpls_node *node);
/* Takes the payload of an IP packet of protocol 46. Any bytes are safe, and none are kept. */
void gmpls_node_receive(struct gmpls_node *node, const struct gmpls_address *source,
                        const struct gmpls_address *destination, const uint8_t *message,
                        size_t length);

/* Links and tunnels. Each function gives false or NULL after complaining. */

/* Tells the node that the fibre of one of its links is cut, or is whole again. */
bool gmpls_link_fail(struct gmpls_node *node, const char *name);
bool gmpls_link_repair(struct gmpls_node *node, const char *name);

/* Starts a tunnel, written as in the network file: "{name: blue, to: c, bandwidth: 100G}". */
bool gmpls_tunnel_add(struct gmpls_node *node, const char *yaml);
/* Its name is free again at GMPLS_EVENT_TUNNEL_REMOVED, which may come now or later. */
bool gmpls_tunnel_delete(struct gmpls_node *node, const char *name);

/* The values of mplsTunnelOperStatus (RFC 3812). */
enum gmpls_status {
    GMPLS_STATUS_UP = 1,
    GMPLS_STATUS_DOWN = 2, /* also while it tries again */
    GMPLS_STATUS_TESTING = 3,
    GMPLS_STATUS_DORMANT = 5 /* during its first attempt */
};

/* In a report, a text that is not known is "". */
struct gmpls_hop {
    const char *address; /* "198.51.100.2", or "192.0.2.3 interface 1" */
    const char *node, *link;
    const char *label, *reverse_label; /* as in the network file: "193.1THz" */
};

struct gmpls_error {
    uint8_t code; /* with `value`, those of RSVP's ERROR_SPEC; 0 if the error has none */
    uint16_t value;
    int64_t time;         /* by the host's `now` */
    const char *reporter; /* a node's name, or else its address */
    const char *link;
    const char *help; /* for people: what happened, and what to try */
};

struct gmpls_report {
    enum gmpls_status status;
    /* From the head's neighbour to the tail: as recorded, or else as computed. */
    const struct gmpls_hop *const *hops;
    size_t hop_count;
    const struct gmpls_error *last_error; /* outlasts a recovery; NULL if there has been none */
};

/* The present state of a tunnel that starts at the node. It is a copy, and yours to free. */
struct gmpls_report *gmpls_tunnel_report(struct gmpls_node *node, const char *name);
/* Takes NULL. */
void gmpls_report_free(struct gmpls_report *report);

#ifdef __cplusplus
}
#endif

#endif
