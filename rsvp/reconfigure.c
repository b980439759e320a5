#include "rsvp/reconfigure.h"

#include "rsvp/channel/hello.h"
#include "rsvp/channel/integrity.h"
#include "rsvp/head/head.h"
#include "rsvp/recipients.h"

bool speaker_prepare(struct speaker *speaker, const struct rsvp_settings *settings)
{
    for (struct neighbor *neighbor = speaker->neighbors; neighbor; neighbor = neighbor->next)
        if (!integrity_make_room(
                neighbor, settings_for_neighbor(settings, neighbor->settings.node).key_count))
            return false;
    return true;
}

static bool is_used_by_a_link(const struct channel *channel)
{
    const struct node *node = channel->speaker->node;

    for (size_t i = 0; i < node->link_count; i++)
        if (channel_of_link(node->links[i]) == channel)
            return true;
    return false;
}

static void follow_settings(struct channel *channel, const struct neighbor_settings *before)
{
    const struct neighbor_settings *after = &channel->neighbor->settings;

    if (wants_node_hello(before) && !wants_node_hello(after) &&
        address_equal(&channel->remote, &after->node->router_id))
        channel_release(channel);
    if (after->hello != before->hello &&
        (channel->hello.state != HELLO_OFF || is_used_by_a_link(channel)))
        hello_set_channel_period(channel, after->hello);
    else if (after->hello != before->hello)
        channel->hello.period = after->hello;
}

void speaker_reconfigure(struct speaker *speaker, const struct rsvp_settings *settings)
{
    speaker->settings = *settings;
    for (struct neighbor *neighbor = speaker->neighbors; neighbor; neighbor = neighbor->next) {
        const struct neighbor_settings before = neighbor->settings;

        neighbor->settings = settings_for_neighbor(settings, before.node);
        integrity_follow_keys(neighbor, &before);
        for (size_t i = 0; i < speaker->channel_count; i++)
            if (speaker->channels[i]->neighbor == neighbor)
                follow_settings(speaker->channels[i], &before);
    }
    for (struct tunnel *tunnel = NULL; (tunnel = tunnel_next(speaker->node, tunnel));)
        if (tunnel->head_end)
            tunnel->default_recipient = default_recipient(tunnel);
}

void speaker_rebuild_states(struct speaker *speaker, usec within)
{
    for (size_t i = 0; i < speaker->channel_count; i++)
        rebuild_states(speaker->channels[i], within);
}

static bool is_adjacent(const struct node *node, const struct topology_node *other)
{
    for (size_t i = 0; i < node->link_count; i++)
        if (node->links[i]->remote->node == other)
            return true;
    return false;
}

static bool is_still_open(const struct channel *channel)
{
    const struct node *node = channel->speaker->node;
    const struct topology_node *neighbor = channel->neighbor->settings.node;

    return is_adjacent(node, neighbor) && node_has_address(node, &channel->local) &&
           topology_node_at(node->topology, &channel->remote) == neighbor;
}

static void start_node_hellos(struct speaker *speaker, struct neighbor *neighbor)
{
    const struct address *ours = &speaker->node->self->router_id;
    const struct address *theirs = &neighbor->settings.node->router_id;

    if (!wants_node_hello(&neighbor->settings) || theirs->family != ours->family ||
        !is_adjacent(speaker->node, neighbor->settings.node))
        return;
    struct channel *channel = channel_open(speaker, neighbor, ours, theirs);

    if (channel && channel->hello.state == HELLO_OFF)
        hello_start(channel);
}

void speaker_follow_topology(struct node *node)
{
    struct speaker *speaker = node->speaker;

    for (size_t i = speaker->channel_count; i-- > 0;)
        if (!is_still_open(speaker->channels[i]))
            channel_retire(speaker, i);
    channels_fit_links(speaker);
    for (struct neighbor *neighbor = speaker->neighbors; neighbor; neighbor = neighbor->next)
        start_node_hellos(speaker, neighbor);
    heads_forget_topology(speaker);
    heads_retry_now(speaker);
}
