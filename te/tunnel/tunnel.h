/*
 * Tunnels that start at this node. The network file, the control socket and SNMP all make and
 * change them through these calls. The node owns them.
 */
#pragma once

#include "te/static/connect.h"
#include "te/tunnel/history.h"

enum { TUNNEL_MAX_PATH_OPTIONS = 16, TUNNEL_MAX_EXCLUSIONS = 128 };

/* The values of gmplsTunnelPathComp. */
enum path_computation { COMPUTE_FULL = 1, COMPUTE_NONE = 2, COMPUTE_PARTIAL = 3 };

extern const struct keyword path_computation_names[];

/* End-to-end recovery by a second, disjoint LSP (RFC 4872 sections 5, 6 and 8). The store keeps
 * these numbers. */
enum tunnel_recovery { RECOVERY_NONE = 0, RECOVERY_ONE_PLUS_ONE = 1, RECOVERY_SECONDARY = 2 };

extern const struct keyword recovery_names[];

enum tunnel_origin { ORIGIN_FILE, ORIGIN_CONTROL, ORIGIN_SNMP };

/* Whom a node names in its NOTIFY_REQUEST. */
struct recipient_choice {
    enum {
        RECIPIENT_DEFAULT, /* an end of a GMPLS LSP names itself; a transit node passes it on */
        RECIPIENT_NOBODY,
        RECIPIENT_SELF,
        RECIPIENT_ADDRESS,
    } kind;
    struct address address;
};

struct path_option {
    struct route hops;            /* may be empty: any route */
    struct exclusions exclusions; /* if there are any, they stand in for the tunnel's */
    uint32_t number;              /* a manager's mplsTunnelHopPathOptionIndex, or 0 */
};

/* Of a tunnel that nobody signals, and that need not start here. Only SNMP makes them. */
struct manual_config {
    enum role role; /* 0 for a signalled tunnel */
    struct address sender;
    struct static_key over; /* its cross-connect, which must outlast it, or zeroed */
};

/* Owns its arrays. What gmplsctl can set also needs its row in the store's form of a tunnel. */
struct tunnel_config {
    struct phrase name, description;
    uint16_t id;     /* 0 asks tunnel_add for a free one */
    bool id_implied; /* the network file gives none, so it follows from the order there */
    /*
     * 0 for a head entry, whose LSPs get any free ID. Otherwise the ID of its one LSP, which has no
     * row of its own and moves by break-before-make. Only SNMP gives one tunnel ID several.
     */
    uint16_t instance;
    struct address endpoint;
    enum tunnel_origin origin;
    struct lsp_request request;
    struct manual_config manual;

    enum admin_status admin_status; /* down tears the LSP down; testing sets ADMIN_TESTING */
    uint32_t admin_flags;           /* signalled in ADMIN_STATUS, with the LSP left standing */
    struct recipient_choice notify;
    struct address downstream_recipient; /* if set, it overrides the one that the Resv names */

    enum path_computation computation;
    struct path_option *options; /* tried in order; none means any route */
    size_t option_count;
    struct exclusions exclusions;
    uint32_t hop_limit; /* 0 for none */

    bool restore;    /* after a failure it may take another route */
    bool revert;     /* once restored, it goes back to the best route when that works again */
    bool pinned;     /* while it stands, it keeps the route that was recorded */
    usec reoptimize; /* how often to look for a better route; 0 for never */

    enum tunnel_recovery recovery;
    usec wait_to_restore; /* how long a working LSP must have stood before the traffic returns */
};

struct tunnel {
    struct entry entry; /* the head entry; its hop_list lists the options and exclusions */
    RB_ENTRY(tunnel) by_name, by_id;
    struct tunnel_config config;
    struct session *session;
    struct tunnel *sibling; /* the session's next instance */
    LIST_ENTRY(tunnel) over_connect;
    struct address sender;
    struct address default_recipient; /* of Notify messages, by the node's policy */
    bool deleting;
    bool kept;         /* by the node's keeper */
    usec next_attempt; /* NEVER unless it waits to try again */
    usec reverts_at;   /* NEVER unless it waits to go back to its working LSP */
    struct history history;
    struct head_end *head_end; /* the protocol's own state */
};

/* Makes tunnels of ORIGIN_CONTROL outlast the node. A call that fails gives the reason. */
struct tunnel_keeper {
    /* Before the configuration takes effect, which it then does only if this succeeds. */
    bool (*keep)(struct tunnel_keeper *keeper, const struct tunnel_config *config, bool is_new,
                 struct phrase *why);
    bool (*forget)(struct tunnel_keeper *keeper, const char *name, bool *found, struct phrase *why);
};

RB_HEAD(tunnel_names, tunnel);
RB_HEAD(tunnel_ids, tunnel);

/*
 * An enabled, restorable, unidirectional tunnel of that switching type with no bandwidth, at the
 * lowest setup and holding priority, whose route is computed and recorded with its labels.
 */
struct tunnel_config tunnel_config_default(uint8_t switching);
/* False when out of memory. */
bool tunnel_config_copy(struct tunnel_config *copy, const struct tunnel_config *config);
void tunnel_config_clear(struct tunnel_config *config);
/* Whether both give the same hops, exclusions, recovery and way of computing. */
bool tunnel_config_same_routing(const struct tunnel_config *a, const struct tunnel_config *b);
/* In all that a network file can say, but the ID. */
bool tunnel_config_equal(const struct tunnel_config *a, const struct tunnel_config *b);
/* What a path option, counted from 0, keeps away from. */
const struct exclusions *tunnel_config_exclusions(const struct tunnel_config *config,
                                                  size_t option);
/* The checks that need no running node. False, with the reason. */
bool tunnel_config_check(const struct tunnel_config *config, const struct topology *topology,
                         const struct topology_node *head, struct phrase *why);

/*
 * Whether tunnel_add or tunnel_modify could take it, with the reason if not. Tunnels from SNMP are
 * not held against each other: a SET may change several at once, so that is left to its rows.
 */
bool tunnel_fits(const struct node *node, const struct tunnel_config *config,
                 const struct tunnel *self, struct phrase *why);
/* Copies the configuration. Signalling starts from the node's timers. NULL, with the reason. */
struct tunnel *tunnel_add(struct node *node, const struct tunnel_config *config,
                          struct phrase *why);
/*
 * Replaces the configuration, all but its ID, endpoint and switching type. A new route or
 * bandwidth is reached by make-before-break. False, with the reason, if nothing was changed.
 */
bool tunnel_modify(struct tunnel *tunnel, const struct tunnel_config *config, struct phrase *why);
/* Changes only these two, which cannot fail. */
void tunnel_administer(struct tunnel *tunnel, enum admin_status status, uint32_t flags);
/* Moves the tunnel by make-before-break if there is a better route. False, with the reason. */
bool tunnel_reoptimize(struct tunnel *tunnel, struct phrase *why);
/* Takes it from the keeper, if that has it, ahead of its deletion. False, with the reason. */
bool tunnel_release(struct tunnel *tunnel, struct phrase *why);
/* A GMPLS tunnel goes gracefully (RFC 3473 section 7.2.1), so it may be freed now or later. */
void tunnel_delete(struct tunnel *tunnel);
/* Frees one that is being deleted, without waiting any longer for its neighbours. */
void tunnel_abandon(struct tunnel *tunnel);

/* Each gives the first, where SNMP has made several. */
struct tunnel *tunnel_named(const struct node *node, const char *name);
struct tunnel *tunnel_with_id(const struct node *node, uint16_t id);
/* Walks them all by name. Start with NULL. */
struct tunnel *tunnel_next(const struct node *node, const struct tunnel *previous);
bool tunnel_has_namesake(const struct tunnel *tunnel);
/* The session's tunnel with this instance, or NULL. */
struct tunnel *tunnel_instance(const struct session *session, uint16_t instance);
/* 0 if all are taken. */
uint16_t tunnel_free_id(const struct node *node);

/* The rest is for the signalling protocol. */

/* Tells observers of a change. Record the failure first. */
void tunnel_set_status(struct tunnel *tunnel, enum oper_status status);
/* Its newest LSP, or NULL. */
struct lsp *tunnel_first_lsp(const struct tunnel *tunnel);
/* Its LSPs must be gone. */
void tunnel_free(struct tunnel *tunnel);
