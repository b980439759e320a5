/* The embedder's callbacks, as the engine calls them. */
#include "app/libgmpls/handles.h"

#include "app/store/sequence.h"
#include "app/transport/conduit.h"
#include "rsvp/speaker.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <sys/param.h>

/* Programs that were built against the first header pass no more than this. */
#define FIRST_HOST_SIZE (offsetof(struct gmpls_host, log_level) + sizeof(enum gmpls_log_level))

_Static_assert((int)GMPLS_LOG_ERROR == LEVEL_ERROR && (int)GMPLS_LOG_WARNING == LEVEL_WARNING &&
                   (int)GMPLS_LOG_INFO == LEVEL_INFO && (int)GMPLS_LOG_DEBUG == LEVEL_DEBUG,
               "log levels are passed on as they are");

bool handle_refuse(const struct gmpls_node *handle, const char *format, ...)
{
    char text[3 * TEXT_SIZE];
    va_list arguments;

    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    if (handle->host.complain)
        handle->host.complain(handle->host.context, make_printable(text));
    return false;
}

bool handle_take_host(struct gmpls_node *handle, const struct gmpls_host *host)
{
    const uint8_t *bytes = (const uint8_t *)host;

    /* Every version has `complain`, so even a host that lacks its size can be told. */
    memcpy(&handle->host, host, MIN(MAX(host->size, FIRST_HOST_SIZE), sizeof *host));
    if (host->size < FIRST_HOST_SIZE)
        return handle_refuse(handle, "set the host's size to sizeof(struct gmpls_host)");
    for (size_t i = sizeof *host; i < host->size; i++)
        if (bytes[i] != 0)
            return handle_refuse(handle, "the host has members that libgmpls " GMPLS_VERSION
                                         " does not know; install a later one");
    if (!host->now || !host->wall_clock || !host->wake || !host->random || !host->send)
        return handle_refuse(handle, "a host needs now, wall_clock, wake, random and send");
    return true;
}

static const struct gmpls_host *host_of(const void *context)
{
    return &((const struct gmpls_node *)context)->host;
}

static usec pass_now(void *context)
{
    return host_of(context)->now(host_of(context)->context);
}

static usec pass_wall_clock(void *context)
{
    return host_of(context)->wall_clock(host_of(context)->context);
}

static void pass_wake(void *context, usec at)
{
    host_of(context)->wake(host_of(context)->context, at);
}

static uint64_t pass_random(void *context)
{
    return host_of(context)->random(host_of(context)->context);
}

static void pass_log(void *context, enum log_level level, const char *text)
{
    const struct gmpls_host *host = host_of(context);

    if (host->log && (enum gmpls_log_level)level <= host->log_level)
        host->log(host->context, (enum gmpls_log_level)level, text);
}

struct host handle_host(struct gmpls_node *handle)
{
    return (struct host){handle, pass_now, pass_wall_clock, pass_wake, pass_random, pass_log};
}

static struct gmpls_address public_address(const struct address *address)
{
    struct gmpls_address made = {.length = (uint8_t)address_size(address)};

    memcpy(made.bytes, address->bytes, sizeof made.bytes);
    return made;
}

static void pass_packet(void *context, const struct packet *packet)
{
    const struct gmpls_packet made = {
        .message = packet->message.data,
        .length = packet->message.length,
        .source = public_address(&packet->source),
        .destination = public_address(&packet->destination),
        .next_hop = public_address(packet_target(packet)),
        .ttl = packet->ttl,
        .router_alert = packet->router_alert,
    };

    host_of(context)->send(host_of(context)->context, &made);
}

/* As in a daemon without a state directory, the clock keeps them above an earlier run's. */
static uint64_t reserve_by_clock(void *context)
{
    struct gmpls_node *handle = context;
    const uint64_t by_clock = sequence_by_clock(pass_wall_clock(context));
    const uint64_t first = MAX(handle->last_sequence_number, by_clock) + 1;

    handle->last_sequence_number = first + UINT32_MAX;
    return first;
}

struct transport handle_transport(struct gmpls_node *handle)
{
    return (struct transport){handle, pass_packet, reserve_by_clock};
}

static void pass_event(struct observer *observer, const struct node_event *event)
{
    static const enum gmpls_event_type types[] = {
        [EVENT_TUNNEL_UP] = GMPLS_EVENT_TUNNEL_UP,
        [EVENT_TUNNEL_DOWN] = GMPLS_EVENT_TUNNEL_DOWN,
        [EVENT_TUNNEL_REROUTED] = GMPLS_EVENT_TUNNEL_MOVED,
        [EVENT_TUNNEL_REOPTIMIZED] = GMPLS_EVENT_TUNNEL_MOVED,
        [EVENT_TUNNEL_REMOVED] = GMPLS_EVENT_TUNNEL_REMOVED,
        [EVENT_LINK_UP] = GMPLS_EVENT_LINK_UP,
        [EVENT_LINK_DOWN] = GMPLS_EVENT_LINK_DOWN,
    };
    struct gmpls_node *handle = CONTAINER_OF(observer, struct gmpls_node, observer);

    if (event->type >= COUNT_OF(types) || (event->entry && !event->entry->tunnel))
        return;
    const char *name = event->entry ? entry_name(event->entry) : event->link->config->name;

    handle->activity = ACTIVITY_NOTICE;
    handle->host.notice(handle->host.context, &(struct gmpls_event){types[event->type], name});
    handle->activity = ACTIVITY_WORK;
}

void handle_observe(struct gmpls_node *handle)
{
    handle->observer.notice = pass_event;
    node_observe(handle->node, &handle->observer);
}
