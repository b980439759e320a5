#include "app/gmpls-lab/wiring.h"

#include "app/gmpls-lab/namespaces.h"

/* Above those of lo and of the tunnel devices that some kernels put in every namespace. */
enum { FIRST_INDEX = 100 };

static const char *namespace_of(const struct wiring *wiring, const struct topology_node *node)
{
    return wiring->lab->nodes[node->position].namespace.text;
}

/* Linux delays news of a veth's carrier by up to a second if both its ends have the same index. */
void write_cables(FILE *script, const struct wiring *wiring)
{
    const struct topology *topology = wiring->topology;
    size_t index = FIRST_INDEX;

    fputs("link add name hub+ up type bridge mcast_snooping 0\n", script);
    for (size_t i = 0; i < topology->node_count; i++, index += 2)
        fprintf(script,
                "link add name hub+%zu index %zu master hub+ up type veth "
                "peer name " CONTROL_INTERFACE " index %zu netns %s\n",
                i + 1, index, index + 1, namespace_of(wiring, topology->nodes[i]));
    for (size_t i = 0; i < topology->link_count; i++, index += 2) {
        const struct topology_link *link = topology->links[i];
        fprintf(script,
                "link add name %s index %zu mtu %u netns %s type veth "
                "peer name %s index %zu mtu %u netns %s\n",
                veth_name(&link->ends[0]).text, index, link->mtu,
                namespace_of(wiring, link->ends[0].node), veth_name(&link->ends[1]).text, index + 1,
                link->mtu, namespace_of(wiring, link->ends[1].node));
    }
}

/* A node's address on the control network. It serves as the next hop for IPv4 too. */
static struct phrase hub_address(const struct topology_node *node)
{
    return phrase("fe80::%zx", node->position + 1);
}

static bool is_across_a_link(const struct topology_node *node, const struct address *address)
{
    for (size_t i = 0; i < node->end_count; i++)
        if (address_equal(&far_end(node->ends[i])->address, address) &&
            node->ends[i]->address.family == address->family)
            return true;
    return false;
}

/* Puts it on lo if it is the node's own, and else routes it over the control network. */
static void place_address(FILE *script, const struct topology_node *node,
                          const struct topology_node *owner, const struct address *address)
{
    if (!address_is_set(address))
        return;
    if (owner == node)
        fprintf(script, "address replace %s dev lo\n", address_text(address).text);
    else if (!is_across_a_link(node, address))
        fprintf(script, "route replace %s via inet6 %s dev " CONTROL_INTERFACE "\n",
                address_text(address).text, hub_address(owner).text);
}

static void place_addresses(FILE *script, const struct topology_node *node,
                            const struct topology_node *owner)
{
    place_address(script, node, owner, &owner->router_id);
    for (size_t i = 0; i < owner->address_count; i++)
        place_address(script, node, owner, &owner->addresses[i]);
    for (size_t i = 0; i < owner->end_count; i++) {
        place_address(script, node, owner, &owner->ends[i]->control);
        if (owner != node)
            place_address(script, node, owner, &owner->ends[i]->address);
    }
}

/* The file gives no prefix lengths, so each link is a point-to-point one. */
static void raise_link(FILE *script, const struct link_end *end)
{
    const struct address *far = &far_end(end)->address;

    fprintf(script, "link set dev %s up\n", veth_name(end).text);
    if (!address_is_set(&end->address))
        return;
    fprintf(script, "address add %s dev %s", address_text(&end->address).text, veth_name(end).text);
    if (far->family == end->address.family)
        fprintf(script, " peer %s", address_text(far).text);
    fputs(end->address.family == ADDRESS_IPV6 ? " nodad\n" : "\n", script);
}

void write_addressing(FILE *script, const struct wiring *wiring)
{
    const struct topology_node *node = wiring->node;

    fprintf(script,
            "link set dev lo up\n"
            "link set dev " CONTROL_INTERFACE " up\n"
            "address add %s/64 dev " CONTROL_INTERFACE " nodad\n",
            hub_address(node).text);
    for (size_t i = 0; i < node->end_count; i++)
        raise_link(script, node->ends[i]);
    for (size_t i = 0; i < wiring->topology->node_count; i++)
        place_addresses(script, node, wiring->topology->nodes[i]);
}
