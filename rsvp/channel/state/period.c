#include "rsvp/channel/state/period.h"

#include "rsvp/channel/scaling.h"
#include "rsvp/state.h"

/* What RFC 8370 recommends, so routers can be expected to accept it. */
#define LONGEST_STRETCH (1200 * SECOND)

/*
 * RFC 2205 section 3.7: R may grow to bound the overhead, but by no more than 30% at a time. It
 * goes by steps of a quarter, so that it does not change with every new LSP.
 */
static usec stretched(const struct sent_state *state)
{
    const struct channel *channel = state->channel;
    const usec needed = (usec)channel->neighbor->sent_count * SECOND / pacer_refresh_rate(channel);
    const usec most = state->period_ms != 0 ? state->period_ms * MILLISECOND * 13 / 10 : NEVER;
    usec period = channel->speaker->settings.refresh;

    while (period < needed && period < LONGEST_STRETCH && period * 5 / 4 <= most)
        period = period * 5 / 4;
    return period;
}

uint32_t period_for(const struct sent_state *state)
{
    const struct channel *channel = state->channel;
    usec period = channel->speaker->settings.refresh;

    if (channel_is_refresh_independent(channel))
        period = channel->neighbor->settings.ri_refresh;
    else if (!state->may_summarise || !channel_reduces_refresh(channel))
        period = stretched(state);
    return (uint32_t)(period / MILLISECOND);
}

/* RFC 8370 section 3: uR, for as long as it is not acknowledged. */
usec refresh_interval(const struct sent_state *state)
{
    const usec announced = state->period_ms * MILLISECOND;
    const usec usual = state->channel->speaker->settings.refresh;

    return !state->acknowledged && channel_is_refresh_independent(state->channel) &&
                   usual < announced
               ? usual
               : announced;
}

/*
 * RFC 2205 section 3.7. The neighbour times a state by the last period that has reached it, so one
 * that grows would bear only one loss. Early refreshes let it bear as many as one that does not.
 */
usec refresh_delay(const struct sent_state *state)
{
    const usec interval = refresh_interval(state);
    const bool grows = period_for(state) > state->period_ms;

    return speaker_jitter(state->channel->speaker, interval / 2, interval * 3 / (grows ? 4 : 2));
}
