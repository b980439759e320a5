#include "rsvp/speaker.h"

#include "rsvp/admin_status.h"
#include "rsvp/channel/hello.h"
#include "rsvp/channel/reliable.h"
#include "rsvp/ending.h"
#include "rsvp/head/head.h"
#include "rsvp/lsp_state.h"
#include "rsvp/message/messages.h"
#include "rsvp/reconfigure.h"
#include "rsvp/restart/recovery.h"
#include "rsvp/wire/subobject.h"
#include "te/static/manual_tunnel.h"

#include <stdlib.h>

enum { INTERFACE_TLV_MAX_SIZE = 20 };

uint64_t speaker_random(const struct speaker *speaker)
{
    return speaker->node->host.random(speaker->node->host.context);
}

usec speaker_jitter(const struct speaker *speaker, usec low, usec high)
{
    return low + (usec)(speaker_random(speaker) % (uint64_t)(high - low + 1));
}

const struct address *speaker_address(const struct speaker *speaker, enum address_family family)
{
    const struct topology_node *self = speaker->node->self;
    const struct address *address = topology_node_address(self, family);

    return address ? address : &self->router_id;
}

static void link_changed(struct link *link)
{
    if (!link_is_up(link)) {
        fail_link(link);
        return;
    }
    if (channel_of_link(link)->hello.state != HELLO_UP)
        hello_start(channel_of_link(link));
    heads_retry_now(link->node->speaker);
}

static bool name_end(struct bytes *tlv, const struct link_end *end)
{
    const struct hop hop = end_hop(end);
    uint8_t buffer[INTERFACE_TLV_MAX_SIZE];
    struct writer writer = WRITER_ON(buffer);

    write_interface_tlv(&writer, &hop);
    return bytes_set(tlv, written(&writer));
}

static bool open_port(struct link *link)
{
    link->port = calloc(1, sizeof *link->port);
    if (!link->port)
        return false;
    link->port->link = link;
    return name_end(&link->port->local_tlv, link->local) &&
           name_end(&link->port->remote_tlv, link->remote);
}

static bool open_ports(const struct node *node)
{
    for (size_t i = 0; i < node->link_count; i++)
        if (!open_port(node->links[i]))
            return false;
    return true;
}

static void close_port(struct link *link)
{
    if (!link->port)
        return;
    node_stop_timer(link->node, &link->port->failing);
    bytes_clear(&link->port->local_tlv);
    bytes_clear(&link->port->remote_tlv);
    free(link->port);
    link->port = NULL;
}

static bool link_added(struct link *link)
{
    if (!open_port(link) || !channel_attach(link))
        return false;
    heads_retry_now(link->node->speaker);
    return true;
}

static void link_removed(struct link *link)
{
    struct channel *channel = link->port ? link->port->channel : NULL;

    recovery_link_removed(link);
    close_port(link);
    if (channel)
        channel_release(channel);
}

static const struct protocol rsvp_te = {
    .tunnel_added = head_open,
    .tunnel_modified = head_modify,
    .tunnel_reoptimize = head_reoptimize,
    .tunnel_delete = head_delete,
    .tunnel_abandon = head_abandon,
    .request_admin_flags = admin_status_request,
    .link_changed = link_changed,
    .link_added = link_added,
    .link_removed = link_removed,
    .vacate_link = vacate_link,
    .topology_changed = speaker_follow_topology,
    .switch_answered = lsp_switch_answered,
    .switch_listed = recovery_switch_listed,
    .hello_period = hello_period,
    .set_hello_period = hello_set_period,
    .configured_hello_period = hello_configured_period,
    .counters = speaker_counters,
    .channel_count = speaker_channel_count,
    .channel = speaker_channel,
};

struct speaker *speaker_new(struct node *node, const struct rsvp_settings *settings,
                            const struct transport *transport)
{
    struct speaker *speaker = malloc(sizeof *speaker);

    if (!speaker)
        return NULL;
    *speaker = (struct speaker){.node = node, .settings = *settings, .transport = *transport};
    speaker->epoch = (uint32_t)(speaker_random(speaker) & EPOCH_MASK);
    node->speaker = speaker;
    node->protocol = &rsvp_te;
    node->keeps_leftovers = settings->graceful_restart;
    if (open_ports(node) && channels_open(speaker))
        return speaker;
    speaker_free(speaker);
    return NULL;
}

static void free_tunnels_and_lsps(struct node *node)
{
    struct entry *entry;

    while ((entry = entry_from(node, &(struct entry_index){0}, false))) {
        struct tunnel *tunnel = entry->tunnel;
        struct lsp *lsp = tunnel ? tunnel_first_lsp(tunnel) : entry->lsp;
        if (lsp || !tunnel) {
            lsp_close_state(lsp);
            lsp_free(lsp);
        } else if (tunnel->config.manual.role) {
            manual_tunnel_close(tunnel);
        } else {
            head_close(tunnel);
        }
    }
}

void speaker_free(struct speaker *speaker)
{
    if (!speaker)
        return;
    struct node *node = speaker->node;

    if (speaker->settings.graceful_restart) /* the next run will find the cross-connects */
        node->driver.disconnect = NULL;
    node_stop_timer(node, &speaker->shutdown.timer);
    recovery_abandon(speaker);
    free_tunnels_and_lsps(node);
    discard_notifications(speaker);
    stop_all_retransmissions(speaker);
    channels_close(speaker);
    for (size_t i = 0; i < node->link_count; i++)
        close_port(node->links[i]);
    node->speaker = NULL;
    node->protocol = NULL;
    free(speaker);
}

const struct message_counters *speaker_counters(const struct speaker *speaker)
{
    return &speaker->counters;
}
