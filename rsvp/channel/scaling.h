/*
 * Refresh-interval independent RSVP and per-peer flow control (RFC 8370). They are offered in
 * Node-ID Hellos, and hold for all of the neighbour's channels while that session stands.
 */
#pragma once

#include "rsvp/channel/channel.h"

/* The CAPABILITY bits for a Hello on this channel. */
uint32_t scaling_capabilities(const struct channel *session);
/*
 * For each Hello that comes, before and after its instances are checked: a session that it ends
 * does so on the terms that it had.
 */
void scaling_read_offer(struct channel *session, const struct arrival *hello);
void scaling_follow_offer(struct channel *session);
/* For any channel whose Hellos come up, or are lost. */
void scaling_session_up(struct channel *session);
void scaling_session_lost(struct channel *session);

bool channel_is_refresh_independent(const struct channel *channel);
/* Whether the lack of an acknowledgement for such a message is a sign of congestion. */
bool channel_expects_ack(const struct channel *channel, uint8_t type);
