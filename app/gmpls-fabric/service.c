#include "app/gmpls-fabric/service.h"

#include "app/gmpls-fabric/log.h"
#include "app/linux/unix_server.h"
#include "app/switch/line_stream.h"
#include "app/switch/messages.h"

#include <event2/event.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* Enough to list as many cross-connects as a node holds by default. */
enum { MOST_QUEUED = 128 << 20 };

static const struct timeval report_interval = {.tv_usec = 100 * MILLISECOND};

struct service {
    struct plane *plane;
    struct unix_server *server;
    struct event *report;       /* runs once the daemon has had its list */
    struct line_stream *daemon; /* or NULL */
    bool greeted;
};

static void report_circuit(const struct service *service, struct circuit *circuit)
{
    struct traffic_counters *forward = &circuit->flows[FLOW_FORWARD].counted;
    struct traffic_counters *reverse = &circuit->flows[FLOW_REVERSE].counted;

    line_stream_send(service->daemon,
                     json_pack("{s:s, s:I, s:o, s:o}", "type", "traffic", "id",
                               (json_int_t)circuit->listed.number, "forward",
                               counters_json(forward), "reverse", counters_json(reverse)));
    *forward = *reverse = (struct traffic_counters){0};
    index_remove(&service->plane->busy, &circuit->busy);
}

static void report_wire(const struct service *service, struct wire *wire)
{
    static const struct interface_counters none;
    const struct interface_counters *counted = &wire->counted;

    if (memcmp(counted, &none, sizeof none) == 0)
        return;
    line_stream_send(service->daemon,
                     json_pack("{s:s, s:s, s:o, s:o, s:I}", "type", "link_traffic", "link",
                               wire->name.text, "in", counters_json(&counted->in), "out",
                               counters_json(&counted->out), "unknown_labels",
                               (json_int_t)counted->unknown_labels));
    wire->counted = none;
}

static void report(evutil_socket_t unused, short what, void *context)
{
    const struct service *service = context;
    struct wire *wire;

    (void)unused;
    (void)what;
    for (struct indexed *busy; (busy = index_from(&service->plane->busy, 0));)
        report_circuit(service, CONTAINER_OF(busy, struct circuit, busy));
    LIST_FOREACH(wire, &service->plane->wires, among_all)
        report_wire(service, wire);
}

static bool read_link(void *context, const json_t *message, struct phrase *why)
{
    const struct service *service = context;
    struct wire wanted = {.name = message_phrase(message, "link"),
                          .interface = message_phrase(message, "interface"),
                          .up = json_is_true(json_object_get(message, "up"))};

    (void)why;
    if (!*wanted.name.text || !address_parse(message_text(message, "local"), &wanted.local) ||
        !address_parse(message_text(message, "remote"), &wanted.remote))
        return false;
    wire_set(service->plane, &wanted);
    return true;
}

static bool read_list(void *context, const json_t *message, struct phrase *why)
{
    const struct service *service = context;

    (void)message;
    (void)why;
    for (const struct circuit *circuit = circuit_from(service->plane, 0); circuit;) {
        const uint32_t number = circuit->listed.number;
        line_stream_send(service->daemon, cross_connect_message("entry", &circuit->asked, NULL));
        circuit = number < UINT32_MAX ? circuit_from(service->plane, number + 1) : NULL;
    }
    line_stream_send(service->daemon, json_pack("{s:s}", "type", "listed"));
    event_add(service->report, &report_interval);
    return true;
}

static bool read_connect(void *context, const json_t *message, struct phrase *why)
{
    const struct service *service = context;
    struct cross_connect asked;

    if (!read_cross_connect(message, &asked))
        return false;
    if (circuit_connect(service->plane, &asked, why))
        line_stream_send(service->daemon, numbered_message("connected", asked.number));
    else
        line_stream_send(service->daemon, json_pack("{s:s, s:I, s:s}", "type", "refused", "id",
                                                    (json_int_t)asked.number, "reason", why->text));
    return true;
}

static bool read_disconnect(void *context, const json_t *message, struct phrase *why)
{
    uint32_t number;

    (void)why;
    if (!read_message_number(message, &number))
        return false;
    circuit_disconnect(((const struct service *)context)->plane, number);
    return true;
}

static bool read_select(void *context, const json_t *message, struct phrase *why)
{
    uint32_t number;

    (void)why;
    if (!read_message_number(message, &number))
        return false;
    circuit_select(((const struct service *)context)->plane, number);
    return true;
}

static const struct message_reader readers[] = {
    {"link", read_link},       {"list", read_list},
    {"connect", read_connect}, {"disconnect", read_disconnect},
    {"select", read_select},   {NULL, NULL},
};

static bool receive(void *context, const json_t *message, struct phrase *why)
{
    struct service *service = context;

    if (service->greeted)
        return dispatch_message(readers, service, message, why);
    service->greeted = true;
    line_stream_send(service->daemon, hello_message());
    return read_hello(message, why);
}

static void part(void *context, const char *why)
{
    struct service *service = context;

    log_line(LOG_WARNING, "the daemon has gone, and its cross-connects stay: %s", why);
    event_del(service->report);
    line_stream_free(service->daemon);
    service->daemon = NULL;
    service->greeted = false;
}

/* A second daemon would remove the first one's cross-connects. */
static void welcome(void *context, int descriptor)
{
    struct service *service = context;

    if (service->daemon)
        close(descriptor);
    else
        service->daemon = line_stream_new(service->plane->base, descriptor, MOST_QUEUED,
                                          &(struct line_user){service, receive, part});
}

static void complain(void *context, const char *text)
{
    (void)context;
    log_line(LOG_WARNING, "%s", text);
}

struct service *service_new(struct plane *plane, const char *path, struct phrase *why)
{
    struct service *service = calloc(1, sizeof *service);

    *why = phrase("out of memory");
    if (!service)
        return NULL;
    service->plane = plane;
    service->report = event_new(plane->base, -1, EV_PERSIST, report, service);
    if (service->report)
        service->server =
            unix_server_new(plane->base, path,
                            &(struct unix_user){service, "switch socket", welcome, complain}, why);
    if (service->server)
        return service;
    service_free(service);
    return NULL;
}

void service_free(struct service *service)
{
    if (!service)
        return;
    line_stream_free(service->daemon);
    unix_server_free(service->server);
    if (service->report)
        event_free(service->report);
    free(service);
}
