#include "te/interface.h"

#include "te/node.h"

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

static bool has_layer(const struct topology_link *link, enum interface_layer layer)
{
    if (layer == LAYER_COMPONENT)
        return link->member_count == 0;
    return layer == LAYER_TE_LINK ? link->kind != LINK_COMPONENT : !link->parent;
}

static uint32_t number_for(const struct link *link, enum interface_layer layer)
{
    if (layer == LAYER_MPLS && link->local->if_index != 0)
        return link->local->if_index;
    return LAST_CHOSEN_IF_INDEX + IF_INDEXES_PER_LINK * (uint32_t)link->position + LINK_LAYERS -
           layer;
}

void link_add_interfaces(struct link *link)
{
    for (enum interface_layer layer = LAYER_COMPONENT; layer <= LAYER_MPLS; layer++) {
        struct interface *interface = &link->interfaces[layer];

        *interface = (struct interface){.layer = layer, .link = link};
        if (has_layer(link->config, layer))
            index_insert(&link->node->interfaces, &interface->listed, number_for(link, layer));
    }
}
