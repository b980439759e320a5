/* It is written as JSON, which is YAML, so that no name needs quoting by hand. */
#include "app/gmpls-lab/overlay.h"

#include "app/gmpls-lab/namespaces.h"
#include "app/linux/ports.h"
#include "mib/endpoint.h"

struct place overlay_place(void)
{
    return lab_node_place("overlay", "yaml");
}

struct place fabric_place(const char *node)
{
    return lab_node_place(node, "fabric");
}

/* None if it cannot be read, so that a free one is found. */
static struct endpoint parse_listen(const char *text)
{
    struct snmp_endpoint endpoint;
    struct phrase why;

    if (!snmp_endpoint_parse(text, AGENT_PORT, &endpoint, &why))
        return (struct endpoint){0};
    return (struct endpoint){endpoint.address, endpoint.port};
}

static json_t *node_on_loopback(struct lab_node *node, const struct node_config *config,
                                struct phrase *why)
{
    struct endpoint rsvp = {config->transport.udp_address, config->transport.udp_port};
    json_t *snmp = NULL;

    if (!claim_port(&rsvp, why))
        return NULL;
    node->rsvp = endpoint_text(&rsvp);
    if (config->snmp.listen) {
        const struct endpoint wanted = parse_listen(config->snmp.listen);
        struct endpoint agent = wanted;
        if (!claim_port(&agent, why))
            return NULL;
        node->snmp = phrase("udp:%s", endpoint_text(&agent).text);
        const bool moved =
            agent.port != wanted.port || !address_equal(&agent.address, &wanted.address);
        if (moved && !(snmp = json_pack("{s:s}", "listen", node->snmp.text)))
            return NULL;
    }
    return json_pack("{s:{s:s, s:s, s:i}, s:o*}", "rsvp", "transport", "udp", "udp-address",
                     address_text(&rsvp.address).text, "udp-port", rsvp.port, "snmp", snmp);
}

static json_t *node_in_namespace(struct lab_node *node, const struct node_config *config)
{
    if (config->snmp.listen)
        node->snmp = phrase("%s", config->snmp.listen);
    return json_pack("{s:{s:s}}", "rsvp", "transport", "ip");
}

/* Frees what was built so far if the addition failed. */
static json_t *checked(json_t *container, int status)
{
    if (status == 0)
        return container;
    json_decref(container);
    return NULL;
}

/* On loopback, a fabric would have no links of its own. */
static json_t *with_fabric(json_t *settings, const struct lab_node *node)
{
    json_t *fabric = *node->namespace.text
                         ? json_pack("{s:s}", "socket", fabric_place(node->name.text).path)
                         : json_pack("{s:s}", "driver", "table");

    return checked(settings, json_object_set_new(settings, "switch", fabric));
}

static json_t *describe_nodes(struct lab *lab, const struct network *network, struct phrase *why)
{
    json_t *nodes = json_object();

    for (size_t i = 0; nodes && i < lab->node_count; i++) {
        struct lab_node *node = &lab->nodes[i];
        if (node->external)
            continue;
        json_t *settings = *lab->hub.text ? node_in_namespace(node, &network->nodes[i])
                                          : node_on_loopback(node, &network->nodes[i], why);
        if (network->nodes[i].switching.driver == DRIVER_FABRIC)
            settings = with_fabric(settings, node);
        nodes = checked(nodes, json_object_set_new(nodes, node->name.text, settings));
    }
    return nodes;
}

static json_t *describe_end(const struct link_end *end, bool on_veth)
{
    const struct phrase interface = veth_name(end);

    return json_pack("{s:s, s:s?}", "node", end->node->name, "interface",
                     on_veth ? interface.text : NULL);
}

static json_t *describe_link(const struct topology_link *link, bool on_veth)
{
    json_t *components = NULL;

    if (link->kind == LINK_TE && link->member_count > 0) {
        components = json_array();
        for (size_t i = 0; components && i < link->member_count; i++)
            components = checked(
                components,
                json_array_append_new(components, describe_link(link->members[i], on_veth)));
        if (!components)
            return NULL;
    }
    return json_pack("{s:s, s:[o, o], s:o*}", "name", link->name, "ends",
                     describe_end(&link->ends[0], on_veth), describe_end(&link->ends[1], on_veth),
                     "components", components);
}

static json_t *describe_links(const struct topology *topology, bool on_veth)
{
    json_t *links = json_array();

    for (size_t i = 0; links && i < topology->link_count; i++)
        if (topology->links[i]->kind != LINK_COMPONENT)
            links = checked(
                links, json_array_append_new(links, describe_link(topology->links[i], on_veth)));
    return links;
}

bool overlay_write(struct lab *lab, const struct network *network, struct phrase *why)
{
    const struct place place = overlay_place();

    *why = phrase("out of memory");
    json_t *nodes = describe_nodes(lab, network, why);

    return nodes &&
           lab_write_json(&place,
                          json_pack("{s:b, s:o, s:o}", "amend", true, "nodes", nodes, "links",
                                    describe_links(network->topology, *lab->hub.text)),
                          why);
}
