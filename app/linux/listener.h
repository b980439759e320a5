/* A datagram socket in the event loop. */
#pragma once

#include "app/linux/datagram.h"

struct event_base;
struct listener;

/*
 * Reads a socket from the loop, a bounded batch at a turn. The datagram is valid during the call.
 * The listener owns the socket, and closes it even when it returns NULL for lack of memory.
 */
struct listener *listener_new(struct event_base *base, int descriptor,
                              void (*receive)(void *context, const struct datagram *datagram),
                              void *context);
/* Has the two deliver in the order of arrival, as if they were one. Free them together. */
bool listener_interleave(struct listener *one, struct listener *other);
int listener_socket(const struct listener *listener);
void listener_free(struct listener *listener);
