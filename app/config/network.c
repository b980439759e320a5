#include "app/config/network.h"

#include "app/config/amend.h"
#include "app/config/sections/sections.h"
#include "app/config/yaml/document.h"

#include <malloc.h>
#include <stdio.h>
#include <stdlib.h>

struct loaded_network {
    struct network network;
    struct arena kept;
    size_t node_count; /* of `nodes`; a reload may leave the topology with others */
};

static const struct key file_keys[] = {
    {.name = "nodes"},
    {.name = "links"},
    {.name = "tunnels"},
    {.name = "defaults"},
    {.name = "scenario"},
    {.name = "amend"},
    {0},
};

static void print_complaint(void *context, const char *text)
{
    (void)context;
    fprintf(stderr, "%s\n", text);
}

const struct complaints complain_on_standard_error = {.complain = print_complaint};

static void report_fault(void *context, const struct topology_fault *fault)
{
    struct reader *reader = context;
    const struct declaration *declared = fault->node
                                             ? dictionary_get(&reader->nodes, fault->node->name)
                                             : dictionary_get(&reader->links, fault->link->name);

    /* These follow from mistakes that have been reported already. */
    if (fault->node && !address_is_set(&fault->node->router_id))
        return;
    if (!fault->node && reader->incomplete && fault->link->member_count == 0 &&
        fault->link->descriptor_count == 0)
        return;
    if (declared)
        complain_of_whole(reader, declared->name, declared->body, fault->why.text);
    else
        out_of_memory(reader);
}

/* NULL if the file has no such list. */
static const struct value *section(struct reader *reader, const struct value *root, const char *key)
{
    const struct value *list = value_get(root, key);

    if (!list || list->kind == VALUE_LIST || list->kind == VALUE_EMPTY)
        return list;
    complain(reader, &list->at, "%s must be a list, with \"- name: ...\" starting each", key);
    reader->incomplete = true;
    for (size_t i = 0; i < list->count; i++)
        if (list->items[i].key)
            excuse_value(reader, list->items[i].key);
    excuse_value(reader, list);
    return NULL;
}

static void read_network(struct reader *reader, const struct value *root, struct network *network)
{
    const struct value *nodes = value_get(root, "nodes");

    if (!read_mapping(reader, "a network file", file_keys, root, network) && !nodes)
        return;
    if (!nodes || nodes->kind != VALUE_MAPPING || nodes->count == 0) {
        if (!reader->incomplete)
            complain(
                reader, nodes ? &nodes->at : &root->at,
                "a network needs nodes by name, such as \"nodes: {a: {router-id: 192.0.2.1}}\"");
        return;
    }
    reader->topology = network->topology;
    read_nodes(reader, nodes, value_get(root, "defaults"), network);
    const struct value *links = section(reader, root, "links");
    if (links)
        read_links(reader, links, network->topology);
    if (reader->scratch.exhausted)
        return;
    topology_finish(network->topology, report_fault, reader);
    const struct value *tunnels = section(reader, root, "tunnels");
    if (tunnels)
        read_tunnels(reader, tunnels, network);
}

/* Ends the reader's run. `root` is NULL if too little of the files could be parsed. */
static struct network *build(struct reader *reader, const struct value *root,
                             const struct complaints *complaints)
{
    struct loaded_network *loaded = calloc(1, sizeof *loaded);
    struct network *network = loaded ? &loaded->network : NULL;

    if (!loaded || !(network->topology = topology_new())) {
        out_of_memory(reader);
    } else if (root) {
        reader->kept = &loaded->kept;
        read_network(reader, root, network);
        loaded->node_count = network->topology->node_count;
        if (reader->sequel && network->nodes && !reader->scratch.exhausted)
            reader->sequel->read(reader->sequel, reader, root, network);
    }
    const bool good = reader_finish(reader, complaints);
    /* A large file's values would stay resident in the gaps between what the network keeps. */
    malloc_trim(0);
    if (good)
        return network;
    network_free(network);
    return NULL;
}

static bool amends(struct reader *reader, const struct value *file, size_t order)
{
    const struct value *given = value_get(file, "amend");
    bool amending = false;

    if (given && read_bool(reader, NULL, given, &amending) && amending && order == 0)
        return complain(reader, &given->at, "the first file has nothing to amend; give it later");
    return amending;
}

struct network *network_load(const char *const *paths, size_t count,
                             const struct complaints *complaints)
{
    return network_load_with(paths, count, NULL, complaints);
}

/* The files so far, each laid over those before it. */
struct pile {
    const struct value *root;
    bool unreadable;
    bool damaged[SECTIONS];
    size_t authors[SECTIONS]; /* the files that have each, but for amendments */
};

/* `text` is NULL if the file could not be read. */
static void lay_file(struct reader *reader, struct pile *pile, const struct position *start,
                     const char *text)
{
    bool damaged[SECTIONS] = {0};
    const struct value *file = text ? document_salvage(reader, start, text, damaged) : NULL;

    if (!file || (file->kind != VALUE_MAPPING &&
                  !read_mapping(reader, "a network file", file_keys, file, reader))) {
        pile->unreadable = true;
        return;
    }
    const bool amending = amends(reader, file, start->order);

    if (file->kind == VALUE_EMPTY && !damaged[SECTION_SCENARIO])
        reader->empty_file = file;
    for (enum section i = 0; i < SECTIONS; i++) {
        pile->damaged[i] |= damaged[i];
        pile->authors[i] += !amending && (damaged[i] || value_get(file, section_keys[i]));
        /* What is left out may have completed an entry of another file, or be completed by one. */
        pile->unreadable |= pile->damaged[i] && pile->authors[i] > 1;
    }
    reader->incomplete |= damaged[SECTION_NODES] || damaged[SECTION_LINKS];
    pile->root = amending ? value_amend_files(reader, pile->root, file)
                          : value_merge_files(reader, pile->root, file);
}

struct network *network_load_with(const char *const *paths, size_t count, struct sequel *sequel,
                                  const struct complaints *complaints)
{
    struct reader reader = {.sequel = sequel};
    struct pile pile = {0};

    if (count == 0)
        complain(&reader, &(struct position){0}, "no network file was given");
    for (size_t i = 0; i < count; i++) {
        const struct position start = {paths[i], (uint32_t)i, 1, 1};

        lay_file(&reader, &pile, &start, document_read(&reader, &start));
    }
    return build(&reader, pile.unreadable ? NULL : pile.root, complaints);
}

struct network *network_parse(const char *name, const char *text,
                              const struct complaints *complaints)
{
    struct reader reader = {0};
    struct pile pile = {0};

    lay_file(&reader, &pile, &(struct position){name, 0, 1, 1}, text);
    return build(&reader, pile.unreadable ? NULL : pile.root, complaints);
}

void network_free(struct network *network)
{
    if (!network)
        return;
    struct loaded_network *loaded = CONTAINER_OF(network, struct loaded_network, network);
    for (size_t i = 0; network->nodes && i < loaded->node_count; i++) {
        for (size_t j = 0; j < network->nodes[i].tunnel_count; j++)
            tunnel_config_clear(&network->nodes[i].tunnels[j]);
        free(network->nodes[i].tunnels);
        free(network->nodes[i].node.expected_interfaces);
    }
    if (network->topology)
        topology_free(network->topology);
    arena_clear(&loaded->kept);
    free(loaded);
}

void network_repoint(struct network *network, struct topology_node *const *nodes)
{
    for (size_t i = 0; i < network->topology->node_count; i++) {
        const struct node_config *config = &network->nodes[i];
        struct neighbor_settings *neighbors = (struct neighbor_settings *)config->rsvp.neighbors;
        struct expected_interface *expected = config->node.expected_interfaces;

        for (size_t k = 0; k < config->rsvp.neighbor_count; k++)
            neighbors[k].node = nodes[neighbors[k].node->position];
        for (size_t k = 0; k < config->node.expected_interface_count; k++)
            expected[k].head = nodes[expected[k].head->position];
    }
}

void network_exchange_settings(struct network *a, struct network *b)
{
    struct loaded_network *one = CONTAINER_OF(a, struct loaded_network, network);
    struct loaded_network *other = CONTAINER_OF(b, struct loaded_network, network);
    const struct loaded_network former = *one;

    *one = *other;
    *other = former;
    b->topology = a->topology;
    a->topology = former.network.topology;
}
