/* Sending Srefresh (RFC 2961 section 5). */
#pragma once

#include "rsvp/channel/state/refresh.h"

/* Neither minds being told twice. */
void summary_add(struct sent_state *state);
void summary_remove(struct sent_state *state);
/* Starts a round now, if there is anything to name. */
void summary_hasten(struct channel *channel);
