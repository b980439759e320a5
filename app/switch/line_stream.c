#include "app/switch/line_stream.h"

#include "app/linux/clock.h"

#include <errno.h>
#include <event2/buffer.h>
#include <event2/bufferevent.h>
#include <event2/event.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

struct line_stream {
    struct bufferevent *socket;
    struct event *end;
    struct line_user user;
    size_t most_queued;
    struct phrase trouble; /* once there is one, nothing more is read or queued */
};

static void tell_of_end(evutil_socket_t unused, short what, void *context)
{
    const struct line_stream *stream = context;
    const struct phrase why = stream->trouble;

    (void)unused;
    (void)what;
    stream->user.ended(stream->user.context, why.text);
}

/* Whoever sends may be deep in the engine, so the user hears of it later. */
static void give_up(struct line_stream *stream, struct phrase why)
{
    if (*stream->trouble.text)
        return;
    stream->trouble = why;
    bufferevent_disable(stream->socket, EV_READ);
    event_active(stream->end, EV_TIMEOUT, 0);
}

static void take_line(struct line_stream *stream, const char *line, size_t length)
{
    json_t *message = json_loadb(line, length, 0, NULL);
    struct phrase why = phrase("it is not a JSON object");

    if (!json_is_object(message) || !stream->user.receive(stream->user.context, message, &why))
        give_up(stream, phrase("%s, in the line %s", why.text,
                               printable((struct span){(const uint8_t *)line, length}).text));
    json_decref(message);
}

/* The limit is no watermark, as libevent crashes if it has no memory for setting one. */
static void read_lines(struct bufferevent *socket, void *context)
{
    struct line_stream *stream = context;
    struct evbuffer *input = bufferevent_get_input(socket);
    size_t length = 0;
    char *line;

    while (!*stream->trouble.text && length < LINE_MAX_SIZE &&
           (line = evbuffer_readln(input, &length, EVBUFFER_EOL_CRLF))) {
        if (length > 0 && length < LINE_MAX_SIZE)
            take_line(stream, line, length);
        free(line);
    }
    if (length >= LINE_MAX_SIZE || evbuffer_get_length(input) >= LINE_MAX_SIZE)
        give_up(stream, phrase("a line is longer than %d bytes", LINE_MAX_SIZE));
}

static void note_end(struct bufferevent *socket, short what, void *context)
{
    (void)socket;
    give_up(context, phrase("%s", what & BEV_EVENT_EOF ? "it has closed the socket"
                                                       : strerror(EVUTIL_SOCKET_ERROR())));
}

struct line_stream *line_stream_new(struct event_base *base, int descriptor, size_t most_queued,
                                    const struct line_user *user)
{
    struct line_stream *stream = malloc(sizeof *stream);
    struct bufferevent *socket =
        stream ? bufferevent_socket_new(base, descriptor, BEV_OPT_CLOSE_ON_FREE) : NULL;

    if (!socket) {
        free(stream);
        close(descriptor);
        return NULL;
    }
    *stream = (struct line_stream){.socket = socket,
                                   .end = evtimer_new(base, tell_of_end, stream),
                                   .user = *user,
                                   .most_queued = most_queued};
    bufferevent_setcb(socket, read_lines, NULL, note_end, stream);
    if (stream->end && bufferevent_enable(socket, EV_READ) == 0)
        return stream;
    line_stream_free(stream);
    return NULL;
}

void line_stream_send(struct line_stream *stream, json_t *message)
{
    struct evbuffer *output = bufferevent_get_output(stream->socket);
    char *text = json_dumps(message, JSON_COMPACT);

    if (evbuffer_get_length(output) >= stream->most_queued)
        give_up(stream, phrase("it has left %zu bytes unread", stream->most_queued));
    if (!*stream->trouble.text && (!text || evbuffer_add_printf(output, "%s\n", text) < 0))
        give_up(stream, phrase("out of memory"));
    free(text);
    json_decref(message);
}

void line_stream_drain(struct line_stream *stream)
{
    struct evbuffer *output = bufferevent_get_output(stream->socket);
    struct pollfd room = {.fd = bufferevent_getfd(stream->socket), .events = POLLOUT};
    const usec deadline = monotonic_time() + SECOND;

    evbuffer_unfreeze(output, true); /* a bufferevent keeps the draining to itself */
    for (usec left; evbuffer_get_length(output) > 0 && (left = deadline - monotonic_time()) > 0;)
        if (poll(&room, 1, (int)(left / MILLISECOND)) > 0 && evbuffer_write(output, room.fd) < 0 &&
            errno != EAGAIN)
            return;
}

void line_stream_free(struct line_stream *stream)
{
    if (!stream)
        return;
    if (stream->end)
        event_free(stream->end);
    bufferevent_free(stream->socket);
    free(stream);
}
