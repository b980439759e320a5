/* The RSVP-TE speaker of one node: all that a host needs of rsvp/. */
#pragma once

#include "rsvp/settings.h"
#include "rsvp/wire/packet.h"
#include "te/node.h"

struct transport {
    void *context;
    /* Must not block, nor deliver to a speaker before it returns. May lose the packet. */
    void (*send)(void *context, const struct packet *packet);
    /*
     * The first of 2^32 INTEGRITY sequence numbers, above all that this node was given before,
     * also in an earlier run. Called only if there are keys.
     */
    uint64_t (*reserve_sequence_numbers)(void *context);
};

/* NULL when out of memory. Sends nothing until the node's timers run. */
struct speaker *speaker_new(struct node *node, const struct rsvp_settings *settings,
                            const struct transport *transport);
/* Frees the node's tunnels and LSPs too, and sends nothing. */
void speaker_free(struct speaker *speaker);
/*
 * Tears down all LSPs, saying why, and takes no new ones. A timer calls `done` once the neighbours
 * have acknowledged that, and within four seconds in any case. To be called once.
 */
void speaker_shut_down(struct speaker *speaker, void (*done)(void *context), void *context);

/* Takes any bytes at all. Only the packet's source, destination and message are read. */
void speaker_receive(struct speaker *speaker, const struct packet *packet);

extern const struct keyword drop_reason_names[];

/* Counts and logs, among the speaker's own drops, what the transport would not pass on. */
void speaker_refuse(struct speaker *speaker, enum drop_reason reason, const struct address *source,
                    const char *why);

/* For the whole node, strangers included. */
const struct message_counters *speaker_counters(const struct speaker *speaker);

extern const struct keyword hello_state_names[];

size_t speaker_channel_count(const struct speaker *speaker);
struct channel_status speaker_channel(const struct speaker *speaker, size_t position);
