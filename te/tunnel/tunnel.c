#include "te/tunnel/tunnel.h"

#include "te/node.h"
#include "te/static/manual_tunnel.h"
#include "te/tunnel/session.h"

#include <stdlib.h>
#include <string.h>

static int by_id(const struct tunnel *a, const struct tunnel *b)
{
    if (a->config.id != b->config.id)
        return COMPARE(a->config.id, b->config.id);
    return COMPARE(a->config.instance, b->config.instance);
}

static int by_name(const struct tunnel *a, const struct tunnel *b)
{
    const int order = strcmp(a->config.name.text, b->config.name.text);

    return order != 0 ? order : entry_index_compare(&a->entry.index, &b->entry.index);
}

RB_GENERATE_INTERNAL(tunnel_names, tunnel, by_name, by_name, __attribute__((unused)) static)
RB_GENERATE_INTERNAL(tunnel_ids, tunnel, by_id, by_id, __attribute__((unused)) static)

struct tunnel *tunnel_named(const struct node *node, const char *name)
{
    if (strlen(name) >= TEXT_SIZE)
        return NULL;
    struct tunnel wanted = {.config.name = phrase("%s", name)};
    struct tunnel *found =
        RB_NFIND(tunnel_names, (struct tunnel_names *)&node->tunnel_names, &wanted);

    return found && *name && strcmp(found->config.name.text, name) == 0 ? found : NULL;
}

struct tunnel *tunnel_next(const struct node *node, const struct tunnel *previous)
{
    return previous ? RB_NEXT(tunnel_names, NULL, (struct tunnel *)previous)
                    : RB_MIN(tunnel_names, (struct tunnel_names *)&node->tunnel_names);
}

bool tunnel_has_namesake(const struct tunnel *tunnel)
{
    const struct tunnel *next = RB_NEXT(tunnel_names, NULL, (struct tunnel *)tunnel);

    return tunnel_named(tunnel->entry.node, tunnel->config.name.text) != tunnel ||
           (next && strcmp(next->config.name.text, tunnel->config.name.text) == 0);
}

struct tunnel *tunnel_with_id(const struct node *node, uint16_t id)
{
    struct tunnel wanted = {.config.id = id};
    struct tunnel *found = RB_NFIND(tunnel_ids, (struct tunnel_ids *)&node->tunnel_ids, &wanted);

    return found && found->config.id == id ? found : NULL;
}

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

uint16_t tunnel_free_id(const struct node *node)
{
    return tunnel_id_missing(&node->taken_ids, &node->taken_ids, node->last_tunnel_id);
}

static void note_id(struct node *node, uint16_t id)
{
    tunnel_id_set_assign(&node->taken_ids, id, tunnel_with_id(node, id) != NULL);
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

/* Only then is its ID one of this node's. */
static bool starts_here(const struct tunnel_config *config)
{
    return config->manual.role == 0 || config->manual.role == ROLE_HEAD;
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
    else if (starts_here(config) && is_rival(holder, config, self))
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

    RB_REMOVE(tunnel_names, &node->tunnel_names, tunnel);
    if (starts_here(&tunnel->config))
        RB_REMOVE(tunnel_ids, &node->tunnel_ids, tunnel);
    note_id(node, tunnel->config.id);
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
    RB_INSERT(tunnel_names, &node->tunnel_names, tunnel);
    if (starts_here(config))
        RB_INSERT(tunnel_ids, &node->tunnel_ids, tunnel);
    note_id(node, key->tunnel_id);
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
    RB_REMOVE(tunnel_names, &node->tunnel_names, tunnel);
    tunnel->config = copy;
    tunnel->config.id = before.id;
    RB_INSERT(tunnel_names, &node->tunnel_names, tunnel);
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
