#include "rsvp/channel/channel.h"

#include "rsvp/channel/hello.h"
#include "rsvp/channel/integrity.h"
#include "rsvp/channel/scaling.h"
#include "rsvp/state.h"
#include "rsvp/wire/ip.h"

#include <stdlib.h>

enum { SMALLEST_MTU = 256 };

/* The objects that delivery adds: a MESSAGE_ID, and the largest INTEGRITY. */
enum { MESSAGE_ID_SIZE = 12, INTEGRITY_SIZE = 20 + DIGEST_MAX_SIZE };

static struct neighbor *open_neighbor(struct speaker *speaker, const struct topology_node *node)
{
    const struct rsvp_settings *settings = &speaker->settings;
    struct neighbor **place = &speaker->neighbors;

    while (*place && (*place)->settings.node != node)
        place = &(*place)->next;
    if (*place)
        return *place;
    struct neighbor *neighbor = calloc(1, sizeof *neighbor);
    if (!neighbor)
        return NULL;
    neighbor->settings = settings_for_neighbor(settings, node);
    if (integrity_open(neighbor))
        *place = neighbor;
    else
        free(neighbor);
    return *place;
}

struct channel *channel_open(struct speaker *speaker, struct neighbor *neighbor,
                             const struct address *local, const struct address *remote)
{
    struct channel *channel = channel_find(speaker, local, remote);

    if (channel && address_equal(&channel->local, local) && address_equal(&channel->remote, remote))
        return channel;
    struct channel **channels =
        reallocarray(speaker->channels, speaker->channel_count + 1, sizeof(struct channel *));
    if (!channels)
        return NULL;
    speaker->channels = channels;
    channel = malloc(sizeof *channel);
    if (!channel)
        return NULL;
    *channel = (struct channel){.speaker = speaker,
                                .neighbor = neighbor,
                                .local = *local,
                                .remote = *remote,
                                .mtu = USUAL_MTU,
                                .hello.period = neighbor->settings.hello};
    pacer_open(&channel->pacer);
    channels[speaker->channel_count++] = channel;
    return channel;
}

static void fit_link(struct channel *channel, const struct link *link)
{
    const struct topology_link *top = link_top(link->config);

    if (link_is_in_band(link) && top->mtu < channel->mtu)
        channel->mtu = top->mtu > SMALLEST_MTU ? top->mtu : SMALLEST_MTU;
}

void channels_fit_links(struct speaker *speaker)
{
    const struct node *node = speaker->node;

    for (size_t i = 0; i < speaker->channel_count; i++)
        speaker->channels[i]->mtu = USUAL_MTU;
    for (size_t i = 0; i < node->link_count; i++)
        fit_link(channel_of_link(node->links[i]), node->links[i]);
}

bool channel_attach(struct link *link)
{
    struct speaker *speaker = link->node->speaker;
    struct neighbor *neighbor = open_neighbor(speaker, link->remote->node);
    struct channel *channel =
        neighbor ? channel_open(speaker, neighbor, end_control_address(link->local),
                                end_control_address(link->remote))
                 : NULL;

    if (!channel)
        return false;
    fit_link(channel, link);
    port_of(link)->channel = channel;
    link->control_lost = channel->hello.state == HELLO_LOST;
    hello_start(channel);
    return true;
}

void channel_release(struct channel *channel)
{
    const struct node *node = channel->speaker->node;

    for (size_t i = 0; i < node->link_count; i++)
        if (port_of(node->links[i]) && channel_of_link(node->links[i]) == channel)
            return;
    if ((!wants_node_hello(&channel->neighbor->settings) && scaling_capabilities(channel) == 0) ||
        !address_equal(&channel->local, &node->self->router_id))
        hello_stop(channel);
}

bool channels_open(struct speaker *speaker)
{
    const struct node *node = speaker->node;

    agenda_open(&speaker->refreshes, speaker->node, sent_state_due);
    agenda_open(&speaker->lifetimes, speaker->node, received_state_due);
    for (size_t i = 0; i < node->link_count; i++)
        if (!channel_attach(node->links[i]))
            return false;
    for (struct neighbor *neighbor = speaker->neighbors; neighbor; neighbor = neighbor->next) {
        const struct address *theirs = &neighbor->settings.node->router_id;
        if (!wants_node_hello(&neighbor->settings) ||
            theirs->family != node->self->router_id.family)
            continue;
        struct channel *channel = channel_open(speaker, neighbor, &node->self->router_id, theirs);
        if (!channel)
            return false;
        hello_start(channel);
    }
    return true;
}

void channel_retire(struct speaker *speaker, size_t position)
{
    struct channel *channel = speaker->channels[position];

    hello_stop(channel);
    if (channel->neighbor->offer.session == channel)
        channel->neighbor->offer = (struct restart_offer){0};
    speaker->channel_count--;
    for (size_t i = position; i < speaker->channel_count; i++)
        speaker->channels[i] = speaker->channels[i + 1];
    channel->next_retired = speaker->retired_channels;
    speaker->retired_channels = channel;
}

static void channel_free(struct speaker *speaker, struct channel *channel)
{
    node_stop_timer(speaker->node, &channel->hello.request);
    node_stop_timer(speaker->node, &channel->hello.silence);
    node_stop_timer(speaker->node, &channel->outbox.flush);
    free(channel->outbox.bundle);
    free(channel);
}

void channels_close(struct speaker *speaker)
{
    for (size_t i = 0; i < speaker->channel_count; i++)
        channel_free(speaker, speaker->channels[i]);
    for (struct channel *channel; (channel = speaker->retired_channels);) {
        speaker->retired_channels = channel->next_retired;
        channel_free(speaker, channel);
    }
    free(speaker->channels);
    for (struct neighbor *neighbor; (neighbor = speaker->neighbors);) {
        speaker->neighbors = neighbor->next;
        free(neighbor->associations);
        free(neighbor);
    }
}

struct channel *channel_find(const struct speaker *speaker, const struct address *local,
                             const struct address *remote)
{
    const struct topology_node *node = topology_node_at(speaker->node->topology, remote);
    struct channel *to_address = NULL;
    struct channel *to_node = NULL;

    for (size_t i = 0; i < speaker->channel_count; i++) {
        struct channel *channel = speaker->channels[i];
        if (!to_node && channel->neighbor->settings.node == node)
            to_node = channel;
        if (address_equal(&channel->remote, remote) &&
            (!to_address || address_equal(&channel->local, local)))
            to_address = channel;
    }
    return to_address ? to_address : to_node;
}

struct channel *channel_of_link(const struct link *link)
{
    return port_of(link)->channel;
}

const struct neighbor_settings *settings_beyond(const struct link *link)
{
    return &channel_of_link(link)->neighbor->settings;
}

/* RFC 3473 section 4.3 has even those acknowledge a Notify who know nothing else of RFC 2961. */
void channel_note_ack(struct channel *channel, uint8_t type)
{
    channel->acknowledges |= type != MESSAGE_NOTIFY;
    channel->acknowledged_types |= UINT32_C(1) << type;
}

bool channel_uses_message_ids(const struct channel *channel)
{
    return channel->neighbor->settings.refresh_reduction && !channel->refuses_ids &&
           (channel->capable || channel->sends_ids);
}

bool channel_reduces_refresh(const struct channel *channel)
{
    return channel_uses_message_ids(channel) && channel->capable && channel->acknowledges;
}

size_t channel_room(const struct channel *channel)
{
    const bool signs = channel && channel->neighbor->settings.key_count > 0;

    return (channel ? channel->mtu : USUAL_MTU) - IP_HEADER_MAX_SIZE - MESSAGE_HEADER_SIZE -
           MESSAGE_ID_SIZE - (signs ? INTEGRITY_SIZE : 0);
}

size_t speaker_channel_count(const struct speaker *speaker)
{
    return speaker->channel_count;
}

struct channel_status speaker_channel(const struct speaker *speaker, size_t position)
{
    const struct channel *channel = speaker->channels[position];

    return (struct channel_status){.neighbor = channel->neighbor->settings.node,
                                   .local = channel->local,
                                   .remote = channel->remote,
                                   .hello = channel->hello.state,
                                   .hello_since = channel->hello.since,
                                   .message_ids = channel_uses_message_ids(channel),
                                   .refresh_reduction = channel_reduces_refresh(channel),
                                   .authenticated = channel->neighbor->settings.key_count > 0,
                                   .graceful_restart = channel->neighbor->offer.session != NULL,
                                   .ri_rsvp = channel_is_refresh_independent(channel),
                                   .rate_limit = pacer_rate(channel),
                                   .waiting = channel->pacer.waiting,
                                   .counters = &channel->counters};
}
