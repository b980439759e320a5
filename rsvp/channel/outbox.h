/* The last step of sending: header, acknowledgements, signature and bundling. */
#pragma once

#include "rsvp/channel/channel.h"

/* Where a message goes. */
struct envelope {
    uint8_t type;
    struct channel *channel; /* NULL if the destination is no neighbour */
    struct address source, destination;
    bool router_alert;               /* addressed to the endpoint, and handed to the neighbour */
    const struct integrity_key *key; /* NULL for whichever is current */
    struct message_id answers;       /* acknowledged in the message itself, if ack_desired is set */
    uint32_t period_ms;              /* unless it is 0, the value for TIME_VALUES */
};

/* To the far end of a channel. */
struct envelope envelope_on(struct channel *channel, enum message_type type);
/* To the node that made an arrival. */
struct envelope envelope_back(const struct arrival *arrival, enum message_type type);
/* To a neighbour by one of its addresses, which need not be the channel's. */
struct envelope envelope_to(struct channel *channel, const struct address *destination,
                            enum message_type type);
bool envelope_is_direct(const struct envelope *envelope);

/* `id` may be NULL. */
void send_message(struct speaker *speaker, const struct envelope *envelope,
                  const struct message_id *id, struct span objects);
/* An ACK or NACK, in the next message to the generator if there is one this turn. */
void send_ack(const struct arrival *arrival, const struct message_id *id);
