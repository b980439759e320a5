/* What neighbours tell each other of graceful restart in their Hellos, and what follows from it. */
#include "rsvp/restart/neighbor.h"

#define INDETERMINATE UINT32_MAX

static uint32_t milliseconds(usec time)
{
    const usec rounded = (time + MILLISECOND - 1) / MILLISECOND;

    return rounded < INDETERMINATE ? (uint32_t)rounded : INDETERMINATE;
}

/* A Recovery Time of zero says that there is nothing to recover (RFC 3473 section 9.5.2). */
uint32_t write_restart_offer(struct writer *hello, const struct speaker *speaker)
{
    const struct rsvp_settings *settings = &speaker->settings;
    const bool recovering = speaker->recovery != NULL;

    if (!settings->graceful_restart)
        return 0;
    WRITE_OBJECT(hello, CLASS_RESTART_CAP,
                 .restart_cap = {milliseconds(settings->restart_time),
                                 recovering ? milliseconds(settings->recovery_time) : 0});
    return CAPABLE_SENDS_RECOVERY_PATH | (recovering ? CAPABLE_WANTS_RECOVERY_PATH : 0);
}

/* Some routers make the offer in their Node-ID Hellos only, and it holds for all their links. */
void read_restart_offer(struct channel *channel, struct span hello)
{
    struct restart_offer *offer = &channel->neighbor->offer;
    struct object times;
    struct object capability;

    if (!channel->speaker->settings.graceful_restart)
        return;
    find_object(hello, CLASS_RESTART_CAP, &times);
    find_object(hello, CLASS_CAPABILITY, &capability);
    if (times.restart_cap.restart_ms != 0 || times.restart_cap.recovery_ms != 0)
        *offer = (struct restart_offer){offer->session ? offer->session : channel,
                                        times.restart_cap, capability.capabilities};
    else if (offer->session == channel)
        *offer = (struct restart_offer){0};
}

usec neighbor_restart_time(const struct neighbor *neighbor)
{
    const uint32_t time = neighbor->offer.times.restart_ms;

    return time == INDETERMINATE ? NEVER : time * MILLISECOND;
}

usec neighbor_recovery_time(const struct neighbor *neighbor)
{
    return neighbor->offer.times.recovery_ms * MILLISECOND;
}

const struct channel *hello_channel_for(const struct channel *channel)
{
    const struct channel *offering = channel->neighbor->offer.session;

    return channel->hello.met || !offering ? channel : offering;
}

bool neighbor_is_awaited(const struct channel *channel)
{
    return hello_channel_for(channel)->hello.awaited_instance != 0;
}

/* RFC 3473 section 9.3: as if it had gone on refreshing. */
usec neighbor_grace(const struct received_state *state)
{
    const struct neighbor *neighbor = state->channel->neighbor;
    const struct hello_session *hello = &hello_channel_for(state->channel)->hello;

    if (hello->awaited_instance != 0)
        return state_lifetime(state);
    /* A short lifetime can end before the silence is noticed, so the next Hello is waited for. */
    if (neighbor->offer.session && hello->state == HELLO_UP && hello->heard < state->expires)
        return hello->period;
    return hello->excused_until == 0 ? 0
                                     : hello->excused_until + state_lifetime(state) -
                                           node_now(state->channel->speaker->node);
}
