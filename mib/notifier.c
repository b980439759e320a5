#include "mib/notifier.h"

#include <inttypes.h>
#include <stdlib.h>

/* Small enough for the loop, and slow enough for a receiver's socket buffer. */
enum { LARGEST_SLICE = 16, MOST_SLICES_A_SECOND = 1000 };

struct queued_notification {
    STAILQ_ENTRY(queued_notification) queue;
    struct notification notification;
};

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

static void remove_first(struct notifier *notifier)
{
    struct queued_notification *first = STAILQ_FIRST(&notifier->queue);

    STAILQ_REMOVE_HEAD(&notifier->queue, queue);
    free(first);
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
        notifier->send(notifier, &STAILQ_FIRST(&notifier->queue)->notification);
        remove_first(notifier);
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

static void notice(struct observer *observer, const struct node_event *event)
{
    struct notifier *notifier = CONTAINER_OF(observer, struct notifier, observer);
    struct queued_notification *item;
    struct notification notification;

    if (!notifier->enabled || !notification_capture(event, &notification))
        return;
    item = notifier->queued < NOTIFIER_MAX_QUEUED ? malloc(sizeof(*item)) : NULL;
    if (!item) {
        drop(notifier);
        return;
    }
    item->notification = notification;
    STAILQ_INSERT_TAIL(&notifier->queue, item, queue);
    if (++notifier->queued == 1)
        schedule(notifier);
}

void notifier_start(struct notifier *notifier, struct node *node,
                    void (*send)(struct notifier *, const struct notification *))
{
    *notifier = (struct notifier){
        .node = node, .send = send, .observer.notice = notice, .paused_until = node_now(node)};
    STAILQ_INIT(&notifier->queue);
    node_observe(node, &notifier->observer);
}

void notifier_stop(struct notifier *notifier)
{
    notifier_set_enabled(notifier, false);
    node_unobserve(&notifier->observer);
}

void notifier_set_enabled(struct notifier *notifier, bool enabled)
{
    notifier->enabled = enabled;
    if (enabled)
        return;
    while (notifier->queued)
        remove_first(notifier);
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
