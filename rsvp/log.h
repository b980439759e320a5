/* Logging that the network can cause, and which is therefore limited in rate. */
#pragma once

#include "rsvp/channel/channel.h"

void log_limited(struct speaker *speaker, enum log_level level, const char *format, ...)
    PRINTF_LIKE(3, 4);

/* Counts a message as dropped, and logs why. */
void drop_message(const struct arrival *arrival, enum drop_reason reason, const char *format, ...)
    PRINTF_LIKE(3, 4);
