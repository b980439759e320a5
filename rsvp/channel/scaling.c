#include "rsvp/channel/scaling.h"

#include "rsvp/channel/hello.h"
#include "rsvp/channel/state/summary.h"
#include "rsvp/state.h"

enum { BOTH_TECHNIQUES = CAPABLE_RI_RSVP | CAPABLE_FLOW_CONTROL };

static bool is_between_node_ids(const struct channel *channel)
{
    return address_equal(&channel->local, &channel->speaker->node->self->router_id) &&
           address_equal(&channel->remote, &channel->neighbor->settings.node->router_id);
}

/* Sections 3.1 and 4.1. Without Hellos of our own, we could not tell that it had gone. */
uint32_t scaling_capabilities(const struct channel *session)
{
    const struct neighbor *neighbor = session->neighbor;
    const enum ri_rsvp stance = neighbor->settings.ri_rsvp;
    const bool willing =
        stance == RI_RSVP_ACTIVE ||
        (stance == RI_RSVP_PASSIVE && (neighbor->scaling.offered & CAPABLE_RI_RSVP) != 0);

    return willing && neighbor->settings.refresh_reduction && session->hello.period != 0 &&
                   is_between_node_ids(session)
               ? BOTH_TECHNIQUES
               : 0;
}

/* A round of Srefresh finds the states whose period is no longer right. */
static void agree(struct channel *session, bool stands)
{
    const struct speaker *speaker = session->speaker;
    struct scaling *scaling = &session->neighbor->scaling;
    const uint32_t agreed = stands && (scaling->offered & CAPABLE_RI_RSVP) != 0
                                ? scaling->offered & scaling_capabilities(session)
                                : 0;

    if (agreed == scaling->agreed)
        return;
    scaling->agreed = agreed;
    for (size_t i = 0; i < speaker->channel_count; i++)
        if (speaker->channels[i]->neighbor == session->neighbor)
            summary_hasten(speaker->channels[i]);
}

void scaling_read_offer(struct channel *session, const struct arrival *hello)
{
    struct object capability;

    if (!is_between_node_ids(session))
        return;
    find_object(hello->objects, CLASS_CAPABILITY, &capability);
    session->neighbor->scaling.offered = hello->capable ? capability.capabilities : 0;
    if (session->hello.state == HELLO_OFF && scaling_capabilities(session) != 0)
        hello_start(session);
}

void scaling_follow_offer(struct channel *session)
{
    if (is_between_node_ids(session))
        agree(session, session->hello.state == HELLO_UP || session->hello.state == HELLO_DEGRADED);
}

void scaling_session_up(struct channel *session)
{
    const struct speaker *speaker = session->speaker;
    struct scaling *scaling = &session->neighbor->scaling;

    if (!is_between_node_ids(session))
        return;
    agree(session, true);
    for (size_t i = 0; scaling->was_lost && i < speaker->channel_count; i++)
        if (speaker->channels[i]->neighbor == session->neighbor)
            resend_states(speaker->channels[i], RESEND_PATHS);
    scaling->was_lost = false;
}

static void orphan_states(const struct fibre *fibre, const struct neighbor *neighbor)
{
    for (const struct claim *claim = NULL; (claim = fibre_next_claim(fibre, claim));) {
        struct signalled *state = claim->lsp->signalled;
        if (state && state->path_in.channel && state->path_in.channel->neighbor == neighbor)
            state_orphan(&state->path_in);
        if (state && state->down->resv_in.channel &&
            state->down->resv_in.channel->neighbor == neighbor)
            state_orphan(&state->down->resv_in);
    }
}

/* Section 3: as if all that we learnt from it had timed out. It does the same with ours. */
void scaling_session_lost(struct channel *session)
{
    const struct node *node = session->speaker->node;
    struct scaling *scaling = &session->neighbor->scaling;

    if (!is_between_node_ids(session) || scaling->agreed == 0)
        return;
    scaling->was_lost = true;
    agree(session, false);
    for (size_t i = 0; i < node->link_count; i++) {
        if (channel_of_link(node->links[i])->neighbor != session->neighbor)
            continue;
        orphan_states(&node->links[i]->receive, session->neighbor);
        orphan_states(&node->links[i]->transmit, session->neighbor);
    }
}

bool channel_is_refresh_independent(const struct channel *channel)
{
    return channel->neighbor->scaling.agreed != 0 && channel->capable &&
           channel_uses_message_ids(channel);
}

/* Section 4.2: any other neighbour is expected to acknowledge only what it has been seen to. */
bool channel_expects_ack(const struct channel *channel, uint8_t type)
{
    return (channel->acknowledged_types >> type & 1) != 0 ||
           ((channel->neighbor->scaling.agreed & CAPABLE_FLOW_CONTROL) != 0 && channel->capable);
}
