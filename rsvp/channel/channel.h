/*
 * Neighbours, and the control channels to them. The speaker owns both, and they last as long as it
 * does. Everything in this folder works hop by hop.
 */
#pragma once

#include "rsvp/channel/pacer.h"
#include "rsvp/speaker.h"
#include "rsvp/wire/message.h"

/* What a neighbour's last Hello said of graceful restart. Zeroed, it offers none. */
struct restart_offer {
    const struct channel *session; /* on which it was first made */
    struct restart_cap times;
    uint32_t capabilities;
};

/* CAPABILITY bits of RFC 8370. */
struct scaling {
    uint32_t offered; /* in its last Node-ID Hello */
    uint32_t agreed;  /* by both, while that session stands */
    bool was_lost;    /* the session failed while they were agreed, and is not back yet */
};

struct neighbor {
    struct neighbor *next;
    struct neighbor_settings settings;
    struct association *associations; /* one for each key */
    struct restart_offer offer;
    struct scaling scaling;
    usec busy_until;              /* the time that what has been sent takes at its stated rate */
    size_t sent_count;            /* of the states on all its channels */
    struct treap received_states; /* those with a MESSAGE_ID */
};

/* RFC 3209 section 5. */
struct hello_session {
    enum hello_state state;
    usec since;
    usec period; /* 0 sends none, but still answers */
    uint32_t instance, former_instance, neighbor_instance;
    bool lost;                 /* also where we only answer, and the state is HELLO_OFF */
    bool met;                  /* it has been up */
    uint32_t awaited_instance; /* the neighbour's last, while we wait out its Restart Time */
    usec heard;
    unsigned requests;  /* sent since then */
    usec excused_until; /* the neighbour's states count as refreshed up to then */
    struct timer request, silence;
};

/* For a party that is not adjacent, or a control network that is unknown. No channel has more. */
enum { USUAL_MTU = 1500 };

enum { OUTBOX_MAX_ACKS = 96 };

/* What waits for the end of this turn of the loop. */
struct outbox {
    struct timer flush;
    unsigned sent_this_turn;
    struct message_id acks[OUTBOX_MAX_ACKS];
    size_t ack_count;
    uint8_t *bundle; /* whole messages; allocated at the first burst */
    size_t bundle_length, bundle_count;
};

/* The states that are refreshed by number. */
struct summary {
    struct timer timer; /* runs while there are any */
    size_t count;
    uint32_t period_ms;   /* the shortest of theirs */
    usec began;           /* the last round */
    uint32_t next_number; /* 0 between rounds */
};

struct channel {
    struct speaker *speaker;
    struct neighbor *neighbor;
    struct channel *next_retired;
    struct address local, remote;
    uint32_t mtu;
    struct message_counters counters;
    struct hello_session hello;
    struct outbox outbox;
    struct pacer pacer;

    /* What the neighbour has shown of RFC 2961. Many have only a part of it. */
    bool capable;                /* its last message had the refresh-reduction-capable bit */
    bool sends_ids;              /* it has sent a MESSAGE_ID */
    bool acknowledges;           /* it has acknowledged one of ours */
    bool refuses_ids;            /* it has answered ours with Unknown Object Class */
    uint32_t acknowledged_types; /* a bit for each type of message */

    struct treap sent_states;
    struct summary summary;
    usec backlog_until; /* up to then, our setups by this channel are taken to be in a queue */
};

/* A message that has passed the checks of form, origin and integrity. */
struct arrival {
    struct speaker *speaker;
    const struct packet *packet;
    uint8_t type;
    struct span objects;      /* without those that concern only this hop's delivery */
    struct address generator; /* the RSVP_HOP's address, else the IP source */
    struct channel *channel;  /* NULL unless it comes from a neighbour */
    bool capable;             /* its header has the refresh-reduction-capable bit */
    bool has_id;
    struct message_id id;
};

/* Opens a channel for each of the node's links, and those for Node-ID Hellos. */
bool channels_open(struct speaker *speaker);
void channels_close(struct speaker *speaker);
/* Gives a link's port its channel. False when out of memory. */
bool channel_attach(struct link *link);
/* A link has left it. Without any, it stays open, but sends no more Hellos. */
void channel_release(struct channel *channel);
/* Its addresses are no neighbour's any more. It is not found again, but sends what it owes. */
void channel_retire(struct speaker *speaker, size_t position);
/* After the links' MTUs have changed. */
void channels_fit_links(struct speaker *speaker);

/* The channel that best matches a pair of addresses. NULL if `remote` is no neighbour's. */
struct channel *channel_find(const struct speaker *speaker, const struct address *local,
                             const struct address *remote);
/* The channel for exactly this pair, opened if need be. NULL when out of memory. */
struct channel *channel_open(struct speaker *speaker, struct neighbor *neighbor,
                             const struct address *local, const struct address *remote);
struct channel *channel_of_link(const struct link *link);
/* Those for the neighbour at the link's far end. */
const struct neighbor_settings *settings_beyond(const struct link *link);

void channel_note_ack(struct channel *channel, uint8_t type);
bool channel_uses_message_ids(const struct channel *channel);
/* Summary refresh and bundles. */
bool channel_reduces_refresh(const struct channel *channel);
/* How many bytes of objects fit one unfragmented message. `channel` may be NULL. */
size_t channel_room(const struct channel *channel);
