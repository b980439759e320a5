/* The addresses and hops by which nodes and link ends are known. */
#include "te/topology.h"

const struct link_end *far_end(const struct link_end *end)
{
    return &end->link->ends[end == &end->link->ends[0]];
}

const struct topology_link *link_top(const struct topology_link *link)
{
    while (link->parent)
        link = link->parent;
    return link;
}

const struct link_end *end_top(const struct link_end *end)
{
    return &link_top(end->link)->ends[end - end->link->ends];
}

struct hop end_hop(const struct link_end *end)
{
    if (address_is_set(&end->address))
        return hop_of_address(&end->address);
    return (struct hop){.kind = HOP_UNNUMBERED, .number = end->id, .address = end->node->router_id};
}

const struct address *end_control_address(const struct link_end *end)
{
    const struct link_end *top = end_top(end);

    if (address_is_set(&top->control))
        return &top->control;
    return address_is_set(&top->address) ? &top->address : &top->node->router_id;
}

static bool prefix_holds(const struct hop *hop, const struct address *address)
{
    return hop->kind == HOP_PREFIX && address_in_prefix(address, &hop->address, hop->prefix_length);
}

bool topology_end_in(const struct link_end *end, const struct hop *hop)
{
    if (hop->kind == HOP_UNNUMBERED)
        return end->id != 0 && end->id == hop->number &&
               address_equal(&end->node->router_id, &hop->address);
    return prefix_holds(hop, &end->address);
}

bool topology_node_in(const struct topology_node *node, const struct hop *hop)
{
    if (hop->kind == HOP_AS_NUMBER)
        return node->as_number != 0 && node->as_number == hop->number;
    if (prefix_holds(hop, &node->router_id))
        return true;
    for (size_t i = 0; i < node->address_count; i++)
        if (prefix_holds(hop, &node->addresses[i]))
            return true;
    for (size_t i = 0; i < node->end_count; i++)
        if (topology_end_in(node->ends[i], hop) || prefix_holds(hop, &node->ends[i]->control))
            return true;
    return false;
}

const struct address *topology_node_address(const struct topology_node *node,
                                            enum address_family family)
{
    if (family == ADDRESS_NONE)
        return NULL;
    if (node->router_id.family == family)
        return &node->router_id;
    for (size_t i = 0; i < node->address_count; i++)
        if (node->addresses[i].family == family)
            return &node->addresses[i];
    for (size_t i = 0; i < node->end_count; i++)
        if (node->ends[i]->address.family == family)
            return &node->ends[i]->address;
    for (size_t i = 0; i < node->end_count; i++)
        if (node->ends[i]->control.family == family)
            return &node->ends[i]->control;
    return NULL;
}
