#include "mib/notifier.h"

#include "mib/writers/setting.h"

#include <inttypes.h>
#include <stdlib.h>

/* Small enough for the loop, and slow enough for a receiver's socket buffer. */
enum { LARGEST_SLICE = 16, MOST_SLICES_A_SECOND = 1000 };

/* The pause after each full slice keeps every second, wherever it starts, within the rate. */
struct pace {
    uint32_t slice;
    usec pause;
};

static struct pace pace_for(uint32_t max_rate)
{
    uint32_t slice, slices;

    if (max_rate == 0 || max_rate >= LARGEST_SLICE * MOST_SLICES_A_SECOND)
        return (struct pace){LARGEST_SLICE, SECOND / MOST_SLICES_A_SECOND};
    slice = (max_rate + MOST_SLICES_A_SECOND - 1) / MOST_SLICES_A_SECOND;
    slices = max_rate / slice;
    return (struct pace){slice, (SECOND + slices - 1) / slices};
}

static void dequeue(struct notifier *notifier, struct queued_notification *item)
{
    TAILQ_REMOVE(&notifier->queue, item, queue);
    free(item);
    if (--notifier->queued == 0 && notifier->dropped != notifier->dropped_and_logged) {
        node_log(notifier->node, LEVEL_WARNING,
                 "%" PRIu64 " SNMP notifications were dropped; read mplsTunnelTable for the "
                 "tunnels' present state",
                 notifier->dropped - notifier->dropped_and_logged);
        notifier->dropped_and_logged = notifier->dropped;
    }
}

static void send_slice(struct timer *timer);

static void schedule(struct notifier *notifier)
{
    usec wait = notifier->paused_until - node_now(notifier->node);

    if (notifier->queued)
        node_start_timer(notifier->node, &notifier->timer, wait > 0 ? wait : 0, send_slice);
}

static void send_slice(struct timer *timer)
{
    struct notifier *notifier = CONTAINER_OF(timer, struct notifier, timer);
    struct pace pace = pace_for(notifier->max_rate);

    while (notifier->queued) {
        notifier->send(notifier, &TAILQ_FIRST(&notifier->queue)->notification);
        dequeue(notifier, TAILQ_FIRST(&notifier->queue));
        if (++notifier->sent_in_slice >= pace.slice) {
            notifier->sent_in_slice = 0;
            notifier->paused_until = node_now(notifier->node) + pace.pause;
            break;
        }
    }
    schedule(notifier);
}

static void drop(struct notifier *notifier)
{
    if (notifier->dropped++ == notifier->dropped_and_logged)
        node_log(notifier->node, LEVEL_WARNING,
                 "dropping SNMP notifications, as %zu are waiting; raise "
                 "mplsTunnelNotificationMaxRate",
                 notifier->queued);
}

static void enqueue(struct notifier *notifier, const struct notification *notification)
{
    struct queued_notification *item;

    if (!notifier->enabled[notification_types[notification->kind].subject])
        return;
    item = notifier->queued < NOTIFIER_MAX_QUEUED ? notification_copy(notification) : NULL;
    if (!item) {
        drop(notifier);
        return;
    }
    item->notification.up_time =
        (uint32_t)mib_timestamp(notifier->node, node_now(notifier->node)).number;
    TAILQ_INSERT_TAIL(&notifier->queue, item, queue);
    if (++notifier->queued == 1)
        schedule(notifier);
}

/* RFC 2863: linkDown has the status that is left, and linkUp the one that is entered. */
static void notice_link(struct notifier *notifier, const struct node_event *event)
{
    const struct link *link = event->link;
    struct notification notification = {
        .kind = event->type == EVENT_LINK_UP ? LINK_UP : LINK_DOWN,
        .admin_status = link->faults & FAULT_OPERATOR ? ADMIN_STATUS_DOWN : ADMIN_STATUS_UP,
        .oper_status = OPER_UP};

    for (size_t layer = 0; layer < LINK_LAYERS; layer++) {
        notification.if_index = link->interfaces[layer].listed.number;
        if (notification.if_index != 0 &&
            setting_value(link->node, notification.if_index, SETTING_LINK_TRAPS).number ==
                TRAPS_ENABLED)
            enqueue(notifier, &notification);
    }
}

static void notice(struct observer *observer, const struct node_event *event)
{
    struct notifier *notifier = CONTAINER_OF(observer, struct notifier, observer);
    const bool is_of_link = event->type == EVENT_LINK_UP || event->type == EVENT_LINK_DOWN;
    struct notification notification;

    if (is_of_link && event->previous != OPER_NOT_PRESENT)
        notice_link(notifier, event);
    else if (notification_capture(event, &notification))
        enqueue(notifier, &notification);
}

/* RFC 3813: neighbouring rows that change together are one range. */
static void notice_switching(struct observer *observer, const struct lsp *lsp, bool connected)
{
    struct notifier *notifier = CONTAINER_OF(observer, struct notifier, observer);
    struct queued_notification *latest = TAILQ_LAST(&notifier->queue, notification_queue);
    struct notification *range =
        latest && latest->notification.first.number ? &latest->notification : NULL;
    const enum notification_kind kind = connected ? MPLS_CROSS_CONNECT_UP : MPLS_CROSS_CONNECT_DOWN;
    const struct cross_connect_key key = cross_connect_key(lsp);

    if (range && range->kind == kind && range->last.number + 1 == key.number)
        range->last = key;
    else if (range && range->kind == kind && range->first.number == key.number + 1)
        range->first = key;
    else
        enqueue(notifier, &(struct notification){.kind = kind, .first = key, .last = key});
}

/* Under test it is neither up nor down. */
static void notice_static(struct observer *observer, const struct static_connect *connect,
                          enum oper_status previous)
{
    const enum oper_status status = connect->status;

    if (status == OPER_UP || status == OPER_DOWN || (previous == OPER_UP && status != OPER_TESTING))
        enqueue(CONTAINER_OF(observer, struct notifier, observer),
                &(struct notification){.kind = status == OPER_UP ? MPLS_CROSS_CONNECT_UP
                                                                 : MPLS_CROSS_CONNECT_DOWN,
                                       .static_key = connect->config.key});
}

static void notice_mismatch(struct observer *observer, uint32_t bundle, const char *fault)
{
    enqueue(CONTAINER_OF(observer, struct notifier, observer),
            &(struct notification){.kind = BUNDLE_MISMATCH, .if_index = bundle, .fault = fault});
}

void notifier_start(struct notifier *notifier, struct node *node,
                    void (*send)(struct notifier *, const struct notification *))
{
    *notifier = (struct notifier){.node = node,
                                  .send = send,
                                  .observer = {.notice = notice,
                                               .switched = notice_switching,
                                               .static_changed = notice_static,
                                               .mismatched = notice_mismatch},
                                  .paused_until = node_now(node)};
    TAILQ_INIT(&notifier->queue);
    node_observe(node, &notifier->observer);
}

void notifier_stop(struct notifier *notifier)
{
    for (enum notification_subject subject = ABOUT_TUNNELS; subject < SUBJECTS; subject++)
        notifier_set_enabled(notifier, subject, false);
    node_unobserve(&notifier->observer);
}

void notifier_set_enabled(struct notifier *notifier, enum notification_subject subject,
                          bool enabled)
{
    struct queued_notification *item, *next;

    notifier->enabled[subject] = enabled;
    if (enabled)
        return;
    TAILQ_FOREACH_SAFE(item, &notifier->queue, queue, next)
        if (notification_types[item->notification.kind].subject == subject)
            dequeue(notifier, item);
    if (!notifier->queued)
        node_stop_timer(notifier->node, &notifier->timer);
}

void notifier_set_max_rate(struct notifier *notifier, uint32_t max_rate)
{
    usec latest = node_now(notifier->node) + pace_for(max_rate).pause;

    notifier->max_rate = max_rate;
    if (notifier->paused_until > latest)
        notifier->paused_until = latest;
    schedule(notifier);
}
