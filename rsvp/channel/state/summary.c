/*
 * A round names each summarised state once, in the order of their numbers. Its messages do not wait
 * in the pacer, where a backlog would cost LSPs, but are spread out at the rate of refreshes.
 */
#include "rsvp/channel/state/summary.h"

#include "rsvp/channel/state/period.h"
#include "rsvp/channel/state/sent_index.h"
#include "rsvp/restart/neighbor.h"

enum { LIST_HEADER_SIZE = 8, NUMBER_SIZE = 4, STATES_PER_TURN = 4096 };

static void summary_due(struct timer *timer);

/* RFC 2961 section 5.3: the period may be shorter than R, but not longer. */
static void plan_round(struct channel *channel)
{
    struct summary *summary = &channel->summary;
    const usec period = summary->period_ms * MILLISECOND;
    const usec delay = summary->began + speaker_jitter(channel->speaker, period / 2, period) -
                       node_now(channel->speaker->node);

    node_start_timer(channel->speaker->node, &summary->timer, delay > 0 ? delay : 0, summary_due);
}

/* Says whether the round has more to name. */
static bool list_some(struct channel *channel, struct writer *numbers, size_t room)
{
    struct summary *summary = &channel->summary;
    struct sent_state *state = sent_index_from(channel, summary->next_number);

    for (unsigned seen = 0; state; state = sent_index_next(state), seen++) {
        const bool is_full = seen >= STATES_PER_TURN || numbers->length + NUMBER_SIZE > room;
        if (is_full && state->number != summary->next_number) {
            summary->next_number = state->number;
            return true;
        }
        if (!state->summarised || is_full)
            continue;
        write_u32(numbers, state->number);
        summary->next_number = state->number;
        if (state->period_ms < summary->period_ms)
            summary->period_ms = state->period_ms;
        if (state->period_ms != period_for(state))
            state_refresh_after(state, 0);
    }
    return false;
}

static void send_list(struct channel *channel, struct span numbers)
{
    const struct envelope envelope = envelope_on(channel, MESSAGE_SREFRESH);
    uint8_t buffer[MESSAGE_MAX_SIZE];
    struct writer objects = WRITER_ON(buffer);

    WRITE_OBJECT(&objects, CLASS_MESSAGE_ID_LIST, .id_list = {channel->speaker->epoch, numbers});
    send_message(channel->speaker, &envelope, NULL, written(&objects));
}

/* A round takes no more than half a period, whatever the rate. */
static usec gap_after(const struct channel *channel, size_t named)
{
    const usec paced = SECOND / pacer_refresh_rate(channel);
    const usec longest =
        channel->speaker->settings.refresh / 2 * (usec)named / (usec)channel->summary.count;

    return paced < longest ? paced : longest;
}

static void summary_due(struct timer *timer)
{
    struct channel *channel = CONTAINER_OF(timer, struct channel, summary.timer);
    struct summary *summary = &channel->summary;
    uint8_t buffer[MESSAGE_MAX_SIZE];
    struct writer numbers = WRITER_ON(buffer);
    const uint32_t former_period = summary->period_ms;

    if (summary->next_number == 0) {
        summary->began = node_now(channel->speaker->node);
        summary->next_number = 1;
        summary->period_ms = UINT32_MAX;
    }
    const bool more = !neighbor_is_awaited(channel) &&
                      list_some(channel, &numbers, channel_room(channel) - LIST_HEADER_SIZE);

    if (numbers.length > 0)
        send_list(channel, written(&numbers));
    else if (former_period < summary->period_ms)
        summary->period_ms = former_period;
    if (more) {
        node_start_timer(channel->speaker->node, timer,
                         gap_after(channel, numbers.length / NUMBER_SIZE), summary_due);
        return;
    }
    summary->next_number = 0;
    plan_round(channel);
}

void summary_add(struct sent_state *state)
{
    struct channel *channel = state->channel;
    struct summary *summary = &channel->summary;

    if (state->summarised)
        return;
    state->summarised = true;
    if (summary->count++ == 0)
        summary->began = node_now(channel->speaker->node);
    else if (state->period_ms >= summary->period_ms)
        return;
    summary->period_ms = state->period_ms;
    if (summary->next_number == 0)
        plan_round(channel);
}

void summary_remove(struct sent_state *state)
{
    struct summary *summary = &state->channel->summary;

    if (!state->summarised)
        return;
    state->summarised = false;
    if (--summary->count > 0)
        return;
    summary->next_number = 0;
    node_stop_timer(state->channel->speaker->node, &summary->timer);
}

void summary_hasten(struct channel *channel)
{
    if (channel->summary.count == 0)
        return;
    channel->summary.next_number = 0;
    node_start_timer(channel->speaker->node, &channel->summary.timer, 0, summary_due);
}
