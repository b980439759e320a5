/*
 * Holds a node's traps against its rows. It reads the rows after each turn and each announcement,
 * and expects one trap, with the row's cause, for each tunnel that has gone down.
 */
#pragma once

#include "mib/notifier.h"

enum { WATCH_MAX_TUNNELS = 65, WATCH_MAX_TRAPS = 256 };

struct instances {
    uint32_t items[16];
    size_t count;
};

/* What the last look showed of a tunnel. */
struct tunnel_sight {
    bool known;           /* as a head entry */
    bool down;            /* and it has not been up since */
    bool up;              /* with no deletion signalled */
    uint32_t transitions; /* of a head entry */
    struct instances down_rows;
};

/* The objects of gmplsTunnelDown, or the first two of them. */
struct down_trap {
    usec time;
    struct entry_index index;
    bool generalized;
    uint64_t type, code, subcode;
    struct address reporter;
};

/* Zeroed, it is ready to be started. Its fault outlasts the node. */
struct watch {
    struct notifier notifier;
    struct observer observer;
    struct tunnel_sight sights[WATCH_MAX_TUNNELS]; /* by tunnel ID */
    uint32_t last_id;
    struct down_trap owed[WATCH_MAX_TRAPS], sent[WATCH_MAX_TRAPS];
    size_t owed_count, sent_count;
    struct phrase fault; /* the first, or empty */
};

void watch_start(struct watch *watch, struct node *node);
void watch_look(struct watch *watch);
/* Before the node is killed. Traps that it had yet to send are forgiven. */
void watch_stop(struct watch *watch);
