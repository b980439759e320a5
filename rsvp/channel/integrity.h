/* Signing and checking a neighbour's messages (RFC 2747, RFC 3097). */
#pragma once

#include "rsvp/channel/outbox.h"

/* False when out of memory. */
bool integrity_open(struct neighbor *neighbor);
/* For a change to that many keys. False when out of memory. */
bool integrity_make_room(struct neighbor *neighbor, size_t key_count);
/* Its settings have changed, with room made. Keys that stay keep their sequence numbers. */
void integrity_follow_keys(struct neighbor *neighbor, const struct neighbor_settings *before);

/* Writes an INTEGRITY with an empty digest, if the message needs one, and returns the key to sign
 * with. */
const struct integrity_key *write_integrity(struct writer *writer, const struct envelope *envelope);

/*
 * Whether a neighbour's message may be processed. If not, it has been counted as dropped, or it was
 * part of the handshake and has been dealt with.
 */
bool integrity_admits(const struct arrival *arrival, const struct message *message);
