/*
 * SET (RFC 3416 section 4.2.5), with no network in sight, and the rows that managers have made.
 * Those rows are configuration, as the network file is: an active one is put into effect through
 * the calls of te/, where its live state stays. mib/write/writer.h makes a table writable.
 */
#pragma once

#include "mib/engine.h"

/* One variable binding of a SET. It borrows its octets and its pointer. */
struct mib_assignment {
    struct mib_oid name;
    uint8_t tag;    /* enum mib_tag, or whatever else came. It says which of the rest counts */
    int64_t number; /* also for TAG_UNSIGNED */
    struct span octets;
    struct mib_arc pointer;
};

struct mib_outcome {
    enum mib_status status;
    size_t index;      /* the assignment at fault, from 1; 0 with MIB_OK and MIB_UNDO_FAILED */
    struct phrase why; /* for the log, since SNMP carries only the status */
};

/* All or nothing, in any order. A refusal is logged, and has signalled and announced nothing. */
struct mib_outcome mib_set(const struct mib_view *view, const struct mib_assignment *assignments,
                           size_t count);

/* A nonVolatile row, whole. `table` and `index` are its key. */
struct stored_row {
    struct mib_arc table; /* the OID of the table's entry */
    struct mib_arc index;
    /* With RowStatus, StorageType and the columns of an extending table. None if the row goes. */
    const struct mib_assignment *values;
    size_t value_count;
};

/* All that one SET changes in the store. It is only lent. */
struct stored_change {
    const struct stored_row *rows;
    size_t row_count;
    const struct tunnel_future *tunnels; /* of those that the node's keeper has */
    size_t tunnel_count;
};

struct row_store {
    void *context;
    /*
     * Replaces or removes these rows and tunnels, all or none, before the SET takes effect. False,
     * with the reason, fails the SET with resourceUnavailable.
     */
    bool (*commit)(void *context, const struct stored_change *change, struct phrase *why);
};

enum {
    PROVISION_MAX_ROWS = 100000,
    /* Managers number their resources and hop lists up to this, and the node numbers above it. */
    PROVISION_LAST_NUMBER = 1000000,
};

/* How long a volatile row may stay out of service untouched (RFC 2579, interaction 4). */
#define PROVISION_IDLE_LIMIT (30 * (60 * SECOND))

/*
 * Lets managers make rows, as node->provision. Call it before any tunnel is added. Without a
 * store, no row can be nonVolatile. False when out of memory.
 */
bool provision_start(struct node *node, size_t max_rows);
void provision_use_store(struct node *node, const struct row_store *store);
/* After the speaker has gone, and before the node does. It tells neither neighbours nor store. */
void provision_stop(struct node *node);

/* Hands back a stored row, in any order. False, with the reason, if it cannot be a row here. */
bool provision_restore(struct node *node, const struct stored_row *row, struct phrase *why);
/*
 * Once all are back, and the network file's tunnels added, activates those that were active. One
 * that no longer fits is logged and left notInService. The store is not written, so the next start
 * tries again.
 */
void provision_resume(struct node *node);
