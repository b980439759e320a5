/*
 * LSPs, in every role, and the sessions that group the LSPs of one tunnel. The node owns both.
 * Only the signalling protocol creates and changes them; everybody else reads them in place.
 */
#pragma once

#include "te/link/link.h"
#include "te/tunnel/entry.h"

/* A shared-explicit Resv lists them all, and each is found by walking its session. */
enum { SESSION_MAX_LSPS = 256 };

/* The values of mplsTunnelRole. */
enum __attribute__((packed)) role { ROLE_HEAD = 1, ROLE_TRANSIT = 2, ROLE_TAIL = 3 };

extern const struct keyword role_names[];

enum role entry_role(const struct entry *entry);

/* RFC 3209 section 4.6.1. */
struct session_key {
    struct address endpoint;
    struct address extended_id;
    uint16_t tunnel_id;
};

/* RFC 3209 section 4.6.2. */
struct sender {
    struct address address;
    uint16_t lsp_id;
};

/* What the switch has counted. Forward is the direction from head to tail. */
struct two_way_counters {
    struct traffic_counters forward, reverse;
};

struct session {
    struct branch branch; /* in node.sessions */
    struct session_key key;
    uint16_t lsps_up;
    bool generalized : 1;
    bool active : 1;        /* counted among the node's active tunnels */
    bool reported_down : 1; /* and not up since: further failures are the same event */
    struct tunnel *tunnel;  /* the first of its instances; NULL unless this node is the head */
    LIST_HEAD(, lsp) lsps;  /* newest first */
    struct lsp *selected;   /* see switch_select; or NULL */
    struct session_extras *extras; /* NULL until session_extras is called */
};

/* What most sessions do without. */
struct session_extras {
    struct session *session;
    struct interface interface;  /* listed only while the tunnel is one at this node */
    const struct tunnel *asking; /* at the head, the instance that makes it one */
    struct two_way_counters counted;
};

/* NULL when out of memory. */
struct session_extras *session_extras(struct session *session);
/* 0 unless the tunnel is an interface at this node. */
uint32_t session_if_index(const struct session *session);

size_t session_lsp_count(const struct session *session);
/* Over all its LSPs, past ones too. */
struct two_way_counters session_counters(const struct session *session);

/* A route with rows in the MIB. It has a number while it has hops. */
struct listed_route {
    struct indexed listed;
    struct route route;
};

/* Only an LSP that goes on from here can have one. */
struct computed_route {
    struct route route;
    struct indexed listed; /* in node.computed_routes */
    uint32_t path_option;  /* at the head: which of the tunnel's it took, from 1, or 0 */
};

/* The link towards the head or towards the tail. */
struct side {
    struct claim forward, reverse;
};

/* The four recipients of gmplsTunnelTable, each possibly no address. */
struct recipients {
    struct address upstream;   /* from the Path: gets our upstream Notify messages */
    struct address downstream; /* from the Resv */
    struct address in_path;    /* what we ask for in the Path that we send */
    struct address in_resv;
};

/* What the tail does without. */
struct onward {
    struct side out;
    struct computed_route computed;
};

/* What most LSPs do without for most of their lives. */
struct lsp_extras {
    struct lsp *lsp;
    struct timer switch_deadline, linger;
    struct two_way_counters counted;
    usec next_relay[2]; /* paces the Notify messages passed on downstream, and upstream */
};

/* A node may hold a million, so it shares what it can: the lsp_set functions change those parts. */
struct lsp {
    struct entry entry;
    struct session *session;
    LIST_ENTRY(lsp) in_session;
    struct sender sender;
    enum role role;
    bool connected;
    uint8_t listing_count;
    uint8_t listed_slots; /* a bit for each enum segment_slot */
    char *name;           /* printable, or NULL */
    const struct lsp_request *request;
    const struct recipients *recipients;

    struct side in;
    struct side *out;    /* at the tail, that of node.nothing_onward */
    struct side *egress; /* the interface by which the tail hands on the traffic (RFC 4003) */
    struct segment_listing *listings; /* while it has a cross-connect */
    struct indexed cross_connect;     /* in node.cross_connects, from when the switch is asked */
    uint32_t admin_flags;             /* of the Path: enum admin_flag bits and ADMIN_REFLECT */

    struct route given;              /* the ERO that arrived, listed by entry.hop_list */
    struct computed_route *computed; /* at the tail, that of node.nothing_onward */
    struct listed_route recorded;    /* in node.recorded_routes: from the head to the tail */
    struct sighting *sightings;      /* what `recorded` shows of other links, or NULL */

    /* The protocol's own state. NULL once the LSP has failed and only its row is left. */
    struct signalled *signalled;
    struct lsp_extras *extras; /* NULL until lsp_extras is called */
};

/* The LSP whose computed route this lists. */
struct lsp *lsp_of_computed(const struct indexed *listed);
/* NULL when out of memory. */
struct lsp_extras *lsp_extras(struct lsp *lsp);
struct two_way_counters lsp_counters(const struct lsp *lsp);

/* Walks all of an LSP's claims that are on a fibre. Start with *cursor at 0. */
struct claim *lsp_next_claim(const struct lsp *lsp, size_t *cursor);
/*
 * How to read the labels on a link or, for NULL, on the LSP's links here or any that it could use.
 */
enum label_kind lsp_label_kind(const struct lsp *lsp, const struct topology_link *link);

/*
 * At a transit node or the tail: asks the head to set these enum admin_flag bits, or to delete the
 * LSP (RFC 3473 sections 7.2.1 and 7.3). False, with the reason.
 */
bool lsp_request_admin_flags(struct lsp *lsp, uint32_t flags, struct phrase *why);
bool lsp_may_request_admin_flags(const struct lsp *lsp, uint32_t flags, struct phrase *why);

/* The rest is for the signalling protocol. */

struct session *session_find(const struct node *node, const struct session_key *key);
struct lsp *lsp_find(const struct node *node, const struct session_key *key,
                     const struct sender *sender);
/* A dormant LSP with no claims. NULL when out of memory or at a limit. */
struct lsp *lsp_new(struct node *node, const struct session_key *key, const struct sender *sender,
                    enum role role, const struct lsp_request *request);
/* Takes a lingering row into use again. It stays down until it is told otherwise. */
void lsp_revive(struct lsp *lsp);
void lsp_release_claims(struct lsp *lsp);
/* Releases all that it holds, and tells nobody. */
void lsp_free(struct lsp *lsp);
/*
 * Ends an LSP whose protocol state is gone. If that takes its tunnel down at a transit node or the
 * tail, observers are told, and the row stays a while with the cause. Otherwise it is freed.
 */
void lsp_fail(struct lsp *lsp, const struct failure *failure);
/* Tells observers if it changes the status of the tunnel at a transit node or the tail. */
void lsp_set_status(struct lsp *lsp, enum oper_status status);

/* False, changing nothing, when out of memory. The LSP's claims must not depend on the change. */
bool lsp_set_request(struct lsp *lsp, const struct lsp_request *request);
/* When out of memory, the LSP does without what each of the rest would set. */
void lsp_set_recipients(struct lsp *lsp, const struct recipients *recipients /* or NULL */);
void lsp_set_name(struct lsp *lsp, const char *name);
/* Each takes over the route's hops and leaves it empty. */
void lsp_set_given(struct lsp *lsp, struct route *route);
void lsp_set_computed(struct lsp *lsp, struct route *route);
void lsp_set_recorded(struct lsp *lsp, struct route *route);
