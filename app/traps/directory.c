#include "app/traps/directory.h"

const struct topology_node *directory_node(const struct directory *directory,
                                           const struct address *address)
{
    return directory->network ? topology_node_at(directory->network->topology, address) : NULL;
}

static bool agent_of(const struct network *network, size_t position, struct snmp_endpoint *agent)
{
    const char *listen = network->nodes[position].snmp.listen;
    struct phrase why;

    return listen && snmp_endpoint_parse(listen, AGENT_PORT, agent, &why);
}

/* gmplsd sends from its agent's port. NULL unless exactly one node listens there. */
static const struct topology_node *node_listening_at(const struct network *network,
                                                     const struct snmp_endpoint *sender)
{
    const struct topology_node *found = NULL;

    for (size_t i = 0; i < network->topology->node_count; i++) {
        struct snmp_endpoint agent;

        if (!agent_of(network, i, &agent))
            continue;
        if (snmp_endpoint_is_wildcard(&agent) && snmp_endpoint_is_loopback(sender))
            agent.address = sender->address;
        if (!snmp_endpoint_equal(&agent, sender))
            continue;
        if (found)
            return NULL;
        found = network->topology->nodes[i];
    }
    return found;
}

static struct origin origin_in_file(const struct directory *directory,
                                    const struct snmp_endpoint *sender, const char *user)
{
    const struct topology_node *owner = directory_node(directory, &sender->address);
    struct origin origin = {.node = node_listening_at(directory->network, sender)};
    const struct snmp_settings *settings;

    if (!origin.node)
        origin.node = owner;
    if (!origin.node || !agent_of(directory->network, origin.node->position, &origin.agent))
        return origin;
    /* A sender's address can be forged, so it is used only if the file gives it to the node. */
    if (snmp_endpoint_is_wildcard(&origin.agent) && origin.node == owner)
        origin.agent.address = sender->address;
    /* The loopback of another host is out of reach. */
    if (snmp_endpoint_is_loopback(&origin.agent) && !snmp_endpoint_is_loopback(sender))
        return origin;
    settings = &directory->network->nodes[origin.node->position].snmp;
    origin.user = user ? snmp_user_named(settings, user) : NULL;
    if (origin.user && origin.user->access == ACCESS_NONE)
        origin.user = NULL;
    origin.community = origin.user ? NULL : settings->read_community;
    return origin;
}

/* The one that sent it or, since others send from any port, the first at its address. */
static const struct snmp_endpoint *agent_in_options(const struct traps_options *options,
                                                    const struct snmp_endpoint *sender)
{
    const struct snmp_endpoint *first = NULL;

    for (size_t i = 0; i < options->agent_count; i++) {
        if (snmp_endpoint_equal(&options->agents[i], sender))
            return &options->agents[i];
        if (!first && address_equal(&options->agents[i].address, &sender->address))
            first = &options->agents[i];
    }
    return first;
}

/* The agent that a trap names, as a forwarded one does, if the user has told us of it. */
static struct snmp_endpoint author_of(const struct directory *directory, const struct trap *trap)
{
    const struct snmp_endpoint named = {.address = trap->agent_address};

    return address_is_set(&named.address) && (directory_node(directory, &named.address) ||
                                              agent_in_options(directory->options, &named))
               ? named
               : trap->sender;
}

struct origin directory_origin(const struct directory *directory, const struct trap *trap,
                               const char *user)
{
    const struct snmp_endpoint author = author_of(directory, trap), *sender = &author;
    const struct snmp_endpoint *agent = agent_in_options(directory->options, sender);
    struct origin origin = {0};
    bool identified;

    if (directory->network)
        origin = origin_in_file(directory, sender, user);
    /* The nodes of a lab share the loopback address, so there it does not tell them apart. */
    identified =
        origin.community || origin.user || (origin.node && snmp_endpoint_is_loopback(sender));
    if (agent && (!identified || snmp_endpoint_equal(agent, sender))) {
        origin.agent = *agent;
        origin.community = directory->options->fetch_community;
        origin.user = NULL;
    }
    if (directory->options->no_fetch)
        origin = (struct origin){.node = origin.node};
    return origin;
}

const char *directory_link(const struct directory *directory, const struct hop *interface)
{
    const struct link_end *end =
        directory->network ? topology_end_at(directory->network->topology, interface) : NULL;

    return end ? end->link->name : NULL;
}

struct address directory_lsr(const struct directory *directory, uint32_t id)
{
    const struct address ipv4 = address_from_ipv4(id);

    if (!directory->network || directory_node(directory, &ipv4))
        return ipv4;
    for (size_t i = 0; i < directory->network->topology->node_count; i++) {
        const struct address *ipv6 =
            topology_node_address(directory->network->topology->nodes[i], ADDRESS_IPV6);

        if (ipv6 && address_id(ipv6) == id)
            return *ipv6;
    }
    return ipv4;
}

const char *directory_tunnel(const struct directory *directory, const struct entry_index *index)
{
    const struct address ingress = directory_lsr(directory, index->ingress);
    const struct topology_node *head = directory_node(directory, &ingress);
    const struct node_config *config = head ? &directory->network->nodes[head->position] : NULL;

    for (size_t i = 0; config && i < config->tunnel_count; i++) {
        const struct tunnel_config *tunnel = &config->tunnels[i];

        if (tunnel->id == index->tunnel_id && address_id(&tunnel->endpoint) == index->egress)
            return tunnel->name.text;
    }
    return NULL;
}
