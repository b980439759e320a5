/*
 * The switch driver, which makes a node's cross-connects real. A node without a driver keeps its
 * cross-connects as a table and moves no traffic.
 */
#pragma once

#include "te/static/connect.h"
#include "te/switch/segment.h"

/* Where data enters or leaves the switch. */
struct switch_port {
    struct phrase link; /* one without members; empty where a packet label is from any link */
    struct label label; /* unset where a static LSP pushes none */
};

static inline bool switch_port_exists(const struct switch_port *port)
{
    return *port->link.text || label_is_set(&port->label);
}

/* What a static packet LSP does beyond swapping one label. */
struct stack_change {
    uint32_t also_pop;
    uint32_t beneath[STATIC_MAX_STACK - 1]; /* pushed under the outgoing label, from the top down */
    size_t beneath_count;
};

/* Plain data, which a switch keeps when the daemon is gone, and gives back when it is listed. */
struct cross_connect {
    uint32_t number; /* from 1 to CROSS_CONNECT_MAX, or with STATIC_CONNECT_BIT */
    bool packet;     /* its labels are those of RFC 3032 */
    struct switch_port ports[SEGMENT_SLOTS];
    struct stack_change stack;
    enum role role;
    struct session_key session;
    struct sender sender;
    /* At an end: the interface that adds and drops the traffic, or empty. See switch_select. */
    struct phrase interface;
    bool selected;
};

/* Such a one has no session or sender, and a role only with an interface. */
static inline bool cross_connect_is_static(const struct cross_connect *cross_connect)
{
    return (cross_connect->number & STATIC_CONNECT_BIT) != 0;
}

enum switch_answer {
    SWITCH_CONNECTED,
    SWITCH_REFUSED,
    SWITCH_PENDING,   /* the driver will call switch_answered or switch_refused */
    SWITCH_TIMED_OUT, /* it has not; never a driver's own answer */
};

/* Any member may be left out. None may call back into the node before it returns. */
struct switch_driver {
    void *context;
    /* Replaces any that has the same number. */
    enum switch_answer (*connect)(void *context, const struct cross_connect *cross_connect);
    /* Also cancels one that is pending. */
    void (*disconnect)(void *context, uint32_t number);
    void (*select)(void *context, uint32_t number);
    void (*faults_changed)(void *context); /* of any link, before its LSPs are touched */
    /* The driver will call switch_listed, once, at the start, and may do so again at any time. */
    bool lists;
    usec timeout; /* for a pending answer; 0 for none */
};

/* A cross-connect that the switch has listed and no LSP owns. The node owns it. */
struct leftover {
    struct indexed listed; /* in node.leftovers; no new cross-connect gets its number */
    struct cross_connect cross_connect;
    bool gone; /* the switch has since lost it, so it cannot be adopted */
};

/* For the signalling protocol. */

/* Asks only once, however often it is called, until the LSP is disconnected. */
enum switch_answer switch_connect(struct lsp *lsp);
void switch_disconnect(struct lsp *lsp);
/*
 * An end's interface sends on all the connected LSPs of its session. It receives from all of them
 * too, unless one is selected: then from that alone, until it is disconnected or another is
 * selected. The LSP need not be connected yet.
 */
void switch_select(struct lsp *lsp);

/* The LSP's claims as they are now. */
struct cross_connect cross_connect_of(const struct lsp *lsp);
struct cross_connect cross_connect_of_static(const struct static_connect *connect);
/* Whether both join the same labels of the same links. */
bool cross_connect_same_ports(const struct cross_connect *a, const struct cross_connect *b);
/* Whether the switch would do the same for both. */
bool cross_connect_same(const struct cross_connect *a, const struct cross_connect *b);

/*
 * Leftovers are removed from the switch as soon as they are listed, unless node.keeps_leftovers is
 * set. Whoever sets it adopts or removes each, and keeps their labels from other LSPs meanwhile.
 */

/* The one with the lowest number at or above this, or NULL. */
struct leftover *leftover_from(const struct node *node, uint32_t number);
/*
 * Makes it the cross-connect of an LSP that has none, without asking the switch again, and frees
 * the leftover. False, changing nothing, if the LSP's claims are not its ports or memory is short.
 */
bool leftover_adopt(struct leftover *leftover, struct lsp *lsp);
/* Disconnects and frees it. */
void leftover_remove(struct node *node, struct leftover *leftover);
/* For node_free: frees them all, and leaves the switch as it is. */
void leftovers_forget(struct node *node);

/* For the driver. What it says of a cross-connect that is gone is ignored. */

void switch_answered(struct node *node, uint32_t number, bool connected);
/* Also for one that stood and is lost. `reason` is printable, or NULL. */
void switch_refused(struct node *node, uint32_t number, const char *reason);
/*
 * All that the switch has. The node asks again for what is missing or different, takes the rest as
 * confirmed or as leftovers, sets node.switch_listed, and tells the protocol.
 */
void switch_listed(struct node *node, const struct cross_connect *listed, size_t count);
/* Loss of light is link_set_fault with FAULT_LIGHT. These add to what was counted before. */
void switch_counted(struct node *node, uint32_t number, const struct traffic_counters *forward,
                    const struct traffic_counters *reverse);
void switch_counted_link(struct link *link, const struct interface_counters *counted);
