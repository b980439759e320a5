#include "te/tunnel.h"

#include "te/node.h"
#include "te/session.h"

#include <stdlib.h>
#include <string.h>

static int by_name(const struct tunnel *a, const struct tunnel *b)
{
    return strcmp(a->config.name.text, b->config.name.text);
}

static int by_id(const struct tunnel *a, const struct tunnel *b)
{
    return COMPARE(a->config.id, b->config.id);
}

RB_GENERATE_INTERNAL(tunnel_names, tunnel, by_name, by_name, __attribute__((unused)) static)
RB_GENERATE_INTERNAL(tunnel_ids, tunnel, by_id, by_id, __attribute__((unused)) static)

struct tunnel *tunnel_named(const struct node *node, const char *name)
{
    if (strlen(name) >= TEXT_SIZE)
        return NULL;
    struct tunnel wanted = {.config.name = phrase("%s", name)};
    return RB_FIND(tunnel_names, (struct tunnel_names *)&node->tunnel_names, &wanted);
}

struct tunnel *tunnel_with_id(const struct node *node, uint16_t id)
{
    struct tunnel wanted = {.config.id = id};

    return RB_FIND(tunnel_ids, (struct tunnel_ids *)&node->tunnel_ids, &wanted);
}

uint16_t tunnel_free_id(const struct node *node)
{
    uint16_t id = node->last_tunnel_id;

    for (uint32_t tried = 0; tried < UINT16_MAX; tried++) {
        id = (uint16_t)(id % UINT16_MAX + 1);
        if (!tunnel_with_id(node, id))
            return id;
    }
    return 0;
}

static void list_hops(struct tunnel *tunnel)
{
    struct node *node = tunnel->entry.node;
    size_t count = tunnel->config.exclusions.count;
    bool long_label = false;

    for (size_t i = 0; i < tunnel->config.option_count; i++) {
        count += tunnel->config.options[i].hops.count;
        long_label |= route_has_long_label(&tunnel->config.options[i].hops);
    }
    if (count > 0)
        index_add(&node->hop_lists, &tunnel->entry.hop_list);
    index_mark(&node->long_labels[ROUTE_GIVEN], tunnel->entry.hop_list.number, long_label);
    if (count == 0)
        index_remove(&node->hop_lists, &tunnel->entry.hop_list);
}

/* `self` is the tunnel that is being changed, or NULL. */
static bool is_acceptable(const struct node *node, const struct tunnel_config *config,
                          const struct tunnel *self, struct phrase *why)
{
    const struct tunnel *namesake = tunnel_named(node, config->name.text);
    const struct tunnel *holder = tunnel_with_id(node, config->id);

    if (!tunnel_config_check(config, node->topology, node->self, why))
        return false;
    if (namesake && namesake != self)
        *why = phrase("a tunnel named %s %s", config->name.text,
                      namesake->deleting ? "is still being deleted" : "exists already");
    else if (holder && holder != self)
        *why = phrase("tunnel ID %u belongs to %s", config->id, holder->config.name.text);
    else
        return true;
    return false;
}

static void discard(struct tunnel *tunnel)
{
    struct node *node = tunnel->entry.node;

    RB_REMOVE(tunnel_names, &node->tunnel_names, tunnel);
    RB_REMOVE(tunnel_ids, &node->tunnel_ids, tunnel);
    entry_remove(&tunnel->entry);
    tunnel->session->tunnel = NULL;
    session_close(node, tunnel->session);
    tunnel_config_clear(&tunnel->config);
    free(tunnel);
}

static struct tunnel *create(struct node *node, const struct tunnel_config *config,
                             const struct session_key *key)
{
    struct tunnel *tunnel = calloc(1, sizeof *tunnel);

    if (tunnel && tunnel_config_copy(&tunnel->config, config))
        tunnel->session = session_open(node, key, config->request.generalized);
    if (!tunnel || !tunnel->session) {
        if (tunnel)
            tunnel_config_clear(&tunnel->config);
        free(tunnel);
        return NULL;
    }
    const struct entry_index index =
        session_entry_index(key, &(struct sender){.address = key->extended_id});

    tunnel->config.id = key->tunnel_id;
    tunnel->sender = key->extended_id;
    tunnel->next_attempt = NEVER;
    tunnel->session->tunnel = tunnel->entry.tunnel = tunnel;
    entry_add(&tunnel->entry, node, &index, config->request.generalized);
    list_hops(tunnel);
    RB_INSERT(tunnel_names, &node->tunnel_names, tunnel);
    RB_INSERT(tunnel_ids, &node->tunnel_ids, tunnel);
    if (node->protocol && !node->protocol->tunnel_added(tunnel)) {
        discard(tunnel);
        return NULL;
    }
    node->last_tunnel_id = key->tunnel_id;
    return tunnel;
}

struct tunnel *tunnel_add(struct node *node, const struct tunnel_config *config, struct phrase *why)
{
    if (!is_acceptable(node, config, NULL, why))
        return NULL;
    const struct session_key key = {
        .endpoint = config->endpoint,
        .extended_id = *topology_node_address(node->self, config->endpoint.family),
        .tunnel_id = config->id != 0 ? config->id : tunnel_free_id(node)};

    if (key.tunnel_id == 0) {
        *why = phrase("all 65535 tunnel IDs are taken");
        return NULL;
    }
    if (session_find(node, &key)) {
        *why = phrase("an LSP that passes through this node has tunnel ID %u and this node's "
                      "address; choose another ID",
                      key.tunnel_id);
        return NULL;
    }
    struct tunnel *tunnel = create(node, config, &key);
    if (!tunnel)
        *why = phrase("out of memory");
    return tunnel;
}

bool tunnel_modify(struct tunnel *tunnel, const struct tunnel_config *config, struct phrase *why)
{
    struct node *node = tunnel->entry.node;
    struct tunnel_config before = tunnel->config;
    struct tunnel_config copy;

    if (tunnel->deleting) {
        *why = phrase("tunnel %s is being deleted", before.name.text);
        return false;
    }
    if ((config->id != 0 && config->id != before.id) ||
        !address_equal(&config->endpoint, &before.endpoint) ||
        config->request.switching != before.request.switching) {
        *why =
            phrase("a tunnel keeps its ID, endpoint and switching type; delete it and add another");
        return false;
    }
    if (!is_acceptable(node, config, tunnel, why))
        return false;
    if (!tunnel_config_copy(&copy, config)) {
        *why = phrase("out of memory");
        return false;
    }
    RB_REMOVE(tunnel_names, &node->tunnel_names, tunnel);
    tunnel->config = copy;
    tunnel->config.id = before.id;
    RB_INSERT(tunnel_names, &node->tunnel_names, tunnel);
    list_hops(tunnel);
    if (node->protocol)
        node->protocol->tunnel_modified(tunnel, &before);
    tunnel_config_clear(&before);
    return true;
}

bool tunnel_reoptimize(struct tunnel *tunnel, struct phrase *why)
{
    if (tunnel->config.pinned)
        *why = phrase("tunnel %s is pinned to its route", tunnel->config.name.text);
    else if (tunnel->deleting || tunnel->entry.status != OPER_UP)
        *why = phrase("tunnel %s is not up", tunnel->config.name.text);
    else
        return tunnel->entry.node->protocol->tunnel_reoptimize(tunnel, why);
    return false;
}

void tunnel_delete(struct tunnel *tunnel)
{
    const struct protocol *protocol = tunnel->entry.node->protocol;

    if (tunnel->deleting)
        return;
    tunnel->deleting = true;
    if (protocol)
        protocol->tunnel_delete(tunnel);
    else
        tunnel_free(tunnel);
}

void tunnel_set_status(struct tunnel *tunnel, enum oper_status status)
{
    struct entry *entry = &tunnel->entry;
    const enum oper_status previous = entry->status;

    if (status == previous)
        return;
    entry_set_status(entry, status);
    session_set_active(entry->node, tunnel->session, status == OPER_UP);
    if (status == OPER_DOWN || previous == OPER_DOWN || previous == OPER_DORMANT)
        node_announce(
            entry->node,
            &(struct node_event){.type = status == OPER_DOWN ? EVENT_TUNNEL_DOWN : EVENT_TUNNEL_UP,
                                 .entry = entry,
                                 .previous = previous});
}

void tunnel_free(struct tunnel *tunnel)
{
    if (tunnel->deleting)
        node_announce(tunnel->entry.node, &(struct node_event){.type = EVENT_TUNNEL_REMOVED,
                                                               .entry = &tunnel->entry,
                                                               .previous = tunnel->entry.status});
    discard(tunnel);
}
