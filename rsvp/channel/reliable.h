/* Reliable delivery: MESSAGE_ID, acknowledgement and retransmission (RFC 2961 sections 4 and 6). */
#pragma once

#include "rsvp/channel/outbox.h"

/*
 * Sends a message, and again until it is acknowledged if the destination takes MESSAGE_ID.
 * Returns its number, or 0 if it went without one.
 */
uint32_t send_reliably(struct speaker *speaker, const struct envelope *envelope,
                       struct span objects);
bool is_being_retransmitted(const struct speaker *speaker, uint32_t number);
void stop_retransmitting(struct speaker *speaker, uint32_t number);
void stop_retransmitting_those(struct speaker *speaker,
                               bool (*is_stale)(struct span objects, const void *context),
                               const void *context);
void stop_all_retransmissions(struct speaker *speaker);

/*
 * Takes the ACK and NACK objects of any message. True if one answered something sent to its source.
 */
bool receive_acks(const struct arrival *arrival, struct span objects);
/* RFC 2961 section 4.8: true if the error says that the neighbour does not know MESSAGE_ID. */
bool receive_message_id_refusal(const struct arrival *arrival, const struct error_spec *error);
