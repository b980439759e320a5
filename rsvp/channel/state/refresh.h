/*
 * Soft state: refreshing what we have sent, and timing out what we have received (RFC 2205 section
 * 3.7), in full or by number (RFC 2961 section 5). Both kinds are embedded in their owner. Zeroed,
 * they are "no state", but for the type of their message, which the owner sets once. They reach
 * their owner through lsp_send_state and lsp_state_expired.
 */
#pragma once

#include "rsvp/bytes.h"
#include "rsvp/channel/outbox.h"

enum occasion {
    SEND_IF_CHANGED, /* something happened that may have changed the message */
    SEND_REFRESH,
};

struct sent_state {
    struct channel *channel; /* NULL until there has been something to send */
    struct appointment appointment;
    struct branch by_number;
    uint64_t fingerprint; /* of the objects last sent; 0 makes the next message a trigger */
    uint32_t number;      /* of its MESSAGE_ID, or 0 */
    uint32_t period_ms;   /* as last announced; 0 until it has been sent */
    uint8_t type;
    uint8_t retry; /* while an answer is awaited: 1, and 1 more each time the wait doubles */
    uint8_t transmissions; /* of this number */
    bool awaited;          /* the pacer's */
    bool waiting : 1, acknowledged : 1, summarised : 1, may_summarise : 1, under_review : 1;
};

struct received_state {
    struct channel *channel; /* NULL while there is no state */
    struct bytes objects;
    struct appointment appointment;
    struct branch by_number;
    usec expires;
    uint32_t period_ms;
    uint32_t epoch, number;
    struct address generator;
    uint8_t type;
    bool has_id;
    bool incomplete : 1; /* see state_doubt */
    bool orphaned : 1;   /* it ends because its neighbour's Hellos have (RFC 8370 section 3) */
};

/* For the speaker's agendas, and for the pacer. */
void sent_state_due(struct appointment *appointment);
void received_state_due(struct appointment *appointment);
void send_waiting_state(struct appointment *place);

/*
 * Changed objects go as a trigger. Says whether anything was sent: a state that has to wait is
 * built again when its turn comes. TIME_VALUES is set on the way out.
 */
bool state_send(struct sent_state *state, const struct envelope *envelope, struct span objects,
                enum occasion occasion);
/* Notes that `state` went out in the same message as `leader`. */
void state_sent_with(struct sent_state *state, const struct sent_state *leader);
/* From its first sending until it is settled, a state is repeated quickly, then with back-off. */
void state_insist(struct sent_state *state);
void state_settle(struct sent_state *state);
/* An error has answered it, which is as good as an acknowledgement (RFC 2961 section 4.5). */
void state_refused(struct sent_state *state);
void state_acknowledged(struct sent_state *state);
/* Builds the message again after that time, and sends it if it has changed by then. */
void state_review(struct sent_state *state, usec delay);
void state_refresh_after(struct sent_state *state, usec delay);
void state_stop_sending(struct sent_state *state);
/* Sends nothing more of the last message, and a trigger after that time. */
void state_resend_after(struct sent_state *state, usec delay);
/* Brings the next refresh of all the channel's states forward. */
void refresh_states(struct channel *channel, usec within);
/* The same, and those that go by number are built and sent in full. */
void rebuild_states(struct channel *channel, usec within);

/* Makes the next message a trigger even if it is unchanged. */
static inline void state_owe(struct sent_state *state)
{
    state->fingerprint = 0;
}

static inline bool state_is_owed(const struct sent_state *state)
{
    return state->fingerprint == 0;
}

/* Whether the neighbour may have it. */
static inline bool state_was_sent(const struct sent_state *state)
{
    return state->period_ms != 0;
}

void sent_states_answered(const struct channel *channel, const struct message_id *ack);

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
usec state_lifetime(const struct received_state *state);
/*
 * Memory ran out for something that follows from it. It counts as changed when it next comes, and
 * a summary that names it gets a NACK. Does nothing if there is no state.
 */
void state_doubt(struct received_state *state);
/* Has it expire at once, unless it is refreshed first. */
void state_orphan(struct received_state *state);

void receive_srefresh(const struct arrival *arrival);
