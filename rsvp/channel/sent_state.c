/*
 * Whether a message is a trigger is decided by its fingerprint (RFC 2961 section 5.5), so no
 * procedure has to work out whether it changed anything. A state whose trigger was acknowledged
 * gives up its own timer and joins its channel's summary.
 */
#include "rsvp/channel/refresh.h"

#include "rsvp/channel/reliable.h"
#include "rsvp/restart/neighbor.h"
#include "rsvp/state.h"

#define FIRST_RETRY (250 * MILLISECOND)
/*
 * Once the neighbour has acknowledged, only the answer can be missing, and that is sent reliably.
 */
#define RETRY_AFTER_ACK (4 * SECOND)

enum { SUMMARIES_PER_TURN = 4, LIST_HEADER_SIZE = 8 };

static int by_number(const struct sent_state *a, const struct sent_state *b)
{
    return a->number != b->number ? COMPARE(a->number, b->number)
                                  : COMPARE((uintptr_t)a, (uintptr_t)b);
}

RB_GENERATE_INTERNAL(sent_tree, sent_state, by_number, by_number, __attribute__((unused)) static)

static struct sent_state *first_numbered(const struct speaker *speaker, uint32_t number)
{
    struct sent_state *found = NULL;

    for (struct sent_state *at = RB_ROOT(&speaker->sent_states); at;) {
        if (at->number == number)
            found = at;
        at = at->number < number ? RB_RIGHT(at, by_number) : RB_LEFT(at, by_number);
    }
    return found;
}

/* FNV-1a, never 0. */
static uint64_t fingerprint_of(struct span objects)
{
    uint64_t hash = UINT64_C(0xcbf29ce484222325);

    for (size_t i = 0; i < objects.length; i++)
        hash = (hash ^ objects.data[i]) * UINT64_C(0x100000001b3);
    return hash | 1;
}

static void start_summary_timer(struct channel *channel, usec delay);

static void send_summary(struct channel *channel)
{
    const struct envelope envelope = envelope_on(channel, MESSAGE_SREFRESH);
    uint8_t number_buffer[MESSAGE_MAX_SIZE];
    uint8_t object_buffer[MESSAGE_MAX_SIZE];
    struct writer numbers = WRITER_ON(number_buffer);
    struct writer objects = WRITER_ON(object_buffer);
    const size_t room = channel_room(channel) - LIST_HEADER_SIZE;

    for (; channel->summary_backlog > 0 && numbers.length + 4 <= room; channel->summary_backlog--) {
        struct sent_state *state = TAILQ_FIRST(&channel->summarised);
        write_u32(&numbers, state->number);
        TAILQ_REMOVE(&channel->summarised, state, queue);
        TAILQ_INSERT_TAIL(&channel->summarised, state, queue);
    }
    WRITE_OBJECT(&objects, CLASS_MESSAGE_ID_LIST,
                 .id_list = {channel->speaker->epoch, written(&numbers)});
    send_message(channel->speaker, &envelope, NULL, written(&objects));
}

/* RFC 2961 section 5.3: the period may be shorter than R, but not longer. */
static usec summary_period(const struct speaker *speaker)
{
    return speaker_jitter(speaker, speaker->settings.refresh / 2, speaker->settings.refresh);
}

static void summary_due(struct timer *timer)
{
    struct channel *channel = CONTAINER_OF(timer, struct channel, summary);

    if (channel->summary_backlog == 0 || channel->summary_backlog > channel->summarised_count)
        channel->summary_backlog = channel->summarised_count;
    if (neighbor_is_awaited(channel))
        channel->summary_backlog = 0;
    for (unsigned sent = 0; sent < SUMMARIES_PER_TURN && channel->summary_backlog > 0; sent++)
        send_summary(channel);
    start_summary_timer(channel, channel->summary_backlog > 0 ? MILLISECOND
                                                              : summary_period(channel->speaker));
}

static void start_summary_timer(struct channel *channel, usec delay)
{
    node_start_timer(channel->speaker->node, &channel->summary, delay, summary_due);
}

static void leave_queue(struct sent_state *state)
{
    struct channel *channel = state->channel;

    if (!state->summarised) {
        TAILQ_REMOVE(&channel->refreshed, state, queue);
        return;
    }
    TAILQ_REMOVE(&channel->summarised, state, queue);
    state->summarised = false;
    if (--channel->summarised_count == 0) {
        channel->summary_backlog = 0;
        node_stop_timer(channel->speaker->node, &channel->summary);
    }
}

static void refresh_due(struct timer *timer)
{
    struct sent_state *state = CONTAINER_OF(timer, struct sent_state, timer);

    /* RFC 3473 section 9.3. All are refreshed when the neighbour is back. */
    if (neighbor_is_awaited(state->channel)) {
        const struct speaker *speaker = state->channel->speaker;
        node_start_timer(speaker->node, timer, speaker->settings.refresh, refresh_due);
        return;
    }
    state->refresh(state, SEND_REFRESH);
    /* Its owner had nothing to send just now, so the refresh goes as soon as it has. */
    if (!timer_is_running(timer) && !state->summarised)
        state_owe(state);
}

static void refresh_after(struct sent_state *state, usec delay)
{
    if (state->summarised) {
        leave_queue(state);
        TAILQ_INSERT_TAIL(&state->channel->refreshed, state, queue);
    }
    node_start_timer(state->channel->speaker->node, &state->timer, delay, refresh_due);
}

static bool try_to_summarise(struct sent_state *state)
{
    struct channel *channel = state->channel;

    if (!state->acknowledged || !state->may_summarise || state->retry != 0 ||
        state->fingerprint == 0 || state->under_review || !channel_reduces_refresh(channel))
        return false;
    if (state->summarised)
        return true;
    node_stop_timer(channel->speaker->node, &state->timer);
    leave_queue(state);
    TAILQ_INSERT_TAIL(&channel->summarised, state, queue);
    state->summarised = true;
    if (channel->summarised_count++ == 0)
        start_summary_timer(channel, summary_period(channel->speaker));
    return true;
}

static void schedule(struct sent_state *state)
{
    const struct speaker *speaker = state->channel->speaker;
    const usec period = speaker->settings.refresh;

    state->under_review = false;
    if (state->retry != 0 && state->retry < period)
        refresh_after(state, speaker_jitter(speaker, state->retry * 3 / 4, state->retry));
    else if (!try_to_summarise(state))
        refresh_after(state, speaker_jitter(speaker, period / 2, period * 3 / 2));
}

/* The message that carried the old number may speak for others too; then it must still arrive. */
static void renumber(struct sent_state *state, uint32_t number)
{
    struct speaker *speaker = state->channel->speaker;

    if (state->number != 0) {
        RB_REMOVE(sent_tree, &speaker->sent_states, state);
        if (!first_numbered(speaker, state->number))
            stop_retransmitting(speaker, state->number);
    }
    state->number = number;
    state->acknowledged = false;
    if (number != 0)
        RB_INSERT(sent_tree, &speaker->sent_states, state);
}

static void join(struct sent_state *state, struct channel *channel)
{
    if (state->channel == channel)
        return;
    if (state->channel)
        leave_queue(state);
    state->channel = channel;
    TAILQ_INSERT_TAIL(&channel->refreshed, state, queue);
}

static void repeat(const struct sent_state *state, const struct envelope *envelope,
                   struct span objects)
{
    struct speaker *speaker = state->channel->speaker;
    const struct message_id id = {
        .ack_desired = !state->acknowledged, .epoch = speaker->epoch, .number = state->number};

    send_message(speaker, envelope, state->number != 0 ? &id : NULL, objects);
}

bool state_send(struct sent_state *state, const struct envelope *envelope, struct span objects,
                enum occasion occasion)
{
    struct speaker *speaker = envelope->channel->speaker;
    const uint64_t fingerprint = fingerprint_of(objects);
    const bool changed = fingerprint != state->fingerprint || envelope->channel != state->channel;

    if (!changed && occasion == SEND_IF_CHANGED)
        return false;
    join(state, envelope->channel);
    state->type = envelope->type;
    state->fingerprint = fingerprint;
    state->may_summarise = envelope->router_alert || envelope_is_direct(envelope);
    if (changed || (state->number == 0 && channel_uses_message_ids(state->channel)))
        renumber(state, send_reliably(speaker, envelope, objects));
    else if (state->retry == 0 || !is_being_retransmitted(speaker, state->number))
        repeat(state, envelope, objects);
    if (!changed && state->retry < speaker->settings.refresh)
        state->retry *= 2;
    schedule(state);
    return true;
}

void state_sent_with(struct sent_state *state, const struct sent_state *leader)
{
    join(state, leader->channel);
    state->type = leader->type;
    state->fingerprint = leader->fingerprint;
    state->may_summarise = leader->may_summarise;
    if (state->number != leader->number)
        renumber(state, leader->number);
    schedule(state);
}

void state_insist(struct sent_state *state)
{
    state->retry = FIRST_RETRY;
}

void state_settle(struct sent_state *state)
{
    if (state->retry == 0)
        return;
    state->retry = 0;
    if (state->channel && state->fingerprint != 0)
        schedule(state);
}

static void review_due(struct timer *timer)
{
    struct sent_state *state = CONTAINER_OF(timer, struct sent_state, timer);

    schedule(state);
    state->refresh(state, SEND_IF_CHANGED);
}

void state_review(struct sent_state *state, usec delay)
{
    if (!state->channel || state->under_review)
        return;
    refresh_after(state, delay);
    state->under_review = true;
    node_start_timer(state->channel->speaker->node, &state->timer, delay, review_due);
}

void state_owe(struct sent_state *state)
{
    state->fingerprint = 0;
}

bool state_is_owed(const struct sent_state *state)
{
    return state->fingerprint == 0;
}

void state_stop_sending(struct sent_state *state)
{
    if (state->channel) {
        renumber(state, 0);
        leave_queue(state);
        node_stop_timer(state->channel->speaker->node, &state->timer);
    }
    *state = (struct sent_state){.refresh = state->refresh};
}

static void resend_soon(struct sent_state *state)
{
    state_owe(state);
    refresh_after(state, 0);
}

void state_resend_after(struct sent_state *state, usec delay)
{
    if (!state->channel)
        return;
    renumber(state, 0);
    state_owe(state);
    refresh_after(state, delay);
}

void refresh_states(struct channel *channel, usec within)
{
    struct sent_state *state;

    if (channel->summarised_count > 0)
        start_summary_timer(channel, 0);
    TAILQ_FOREACH(state, &channel->refreshed, queue)
        refresh_after(state, speaker_jitter(channel->speaker, 0, within));
}

void sent_states_answered(struct channel *channel, const struct message_id *ack)
{
    struct sent_state *state = first_numbered(channel->speaker, ack->number);

    for (; state && state->number == ack->number; state = RB_NEXT(sent_tree, NULL, state)) {
        if (state->channel->neighbor != channel->neighbor)
            continue;
        if (ack->nack) {
            resend_soon(state);
            continue;
        }
        state->acknowledged = state->channel->acknowledges = true;
        if (state->retry != 0 && state->retry < RETRY_AFTER_ACK && state->fingerprint != 0) {
            state->retry = RETRY_AFTER_ACK;
            schedule(state);
        }
        try_to_summarise(state);
    }
}

void resend_states(struct channel *channel, enum resend which)
{
    const struct speaker *speaker = channel->speaker;
    struct sent_state *state;

    while (which != RESEND_UNANSWERED && (state = TAILQ_FIRST(&channel->summarised)))
        refresh_after(state, speaker_jitter(speaker, 0, speaker->settings.refresh / 2));
    if (which == RESEND_SUMMARISED)
        return;
    TAILQ_FOREACH(state, &channel->refreshed, queue) {
        if (which == RESEND_PATHS && state->type != MESSAGE_PATH)
            state_owe(state);
        else if (which != RESEND_UNANSWERED || (state->retry > FIRST_RETRY && !state->acknowledged))
            resend_soon(state);
    }
}
