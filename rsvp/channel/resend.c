/* What a neighbour's answers, and its return, mean for the states that we have sent it. */
#include "rsvp/channel/state/sent_index.h"
#include "rsvp/channel/state/summary.h"
#include "rsvp/state.h"

/* A Resv that is owed waits for its Path: a neighbour that has restarted would only refuse it. */
void refresh_states(struct channel *channel, usec within)
{
    summary_hasten(channel);
    for (struct sent_state *at = sent_index_from(channel, 0); at; at = sent_index_next(at))
        if (appointment_is_pending(&at->appointment) &&
            (at->type == MESSAGE_PATH || !state_is_owed(at)))
            state_refresh_after(at, speaker_jitter(channel->speaker, 0, within));
}

static void resend_soon(struct sent_state *state)
{
    summary_remove(state);
    pacer_conclude(state->channel, &state->awaited, ANSWER_IS_MOOT);
    state_owe(state);
    state_refresh_after(state, 0);
}

static bool answer_on(const struct channel *channel, const struct message_id *ack)
{
    struct sent_state *state = sent_index_from(channel, ack->number);
    const bool found = state && state->number == ack->number;

    for (; state && state->number == ack->number; state = sent_index_next(state))
        (ack->nack ? resend_soon : state_acknowledged)(state);
    return found;
}

/* The answer may come by any of the neighbour's channels. */
void sent_states_answered(const struct channel *channel, const struct message_id *ack)
{
    const struct speaker *speaker = channel->speaker;

    if (ack->number == 0 || answer_on(channel, ack))
        return;
    for (size_t i = 0; i < speaker->channel_count; i++)
        if (speaker->channels[i] != channel && speaker->channels[i]->neighbor == channel->neighbor)
            answer_on(speaker->channels[i], ack);
}

static void resend(struct sent_state *state, enum resend which)
{
    const struct speaker *speaker = state->channel->speaker;

    if (which == RESEND_UNANSWERED) {
        if (state->retry > 1 && !state->acknowledged)
            resend_soon(state);
        return;
    }
    if (state->summarised) {
        summary_remove(state);
        state_refresh_after(state, speaker_jitter(speaker, 0, speaker->settings.refresh / 2));
    }
    if (which == RESEND_PATHS && state->type != MESSAGE_PATH)
        state_owe(state);
    else if (which != RESEND_SUMMARISED)
        resend_soon(state);
}

void rebuild_states(struct channel *channel, usec within)
{
    resend_states(channel, RESEND_SUMMARISED);
    refresh_states(channel, within);
}

void resend_states(struct channel *channel, enum resend which)
{
    for (struct sent_state *at = sent_index_from(channel, 0); at; at = sent_index_next(at))
        resend(at, which);
}
