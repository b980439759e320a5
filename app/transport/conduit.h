/* The two ways in which RSVP messages leave and reach the machine. */
#pragma once

#include "app/config/network.h"
#include "rsvp/speaker.h"

struct event_base;

struct conduit_user {
    void *context;
    /* The packet is valid during the call. */
    void (*receive)(void *context, const struct packet *packet);
    /* Something came that is not fit to be shown to the speaker. */
    void (*refuse)(void *context, enum drop_reason reason, const struct address *source,
                   const char *why);
    /* With this, packets may leave in batches, and one that `send` took may yet end up here. */
    void (*unsent)(void *context, const struct address *target, const char *why);
};

struct conduit {
    /* Never blocks. False, with the reason, if the packet did not leave. */
    bool (*send)(struct conduit *conduit, const struct packet *packet, struct phrase *why);
    void (*close)(struct conduit *conduit);
    struct conduit_user user;
    struct phrase description; /* "raw IP" */
};

/* Each gives NULL, with the reason and its remedy. The network must outlive the conduit. */
struct conduit *raw_conduit_open(struct event_base *base, const struct conduit_user *user,
                                 struct phrase *why);
struct conduit *udp_conduit_open(struct event_base *base, const struct conduit_user *user,
                                 const struct network *network, const struct topology_node *self,
                                 struct phrase *why);

/* The address that a packet is handed to. */
static inline const struct address *packet_target(const struct packet *packet)
{
    return address_is_set(&packet->next_hop) ? &packet->next_hop : &packet->destination;
}
