/* Sound RSVP messages, as seeds. */
#pragma once

#include "rsvp/wire/packet.h"

/* Hears each message as one of the scene's tunnels comes up, loses a fibre, and is deleted. */
void record_tunnel(size_t number, void (*hear)(const struct packet *packet));
/* A Path for each of the objects in tests/wire/samples.c. */
void record_samples(void (*hear)(const struct packet *packet));
