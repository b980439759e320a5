/* The speaker's own state, for the files of rsvp/ only. */
#pragma once

#include "rsvp/channel/state/refresh.h"

/* What RSVP keeps for one of the node's links. */
struct port {
    struct link *link;
    struct channel *channel;
    struct bytes local_tlv, remote_tlv; /* the IF_ID TLVs that name its ends */
    struct timer failing;               /* runs while its LSPs are being taken down */
};

/* Lets a burst of log lines through, and then one a second. */
struct log_limit {
    usec refilled;
    unsigned spent;
    uint64_t suppressed;
};

struct shutdown {
    void (*done)(void *context); /* NULL until the node begins to shut down */
    void *context;
    struct timer timer;
    usec deadline;
    struct entry_index next;
};

/* An LSP's state towards its next hop. */
struct downstream {
    struct sent_state path_out;
    struct received_state resv_in;
    struct bytes explicit_route; /* the subobjects to send on */
    struct bytes label_set;      /* the LABEL_SET objects to send on */
};

struct speaker {
    struct node *node;
    struct rsvp_settings settings;
    struct transport transport;
    struct message_counters counters;
    struct log_limit log_limit;

    struct neighbor *neighbors; /* the first of a list */
    struct channel **channels;
    size_t channel_count;
    struct channel *retired_channels; /* the first of a list */

    uint32_t epoch, last_message_number;
    uint64_t next_sequence_number, sequence_numbers_left;
    struct treap unacknowledged;
    size_t copied_bytes;                /* what those take */
    struct agenda refreshes, lifetimes; /* of the sent states, and of the received ones */
    RB_HEAD(notify_tree, notify_batch) notify_batches;

    uint16_t last_lsp_id;
    usec fixed_ids_wait_until;           /* see break_before_make */
    LIST_HEAD(, head_end) waiting_heads; /* tunnels that are down, between attempts */

    struct recovery *recovery; /* NULL outside the Recovery Period */
    struct shutdown shutdown;
    struct downstream nothing_downstream; /* stays empty, for each LSP that ends here */
};

/* What an LSP does for a neighbour that is silent or has restarted. */
struct lsp_restart {
    struct timer timer;
    usec recovery_label_until;      /* 0 once the next hop has answered */
    uint32_t recovery_path;         /* the number of the last one sent */
    bool resv_withheld;             /* until the previous hop sends the Path again */
    bool degraded_in, degraded_out; /* as last reported */
};

/* The state of what befalls an LSP now and then. */
struct episode {
    struct lsp *lsp;
    struct timer deadline; /* of the head's setup, or of a deletion */
    usec next_rro_complaint;
    usec explained_until; /* till then, a teardown is put down to the LSP's last error */
    struct lsp_restart restart;
};

/*
 * The path and reservation state of one LSP. The head keeps the Path that it originates as if it
 * had received it, so that one set of procedures serves the head and transit nodes.
 */
struct signalled {
    struct lsp *lsp;
    struct received_state path_in;
    struct sent_state resv_out;
    struct downstream *down; /* at the tail, speaker.nothing_downstream */
    struct episode *episode; /* NULL until open_episode is called; a head has one from the start */

    uint32_t asked_flags;
    bool tail_asks;   /* the tail's Resv asks the head for `asked_flags` */
    bool established; /* the reservation reaches this node, and the switch has confirmed */
    uint8_t label_retries;
    uint16_t associated_id; /* at either end: the LSP that its ASSOCIATION names */
    bool was_operational;   /* at the tail: the last Path had a protecting LSP carry the traffic */
    bool is_stopgap;        /* at the tail: selected only because the working LSP has yet to come */
    bool took_over;         /* at the tail: selected because the other of its pair failed */
    bool switched_away;     /* the other end has asked for a switchover from it */
};

/* All zero for an LSP that has had none. */
const struct episode *episode_of(const struct lsp *lsp);
/* NULL when out of memory. */
struct episode *open_episode(struct lsp *lsp);

static inline struct speaker *speaker_of(const struct lsp *lsp)
{
    return lsp->entry.node->speaker;
}

/* The objects of the Path and of the Resv that an LSP has received. Empty if it has none. */
static inline struct span stored_path(const struct lsp *lsp)
{
    return bytes_span(&lsp->signalled->path_in.objects);
}

static inline struct span stored_resv(const struct lsp *lsp)
{
    return bytes_span(&lsp->signalled->down->resv_in.objects);
}

static inline struct port *port_of(const struct link *link)
{
    return link->port;
}

uint64_t speaker_random(const struct speaker *speaker);
/* A random duration from `low` to `high`. */
usec speaker_jitter(const struct speaker *speaker, usec low, usec high);
/* The address by which the node calls itself to those of that family. */
const struct address *speaker_address(const struct speaker *speaker, enum address_family family);
