/*
 * The cross-connects of static LSPs. Each joins one in-segment to one out-segment, and those that
 * share a name are the directions or branches of one LSP. The node owns them.
 */
#pragma once

#include "te/static/segment.h"
#include "te/tunnel/entry.h"

/* mplsMaxLabelStackDepth: an out-segment's label, and those beneath it. */
enum { STATIC_MAX_STACK = 8 };

/* Tells the number of a static cross-connect from that of a signalled one. */
#define STATIC_CONNECT_BIT (UINT32_C(1) << 31)

/* The INDEX of mplsXCEntry. An LSP that starts or ends here names nothing on that side. */
struct static_key {
    struct static_name name, in, out;
};

struct static_connect_config {
    struct static_key key;
    enum admin_status admin_status;
    uint32_t beneath[STATIC_MAX_STACK - 1]; /* packet labels, from the top down */
    size_t beneath_count;
};

struct static_connect {
    RB_ENTRY(static_connect) by_key;
    struct static_connect_config config;
    struct node *node;
    struct static_segment *in, *out; /* NULL for none, and for one that is not there yet */
    struct indexed asked;            /* in node.asked_statics, from when the switch is asked */
    struct phrase interface;         /* the one that it was asked with */
    struct timer deadline;           /* for its answer */
    bool connected, refused;         /* by the switch */
    enum oper_status status;
    LIST_HEAD(, tunnel) tunnels; /* the manual ones that point at it */
};

RB_HEAD(static_connects, static_connect);

struct static_connect *static_connect_find(const struct node *node, const struct static_key *key);
/* Walks those of one name. Start with NULL. */
struct static_connect *static_connect_next(const struct node *node, const struct static_name *name,
                                           const struct static_connect *previous);
/* What the switch driver knows it by. */
uint32_t static_connect_number(const struct static_connect *connect);
/* By that number, or NULL. */
struct static_connect *static_connect_numbered(const struct node *node, uint32_t number);
/* Why it is neither up nor testing. The link is the one that has failed, or NULL. */
struct failure static_connect_failure(const struct static_connect *connect);

/*
 * Adds or changes it, and joins it to those of its segments that exist. False when out of memory.
 */
bool static_connect_set(struct node *node, const struct static_connect_config *config);
/* No tunnel may point at it. */
void static_connect_remove(struct static_connect *connect);

/* The rest is for te/. */

/* Brings the switch, and the status of those of one name and of their tunnels, up to date. */
void static_connects_refresh(struct node *node, const struct static_name *name);
void static_connects_follow_link(const struct link *link);
void static_connect_answered(struct node *node, uint32_t number, bool connected);
/* Asks the switch again for all but those whose numbers are marked as standing. */
void static_connects_reconcile(struct node *node, const struct index *standing);
/* Tells neither the switch nor observers. */
void static_connects_free(struct node *node);
