#include "app/control/connection.h"

#include "app/control/describe.h"
#include "app/control/exchange.h"
#include "app/control/json_memory.h"

#include <event2/buffer.h>
#include <event2/bufferevent.h>
#include <event2/event.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

enum {
    REQUEST_SECONDS = 10,
    STEPS_IN_SLICE = 128,        /* in one turn of the loop, shared among the clients */
    REPLY_BACKLOG = 64 * 1024,   /* a reply waits while this much is unsent */
    EVENT_BACKLOG = 1024 * 1024, /* events, which cannot wait, are counted as lost */
};

_Static_assert((int)CONTROL_MAX_CONNECTIONS <= STEPS_IN_SLICE, "each client needs a step");

enum phase { PHASE_REQUEST, PHASE_REPLY, PHASE_EVENTS, PHASE_CLOSING };

struct connection {
    LIST_ENTRY(connection) among_all;
    struct connections *all;
    struct bufferevent *stream;
    struct event *resume;
    enum phase phase;
    json_t *request;
    struct exchange exchange;
    struct observer observer; /* added in PHASE_EVENTS */
    uint64_t lost;            /* lines that could not be queued */
};

static void connection_close(struct connection *connection)
{
    if (connection->phase == PHASE_EVENTS)
        node_unobserve(&connection->observer);
    LIST_REMOVE(connection, among_all);
    connection->all->count--;
    event_free(connection->resume);
    bufferevent_free(connection->stream);
    json_decref(connection->request);
    free(connection);
}

static size_t backlog(const struct connection *connection)
{
    return evbuffer_get_length(bufferevent_get_output(connection->stream));
}

/* Takes over the value. */
static void send_line(struct connection *connection, const char *key, json_t *value)
{
    char *text = json_dumps(value, JSON_COMPACT | JSON_ENCODE_ANY | JSON_REAL_PRECISION(15));

    /* libevent does not say so if it had no memory for the callback that starts the writing. */
    if (!text || bufferevent_enable(connection->stream, EV_WRITE) != 0 ||
        evbuffer_add_printf(bufferevent_get_output(connection->stream), "{\"%s\":%s}\n", key,
                            text) < 0)
        connection->lost++;
    free(text);
    json_decref(value);
}

static void send_record(void *context, const json_t *record)
{
    send_line(context, "record", json_incref((json_t *)record));
}

static void send_error(void *context, const char *text)
{
    char *copy = strdup(text); /* it may quote the request, or be cut inside a character */

    send_line(context, "error", copy ? json_string(make_printable(copy)) : NULL);
    free(copy);
}

static void send_event(struct observer *observer, const struct node_event *event)
{
    struct connection *connection = CONTAINER_OF(observer, struct connection, observer);

    if (connection->lost > 0 || backlog(connection) >= EVENT_BACKLOG)
        connection->lost++;
    else
        send_line(connection, "record", describe_event(connection->exchange.node, event));
}

static void report_lost_events(struct connection *connection)
{
    const struct phrase text = phrase("%ju events were dropped, as they were read too slowly",
                                      (uintmax_t)connection->lost);
    json_t *record = describe_notice(connection->exchange.node, "lost", text.text);

    record_set(record, "count", describe_count(connection->lost));
    connection->lost = 0;
    send_line(connection, "record", record);
}

static void end_reply(struct connection *connection)
{
    struct exchange *exchange = &connection->exchange;

    if (exchange->follows_events) {
        connection->phase = PHASE_EVENTS;
        connection->observer.notice = send_event;
        node_observe(exchange->node, &connection->observer);
        send_line(connection, "record", describe_notice(exchange->node, "listening", NULL));
        /* Only by reading do we learn that the client has gone. */
        bufferevent_enable(connection->stream, EV_READ);
        return;
    }
    if (connection->lost > 0)
        exchange_fail(
            exchange, CONTROL_FAILED,
            "the daemon ran out of memory for this reply; check whether any change was made");
    send_line(connection, "status", json_integer(exchange->status));
    connection->phase = PHASE_CLOSING;
    if (backlog(connection) == 0)
        connection_close(connection);
}

static void continue_reply(struct connection *connection)
{
    static const struct timeval next_turn = {0};
    const size_t share = STEPS_IN_SLICE / connection->all->count;

    for (size_t i = 0; i < share && backlog(connection) < REPLY_BACKLOG; i++) {
        const uint64_t failures = json_memory_failures();
        const enum progress progress = exchange_step(&connection->exchange);
        connection->lost += json_memory_failures() - failures;
        if (progress == PROGRESS_DONE || connection->lost > 0) {
            end_reply(connection);
            return;
        }
    }
    if (backlog(connection) == 0)
        evtimer_add(connection->resume, &next_turn);
}

static void on_resume(evutil_socket_t unused, short what, void *context)
{
    (void)unused;
    (void)what;
    continue_reply(context);
}

static void on_drained(struct bufferevent *stream, void *context)
{
    struct connection *connection = context;

    (void)stream;
    if (connection->phase == PHASE_CLOSING)
        connection_close(connection);
    else if (connection->phase == PHASE_REPLY)
        continue_reply(connection);
    else if (connection->lost > 0)
        report_lost_events(connection);
}

/* False when out of memory. What is no JSON is left for the exchange to refuse. */
static bool read_request(struct connection *connection, struct evbuffer *input, ev_ssize_t length)
{
    const uint64_t failures = json_memory_failures();
    const char *line = (const char *)evbuffer_pullup(input, length + 1);

    if (line)
        connection->request = json_memory_parse(line, (size_t)length);
    connection->exchange.request = connection->request;
    return line && json_memory_failures() == failures;
}

/* The limit is no watermark, as libevent crashes if it has no memory for setting one. */
static void on_input(struct bufferevent *stream, void *context)
{
    struct connection *connection = context;
    struct evbuffer *input = bufferevent_get_input(stream);

    if (connection->phase != PHASE_REQUEST) {
        evbuffer_drain(input, evbuffer_get_length(input));
        return;
    }
    const ev_ssize_t length = evbuffer_search_eol(input, NULL, NULL, EVBUFFER_EOL_LF).pos;
    if (length < 0 && evbuffer_get_length(input) < CONTROL_MAX_REQUEST)
        return;
    bufferevent_disable(stream, EV_READ);
    bufferevent_set_timeouts(stream, NULL, NULL);
    connection->phase = PHASE_REPLY;
    if (length < 0 || length >= CONTROL_MAX_REQUEST)
        exchange_fail(&connection->exchange, CONTROL_MISUSED, "a request has at most %d bytes",
                      CONTROL_MAX_REQUEST);
    else if (!read_request(connection, input, length))
        exchange_fail(&connection->exchange, CONTROL_FAILED, "out of memory; nothing was done");
    (connection->exchange.status == CONTROL_DONE ? continue_reply : end_reply)(connection);
}

static void on_trouble(struct bufferevent *stream, short what, void *context)
{
    (void)stream;
    (void)what;
    connection_close(context);
}

static void turn_away(int descriptor)
{
    static const char refusal[] =
        "{\"error\":\"the daemon has no room for another client; end some, and try again\"}\n"
        "{\"status\":1}\n";

    send(descriptor, refusal, sizeof refusal - 1, MSG_DONTWAIT | MSG_NOSIGNAL);
    close(descriptor);
}

void connection_open(struct connections *connections, struct node *node, struct event_base *base,
                     int descriptor)
{
    static const struct timeval patience = {.tv_sec = REQUEST_SECONDS};
    struct connection *connection =
        connections->count < CONTROL_MAX_CONNECTIONS ? malloc(sizeof *connection) : NULL;
    struct event *resume = connection ? evtimer_new(base, on_resume, connection) : NULL;
    struct bufferevent *stream =
        resume ? bufferevent_socket_new(base, descriptor, BEV_OPT_CLOSE_ON_FREE) : NULL;

    if (!stream) {
        if (resume)
            event_free(resume);
        free(connection);
        turn_away(descriptor);
        return;
    }
    *connection =
        (struct connection){.all = connections,
                            .stream = stream,
                            .resume = resume,
                            .exchange = {node, node->topology, connections->controls,
                                         .audience = {connection, send_record, send_error}}};
    LIST_INSERT_HEAD(&connections->list, connection, among_all);
    connections->count++;
    bufferevent_setcb(stream, on_input, on_drained, on_trouble, connection);
    bufferevent_set_timeouts(stream, &patience, NULL);
    if (bufferevent_enable(stream, EV_READ) != 0)
        connection_close(connection);
}

void connections_close(struct connections *connections)
{
    struct connection *connection;
    struct connection *next;

    LIST_FOREACH_SAFE(connection, &connections->list, among_all, next)
        connection_close(connection);
}
