#include "te/static/connect.h"

#include "te/node.h"
#include "te/static/manual_tunnel.h"

#include <stdlib.h>
#include <string.h>

static int by_key(const struct static_connect *left, const struct static_connect *right)
{
    const struct static_key *a = &left->config.key;
    const struct static_key *b = &right->config.key;
    int order = static_name_compare(&a->name, &b->name);

    if (order == 0)
        order = static_name_compare(&a->in, &b->in);
    return order != 0 ? order : static_name_compare(&a->out, &b->out);
}

RB_GENERATE_INTERNAL(static_connects, static_connect, by_key, by_key,
                     __attribute__((unused)) static)

struct static_connect *static_connect_find(const struct node *node, const struct static_key *key)
{
    struct static_connect wanted = {.config.key = *key};

    return RB_FIND(static_connects, (struct static_connects *)&node->static_connects, &wanted);
}

struct static_connect *static_connect_next(const struct node *node, const struct static_name *name,
                                           const struct static_connect *previous)
{
    struct static_connect wanted = {.config.key.name = *name};
    struct static_connect *next =
        previous
            ? RB_NEXT(static_connects, NULL, (struct static_connect *)previous)
            : RB_NFIND(static_connects, (struct static_connects *)&node->static_connects, &wanted);

    return next && static_name_compare(&next->config.key.name, name) == 0 ? next : NULL;
}

uint32_t static_connect_number(const struct static_connect *connect)
{
    return connect->asked.number | STATIC_CONNECT_BIT;
}

struct static_connect *static_connect_numbered(const struct node *node, uint32_t number)
{
    struct indexed *found = number & STATIC_CONNECT_BIT
                                ? index_find(&node->asked_statics, number & ~STATIC_CONNECT_BIT)
                                : NULL;

    return found ? CONTAINER_OF(found, struct static_connect, asked) : NULL;
}

static bool is_whole(const struct static_connect *connect)
{
    return (connect->in || connect->config.key.in.length == 0) &&
           (connect->out || connect->config.key.out.length == 0);
}

static const struct link *failed_link(const struct static_connect *connect)
{
    const struct static_segment *const segments[] = {connect->in, connect->out};

    for (size_t i = 0; i < COUNT_OF(segments); i++)
        if (segments[i] && segments[i]->fibre && !link_is_up(segments[i]->fibre->link))
            return segments[i]->fibre->link;
    return NULL;
}

struct failure static_connect_failure(const struct static_connect *connect)
{
    const struct link *link = failed_link(connect);
    struct failure failure = {.type = FAILURE_LOCAL_CONFIGURATION,
                              .reporter = connect->node->self->router_id};

    if (!is_whole(connect)) {
        failure.help = phrase("A segment of its cross-connect is not active. Activate it.");
    } else if (connect->refused) {
        failure.type = FAILURE_LOCAL_RESOURCES;
        failure.help =
            phrase("The switch has refused its cross-connect, or not answered. Mend that, and set "
                   "mplsXCRowStatus to active again.");
    } else if (link && connect->asked.number != 0) {
        failure.type = FAILURE_LOCAL_OTHER;
        failure.link = link->config;
        failure.help = phrase("Link %s is down. Check the fibre and the ports at both ends.",
                              link->config->name);
    } else {
        failure.help = phrase("Its cross-connect, or another tunnel over it, is administratively "
                              "down. Set that up again.");
    }
    return failure;
}

static void disconnect(struct static_connect *connect)
{
    struct node *node = connect->node;

    if (connect->asked.number != 0 && node->driver.disconnect)
        node->driver.disconnect(node->driver.context, static_connect_number(connect));
    index_remove(&node->asked_statics, &connect->asked);
    node_stop_timer(node, &connect->deadline);
    connect->connected = connect->refused = false;
}

static void take_answer(struct static_connect *connect, enum switch_answer answer)
{
    node_stop_timer(connect->node, &connect->deadline);
    connect->connected = answer == SWITCH_CONNECTED;
    connect->refused = answer == SWITCH_REFUSED;
    if (connect->refused)
        index_remove(&connect->node->asked_statics, &connect->asked);
}

static void give_up(struct timer *timer)
{
    struct static_connect *connect = CONTAINER_OF(timer, struct static_connect, deadline);

    disconnect(connect);
    take_answer(connect, SWITCH_REFUSED);
    static_connects_refresh(connect->node, &connect->config.key.name);
}

static void ask_switch(struct static_connect *connect)
{
    const struct switch_driver *driver = &connect->node->driver;

    if (!index_add(&connect->node->asked_statics, &connect->asked)) {
        take_answer(connect, SWITCH_REFUSED);
        return;
    }
    const struct cross_connect wanted = cross_connect_of_static(connect);
    const enum switch_answer answer =
        driver->connect ? driver->connect(driver->context, &wanted) : SWITCH_CONNECTED;

    connect->interface = wanted.interface;
    take_answer(connect, answer);
    if (answer == SWITCH_PENDING && driver->timeout > 0)
        node_start_timer(connect->node, &connect->deadline, driver->timeout, give_up);
}

static bool has_other_interface(const struct static_connect *connect)
{
    return strcmp(cross_connect_of_static(connect).interface.text, connect->interface.text) != 0;
}

static void set_status(struct static_connect *connect, enum oper_status status)
{
    const enum oper_status previous = connect->status;
    struct observer *observer;

    connect->status = status;
    LIST_FOREACH(observer, &connect->node->observers, list)
        if (status != previous && observer->static_changed)
            observer->static_changed(observer, connect, previous);
}

static enum oper_status status_of(const struct static_connect *connect)
{
    if (!is_whole(connect))
        return OPER_NOT_PRESENT;
    if (connect->asked.number == 0 || failed_link(connect))
        return OPER_DOWN;
    if (!connect->connected)
        return OPER_DORMANT;
    return connect->config.admin_status == ADMIN_STATUS_TESTING ? OPER_TESTING : OPER_UP;
}

/*
 * The switch keeps a cross-connect whose link is down, so traffic is back as soon as the link is.
 */
void static_connects_refresh(struct node *node, const struct static_name *name)
{
    struct static_connect *connect = NULL;
    struct tunnel *tunnel;
    bool held_down = false;

    while ((connect = static_connect_next(node, name, connect)))
        LIST_FOREACH(tunnel, &connect->tunnels, over_connect)
            held_down |= manual_tunnel_is_disabled(tunnel);
    while ((connect = static_connect_next(node, name, connect))) {
        if (held_down || connect->config.admin_status == ADMIN_STATUS_DOWN || !is_whole(connect))
            disconnect(connect);
        else if (connect->asked.number == 0 ? !connect->refused : has_other_interface(connect))
            ask_switch(connect);
        set_status(connect, status_of(connect));
    }
    while ((connect = static_connect_next(node, name, connect)))
        LIST_FOREACH(tunnel, &connect->tunnels, over_connect)
            manual_tunnel_follow(tunnel);
}

static struct static_segment *join(struct static_connect *connect, const struct static_name *name,
                                   bool incoming)
{
    struct static_segment *segment = static_segment_find(connect->node, name, incoming);

    if (segment)
        segment->connect = connect->config.key.name;
    return segment;
}

static struct static_connect *find_or_add(struct node *node,
                                          const struct static_connect_config *config)
{
    struct static_connect *added = malloc(sizeof *added);

    if (!added)
        return static_connect_find(node, &config->key);
    *added = (struct static_connect){.config = *config, .node = node, .status = OPER_NOT_PRESENT};
    struct static_connect *found = RB_INSERT(static_connects, &node->static_connects, added);

    if (found)
        free(added);
    return found ? found : added;
}

bool static_connect_set(struct node *node, const struct static_connect_config *config)
{
    struct static_connect *connect = find_or_add(node, config);

    if (!connect)
        return false;
    if (connect->refused || config->beneath_count != connect->config.beneath_count ||
        memcmp(config->beneath, connect->config.beneath, sizeof config->beneath) != 0)
        disconnect(connect);
    connect->config = *config;
    connect->in = join(connect, &config->key.in, true);
    connect->out = join(connect, &config->key.out, false);
    /* NOLINTNEXTLINE(clang-analyzer-unix.Malloc): its key was free, so the tree has taken it. */
    static_connects_refresh(node, &config->key.name);
    return true;
}

void static_connect_remove(struct static_connect *connect)
{
    struct node *node = connect->node;
    const struct static_name name = connect->config.key.name;

    disconnect(connect);
    if (connect->status != OPER_NOT_PRESENT)
        set_status(connect, OPER_DOWN);
    RB_REMOVE(static_connects, &node->static_connects, connect);
    free(connect);
    static_connects_refresh(node, &name);
}

void static_connects_follow_link(const struct link *link)
{
    const struct fibre *const fibres[] = {&link->receive, &link->transmit};
    const struct static_segment *segment;

    for (size_t i = 0; i < COUNT_OF(fibres); i++)
        LIST_FOREACH(segment, &fibres[i]->statics, on_fibre)
            static_connects_refresh(link->node, &segment->connect);
}

void static_connect_answered(struct node *node, uint32_t number, bool connected)
{
    struct static_connect *connect = static_connect_numbered(node, number);

    if (!connect)
        return;
    take_answer(connect, connected ? SWITCH_CONNECTED : SWITCH_REFUSED);
    static_connects_refresh(node, &connect->config.key.name);
}

void static_connects_reconcile(struct node *node, const struct index *standing)
{
    struct static_connect *connect;

    RB_FOREACH(connect, static_connects, &node->static_connects) {
        if (connect->asked.number == 0)
            continue;
        if (index_find(standing, static_connect_number(connect)))
            take_answer(connect, SWITCH_CONNECTED);
        else
            ask_switch(connect);
        static_connects_refresh(node, &connect->config.key.name);
    }
}

void static_connects_free(struct node *node)
{
    struct static_connect *connect;
    struct static_connect *next;

    RB_FOREACH_SAFE(connect, static_connects, &node->static_connects, next) {
        node_stop_timer(node, &connect->deadline);
        RB_REMOVE(static_connects, &node->static_connects, connect);
        index_remove(&node->asked_statics, &connect->asked);
        free(connect);
    }
}
