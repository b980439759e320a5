#include "te/node.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

/* Timers run in one turn of the host's loop, so that packets are read in between. */
enum { TIMER_SLICE = 128 };
/* Fewer do if they are slow, as a search for a route can be. */
#define SLICE_DURATION (10 * MILLISECOND)

enum { LOG_LINE_SIZE = 1024 };

const struct keyword log_level_names[] = {
    {"error", LEVEL_ERROR},
    {"warning", LEVEL_WARNING},
    {"info", LEVEL_INFO},
    {"debug", LEVEL_DEBUG},
    {NULL, 0},
};

struct node_settings node_default_settings(void)
{
    return (struct node_settings){.linger = 30 * SECOND,
                                  .max_lsps = 250000,
                                  .first_packet_label = LABEL_FIRST_UNRESERVED,
                                  .last_packet_label = LABEL_LAST_PACKET};
}

struct node *node_new(const struct topology *topology, const struct topology_node *self,
                      const struct node_settings *settings, const struct host *host,
                      const struct switch_driver *driver)
{
    struct node *node = calloc(1, sizeof *node);

    if (!node)
        return NULL;
    node->topology = topology;
    node->self = self;
    node->settings = *settings;
    node->host = *host;
    node->log_level = LEVEL_DEBUG;
    if (driver)
        node->driver = *driver;
    node->switch_listed = !node->driver.lists;
    node->started = node_now(node);
    node->wake_at = NEVER;
    node->cross_connects.greatest = CROSS_CONNECT_MAX;
    node->interfaces.reserved = LAST_HEAD_IF_INDEX;
    node->interfaces.greatest = LAST_IF_INDEX;
    node->interfaces_changed = node->stack_changed = node->started;
    node->packet_space = (struct label_space){.kind = LABELS_PACKET,
                                              .first = settings->first_packet_label,
                                              .count = settings->last_packet_label -
                                                       settings->first_packet_label + 1};
    node->packet_labels = label_pool_new(&node->packet_space);
    if (!node->packet_labels || !links_create(node)) {
        node_free(node);
        return NULL;
    }
    return node;
}

void node_free(struct node *node)
{
    if (!node)
        return;
    static_connects_free(node);
    static_segments_free(node);
    leftovers_forget(node);
    links_destroy(node);
    if (node->packet_labels)
        label_pool_free(node->packet_labels);
    free(node->suspect_until);
    free(node->sightings);
    free(node);
}

static void ask_to_wake(struct node *node, usec at)
{
    if (at >= node->wake_at)
        return;
    node->wake_at = at;
    node->host.wake(node->host.context, at);
}

void node_run_timers(struct node *node)
{
    const usec now = node_now(node);

    node->wake_at = INT64_MIN; /* one request at the end does for all that start meanwhile */
    for (unsigned ran = 0; ran < TIMER_SLICE && timers_run_one(&node->timers, now); ran++)
        if (node_now(node) - now >= SLICE_DURATION)
            break;
    node->wake_at = NEVER;
    ask_to_wake(node, timers_next(&node->timers));
}

usec node_now(const struct node *node)
{
    return node->clock_held ? node->held_time : node->host.now(node->host.context);
}

void node_hold_clock(struct node *node)
{
    node->held_time = node_now(node);
    node->clock_held = true;
}

void node_release_clock(struct node *node)
{
    node->clock_held = false;
}

void node_start_timer(struct node *node, struct timer *timer, usec delay,
                      void (*expire)(struct timer *timer))
{
    timers_start(&node->timers, timer, node_now(node) + delay, expire);
    ask_to_wake(node, timer->due);
}

void node_stop_timer(struct node *node, struct timer *timer)
{
    timers_stop(&node->timers, timer);
}

void node_observe(struct node *node, struct observer *observer)
{
    LIST_INSERT_HEAD(&node->observers, observer, list);
}

void node_unobserve(struct observer *observer)
{
    LIST_REMOVE(observer, list);
}

static void log_event(const struct node *node, const struct node_event *event)
{
    switch (event->type) {
    case EVENT_TUNNEL_UP:
        /* A busy transit node would log little else. */
        node_log(node, event->entry->tunnel ? LEVEL_INFO : LEVEL_DEBUG, "tunnel %s is %s",
                 entry_shown_name(event->entry).text,
                 keyword_name(oper_status_names, event->entry->status));
        break;
    case EVENT_TUNNEL_DOWN:
        node_log(node, LEVEL_WARNING, "tunnel %s is down: %s", entry_shown_name(event->entry).text,
                 event->entry->failure ? event->entry->failure->help.text : "cause unknown");
        break;
    case EVENT_TUNNEL_REROUTED:
        node_log(node, LEVEL_INFO, "tunnel %s has moved to another route",
                 entry_shown_name(event->entry).text);
        break;
    case EVENT_TUNNEL_REOPTIMIZED:
        node_log(node, LEVEL_INFO, "tunnel %s is reoptimized", entry_shown_name(event->entry).text);
        break;
    case EVENT_TUNNEL_REMOVED:
        node_log(node, LEVEL_INFO, "tunnel %s is deleted", entry_shown_name(event->entry).text);
        break;
    case EVENT_LINK_UP:
        node_log(node, LEVEL_INFO, "link %s is up", event->link->config->name);
        break;
    case EVENT_LINK_DOWN:
        node_log(node, LEVEL_WARNING, "link %s is down", event->link->config->name);
        break;
    }
}

void node_announce(struct node *node, const struct node_event *event)
{
    struct observer *observer;
    struct observer *next;

    LIST_FOREACH_SAFE(observer, &node->observers, list, next)
        observer->notice(observer, event);
    log_event(node, event);
}

void node_write_log(const struct node *node, enum log_level level, const char *format, ...)
{
    char line[LOG_LINE_SIZE];
    va_list arguments;

    va_start(arguments, format);
    vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);
    node->host.log(node->host.context, level, make_printable(line));
}

bool node_has_address(const struct node *node, const struct address *address)
{
    return topology_node_at(node->topology, address) == node->self;
}

struct link *node_link_named(const struct node *node, const char *name)
{
    const struct topology_link *config = topology_link_named(node->topology, name);

    return config ? link_of(node, config) : NULL;
}
