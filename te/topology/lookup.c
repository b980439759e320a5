/* The indexes by name, address and interface ID, and the duplicates that they turn up. */
#include "te/topology/finish.h"

#include <search.h>
#include <stdlib.h>
#include <string.h>

/* A node may use one address in several roles, but on only one link. */
struct address_owner {
    struct address address;
    const struct topology_node *node;
    const struct link_end *end; /* NULL unless it is a link's address */
};

_Static_assert(offsetof(struct topology_node, name) == 0 &&
                   offsetof(struct topology_link, name) == 0,
               "compare_names takes a node or a link for its name");

static int compare_names(const void *a, const void *b)
{
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

static int compare_interfaces(const void *a, const void *b)
{
    const struct link_end *left = a;
    const struct link_end *right = b;

    if (left->node != right->node)
        return COMPARE(left->node->position, right->node->position);
    return COMPARE(left->id, right->id);
}

/* The item in a tree node that tsearch or tfind gave, or NULL. */
static void *item_of(void *found)
{
    return found ? *(void **)found : NULL;
}

/* The address's slot, or the empty one where it belongs. Only the network file adds any. */
static struct address_owner *slot_of(const struct topology_index *index,
                                     const struct address *address)
{
    size_t at = (size_t)(address_id(address) * UINT64_C(0x9e3779b97f4a7c15) >> 32);

    for (;; at++) {
        struct address_owner *slot = &index->addresses[at & (index->address_slots - 1)];
        if (!slot->node || address_equal(&slot->address, address))
            return slot;
    }
}

static struct address_owner *owner_of(const struct topology *topology,
                                      const struct address *address)
{
    struct address_owner *slot =
        topology->index->addresses ? slot_of(topology->index, address) : NULL;

    return slot && slot->node ? slot : NULL;
}

/* Keeps the table at most half full. False when out of memory. */
static bool make_room_for_address(struct topology_index *index)
{
    struct topology_index grown = *index;

    if (2 * index->address_count < index->address_slots)
        return true;
    grown.address_slots = index->address_slots ? 2 * index->address_slots : 16;
    grown.addresses = calloc(grown.address_slots, sizeof *grown.addresses);
    if (!grown.addresses)
        return false;
    for (size_t i = 0; i < index->address_slots; i++)
        if (index->addresses[i].node)
            *slot_of(&grown, &index->addresses[i].address) = index->addresses[i];
    free(index->addresses);
    *index = grown;
    return true;
}

const struct topology_node *topology_node_named(const struct topology *topology, const char *name)
{
    return item_of(tfind(&name, &topology->index->node_names, compare_names));
}

const struct topology_link *topology_link_named(const struct topology *topology, const char *name)
{
    return item_of(tfind(&name, &topology->index->link_names, compare_names));
}

const struct topology_node *topology_node_at(const struct topology *topology,
                                             const struct address *address)
{
    const struct address_owner *owner = owner_of(topology, address);

    return owner ? owner->node : NULL;
}

const struct link_end *topology_end_at(const struct topology *topology, const struct hop *hop)
{
    const struct address_owner *owner = owner_of(topology, &hop->address);

    if (!owner || hop->kind == HOP_AS_NUMBER)
        return NULL;
    if (hop->kind == HOP_PREFIX)
        return hop->prefix_length == 8 * address_size(&hop->address) ? owner->end : NULL;
    if (!address_equal(&owner->node->router_id, &hop->address))
        return NULL;

    const struct link_end key = {.node = topology->nodes[owner->node->position], .id = hop->number};
    return item_of(tfind(&key, &topology->index->interfaces, compare_interfaces));
}

bool topology_index_node_name(struct topology *topology, const struct topology_node *node)
{
    return tsearch(node, &topology->index->node_names, compare_names) != NULL;
}

bool topology_index_link_name(struct topology *topology, const struct topology_link *link)
{
    return tsearch(link, &topology->index->link_names, compare_names) != NULL;
}

/* False, with the reason, if the address is not free for this use. */
static bool claim_address(struct topology *topology, const struct address_owner *claim,
                          struct phrase *why)
{
    if (!address_is_set(&claim->address))
        return true;

    struct address_owner *owner = owner_of(topology, &claim->address);
    if (!owner && make_room_for_address(topology->index)) {
        *slot_of(topology->index, &claim->address) = *claim;
        topology->index->address_count++;
        return true;
    }
    if (!owner) {
        *why = phrase("out of memory");
        return false;
    }
    if (owner->node == claim->node && !(owner->end && claim->end)) {
        if (claim->end)
            owner->end = claim->end;
        return true;
    }
    *why = phrase("address %s is already used by node %s%s%s; choose another",
                  address_text(&claim->address).text, owner->node->name,
                  owner->end ? " on link " : "", owner->end ? owner->end->link->name : "");
    return false;
}

void topology_index_node(struct topology *topology, const struct topology_node *node,
                         struct inspection *inspection)
{
    struct phrase why;

    if (topology_node_named(topology, node->name) != node)
        fault_in_node(inspection, node,
                      phrase("there is already a node named %s; rename one", node->name));
    if (!address_is_set(&node->router_id))
        fault_in_node(inspection, node,
                      phrase("node %s has no router ID; give it one", node->name));
    if (!claim_address(topology, &(struct address_owner){node->router_id, node, NULL}, &why))
        fault_in_node(inspection, node, why);
    for (size_t i = 0; i < node->address_count; i++)
        if (!claim_address(topology, &(struct address_owner){node->addresses[i], node, NULL}, &why))
            fault_in_node(inspection, node, why);
}

/* RFC 4201 section 2.1: TE links and components share one set of interface IDs on a node. */
static void index_interface(struct topology *topology, const struct link_end *end,
                            struct inspection *inspection)
{
    const struct link_end *holder =
        item_of(tsearch(end, &topology->index->interfaces, compare_interfaces));

    if (!holder)
        fault_in_link(inspection, end->link, phrase("out of memory"));
    else if (holder != end)
        fault_in_link(
            inspection, end->link,
            phrase("interface ID %u of node %s is already used by link %s; choose another", end->id,
                   end->node->name, holder->link->name));
}

void topology_index_link(struct topology *topology, const struct topology_link *link,
                         struct inspection *inspection)
{
    struct phrase why;

    if (topology_link_named(topology, link->name) != link)
        fault_in_link(inspection, link,
                      phrase("there is already a link named %s; rename one", link->name));
    for (const struct link_end *end = link->ends; end < link->ends + 2; end++) {
        if (!claim_address(topology, &(struct address_owner){end->address, end->node, end}, &why))
            fault_in_link(inspection, link, why);
        if (!claim_address(topology, &(struct address_owner){end->control, end->node, NULL}, &why))
            fault_in_link(inspection, link, why);
        if (end->id != 0)
            index_interface(topology, end, inspection);
    }
}

/* twalk_r comes to an inner node three times. The items keep their keys, and so their order. */
static const void **item_once(const void *tree_node, VISIT visit)
{
    return visit == postorder || visit == leaf ? (const void **)tree_node : NULL;
}

static void repoint_node(const void *tree_node, VISIT visit, void *context)
{
    const struct transplant *transplant = context;
    const void **item = item_once(tree_node, visit);

    if (item)
        *item = transplant->nodes[((const struct topology_node *)*item)->position];
}

static void repoint_link(const void *tree_node, VISIT visit, void *context)
{
    const struct transplant *transplant = context;
    const void **item = item_once(tree_node, visit);

    if (item)
        *item = transplant->links[((const struct topology_link *)*item)->position];
}

static void repoint_end(const void *tree_node, VISIT visit, void *context)
{
    const void **item = item_once(tree_node, visit);

    if (item)
        *item = transplanted_end(context, *item);
}

static void repoint_owner(const struct transplant *transplant, struct address_owner *owner)
{
    owner->node = transplant->nodes[owner->node->position];
    if (owner->end)
        owner->end = transplanted_end(transplant, owner->end);
}

void topology_index_repoint(const struct topology_index *index, const struct transplant *transplant)
{
    twalk_r(index->node_names, repoint_node, (void *)transplant);
    twalk_r(index->link_names, repoint_link, (void *)transplant);
    twalk_r(index->interfaces, repoint_end, (void *)transplant);
    for (size_t i = 0; i < index->address_slots; i++)
        if (index->addresses[i].node)
            repoint_owner(transplant, &index->addresses[i]);
}

static void keep(void *item)
{
    (void)item;
}

void topology_index_clear(struct topology_index *index)
{
    tdestroy(index->node_names, keep);
    tdestroy(index->link_names, keep);
    tdestroy(index->interfaces, keep);
    free(index->addresses);
    *index = (struct topology_index){0};
}

const struct topology_node *node_of_hop(const struct topology *topology, const struct hop *hop)
{
    const bool whole =
        hop->kind == HOP_PREFIX && hop->prefix_length == 8 * address_size(&hop->address);

    return whole || hop->kind == HOP_UNNUMBERED ? topology_node_at(topology, &hop->address) : NULL;
}
