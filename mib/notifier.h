/*
 * Turns a node's events into notifications, under their enable objects and one rate. They
 * wait in order in a bounded queue, and leave in slices from a timer of the node.
 */
#pragma once

#include "mib/notification.h"

enum { NOTIFIER_MAX_QUEUED = 100000 };

/* Its owner embeds it, and may read it. */
struct notifier {
    struct node *node;
    void (*send)(struct notifier *notifier, const struct notification *notification);
    bool enabled[SUBJECTS];
    uint32_t max_rate; /* a second; 0 for no limit */
    uint64_t dropped;  /* for want of room */

    struct observer observer;
    struct timer timer;
    struct notification_queue queue;
    size_t queued;
    uint32_t sent_in_slice;
    usec paused_until;
    uint64_t dropped_and_logged;
};

/* It starts disabled, with no limit. */
void notifier_start(struct notifier *notifier, struct node *node,
                    void (*send)(struct notifier *, const struct notification *));
void notifier_stop(struct notifier *notifier);

/* Disabling a subject discards what waits of it. */
void notifier_set_enabled(struct notifier *notifier, enum notification_subject subject,
                          bool enabled);
void notifier_set_max_rate(struct notifier *notifier, uint32_t max_rate);
