/* A channel's sent states, in the order of their MESSAGE_ID numbers. Those with none come first. */
#pragma once

#include "rsvp/channel/state/refresh.h"

void sent_index_add(struct sent_state *state);
void sent_index_remove(struct sent_state *state);
/* The first with that number or a higher one, and the one after a state. NULL at the end. */
struct sent_state *sent_index_from(const struct channel *channel, uint32_t number);
struct sent_state *sent_index_next(struct sent_state *state);
