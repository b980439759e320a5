/*
 * The daemon's log: a line a record on standard error, which never holds up the loop. What a slow
 * reader has not taken waits in a bounded queue, and what does not fit there is counted.
 */
#pragma once

#include "te/host.h"

struct event;
struct event_base;
struct evbuffer;

/* Its owner embeds it. */
struct logger {
    const char *name; /* of the node */
    int descriptor;
    bool to_journal; /* which stamps the time itself, and reads the priority from a prefix */
    struct evbuffer *backlog;
    struct event *writable; /* NULL while there is no loop */
    uint64_t lost;
};

void logger_open(struct logger *logger, const char *name);
/* From now on, the loop writes the backlog as soon as there is room. NULL ends that. */
void logger_use_loop(struct logger *logger, struct event_base *base);
/* Waits a moment for the reader to take the rest. */
void logger_close(struct logger *logger);

/* Control characters become '?'. */
void logger_write(struct logger *logger, enum log_level level, const char *text);
