/* Reliable delivery: MESSAGE_ID, acknowledgement and retransmission (RFC 2961 sections 4 and 6). */
#pragma once

#include "rsvp/channel/outbox.h"

/* The retry limit that RFC 8370 section 4 recommends. */
enum { RETRY_LIMIT = 7 };

/* Of the copies that a node keeps. A message that finds no room is sent once, and at once. */
enum { COPIES_MAX_BYTES = 64 << 20 };

/* RFC 2961 section 6.2: Rf is half a second, and Delta is 1. */
static inline usec retransmission_delay(unsigned transmissions)
{
    return 250 * MILLISECOND << transmissions;
}

uint32_t next_message_number(struct speaker *speaker);
/* `channel` may be NULL. */
void count_retransmission(struct speaker *speaker, struct channel *channel);

/*
 * For what is no Path or Resv. Sends it as soon as the pacer allows, and again until it is
 * acknowledged if the destination takes MESSAGE_ID. Returns its number, or 0 if it goes without.
 */
uint32_t send_reliably(struct speaker *speaker, const struct envelope *envelope,
                       struct span objects);
void send_waiting_copy(struct appointment *place);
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
