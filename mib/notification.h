/* The notifications of every module, as values that outlast what they are about. */
#pragma once

#include "mib/engine.h"
#include "mib/tables/segments/segment_rows.h"

enum notification_kind {
    MPLS_TUNNEL_UP,
    MPLS_TUNNEL_DOWN,
    MPLS_TUNNEL_REROUTED,
    MPLS_TUNNEL_REOPTIMIZED,
    GMPLS_TUNNEL_DOWN,
    MPLS_CROSS_CONNECT_UP,
    MPLS_CROSS_CONNECT_DOWN,
    BUNDLE_MISMATCH,
    LINK_DOWN,
    LINK_UP,
    NOTIFICATION_KINDS,
};

/* Each is enabled by itself. */
enum notification_subject {
    ABOUT_TUNNELS,
    ABOUT_CROSS_CONNECTS,
    ABOUT_BUNDLES,
    ABOUT_INTERFACES,
    SUBJECTS
};

struct notification_type {
    const char *name;
    struct mib_arc arc;
    size_t object_count;
    enum notification_subject subject;
};

extern const struct notification_type notification_types[NOTIFICATION_KINDS];

struct notification {
    enum notification_kind kind;
    uint32_t up_time; /* sysUpTime at the event */
    struct entry_index index;
    enum admin_status admin_status;
    enum oper_status oper_status; /* for a tunnel that went down, the one that it left */
    enum failure_type failure_type;
    struct address reporter;
    uint8_t code;
    uint16_t subcode;

    struct cross_connect_key first, last; /* the ends of a range, unless it is about */
    struct static_key static_key;         /* this one, which has a name */

    uint32_t if_index; /* of the interface or the bundle */
    const char *fault;
};

/* A copy that waits its turn, and has its own text. */
struct queued_notification {
    TAILQ_ENTRY(queued_notification) queue;
    struct notification notification;
    char fault[];
};

TAILQ_HEAD(notification_queue, queued_notification);

/* The caller frees it. NULL when out of memory. */
struct queued_notification *notification_copy(const struct notification *notification);
/* False if the event has no notification. */
bool notification_capture(const struct node_event *event, struct notification *notification);
/* One of its objects, in the order of the definition. The value borrows from the notification. */
void notification_object(const struct notification *notification, size_t position,
                         struct mib_binding *binding);
