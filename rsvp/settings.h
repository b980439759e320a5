/* How a node speaks RSVP. Whoever fills these in owns their arrays, which outlive the speaker. */
#pragma once

#include "rsvp/wire/digest.h"
#include "te/tunnel/tunnel.h"

enum { REPLAY_WINDOW_MAX = 256 };

/* A security association (RFC 2747 section 2.2). Times are since 1970. */
struct integrity_key {
    uint64_t id; /* 48 bits */
    struct digest_key digest;
    usec send_from;    /* of the keys whose time has come, the latest signs */
    usec accept_until; /* NEVER if it does not expire */
};

/* Whether the techniques of RFC 8370 are offered: only to a neighbour that offers them, or first.
 */
enum ri_rsvp { RI_RSVP_PASSIVE, RI_RSVP_ACTIVE, RI_RSVP_OFF };

struct neighbor_settings {
    const struct topology_node *node;
    usec hello;             /* 0 sends none, but still answers */
    bool node_hello;        /* also run Hellos between the router IDs (RFC 4558) */
    bool refresh_reduction; /* RFC 2961, as far as the neighbour shows that it has it */
    bool bundle;            /* pack bursts into Bundle messages */
    bool handshake;         /* challenge it before believing its sequence numbers */
    uint32_t max_rate;      /* messages a second; 0 leaves it to be learnt */
    enum ri_rsvp ri_rsvp;
    usec ri_refresh; /* R, while RI-RSVP is agreed */
    uint32_t replay_window;
    const struct integrity_key *keys; /* with any, messages both ways carry INTEGRITY */
    size_t key_count;

    /* For routers that cannot take all that the RFCs allow. */
    bool pad_session_name; /* count the padding in the name length */
    bool if_id_errors;     /* a PathErr or ResvErr may name an interface */
    bool explicit_labels;  /* an EXPLICIT_ROUTE may hold labels; if not, the LSP is refused */
    bool record_labels;    /* a RECORD_ROUTE may hold labels; if not, they are left out */
    bool shared_explicit;  /* a Resv may have that style; if not, it is fixed-filter */
    bool merge_resv;       /* one Resv may list all senders of a shared reservation */
    bool label_set_ranges; /* a long label set may be several ranges; if not, it is cut short */
    bool strict_route;     /* it expands no hop, so we do, as far as the endpoint */
    bool complete_path;    /* add the ADSPEC and SESSION_ATTRIBUTE that the head left out */
};

/* What the tail of a plain MPLS LSP answers with. */
enum tail_label { TAIL_IMPLICIT_NULL, TAIL_EXPLICIT_NULL, TAIL_ALLOCATED };

struct rsvp_settings {
    usec refresh;
    usec setup_timeout;              /* for a Resv, before the head calls the attempt failed */
    usec retry_first, retry_longest; /* between attempts, doubling */
    uint32_t crankback_attempts;     /* retries within one attempt */
    usec failed_link_hold;           /* how long routes avoid a link that was reported as failed */
    usec notify_interval;            /* RFC 3473 section 4.3.2 */
    usec deletion_timeout;           /* RFC 3473 sections 7.2.2 and 7.3.1 */
    bool graceful_restart;
    usec restart_time, recovery_time; /* RFC 3473 section 9.1 */
    enum tail_label tail_label;
    struct recipient_choice path_notify, resv_notify;
    const uint16_t *payloads; /* the G-PIDs that end here; none listed means all that are known */
    size_t payload_count;

    struct neighbor_settings any_neighbor;
    const struct neighbor_settings *neighbors; /* those that differ from it */
    size_t neighbor_count;
};

struct rsvp_settings rsvp_default_settings(void);
/* Its own, or else those of any neighbour. */
struct neighbor_settings settings_for_neighbor(const struct rsvp_settings *settings,
                                               const struct topology_node *node);
bool wants_node_hello(const struct neighbor_settings *settings);
