/* Hellos on a control channel (RFC 3209 section 5, RFC 4558). */
#pragma once

#include "rsvp/channel/channel.h"

/* Sends a request soon, and at every interval from then on, unless the interval is 0. */
void hello_start(struct channel *channel);
void hello_stop(struct channel *channel);
void hello_set_channel_period(struct channel *channel, usec period);
void receive_hello(const struct arrival *arrival);

/* Of the link's channel. */
usec hello_period(const struct link *link);
usec hello_configured_period(const struct speaker *speaker, const struct link *link);
void hello_set_period(struct link *link, usec period);
