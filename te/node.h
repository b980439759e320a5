/* One router: all that it owns, and the two ways in which others hear of changes to it. */
#pragma once

#include "te/base/shared.h"
#include "te/host.h"
#include "te/link/neighbor.h"
#include "te/switch/segment.h"
#include "te/switch/switch.h"
#include "te/tunnel/id_set.h"
#include "te/tunnel/tunnel.h"

struct speaker;

/* A tunnel that is an interface, known to its tail from the network file rather than its Path. */
struct expected_interface {
    const struct topology_node *head;
    const char *tunnel;
};

struct node_settings {
    usec linger;       /* how long a failed LSP's row stays at a transit node or the tail */
    uint32_t max_lsps; /* lingering rows included */
    uint32_t first_packet_label, last_packet_label;
    struct expected_interface *expected_interfaces; /* must outlive the node */
    size_t expected_interface_count;
};

struct node_settings node_default_settings(void);

enum event_type {
    /* One per tunnel and node, about the head entry where there is one. */
    EVENT_TUNNEL_UP,   /* it has left down, or come up for the first time */
    EVENT_TUNNEL_DOWN, /* entry->failure is the cause */
    EVENT_TUNNEL_REROUTED,
    EVENT_TUNNEL_REOPTIMIZED,
    EVENT_TUNNEL_REMOVED, /* a head entry is about to be freed */
    EVENT_LINK_UP,
    EVENT_LINK_DOWN,
};

struct node_event {
    enum event_type type;
    const struct entry *entry; /* already in its new status */
    enum oper_status previous;
    const struct link *link;
};

/* Owned by whoever adds it. An observer reads the node, and must not change it. */
struct observer {
    LIST_ENTRY(observer) list;
    void (*notice)(struct observer *observer, const struct node_event *event);
    /* The switch has made the LSP's cross-connect, or is about to lose it. May be NULL. */
    void (*switched)(struct observer *observer, const struct lsp *lsp, bool connected);
    /* A static cross-connect has left that status. May be NULL. */
    void (*static_changed)(struct observer *observer, const struct static_connect *connect,
                           enum oper_status previous);
    /* The members of the bundle with that ifIndex have come to disagree. May be NULL. */
    void (*mismatched)(struct observer *observer, uint32_t bundle, const char *fault);
};

/* What te/ asks of the signalling protocol, which it cannot include. */
struct protocol {
    bool (*tunnel_added)(struct tunnel *tunnel);
    void (*tunnel_modified)(struct tunnel *tunnel, const struct tunnel_config *before);
    bool (*tunnel_reoptimize)(struct tunnel *tunnel, struct phrase *why);
    void (*tunnel_delete)(struct tunnel *tunnel);
    void (*tunnel_abandon)(struct tunnel *tunnel);
    void (*request_admin_flags)(struct lsp *lsp, uint32_t flags);
    void (*link_changed)(struct link *link);
    /* For links that come and go while it runs. False when out of memory. */
    bool (*link_added)(struct link *link);
    void (*link_removed)(struct link *link); /* also one that was never added */
    /* It is down: its LSPs end now, rather than in slices. */
    void (*vacate_link)(struct link *link);
    void (*topology_changed)(struct node *node);
    /* `reason` is the switch's own for a refusal, or NULL. */
    void (*switch_answered)(struct lsp *lsp, enum switch_answer answer, const char *reason);
    void (*switch_listed)(struct node *node); /* may be NULL */

    /* Of the link's control channel, which other links may share. 0 sends no Hellos. */
    usec (*hello_period)(const struct link *link);
    void (*set_hello_period)(struct link *link, usec period);
    /* What the settings give that link or, for NULL, one to any neighbour. */
    usec (*configured_hello_period)(const struct speaker *speaker, const struct link *link);
    const struct message_counters *(*counters)(const struct speaker *speaker);
    size_t (*channel_count)(const struct speaker *speaker);
    struct channel_status (*channel)(const struct speaker *speaker, size_t position);
};

/* The LSPs of one session count as one tunnel, in every role. */
struct tunnel_counts {
    uint32_t configured, active;
};

struct node {
    const struct topology *topology;
    const struct topology_node *self;
    struct node_settings settings;
    struct host host;
    enum log_level log_level; /* the least urgent that the host is given; at first, all are */
    struct switch_driver driver;
    struct index leftovers; /* of struct leftover */
    bool keeps_leftovers;
    bool switch_listed; /* we know what it has; from the start if its driver lists nothing */
    const struct protocol *protocol;
    struct speaker *speaker;      /* the protocol's own state */
    struct provision *provision;  /* the rows that SNMP managers have made, or NULL */
    struct tunnel_keeper *keeper; /* NULL if nothing outlasts the node */
    /* Whether a manager's row has that index of mplsTunnelTable. May be NULL. */
    bool (*index_is_spoken_for)(const struct node *node, const struct entry_index *index);
    usec started;
    bool clock_held;
    usec held_time;

    struct timers timers;
    usec wake_at;
    LIST_HEAD(, observer) observers;

    struct link **links; /* at first, in the order of self->ends */
    size_t link_count;
    uint32_t link_slots; /* how many have been given out */
    usec *suspect_until; /* by the position of a topology link; NULL until one is suspected */
    struct sighting_list *sightings; /* likewise */
    struct atlas *atlas; /* borrowed from whoever runs many nodes on one topology, or NULL */
    struct label_space packet_space;
    struct label_pool *packet_labels; /* per platform */

    struct shared_values shared;
    struct onward nothing_onward; /* stays empty, for each LSP that ends here */
    struct treap sessions;
    struct treap entries[ENTRY_KINDS];
    struct tunnel_names tunnel_names;
    struct tunnel_ids tunnel_ids;
    struct tunnel_id_set taken_ids; /* of those */
    uint16_t last_tunnel_id;
    uint32_t lsp_count;
    struct tunnel_counts all_tunnels, generalized_tunnels;

    struct index resources, hop_lists;     /* of struct entry */
    struct index computed_routes;          /* of struct computed_route */
    struct index recorded_routes;          /* of struct listed_route */
    struct index cross_connects;           /* of struct lsp */
    struct index long_labels[ROUTE_KINDS]; /* marks the routes with a label beyond 32 bits */
    struct index with_segments[2]; /* those cross-connects with one that goes out, and comes in */
    struct treap segments[SEGMENT_ORDERS];
    struct index interfaces; /* of struct interface */
    uint32_t interface_count;
    usec interfaces_changed, stack_changed; /* when one last came or went, and also moved */

    struct static_segments static_segments;
    struct static_connects static_connects;
    struct index asked_statics; /* of struct static_connect */
};

/* The topology must outlive the node. `driver` may be NULL. NULL when out of memory. */
struct node *node_new(const struct topology *topology, const struct topology_node *self,
                      const struct node_settings *settings, const struct host *host,
                      const struct switch_driver *driver);
/* Free its speaker first. */
void node_free(struct node *node);

/* Runs a slice of the timers that are due, and asks to be woken for the rest. */
void node_run_timers(struct node *node);
usec node_now(const struct node *node);
/* In between, node_now stands still and does not ask the host. For work that is soon done. */
void node_hold_clock(struct node *node);
void node_release_clock(struct node *node);
/* `delay` from now. With 0, it runs once the work in hand is done. */
void node_start_timer(struct node *node, struct timer *timer, usec delay,
                      void (*expire)(struct timer *timer));
void node_stop_timer(struct node *node, struct timer *timer);

void node_observe(struct node *node, struct observer *observer);
void node_unobserve(struct observer *observer);
void node_announce(struct node *node, const struct node_event *event);
/* Below the node's level, not even the arguments are worked out. */
#define node_log(node, level, ...)                                                                 \
    ((level) <= (node)->log_level ? node_write_log(node, level, __VA_ARGS__) : (void)0)
/* The same, whatever the node's level. */
void node_write_log(const struct node *node, enum log_level level, const char *format, ...)
    PRINTF_LIKE(3, 4);

bool node_has_address(const struct node *node, const struct address *address);
/* NULL if this node has no end of a link of that name. */
struct link *node_link_named(const struct node *node, const char *name);
