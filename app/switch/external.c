/*
 * Nothing is queued for a program that is away. When it is back it lists what it has, and
 * switch_listed asks for the difference.
 */
#include "app/switch/external.h"

#include "app/linux/unix_server.h"
#include "app/switch/line_stream.h"
#include "app/switch/messages.h"
#include "te/base/array.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#define RETRY_INTERVAL (200 * MILLISECOND)

/* There is room to ask for every cross-connect at once, and for static ones beyond the limit. */
enum { QUEUED_PER_LSP = 1024, SPARE_CROSS_CONNECTS = 4096 };

enum phase { PHASE_AWAY, PHASE_GREETING, PHASE_LISTING, PHASE_READY };

struct external_switch {
    struct node *node;
    struct event_base *base;
    const struct switch_settings *settings;
    enum phase phase;
    struct timer timer;      /* the next attempt, or the end of our patience with this one */
    struct phrase complaint; /* the last one logged, which is not repeated */

    /* These last as long as one connection. */
    struct line_stream *stream;
    json_t *told_links; /* by name, the last message about each */
    json_t *dark_links; /* the names of those reported without light */
    struct cross_connect *listed;
    size_t listed_count, listed_capacity;
};

static size_t most_cross_connects(const struct external_switch *external)
{
    return (size_t)external->node->settings.max_lsps + SPARE_CROSS_CONNECTS;
}

static void drop_listing(struct external_switch *external)
{
    free(external->listed);
    external->listed = NULL;
    external->listed_count = external->listed_capacity = 0;
}

static void dial(struct timer *timer);

static void hang_up(void *context, const char *why)
{
    struct external_switch *external = context;

    if (strcmp(external->complaint.text, why) != 0)
        node_log(external->node, LEVEL_WARNING,
                 "no contact with the switch at %s: %s. LSPs that are up stay up, and new ones "
                 "wait; check that %s runs there",
                 external->settings->socket, why,
                 external->settings->driver == DRIVER_FABRIC ? "gmpls-fabric" : "its program");
    external->complaint = phrase("%s", why);
    line_stream_free(external->stream);
    external->stream = NULL;
    external->phase = PHASE_AWAY;
    drop_listing(external);
    json_object_clear(external->told_links);
    json_object_clear(external->dark_links);
    node_start_timer(external->node, &external->timer, RETRY_INTERVAL, dial);
}

/* Lost Hellos say nothing of the fibre, and loss of light is the switch's own news. */
static bool may_carry(const struct link *link)
{
    while (link && !(link->faults & (FAULT_OPERATOR | FAULT_CARRIER)))
        link = link->parent;
    return link == NULL;
}

static struct phrase data_address(const struct link_end *end)
{
    return address_text(address_is_set(&end->address) ? &end->address : &end->node->router_id);
}

static void tell_of_link(struct external_switch *external, const struct link *link)
{
    if (!link || link->config->member_count > 0 || external->phase == PHASE_AWAY)
        return;
    const char *name = link->config->name;
    json_t *message =
        json_pack("{s:s, s:s, s:b, s:s, s:s, s:s*}", "type", "link", "link", name, "up",
                  may_carry(link), "local", data_address(link->local).text, "remote",
                  data_address(link->remote).text, "interface", link->local->interface);

    if (json_equal(message, json_object_get(external->told_links, name))) {
        json_decref(message);
        return;
    }
    json_object_set(external->told_links, name, message);
    line_stream_send(external->stream, message);
}

static void tell_of_removed_links(const struct external_switch *external)
{
    const char *name;
    json_t *message;
    void *next;

    json_object_foreach_safe(external->told_links, next, name, message) {
        if (node_link_named(external->node, name))
            continue;
        json_object_set_new(message, "up", json_false());
        line_stream_send(external->stream, json_incref(message));
        json_object_del(external->told_links, name);
    }
}

static void tell_of_links(void *context)
{
    struct external_switch *external = context;

    tell_of_removed_links(external);
    for (size_t i = 0; i < external->node->link_count; i++)
        tell_of_link(external, external->node->links[i]);
}

static enum switch_answer ask_to_connect(void *context, const struct cross_connect *cross_connect)
{
    struct external_switch *external = context;
    const struct node *node = external->node;

    if (external->phase != PHASE_READY)
        return SWITCH_PENDING;
    /* A manager may have made the link since the greeting. */
    tell_of_removed_links(external);
    for (enum segment_slot slot = FORWARD_IN; slot < SEGMENT_SLOTS; slot++)
        tell_of_link(external, node_link_named(node, cross_connect->ports[slot].link.text));
    line_stream_send(external->stream,
                     cross_connect_message("connect", cross_connect, node->topology));
    return SWITCH_PENDING;
}

static void order(const struct external_switch *external, const char *type, uint32_t number)
{
    if (external->phase == PHASE_READY)
        line_stream_send(external->stream, numbered_message(type, number));
}

static void ask_to_disconnect(void *context, uint32_t number)
{
    order(context, "disconnect", number);
}

static void ask_to_select(void *context, uint32_t number)
{
    order(context, "select", number);
}

static bool read_entry(void *context, const json_t *message, struct phrase *why)
{
    struct external_switch *external = context;
    struct cross_connect *listed = array_with_room(external->listed, external->listed_count,
                                                   &external->listed_capacity, sizeof *listed);

    if (listed)
        external->listed = listed;
    if (listed && external->listed_count < most_cross_connects(external))
        return read_cross_connect(message, &external->listed[external->listed_count++]);
    *why = phrase("it lists more cross-connects than this node can hold");
    return false;
}

static void set_light(struct link *link, bool present)
{
    if (present == !(link->faults & FAULT_LIGHT))
        return;
    node_log(link->node, present ? LEVEL_INFO : LEVEL_WARNING, "link %s: the switch reports %s",
             link->config->name, present ? "light again" : "loss of light");
    link_set_fault(link, FAULT_LIGHT, !present);
}

static void set_lights(const struct external_switch *external)
{
    const struct node *node = external->node;

    for (size_t i = 0; i < node->link_count; i++)
        set_light(node->links[i],
                  !json_object_get(external->dark_links, node->links[i]->config->name));
}

static bool read_listed(void *context, const json_t *message, struct phrase *why)
{
    struct external_switch *external = context;
    struct node *node = external->node;

    (void)message;
    (void)why;
    node_stop_timer(node, &external->timer);
    node_log(node, LEVEL_INFO, "the switch at %s is ready; cross-connects found there: %zu",
             external->settings->socket, external->listed_count);
    external->complaint = (struct phrase){""};
    /* Still as we were while listing: an LSP that a dark link ends is then a leftover. */
    set_lights(external);
    external->phase = PHASE_READY;
    switch_listed(node, external->listed, external->listed_count);
    drop_listing(external);
    return true;
}

static bool read_light(void *context, const json_t *message, struct phrase *why)
{
    struct external_switch *external = context;
    struct link *link = node_link_named(external->node, message_text(message, "link"));
    const json_t *present = json_object_get(message, "present");

    (void)why;
    if (!json_is_boolean(present))
        return false;
    /* Also of a link that a reload has removed, and may bring back. */
    if (json_is_true(present))
        json_object_del(external->dark_links, message_text(message, "link"));
    if (!link) {
        node_log(external->node, LEVEL_WARNING,
                 "the switch reports on the light of \"%s\", which is no link of this node",
                 message_phrase(message, "link").text);
        return true;
    }
    if (json_is_false(present))
        json_object_set_new(external->dark_links, link->config->name, json_true());
    if (external->phase == PHASE_READY)
        set_light(link, json_is_true(present));
    return true;
}

static bool read_connected(void *context, const json_t *message, struct phrase *why)
{
    const struct external_switch *external = context;
    uint32_t number;

    (void)why;
    if (!read_message_number(message, &number))
        return false;
    switch_answered(external->node, number, true);
    return true;
}

static bool read_refused(void *context, const json_t *message, struct phrase *why)
{
    const struct external_switch *external = context;
    const struct phrase reason = message_phrase(message, "reason");
    uint32_t number;

    (void)why;
    if (!read_message_number(message, &number))
        return false;
    switch_refused(external->node, number, *reason.text ? reason.text : NULL);
    return true;
}

static bool read_traffic(void *context, const json_t *message, struct phrase *why)
{
    const struct external_switch *external = context;
    struct traffic_counters forward;
    struct traffic_counters reverse;
    uint32_t number;

    (void)why;
    if (!read_message_number(message, &number) ||
        !read_counters(json_object_get(message, "forward"), &forward) ||
        !read_counters(json_object_get(message, "reverse"), &reverse))
        return false;
    switch_counted(external->node, number, &forward, &reverse);
    return true;
}

static bool read_link_traffic(void *context, const json_t *message, struct phrase *why)
{
    const struct external_switch *external = context;
    struct link *link = node_link_named(external->node, message_text(message, "link"));
    struct interface_counters counted;

    (void)why;
    if (!read_counters(json_object_get(message, "in"), &counted.in) ||
        !read_counters(json_object_get(message, "out"), &counted.out) ||
        !read_count(message, "unknown_labels", &counted.unknown_labels))
        return false;
    if (link)
        switch_counted_link(link, &counted);
    return true;
}

static const struct message_reader while_listing[] = {
    {"entry", read_entry},
    {"listed", read_listed},
    {"light", read_light},
    {NULL, NULL},
};

static const struct message_reader when_ready[] = {
    {"connected", read_connected}, {"refused", read_refused},           {"light", read_light},
    {"traffic", read_traffic},     {"link_traffic", read_link_traffic}, {NULL, NULL},
};

static void lose_patience(struct timer *timer)
{
    hang_up(CONTAINER_OF(timer, struct external_switch, timer),
            "it has not listed its cross-connects in time");
}

static bool receive(void *context, const json_t *message, struct phrase *why)
{
    struct external_switch *external = context;

    if (external->phase != PHASE_GREETING)
        return dispatch_message(external->phase == PHASE_READY ? when_ready : while_listing,
                                external, message, why);
    external->phase = PHASE_LISTING;
    return read_hello(message, why);
}

/* A Unix socket connects or fails at once, even when it does not block. */
static int reach(const char *path)
{
    struct sockaddr_un address;
    const int descriptor = unix_socket(path, SOCK_NONBLOCK, &address);

    if (descriptor < 0 ||
        connect(descriptor, (const struct sockaddr *)&address, sizeof address) == 0)
        return descriptor;
    const int error = errno;

    close(descriptor);
    errno = error;
    return -1;
}

static void dial(struct timer *timer)
{
    struct external_switch *external = CONTAINER_OF(timer, struct external_switch, timer);
    const int descriptor = reach(external->settings->socket);

    if (descriptor >= 0)
        external->stream = line_stream_new(external->base, descriptor,
                                           most_cross_connects(external) * QUEUED_PER_LSP,
                                           &(struct line_user){external, receive, hang_up});
    if (!external->stream) {
        hang_up(external, strerror(errno));
        return;
    }
    external->phase = PHASE_GREETING;
    node_start_timer(external->node, timer, external->settings->timeout, lose_patience);
    line_stream_send(external->stream, hello_message());
    tell_of_links(external);
    line_stream_send(external->stream, json_pack("{s:s}", "type", "list"));
}

struct external_switch *external_switch_new(struct node *node, struct event_base *base,
                                            const struct switch_settings *settings)
{
    struct external_switch *external = malloc(sizeof *external);

    if (!external)
        return NULL;
    *external = (struct external_switch){.node = node,
                                         .base = base,
                                         .settings = settings,
                                         .told_links = json_object(),
                                         .dark_links = json_object()};
    if (!external->told_links || !external->dark_links) {
        external_switch_free(external);
        return NULL;
    }
    node->driver = (struct switch_driver){.context = external,
                                          .connect = ask_to_connect,
                                          .disconnect = ask_to_disconnect,
                                          .select = ask_to_select,
                                          .faults_changed = tell_of_links,
                                          .lists = true,
                                          .timeout = settings->timeout};
    node->switch_listed = false;
    node_start_timer(node, &external->timer, 0, dial);
    return external;
}

void external_switch_reconfigure(struct external_switch *external,
                                 const struct switch_settings *settings)
{
    external->settings = settings;
    external->node->driver.timeout = settings->timeout;
    if (external->phase == PHASE_READY)
        set_lights(external);
}

void external_switch_free(struct external_switch *external)
{
    if (!external)
        return;
    if (external->stream)
        line_stream_drain(external->stream);
    line_stream_free(external->stream);
    node_stop_timer(external->node, &external->timer);
    external->node->driver = (struct switch_driver){0};
    free(external->listed);
    json_decref(external->told_links);
    json_decref(external->dark_links);
    free(external);
}
