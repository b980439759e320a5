/*
 * Whether a message is a trigger is decided by its fingerprint (RFC 2961 section 5.5), so no
 * procedure has to work out whether it changed anything. No copy is kept: a retransmission, a
 * refresh and a message that had to wait are all built anew, and say what is true by then.
 *
 * A state's one appointment is either in the speaker's agenda or in a lane of its pacer. A state
 * that is summarised needs neither.
 */
#include "rsvp/channel/state/refresh.h"

#include "rsvp/channel/reliable.h"
#include "rsvp/channel/scaling.h"
#include "rsvp/channel/state/period.h"
#include "rsvp/channel/state/sent_index.h"
#include "rsvp/channel/state/summary.h"
#include "rsvp/lsp_state.h"
#include "rsvp/restart/neighbor.h"

#define FIRST_RETRY (250 * MILLISECOND)
/* 4 s. With an acknowledgement, only the answer can be missing, and that is sent reliably. */
enum { RETRY_AFTER_ACK = 5 };

/* Never 0. Objects are whole words. */
static uint64_t fingerprint_of(struct span objects)
{
    uint64_t hash = objects.length;

    for (struct reader reader = {.rest = objects}; reader.rest.length > 0;) {
        const uint64_t high = read_u32(&reader);

        hash = (hash ^ (high << 32 | read_u32(&reader))) * UINT64_C(0x9e3779b97f4a7c15);
        hash ^= hash >> 32;
    }
    return hash | 1;
}

static void unbook(struct sent_state *state)
{
    if (state->waiting)
        pacer_release(state->channel, &state->appointment);
    else
        agenda_cancel(&state->channel->speaker->refreshes, &state->appointment);
    state->waiting = state->under_review = false;
}

static void book(struct sent_state *state, usec delay)
{
    struct speaker *speaker = state->channel->speaker;

    if (state->waiting)
        unbook(state);
    state->under_review = false;
    agenda_book(&speaker->refreshes, &state->appointment, node_now(speaker->node) + delay);
}

void state_refresh_after(struct sent_state *state, usec delay)
{
    if (!state->waiting)
        book(state, delay);
}

static bool is_retransmitting(const struct sent_state *state)
{
    return state->number != 0 && !state->acknowledged && state->transmissions < RETRY_LIMIT;
}

/* NEVER unless an answer is awaited. */
static usec retry_delay(const struct sent_state *state)
{
    return state->retry != 0 ? FIRST_RETRY << (state->retry - 1) : NEVER;
}

/* Plans what follows the last message. */
static void schedule(struct sent_state *state)
{
    const struct speaker *speaker = state->channel->speaker;
    const usec interval = refresh_interval(state);
    const usec retry = retry_delay(state);

    if (state->acknowledged && state->may_summarise && channel_reduces_refresh(state->channel))
        summary_add(state);
    if (is_retransmitting(state) && retransmission_delay(state->transmissions) < interval)
        book(state, retransmission_delay(state->transmissions));
    else if (retry < interval)
        book(state, speaker_jitter(speaker, retry * 3 / 4, retry));
    else if (!state->summarised || state->retry != 0)
        book(state, refresh_delay(state));
    else
        unbook(state);
}

/* What is on its way out already stays so. */
static void reschedule(struct sent_state *state)
{
    if (!state->waiting && !state->under_review && !state_is_owed(state))
        schedule(state);
}

static void refresh(struct sent_state *state)
{
    lsp_send_state(state, SEND_REFRESH);
    /* Its owner had nothing to send just now, so the refresh goes as soon as it has. */
    if (!appointment_is_pending(&state->appointment) && !state->summarised)
        state_owe(state);
}

void sent_state_due(struct appointment *appointment)
{
    struct sent_state *state = CONTAINER_OF(appointment, struct sent_state, appointment);

    if (state->under_review) {
        state->under_review = false;
        schedule(state);
        lsp_send_state(state, SEND_IF_CHANGED);
        return;
    }
    pacer_conclude(state->channel, &state->awaited, ANSWER_IS_OVERDUE);
    /* RFC 3473 section 9.3. All are refreshed when the neighbour is back. */
    if (neighbor_is_awaited(state->channel))
        book(state, state->channel->speaker->settings.refresh);
    else
        refresh(state);
}

void send_waiting_state(struct appointment *place)
{
    struct sent_state *state = CONTAINER_OF(place, struct sent_state, appointment);

    state->waiting = false;
    refresh(state);
}

static void renumber(struct sent_state *state, uint32_t number)
{
    summary_remove(state);
    pacer_conclude(state->channel, &state->awaited, ANSWER_IS_MOOT);
    state->acknowledged = false;
    state->transmissions = 0;
    if (state->number == number)
        return;
    sent_index_remove(state);
    state->number = number;
    sent_index_add(state);
}

static void leave(struct sent_state *state)
{
    if (!state->channel)
        return;
    unbook(state);
    summary_remove(state);
    pacer_conclude(state->channel, &state->awaited, ANSWER_IS_MOOT);
    sent_index_remove(state);
    state->channel->neighbor->sent_count--;
}

static void join(struct sent_state *state, struct channel *channel)
{
    if (state->channel == channel)
        return;
    leave(state);
    *state = (struct sent_state){.channel = channel, .type = state->type, .retry = state->retry};
    sent_index_add(state);
    channel->neighbor->sent_count++;
}

static enum lane lane_of(const struct sent_state *state)
{
    if (!state_was_sent(state))
        return state->type == MESSAGE_PATH ? LANE_SETUPS : LANE_ANSWERS;
    return state->retry != 0 ? LANE_RETRIES : LANE_STANDING;
}

/* A number stands for one message, so a new period needs a new one too. */
static void transmit(struct sent_state *state, struct envelope envelope, struct span objects,
                     bool changed)
{
    struct channel *channel = state->channel;
    const bool numbered = channel_uses_message_ids(channel);

    envelope.period_ms = period_for(state);
    if (changed || envelope.period_ms != state->period_ms || numbered != (state->number != 0))
        renumber(state, numbered ? next_message_number(channel->speaker) : 0);
    else if (is_retransmitting(state))
        count_retransmission(channel->speaker, channel);
    state->period_ms = envelope.period_ms;
    if (is_retransmitting(state))
        state->transmissions++;
    const struct message_id id = {.ack_desired = !state->acknowledged,
                                  .epoch = channel->speaker->epoch,
                                  .number = state->number};

    send_message(channel->speaker, &envelope, numbered ? &id : NULL, objects);
}

/*
 * What is long overdue would clog the window: a Path that was probably lost further on, or anything
 * that has used up its rapid retransmissions.
 */
static void await_answer(struct sent_state *state)
{
    struct channel *channel = state->channel;

    if (state->acknowledged)
        return;
    if ((is_retransmitting(state) && channel_expects_ack(channel, state->type)) ||
        (state->retry != 0 && state->appointment.due - node_now(channel->speaker->node) <= SECOND))
        pacer_await(channel, &state->awaited);
    else
        pacer_conclude(channel, &state->awaited, ANSWER_IS_MOOT);
}

bool state_send(struct sent_state *state, const struct envelope *envelope, struct span objects,
                enum occasion occasion)
{
    const uint64_t fingerprint = fingerprint_of(objects);

    join(state, envelope->channel);
    const bool changed = fingerprint != state->fingerprint;

    if (state->waiting || (!changed && occasion == SEND_IF_CHANGED))
        return false;
    if (!pacer_admits(state->channel, lane_of(state), &state->appointment)) {
        unbook(state);
        /* Else a window that is full of waiting states would never open again. */
        pacer_conclude(state->channel, &state->awaited, ANSWER_IS_MOOT);
        pacer_hold(state->channel, lane_of(state), &state->appointment);
        state->waiting = true;
        return false;
    }
    state->fingerprint = fingerprint;
    state->may_summarise = envelope->router_alert || envelope_is_direct(envelope);
    transmit(state, *envelope, objects, changed);
    if (!changed && retry_delay(state) < refresh_interval(state))
        state->retry++;
    schedule(state);
    await_answer(state);
    return true;
}

void state_sent_with(struct sent_state *state, const struct sent_state *leader)
{
    join(state, leader->channel);
    if (state->number != leader->number)
        renumber(state, leader->number);
    state->fingerprint = leader->fingerprint;
    state->period_ms = leader->period_ms;
    state->may_summarise = leader->may_summarise;
    state->transmissions = leader->transmissions;
    schedule(state);
}

void state_insist(struct sent_state *state)
{
    state->retry = 1;
}

void state_settle(struct sent_state *state)
{
    if (state->retry == 0)
        return;
    state->retry = 0;
    if (!state->channel)
        return;
    if (!state->acknowledged)
        pacer_conclude(state->channel, &state->awaited, ANSWER_HAS_COME);
    reschedule(state);
}

void state_refused(struct sent_state *state)
{
    if (!state->channel || state->acknowledged)
        return;
    pacer_conclude(state->channel, &state->awaited, ANSWER_HAS_COME);
    if (!is_retransmitting(state))
        return;
    state->transmissions = RETRY_LIMIT;
    reschedule(state);
}

void state_acknowledged(struct sent_state *state)
{
    channel_note_ack(state->channel, state->type);
    if (!state->acknowledged)
        pacer_conclude(state->channel, &state->awaited, ANSWER_HAS_COME);
    else if (state->summarised || !channel_reduces_refresh(state->channel))
        return;
    state->acknowledged = true;
    if (state->retry != 0 && state->retry < RETRY_AFTER_ACK)
        state->retry = RETRY_AFTER_ACK;
    /* One that waits behind a backlog must not time out meanwhile. */
    if (state->waiting && state->may_summarise && channel_reduces_refresh(state->channel))
        summary_add(state);
    reschedule(state);
}

void state_review(struct sent_state *state, usec delay)
{
    if (!state->channel || state->under_review || state->waiting)
        return;
    book(state, delay);
    state->under_review = true;
}

void state_stop_sending(struct sent_state *state)
{
    leave(state);
    *state = (struct sent_state){.type = state->type};
}

void state_resend_after(struct sent_state *state, usec delay)
{
    if (!state->channel)
        return;
    renumber(state, 0);
    state_owe(state);
    state_refresh_after(state, delay);
}
