#include "te/tunnel/tunnel.h"

#include "te/node.h"
#include "te/static/manual_tunnel.h"
#include "te/tunnel/roster.h"
#include "te/tunnel/session.h"

#include <stdlib.h>

struct tunnel *tunnel_instance(const struct session *session, uint16_t instance)
{
    struct tunnel *tunnel = session->tunnel;

    while (tunnel && tunnel->config.instance != instance)
        tunnel = tunnel->sibling;
    return tunnel;
}

struct lsp *tunnel_first_lsp(const struct tunnel *tunnel)
{
    struct lsp *lsp = LIST_FIRST(&tunnel->session->lsps);

    while (lsp && lsp->entry.tunnel != tunnel)
        lsp = LIST_NEXT(lsp, in_session);
    return lsp;
}

static void list_hops(struct tunnel *tunnel)
{
    struct node *node = tunnel->entry.node;
    size_t count = 0;
    bool long_label = false;

    if (tunnel->config.origin == ORIGIN_SNMP) /* the manager's own rows list them */
        return;
    for (size_t i = 0; i < tunnel->config.exclusions.count; i++)
        count += exclusion_is_a_hop(&tunnel->config.exclusions.items[i]);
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

static const struct protocol *protocol_of(const struct tunnel *tunnel)
{
    return tunnel->config.manual.role ? &manual_protocol : tunnel->entry.node->protocol;
}

static bool is_rival(const struct tunnel *other, const struct tunnel_config *config,
                     const struct tunnel *self)
{
    return other && other != self &&
           (other->config.origin != ORIGIN_SNMP || config->origin != ORIGIN_SNMP);
}

static struct session_key key_of(const struct node *node, const struct tunnel_config *config,
                                 uint16_t id)
{
    return (struct session_key){
        .endpoint = config->endpoint,
        .extended_id = config->manual.role
                           ? config->manual.sender
                           : *topology_node_address(node->self, config->endpoint.family),
        .tunnel_id = id};
}

static bool is_passed_through(const struct node *node, const struct session_key *key,
                              struct phrase *why)
{
    const struct session *session = session_find(node, key);

    if (!session || session->tunnel)
        return false;
    *why = phrase("an LSP that passes through this node has tunnel ID %u and the sender %s; choose "
                  "another ID",
                  key->tunnel_id, address_text(&key->extended_id).text);
    return true;
}

bool tunnel_fits(const struct node *node, const struct tunnel_config *config,
                 const struct tunnel *self, struct phrase *why)
{
    const struct tunnel *namesake = tunnel_named(node, config->name.text);
    const struct tunnel *holder = tunnel_with_id(node, config->id);

    if (!tunnel_config_check(config, node->topology, node->self, why))
        return false;
    const struct session_key key = key_of(node, config, config->id);

    if (is_rival(namesake, config, self))
        *why = phrase("a tunnel named %s %s", config->name.text,
                      namesake->deleting ? "is still being deleted" : "exists already");
    else if (tunnel_starts_here(config) && is_rival(holder, config, self))
        *why =
            phrase("tunnel ID %u belongs to %s", config->id, entry_shown_name(&holder->entry).text);
    else
        return config->id == 0 || !is_passed_through(node, &key, why);
    return false;
}

static void count_as_active(struct session *session, struct node *node)
{
    const struct tunnel *tunnel = session->tunnel;

    while (tunnel && tunnel->entry.status != OPER_UP)
        tunnel = tunnel->sibling;
    session_set_active(node, session, tunnel != NULL);
}

static void discard(struct tunnel *tunnel)
{
    struct node *node = tunnel->entry.node;
    struct tunnel **link = &tunnel->session->tunnel;

    roster_remove(tunnel);
    entry_remove(&tunnel->entry);
    while (*link != tunnel)
        link = &(*link)->sibling;
    *link = tunnel->sibling;
    count_as_active(tunnel->session, node);
    session_close(node, tunnel->session);
    history_clear(&tunnel->history);
    tunnel_config_clear(&tunnel->config);
    free(tunnel);
}

static struct tunnel *create(struct node *node, const struct tunnel_config *config,
                             const struct session_key *key)
{
    const struct entry_index index =
        session_entry_index(key, &(struct sender){key->extended_id, config->instance});
    struct tunnel *tunnel = calloc(1, sizeof *tunnel);

    if (tunnel && tunnel_config_copy(&tunnel->config, config)) {
        tunnel->entry.tunnel = tunnel;
        tunnel->session = session_open(node, key, config->request.generalized);
    }
    if (!tunnel || !tunnel->session ||
        !entry_add(&tunnel->entry, node, &index, config->request.generalized)) {
        if (tunnel && tunnel->session)
            session_close(node, tunnel->session);
        if (tunnel)
            tunnel_config_clear(&tunnel->config);
        free(tunnel);
        return NULL;
    }

    tunnel->config.id = key->tunnel_id;
    tunnel->sender = key->extended_id;
    tunnel->next_attempt = tunnel->reverts_at = NEVER;
    tunnel->sibling = tunnel->session->tunnel;
    tunnel->session->tunnel = tunnel;
    if (config->origin == ORIGIN_SNMP) /* it points at a manager's resource row */
        index_remove(&node->resources, &tunnel->entry.resource);
    list_hops(tunnel);
    session_update_interface(node, tunnel->session);
    roster_add(tunnel);
    if (protocol_of(tunnel) && !protocol_of(tunnel)->tunnel_added(tunnel)) {
        discard(tunnel);
        return NULL;
    }
    node->last_tunnel_id = key->tunnel_id;
    return tunnel;
}

static bool keep(struct node *node, const struct tunnel_config *config, uint16_t id, bool is_new,
                 struct phrase *why)
{
    struct tunnel_config numbered = *config;

    numbered.id = id;
    return node->keeper->keep(node->keeper, &numbered, is_new, why);
}

struct tunnel *tunnel_add(struct node *node, const struct tunnel_config *config, struct phrase *why)
{
    if (!tunnel_fits(node, config, NULL, why))
        return NULL;
    const struct session_key key =
        key_of(node, config, config->id != 0 ? config->id : tunnel_free_id(node));

    if (key.tunnel_id == 0) {
        *why = phrase("all 65535 tunnel IDs are taken");
        return NULL;
    }
    if (is_passed_through(node, &key, why))
        return NULL;
    const bool kept = node->keeper && config->origin == ORIGIN_CONTROL;

    if (kept && !keep(node, config, key.tunnel_id, true, why))
        return NULL;
    struct tunnel *tunnel = create(node, config, &key);
    if (tunnel)
        tunnel->kept = kept;
    else if (!kept || node->keeper->forget(node->keeper, config->name.text, &(bool){0}, why))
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
    if (!tunnel_fits(node, config, tunnel, why))
        return false;
    if (!tunnel_config_copy(&copy, config)) {
        *why = phrase("out of memory");
        return false;
    }
    if (tunnel->kept && !keep(node, config, before.id, false, why)) {
        tunnel_config_clear(&copy);
        return false;
    }
    roster_remove(tunnel);
    tunnel->config = copy;
    tunnel->config.id = before.id;
    roster_add(tunnel);
    list_hops(tunnel);
    session_update_interface(node, tunnel->session);
    if (protocol_of(tunnel))
        protocol_of(tunnel)->tunnel_modified(tunnel, &before);
    tunnel_config_clear(&before);
    return true;
}

void tunnel_administer(struct tunnel *tunnel, enum admin_status status, uint32_t flags)
{
    const struct protocol *protocol = protocol_of(tunnel);
    const struct tunnel_config before = tunnel->config;

    if (tunnel->deleting || (status == before.admin_status && flags == before.admin_flags))
        return;
    tunnel->config.admin_status = status;
    tunnel->config.admin_flags = flags;
    if (protocol)
        protocol->tunnel_modified(tunnel, &before);
}

bool tunnel_reoptimize(struct tunnel *tunnel, struct phrase *why)
{
    if (tunnel->config.instance != 0)
        *why = phrase("tunnel %s has a fixed LSP ID, so it cannot move by make-before-break",
                      entry_shown_name(&tunnel->entry).text);
    else if (tunnel->config.pinned)
        *why = phrase("tunnel %s is pinned to its route", entry_shown_name(&tunnel->entry).text);
    else if (tunnel->deleting || tunnel->entry.status != OPER_UP)
        *why = phrase("tunnel %s is not up", entry_shown_name(&tunnel->entry).text);
    else
        return protocol_of(tunnel)->tunnel_reoptimize(tunnel, why);
    return false;
}

bool tunnel_release(struct tunnel *tunnel, struct phrase *why)
{
    struct tunnel_keeper *keeper = tunnel->entry.node->keeper;

    if (tunnel->kept && !keeper->forget(keeper, tunnel->config.name.text, &(bool){0}, why))
        return false;
    tunnel->kept = false;
    return true;
}

void tunnel_delete(struct tunnel *tunnel)
{
    const struct protocol *protocol = protocol_of(tunnel);

    if (tunnel->deleting)
        return;
    tunnel->deleting = true;
    if (tunnel->config.origin != ORIGIN_FILE) /* RFC 2579: a row that is destroyed goes at once */
        entry_withdraw(&tunnel->entry);
    if (protocol)
        protocol->tunnel_delete(tunnel);
    else
        tunnel_free(tunnel);
}

void tunnel_abandon(struct tunnel *tunnel)
{
    tunnel->entry.node->protocol->tunnel_abandon(tunnel);
}

void tunnel_set_status(struct tunnel *tunnel, enum oper_status status)
{
    struct entry *entry = &tunnel->entry;
    const enum oper_status previous = entry->status;

    if (status == previous)
        return;
    entry_set_status(entry, status);
    count_as_active(tunnel->session, entry->node);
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
