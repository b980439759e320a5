/* The refresh period R, which each sent state announces in its TIME_VALUES. */
#pragma once

#include "rsvp/channel/state/refresh.h"

/* In milliseconds, for the state's next message. */
uint32_t period_for(const struct sent_state *state);
/* How often it is in fact refreshed, on average, once its period is steady. */
usec refresh_interval(const struct sent_state *state);
/* From one refresh to the next, by chance. */
usec refresh_delay(const struct sent_state *state);
