/* The "nodes" of the network file. */
#include "app/config/sections/sections.h"

#include <stdlib.h>
#include <string.h>

static bool read_addresses(struct reader *reader, const struct key *key, const struct value *list,
                           void *field)
{
    struct topology_node *node = field;

    node->addresses = calloc(list->count + 1, sizeof *node->addresses);
    if (!read_items(reader, key, list, read_ip_address, node->addresses))
        return false;
    node->address_count = list->count;
    return true;
}

static const struct key node_keys[] = {
    {"router-id", read_ip_address, FIELD(topology_node, router_id), .required = true},
    {"addresses", read_addresses, .size = sizeof(struct address), .list = true},
    {"as-number", read_number, FIELD(topology_node, as_number), .least = 1},
    {"external", read_bool, FIELD(topology_node, external)},
    {"converts-wavelength", read_bool, FIELD(topology_node, converts_wavelength)},
    {.name = "rsvp"},
    {.name = "snmp"},
    {.name = "switch"},
    {0},
};

static void declare_node(struct reader *reader, const struct item *item,
                         const struct value *defaults, struct topology *topology)
{
    const char *name = item->key->text;
    struct declaration *declared = arena_allocate(&reader->scratch, 1, sizeof *declared);
    struct topology_node *node = topology_add_node(topology, name);
    struct value *body = arena_allocate(&reader->scratch, 1, sizeof *body);

    if (!declared || !node || !body) {
        out_of_memory(reader);
        return;
    }
    if (expect_name(reader, item->key) && strchr(name, '/'))
        complain(reader, &item->key->at, "a node's name becomes a file name, so it cannot hold /");
    *body = *value_merge(reader, defaults, item->value);
    body->at = item->key->at;
    *declared = (struct declaration){.name = item->key, .body = body};
    dictionary_put(&reader->nodes, &reader->scratch, name, declared);
    read_mapping(reader, "a node", node_keys, body, node);
}

static void read_settings(struct reader *reader, const struct value *body,
                          struct node_config *config)
{
    const struct value *rsvp = value_get(body, "rsvp");
    const struct value *snmp = value_get(body, "snmp");
    const struct value *switching = value_get(body, "switch");

    config->given = inventory_take(reader, body);
    config->node = node_default_settings();
    config->rsvp = rsvp_default_settings();
    config->transport.udp_port = RSVP_UDP_PORT;
    if (rsvp)
        read_rsvp(reader, rsvp, config);
    if (snmp)
        read_snmp(reader, snmp, &config->snmp);
    if (switching)
        read_switch(reader, switching, &config->switching);
}

void read_nodes(struct reader *reader, const struct value *nodes, const struct value *defaults,
                struct network *network)
{
    struct topology *topology = network->topology;

    if (defaults && defaults->kind != VALUE_MAPPING && defaults->kind != VALUE_EMPTY) {
        complain(reader, &defaults->at, "defaults must be a mapping, such as {rsvp: ...}");
        defaults = NULL;
    }
    for (size_t i = 0; i < nodes->count; i++)
        declare_node(reader, &nodes->items[i], defaults, topology);
    network->nodes = arena_allocate(reader->kept, topology->node_count, sizeof *network->nodes);
    if (!network->nodes) {
        out_of_memory(reader);
        return;
    }
    for (size_t i = 0; !reader->scratch.exhausted && i < topology->node_count; i++) {
        const struct declaration *declared =
            dictionary_get(&reader->nodes, topology->nodes[i]->name);
        read_settings(reader, declared->body, &network->nodes[i]);
    }
}
