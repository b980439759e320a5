/* A node's life, and the calls that change it. */
#include "app/libgmpls/handles.h"

#include "rsvp/speaker.h"

#include <stdlib.h>

/* Round a call that changes the node. False, after complaining, from one of its own callbacks. */
static bool handle_enter(struct gmpls_node *handle, const char *function)
{
    if (handle->activity != ACTIVITY_NONE)
        return handle_refuse(handle,
                             "%s was called from a callback of the same node; "
                             "call it once that has returned",
                             function);
    handle->activity = ACTIVITY_WORK;
    return true;
}

static bool handle_leave(struct gmpls_node *handle, bool result)
{
    handle->activity = ACTIVITY_NONE;
    return result;
}

static bool add(struct gmpls_node *handle, const struct tunnel_config *config)
{
    struct phrase why;

    return tunnel_add(handle->node, config, &why) ||
           handle_refuse(handle, "cannot add tunnel %s: %s", config->name.text, why.text);
}

static bool start(struct gmpls_node *handle, const char *name)
{
    const struct network *network = handle->network->network;
    const struct topology_node *self = topology_node_named(network->topology, name);
    const struct host host = handle_host(handle);
    const struct transport transport = handle_transport(handle);

    if (!self)
        return handle_refuse(handle, "the network has no node \"%s\"", name);
    const struct node_config *config = &network->nodes[self->position];

    handle->node = node_new(network->topology, self, &config->node, &host, NULL);
    if (!handle->node || !speaker_new(handle->node, &config->rsvp, &transport))
        return handle_refuse(handle, "out of memory while making node %s", name);
    handle->node->log_level = (enum log_level)handle->host.log_level;
    for (size_t i = 0; i < config->tunnel_count; i++)
        if (!add(handle, &config->tunnels[i]))
            return false;
    if (handle->host.notice)
        handle_observe(handle);
    return true;
}

struct gmpls_node *gmpls_node_new(struct gmpls_network *network, const char *name,
                                  const struct gmpls_host *host)
{
    struct gmpls_node draft = {.network = network};

    if (!handle_take_host(&draft, host))
        return NULL;
    struct gmpls_node *handle = malloc(sizeof *handle);

    if (!handle) {
        handle_refuse(&draft, "out of memory while making node %s", name);
        return NULL;
    }
    *handle = draft;
    network->holders++;
    if (start(handle, name))
        return handle;
    gmpls_node_free(handle);
    return NULL;
}

void gmpls_node_free(struct gmpls_node *node)
{
    if (!node || !handle_enter(node, __func__))
        return;
    if (node->observer.notice)
        node_unobserve(&node->observer);
    if (node->node && node->node->speaker)
        speaker_free(node->node->speaker);
    node_free(node->node);
    gmpls_network_free(node->network);
    free(node);
}

void gmpls_node_run_timers(struct gmpls_node *node)
{
    if (!handle_enter(node, __func__))
        return;
    node_run_timers(node->node);
    handle_leave(node, true);
}

void gmpls_node_receive(struct gmpls_node *node, const struct gmpls_address *source,
                        const struct gmpls_address *destination, const uint8_t *message,
                        size_t length)
{
    const struct packet packet = {.source = address_of_public(source),
                                  .destination = address_of_public(destination),
                                  .message = {message, length}};

    if (!handle_enter(node, __func__))
        return;
    if (address_is_set(&packet.source) && address_is_set(&packet.destination))
        speaker_receive(node->node->speaker, &packet);
    else
        handle_refuse(node, "a packet's addresses must have a length of 4 or 16");
    handle_leave(node, true);
}

static bool set_fault(struct gmpls_node *handle, const char *name, bool present)
{
    struct link *link = node_link_named(handle->node, name);

    if (!link)
        return handle_refuse(handle, "no link \"%s\" ends at %s", name, handle->node->self->name);
    link_set_fault(link, FAULT_OPERATOR, present);
    return true;
}

bool gmpls_link_fail(struct gmpls_node *node, const char *name)
{
    return handle_enter(node, __func__) && handle_leave(node, set_fault(node, name, true));
}

bool gmpls_link_repair(struct gmpls_node *node, const char *name)
{
    return handle_enter(node, __func__) && handle_leave(node, set_fault(node, name, false));
}

bool gmpls_tunnel_add(struct gmpls_node *node, const char *yaml)
{
    const struct complaints complaints = complaints_to(node->host.complain, node->host.context);
    struct tunnel_config config = {0};

    if (!handle_enter(node, __func__))
        return false;
    const bool good =
        network_parse_tunnel(node->node->topology, node->node->self, yaml, &config, &complaints);

    config.origin = ORIGIN_CONTROL;
    const bool added = good && add(node, &config);

    tunnel_config_clear(&config);
    return handle_leave(node, added);
}

struct tunnel *handle_tunnel(const struct gmpls_node *handle, const char *name)
{
    struct tunnel *tunnel = tunnel_named(handle->node, name);

    if (!tunnel)
        handle_refuse(handle, "no tunnel \"%s\" starts at %s", name, handle->node->self->name);
    return tunnel;
}

bool gmpls_tunnel_delete(struct gmpls_node *node, const char *name)
{
    if (!handle_enter(node, __func__))
        return false;
    struct tunnel *tunnel = handle_tunnel(node, name);
    const bool found = tunnel != NULL;

    if (found)
        tunnel_delete(tunnel);
    return handle_leave(node, found);
}
