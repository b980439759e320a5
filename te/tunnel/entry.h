/*
 * What a tunnel's head entry and an LSP have in common: a row of mplsTunnelTable, with its status
 * and last error. It is embedded in its tunnel or LSP.
 */
#pragma once

#include "te/base/index.h"
#include "te/base/timer.h"
#include "te/base/treap.h"
#include "te/topology.h"

struct node;

/* The values of mplsTunnelOperStatus and mplsXCOperStatus. Only a cross-connect is not present. */
enum oper_status {
    OPER_UP = 1,
    OPER_DOWN = 2,
    OPER_TESTING = 3,
    OPER_DORMANT = 5,
    OPER_NOT_PRESENT = 6,
};

/* The values of mplsTunnelAdminStatus. */
enum admin_status { ADMIN_STATUS_UP = 1, ADMIN_STATUS_DOWN = 2, ADMIN_STATUS_TESTING = 3 };

/* The values of gmplsTunnelErrorLastErrorType. */
enum failure_type {
    FAILURE_NONE,
    FAILURE_UNKNOWN,
    FAILURE_PROTOCOL,
    FAILURE_PATH_COMPUTATION,
    FAILURE_LOCAL_CONFIGURATION,
    FAILURE_LOCAL_RESOURCES,
    FAILURE_LOCAL_OTHER,
};

extern const struct keyword oper_status_names[], admin_status_names[], failure_type_names[];

struct failure {
    enum failure_type type;
    usec time;
    struct address reporter;
    uint8_t code;
    uint16_t value;
    struct span tlvs;                 /* the IF_ID TLVs as they were on the wire */
    const struct topology_link *link; /* the one that they name, if we know it */
    struct phrase help;
};

/* The INDEX of mplsTunnelEntry. LSPs that would share one get 65536 added to the instance. */
struct entry_index {
    uint32_t tunnel_id, instance, ingress, egress;
};

/* A node has a tree of entries for each mix of these, so that no search passes over any. */
enum { ENTRY_GENERALIZED = 1, ENTRY_WITHDRAWN = 2, ENTRY_KINDS = 4 };

struct entry {
    struct branch branch; /* in one of node.entries */
    struct entry_index index;
    struct node *node;
    struct tunnel *tunnel; /* NULL unless this node is the head */
    struct lsp *lsp;       /* the LSP itself; for a head entry, the one in use or NULL */
    bool generalized;      /* it has a row in gmplsTunnelTable */
    bool withdrawn;        /* managers no longer see it, though its LSP is still being deleted */

    enum oper_status status;
    uint32_t transitions, path_changes;
    usec status_since;
    usec up_before;  /* time spent up before status_since */
    usec first_up;   /* NEVER if it has not been up */
    usec path_since; /* the last change of route, or the entry's creation */

    struct failure *failure; /* the last one, kept after recovery; NULL if there has been none */

    struct indexed resource; /* in node.resources: the traffic of entry_request */
    struct indexed hop_list; /* in node.hop_lists, if it has hops to show */
};

int entry_index_compare(const struct entry_index *a, const struct entry_index *b);
/* The first entry at or after an index, of all or of GMPLS tunnels only. NULL at the end. */
struct entry *entry_from(const struct node *node, const struct entry_index *index,
                         bool generalized_only);
struct entry *entry_next(const struct entry *entry, bool generalized_only);
/* As entry_from, of those that are not withdrawn. */
struct entry *entry_shown_from(const struct node *node, const struct entry_index *index,
                               bool generalized_only);

bool entry_is_head_entry(const struct entry *entry);
/* As configured for a head entry, and as signalled for an LSP. */
const char *entry_name(const struct entry *entry);
/* For people: one without a name goes by its ID, with any fixed LSP ID after a dot. */
struct phrase entry_shown_name(const struct entry *entry);
const struct lsp_request *entry_request(const struct entry *entry);
enum admin_status entry_admin_status(const struct entry *entry);
usec entry_up_time(const struct entry *entry);
/* Moves on from an index that a manager's row has come to have, as if it were added now. */
void entry_make_way(struct entry *entry);

/* The rest is for te/ and the signalling protocol. */

/* False, adding nothing, when out of memory. */
bool entry_add(struct entry *entry, struct node *node, const struct entry_index *index,
               bool generalized);
void entry_withdraw(struct entry *entry);
void entry_remove(struct entry *entry);
/* Keeps the clocks and counters, and tells nobody. */
void entry_set_status(struct entry *entry, enum oper_status status);
/* Stores a copy, stamped with the time. */
void entry_set_failure(struct entry *entry, const struct failure *failure);
void entry_note_path_change(struct entry *entry);
