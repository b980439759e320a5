/* New settings, or a new topology, for a speaker that is running. Its LSPs stand. */
#pragma once

#include "rsvp/speaker.h"

/* Finds the memory that speaker_reconfigure needs, and changes nothing. False if there is none. */
bool speaker_prepare(struct speaker *speaker, const struct rsvp_settings *settings);
/*
 * All but graceful_restart may differ. Timers that are running keep their time, and keys that stay
 * keep their replay windows. From here on the speaker needs nothing of the former settings.
 */
void speaker_reconfigure(struct speaker *speaker, const struct rsvp_settings *settings);

/* For struct protocol. */
void speaker_follow_topology(struct node *node);
