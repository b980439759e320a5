/* Sets of addresses. Each address points at the one that stands for its set. */
#include "app/decode/routers.h"

#include <stdlib.h>

enum { NOWHERE = ROUTERS_MAX_ADDRESSES };

struct member {
    struct address address;
    size_t leader;
    bool preferred;
    const struct topology_node *node; /* up to date in a leader */
};

struct routers {
    const struct topology *topology;
    struct member members[ROUTERS_MAX_ADDRESSES];
    size_t count;
    bool apart[ROUTERS_MAX_ADDRESSES][ROUTERS_MAX_ADDRESSES]; /* by leaders */
};

struct routers *routers_new(const struct topology *topology)
{
    struct routers *routers = calloc(1, sizeof *routers);

    if (routers)
        routers->topology = topology;
    return routers;
}

void routers_free(struct routers *routers)
{
    free(routers);
}

static size_t position_of(const struct routers *routers, const struct address *address)
{
    for (size_t i = 0; i < routers->count; i++)
        if (address_equal(&routers->members[i].address, address))
            return i;
    return NOWHERE;
}

static size_t leader_of(const struct routers *routers, const struct address *address)
{
    const size_t position = position_of(routers, address);

    return position == NOWHERE ? NOWHERE : routers->members[position].leader;
}

static const struct topology_node *node_of(const struct routers *routers,
                                           const struct address *address)
{
    const size_t leader = leader_of(routers, address);

    if (leader != NOWHERE)
        return routers->members[leader].node;
    return routers->topology ? topology_node_at(routers->topology, address) : NULL;
}

/* Returns its leader. */
static size_t enter(struct routers *routers, const struct address *address)
{
    if (position_of(routers, address) == NOWHERE && address_is_set(address) &&
        routers->count < ROUTERS_MAX_ADDRESSES) {
        struct member member = {*address, routers->count, false, node_of(routers, address)};
        for (size_t i = 0; member.node && i < routers->count; i++)
            if (routers->members[i].node == member.node)
                member.leader = routers->members[i].leader;
        routers->members[routers->count++] = member;
    }
    return leader_of(routers, address);
}

static void absorb(struct routers *routers, size_t leader, size_t other)
{
    if (!routers->members[leader].node)
        routers->members[leader].node = routers->members[other].node;
    for (size_t i = 0; i < routers->count; i++) {
        if (routers->members[i].leader == other)
            routers->members[i].leader = leader;
        routers->apart[leader][i] |= routers->apart[other][i];
        routers->apart[i][leader] |= routers->apart[i][other];
    }
}

void routers_declare(struct routers *routers, const struct address *a, const struct address *b)
{
    const size_t first = enter(routers, a);
    const size_t second = enter(routers, b);

    if (first != NOWHERE && second != NOWHERE)
        absorb(routers, first, second);
}

void routers_part(struct routers *routers, const struct address *a, const struct address *b)
{
    const size_t first = enter(routers, a);
    const size_t second = enter(routers, b);

    if (first != NOWHERE && second != NOWHERE)
        routers->apart[first][second] = routers->apart[second][first] = true;
}

void routers_join(struct routers *routers, const struct address *a, const struct address *b)
{
    const size_t first = enter(routers, a);
    const size_t second = enter(routers, b);

    if (first != NOWHERE && second != NOWHERE && first != second &&
        !routers->apart[first][second] &&
        !(routers->members[first].node && routers->members[second].node))
        absorb(routers, first, second);
}

void routers_prefer(struct routers *routers, const struct address *address)
{
    const size_t position = position_of(routers, address);

    if (position != NOWHERE)
        routers->members[position].preferred = true;
}

bool routers_same(const struct routers *routers, const struct address *a, const struct address *b)
{
    const size_t leader = leader_of(routers, a);
    const struct topology_node *node = node_of(routers, a);

    return address_equal(a, b) || (leader != NOWHERE && leader == leader_of(routers, b)) ||
           (node && node == node_of(routers, b));
}

const struct address *router_next_address(const struct routers *routers,
                                          const struct address *address, size_t *cursor)
{
    const size_t leader = leader_of(routers, address);

    while (*cursor < routers->count)
        if (routers->members[(*cursor)++].leader == leader)
            return &routers->members[*cursor - 1].address;
    return NULL;
}

struct address router_id(const struct routers *routers, const struct address *address)
{
    const struct topology_node *node = node_of(routers, address);
    const size_t leader = leader_of(routers, address);

    if (node)
        return node->router_id;
    for (size_t i = 0; i < routers->count; i++)
        if (routers->members[i].leader == leader && routers->members[i].preferred)
            return routers->members[i].address;
    return leader == NOWHERE ? *address : routers->members[leader].address;
}

struct phrase router_name(const struct routers *routers, const struct address *address)
{
    const struct topology_node *node = node_of(routers, address);
    const struct address id = router_id(routers, address);

    return node ? phrase("%s", node->name) : address_text(&id);
}

struct phrase router_other_addresses(const struct routers *routers, const struct address *address)
{
    const struct phrase name = router_name(routers, address);
    struct phrase list = {""};
    size_t cursor = 0;

    for (const struct address *own; (own = router_next_address(routers, address, &cursor));)
        if (strcmp(address_text(own).text, name.text) != 0)
            phrase_add(&list, " ", address_text(own).text);
    return list;
}
