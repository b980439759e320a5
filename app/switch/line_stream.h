/* JSON objects, one to a line, both ways over a stream socket. It never blocks the loop. */
#pragma once

#include "te/base/text.h"

#include <jansson.h>

enum { LINE_MAX_SIZE = 16384 };

struct event_base;
struct line_stream;

struct line_user {
    void *context;
    /* Borrows the object. False, with the reason, ends the stream. */
    bool (*receive)(void *context, const json_t *message, struct phrase *why);
    /* Called from the loop, once. The user frees the stream here. */
    void (*ended)(void *context, const char *why);
};

/* Owns the socket, and closes it even when it returns NULL for lack of memory. */
struct line_stream *line_stream_new(struct event_base *base, int descriptor, size_t most_queued,
                                    const struct line_user *user);
/* Takes over the message. If that is NULL or cannot be queued, the stream will end. */
void line_stream_send(struct line_stream *stream, json_t *message);
/* For a program that is stopping: blocks, for a second at most, until all is sent. */
void line_stream_drain(struct line_stream *stream);
void line_stream_free(struct line_stream *stream);
