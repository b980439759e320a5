/*
 * Soft state: refreshing what we have sent, and timing out what we have received (RFC 2205 section
 * 3.7), in full or by number (RFC 2961 section 5). Both kinds are embedded in their owner. Zeroed,
 * they are "no state".
 */
#pragma once

#include "rsvp/bytes.h"
#include "rsvp/channel/outbox.h"

enum occasion {
    SEND_IF_CHANGED, /* something happened that may have changed the message */
    SEND_REFRESH,
};

struct sent_state {
    /* Builds the message and passes it to state_send. */
    void (*refresh)(struct sent_state *state, enum occasion occasion);
    struct channel *channel; /* NULL until it has been sent */
    struct timer timer;
    RB_ENTRY(sent_state) by_number;
    TAILQ_ENTRY(sent_state) queue;
    uint64_t fingerprint; /* of the objects last sent; 0 makes the next message a trigger */
    usec retry;           /* while an answer is awaited: the time to the next quick retry */
    uint32_t number;      /* of its MESSAGE_ID, or 0 */
    uint8_t type;
    bool acknowledged, summarised, may_summarise, under_review;
};

struct received_state {
    void (*expire)(struct received_state *state);
    struct channel *channel; /* NULL while there is no state */
    struct bytes objects;
    struct timer timer;
    RB_ENTRY(received_state) by_number;
    usec lifetime, expires;
    struct address generator;
    bool has_id;
    uint32_t epoch, number;
};

/* Changed objects go as a trigger. Says whether anything was sent. */
bool state_send(struct sent_state *state, const struct envelope *envelope, struct span objects,
                enum occasion occasion);
/* Notes that `state` went out in the same message as `leader`. */
void state_sent_with(struct sent_state *state, const struct sent_state *leader);
/* From its first sending until it is settled, a state is repeated quickly, then with back-off. */
void state_insist(struct sent_state *state);
void state_settle(struct sent_state *state);
/* Builds the message again after that time, and sends it if it has changed by then. */
void state_review(struct sent_state *state, usec delay);
/* Makes the next message a trigger even if it is unchanged, and says whether that is so. */
void state_owe(struct sent_state *state);
bool state_is_owed(const struct sent_state *state);
void state_stop_sending(struct sent_state *state);
/* Sends nothing more of the last message, and a trigger after that time. */
void state_resend_after(struct sent_state *state, usec delay);
/* Brings the next refresh of all the channel's states forward. */
void refresh_states(struct channel *channel, usec within);

void sent_states_answered(struct channel *channel, const struct message_id *ack);

enum resend {
    RESEND_UNANSWERED,
    RESEND_PATHS, /* and each Resv once its Path has come again */
    RESEND_ALL,
    RESEND_SUMMARISED,
};

/* For a neighbour that has lost, or may have lost, the state that we gave it. */
void resend_states(struct channel *channel, enum resend which);

enum novelty {
    STATE_REFRESHED,
    STATE_REPEATED, /* the same objects as a new trigger: the sender has lost what we told it */
    STATE_CHANGED,
};

enum novelty state_novelty(const struct received_state *state, const struct arrival *arrival,
                           struct span objects);
/* RFC 2961 section 4.5. */
bool state_is_newer(const struct received_state *state, const struct arrival *arrival);
/* Whether a repeat that comes now is too early for a refresh: its sender awaits an answer. */
bool state_is_being_retried(const struct received_state *state);
/* Notes the arrival's origin and starts the lifetime anew. The caller stores the objects. */
void state_received(struct received_state *state, const struct arrival *arrival);
/* Starts the lifetime anew, and nothing else. */
void state_prolong(struct received_state *state);
void state_forget(struct received_state *state);

void receive_srefresh(const struct arrival *arrival);
