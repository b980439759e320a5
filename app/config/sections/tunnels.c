/* The "tunnels" of the network file, each of which goes to its head. */
#include "app/config/sections/sections.h"

#include <stdlib.h>

/* Both are unique at one head. */
struct claimed {
    struct dictionary names, ids; /* of the value that claimed each */
};

static void claim(struct reader *reader, struct dictionary *claims, const struct value *value,
                  const char *word, const struct topology_node *head, const char *what)
{
    const struct value *first = dictionary_put(claims, &reader->scratch, word, value);

    if (first)
        complain(reader, &value->at, "%s already has a tunnel with %s, on %s", head->name, what,
                 position_text(&first->at, &value->at).text);
}

static void claim_identity(struct reader *reader, struct claimed *claimed, const struct value *body,
                           const struct tunnel_draft *draft)
{
    const char *name = draft->config.name.text;
    const struct phrase id = phrase("%u", draft->config.id);

    if (*name)
        claim(reader, &claimed->names, value_get(body, "name"), name, draft->head,
              phrase("the name %s", quoted(reader, name).text).text);
    if (draft->config.id)
        claim(reader, &claimed->ids, value_get(body, "id"), id.text, draft->head,
              phrase("id %s", id.text).text);
}

static bool keep_tunnel(struct node_config *node, const struct tunnel_config *config)
{
    const size_t count = node->tunnel_count;

    /* The array doubles each time that its length is a power of two. */
    if ((count & (count - 1)) == 0) {
        struct tunnel_config *grown =
            reallocarray(node->tunnels, count ? 2 * count : 1, sizeof *grown);
        if (!grown)
            return false;
        node->tunnels = grown;
    }
    node->tunnels[node->tunnel_count++] = *config;
    return true;
}

static void give_ids(struct node_config *node, const struct claimed *claimed)
{
    uint16_t id = 0;

    for (size_t i = 0; i < node->tunnel_count; i++) {
        node->tunnels[i].id_implied = node->tunnels[i].id == 0;
        while (node->tunnels[i].id == 0)
            if (!dictionary_get(&claimed->ids, phrase("%u", ++id).text))
                node->tunnels[i].id = id;
    }
}

/* Its Path tells the tail nothing unless the interface is unnumbered, but the file does. */
static bool tell_tail(struct network *network, const struct topology_node *head,
                      const struct tunnel_config *tunnel)
{
    const struct topology_node *tail = topology_node_at(network->topology, &tunnel->endpoint);

    if (!tail || !tunnel->request.is_interface)
        return true;
    struct node_settings *settings = &network->nodes[tail->position].node;
    struct expected_interface *grown = reallocarray(
        settings->expected_interfaces, settings->expected_interface_count + 1, sizeof *grown);

    if (!grown)
        return false;
    settings->expected_interfaces = grown;
    grown[settings->expected_interface_count++] =
        (struct expected_interface){head, tunnel->name.text};
    return true;
}

void read_tunnels(struct reader *reader, const struct value *tunnels, struct network *network)
{
    const size_t node_count = network->topology->node_count;
    struct claimed *claimed = arena_allocate(&reader->scratch, node_count, sizeof *claimed);

    if (!claimed || !network->nodes)
        return;
    for (size_t i = 0; i < tunnels->count; i++) {
        const struct value *body = tunnels->items[i].value;
        struct tunnel_draft draft = {0};
        bool good = read_tunnel(reader, body, &draft);
        const size_t mistakes = reader->mistake_count;
        if (draft.head)
            claim_identity(reader, &claimed[draft.head->position], body, &draft);
        good &= reader->mistake_count == mistakes;
        struct node_config *node = draft.head ? &network->nodes[draft.head->position] : NULL;
        if (node && node->tunnel_count == UINT16_MAX)
            good = complain(reader, &body->at, "%s has no tunnel ID left: there are %d",
                            draft.head->name, UINT16_MAX);
        if (good && node && (keep_tunnel(node, &draft.config) || out_of_memory(reader)))
            continue;
        excuse_name(reader, body);
        tunnel_config_clear(&draft.config);
    }
    for (size_t i = 0; reader->mistake_count == 0 && i < node_count; i++) {
        give_ids(&network->nodes[i], &claimed[i]);
        for (size_t j = 0; j < network->nodes[i].tunnel_count; j++)
            if (!tell_tail(network, network->topology->nodes[i], &network->nodes[i].tunnels[j]))
                out_of_memory(reader);
    }
}
