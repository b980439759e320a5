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
/*
 * Refreshes all states in full, spread over that time, so that neighbours learn what new settings
 * have changed in them. One that goes by number would otherwise keep even its former lifetime.
 */
void speaker_rebuild_states(struct speaker *speaker, usec within);

/* For struct protocol. */
void speaker_follow_topology(struct node *node);
