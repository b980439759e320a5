#include "te/link/interface.h"

#include "te/node.h"
#include "te/topology/plan.h"

#include <string.h>

/* The file's first link has 1001 to 1003 from the top down, the next 1011 to 1013, and so on. */
enum { IF_INDEXES_PER_LINK = 10 };

static struct interface *interface_of(struct indexed *item)
{
    return item ? CONTAINER_OF(item, struct interface, listed) : NULL;
}

struct interface *interface_find(const struct node *node, uint32_t if_index)
{
    return interface_of(index_find(&node->interfaces, if_index));
}

struct interface *interface_from(const struct node *node, uint32_t if_index)
{
    return interface_of(index_from(&node->interfaces, if_index));
}

uint32_t link_mpls_index(const struct link *link)
{
    return link_root(link)->interfaces[LAYER_MPLS].listed.number;
}

struct phrase link_interface_name(const struct link *link, enum interface_layer layer)
{
    const bool is_implied = layer == LAYER_COMPONENT && link->config->kind != LINK_COMPONENT;

    return phrase("%s%s", link->config->name,
                  layer == LAYER_MPLS ? "/mpls"
                  : is_implied        ? "/component"
                                      : "");
}

/* Of the session's instances at the head, one that asks to be an interface, or NULL. */
static const struct tunnel *asking_tunnel(const struct session *session)
{
    const struct tunnel *tunnel = session->tunnel;

    while (tunnel && !tunnel->config.request.is_interface)
        tunnel = tunnel->sibling;
    return tunnel;
}

const struct entry *tunnel_interface_entry(const struct interface *interface)
{
    const struct session_extras *extras = CONTAINER_OF(interface, struct session_extras, interface);
    const struct session *session = extras->session;
    const struct lsp *lsp;

    if (extras->asking)
        return &extras->asking->entry;
    LIST_FOREACH(lsp, &session->lsps, in_session)
        if (lsp->entry.status == OPER_UP)
            return &lsp->entry;
    return &LIST_FIRST(&session->lsps)->entry;
}

/* If the number is 0 or taken, it gets a free one. False when out of memory. */
static bool enter(struct node *node, struct interface *interface, uint32_t number)
{
    const bool entered = number == 0 || index_find(&node->interfaces, number)
                             ? index_add(&node->interfaces, &interface->listed)
                             : index_insert(&node->interfaces, &interface->listed, number);

    node->interface_count += entered;
    return entered;
}

static void withdraw(struct node *node, struct interface *interface)
{
    node->interface_count -= interface->listed.number != 0;
    index_remove(&node->interfaces, &interface->listed);
}

static bool has_layer(const struct topology_link *link, enum interface_layer layer)
{
    if (layer == LAYER_COMPONENT)
        return link->member_count == 0;
    return layer == LAYER_TE_LINK ? link->kind != LINK_COMPONENT : !link->parent;
}

static uint32_t number_for(const struct link *link, enum interface_layer layer)
{
    if (link->config->plan)
        return link->config->plan->if_indexes[layer];
    if (layer == LAYER_MPLS && link->local->if_index != 0)
        return link->local->if_index;
    return LAST_CHOSEN_IF_INDEX + IF_INDEXES_PER_LINK * link->slot + LINK_LAYERS - layer;
}

bool link_add_interfaces(struct link *link)
{
    for (enum interface_layer layer = LAYER_COMPONENT; layer <= LAYER_MPLS; layer++) {
        struct interface *interface = &link->interfaces[layer];

        *interface = (struct interface){.layer = layer, .link = link};
        if (has_layer(link->config, layer) &&
            !enter(link->node, interface, number_for(link, layer)))
            return false;
    }
    link->node->interfaces_changed = link->node->stack_changed = link->status_since;
    return true;
}

void link_remove_interfaces(struct link *link)
{
    for (size_t layer = 0; layer < LINK_LAYERS; layer++)
        withdraw(link->node, &link->interfaces[layer]);
    link->node->interfaces_changed = link->node->stack_changed = node_now(link->node);
}

static bool is_expected(const struct lsp *lsp)
{
    const struct node *node = lsp->entry.node;

    for (size_t i = 0; lsp->name && i < node->settings.expected_interface_count; i++) {
        const struct expected_interface *expected = &node->settings.expected_interfaces[i];
        if (strcmp(expected->tunnel, lsp->name) == 0 &&
            expected->head == topology_node_at(node->topology, &lsp->sender.address))
            return true;
    }
    return false;
}

/* RFC 3477 section 3: the tail has an interface if the Path names the head's. */
static bool wants_interface(const struct session *session)
{
    const struct lsp *lsp;

    if (session->tunnel)
        return asking_tunnel(session) != NULL;
    LIST_FOREACH(lsp, &session->lsps, in_session)
        if (lsp->role == ROLE_TAIL && (lsp->request->unnumbered || is_expected(lsp)))
            return true;
    return false;
}

/* The link at the top of the stack that the newest connected LSP uses, or NULL. */
static struct link *link_below(const struct session *session)
{
    const struct lsp *lsp;

    LIST_FOREACH(lsp, &session->lsps, in_session) {
        const struct fibre *fibre = (session->tunnel ? lsp->out : &lsp->in)->forward.fibre;

        if (lsp->connected && fibre)
            return link_root(fibre->link)->interfaces[LAYER_MPLS].link;
    }
    return NULL;
}

void session_update_interface(struct node *node, struct session *session)
{
    const bool wanted = wants_interface(session);

    if (!session->extras && !(wanted && session_extras(session)))
        return;
    struct interface *interface = &session->extras->interface;
    struct link *below = wanted ? link_below(session) : NULL;

    session->extras->asking = asking_tunnel(session);
    if (below != interface->link) {
        if (interface->link)
            interface->link->tunnels_above--;
        if (below)
            below->tunnels_above++;
        interface->link = below;
        node->stack_changed = node_now(node);
    }
    if (wanted == (interface->listed.number != 0))
        return;
    interface->layer = LAYER_TUNNEL;
    if (wanted)
        enter(node, interface,
              session->tunnel ? (uint32_t)HEAD_IF_INDEX_BASE + session->key.tunnel_id : 0);
    else
        withdraw(node, interface);
    node->interfaces_changed = node->stack_changed = node_now(node);
}
