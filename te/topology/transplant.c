#include "te/topology/transplant.h"

#include "te/topology/finish.h"
#include "te/topology/plan.h"

#include <stdlib.h>

#define SWAP(type, a, b)                                                                           \
    do {                                                                                           \
        type swapped_ = (a);                                                                       \
        (a) = (b);                                                                                 \
        (b) = swapped_;                                                                            \
    } while (0)

/* A node or link that there is already becomes the home of its fresh namesake, or else retires. */
static void place_node(struct transplant *transplant, struct topology_node *node)
{
    const struct topology_node *namesake = topology_node_named(transplant->fresh, node->name);

    if (namesake)
        transplant->nodes[namesake->position] = node;
    else
        transplant->retired.nodes[transplant->retired.node_count++] = node;
}

static void place_link(struct transplant *transplant, struct topology_link *link)
{
    const struct topology_link *namesake = topology_link_named(transplant->fresh, link->name);

    if (namesake && !namesake->plan == !link->plan)
        transplant->links[namesake->position] = link;
    else
        transplant->retired.links[transplant->retired.link_count++] = link;
}

static struct topology_node **room_for_nodes(size_t count)
{
    return calloc(count + 1, sizeof(struct topology_node *));
}

static struct topology_link **room_for_links(size_t count)
{
    return calloc(count + 1, sizeof(struct topology_link *));
}

bool transplant_begin(struct transplant *transplant, struct topology *live, struct topology *fresh)
{
    *transplant = (struct transplant){
        .live = live,
        .fresh = fresh,
        .nodes = room_for_nodes(fresh->node_count),
        .links = room_for_links(fresh->link_count),
        .retired = {.nodes = room_for_nodes(live->node_count + live->retired.node_count),
                    .links = room_for_links(live->link_count + live->retired.link_count)},
    };
    if (!transplant->nodes || !transplant->links || !transplant->retired.nodes ||
        !transplant->retired.links)
        return false;
    for (size_t i = 0; i < fresh->node_count; i++)
        transplant->nodes[i] = fresh->nodes[i];
    for (size_t i = 0; i < fresh->link_count; i++)
        transplant->links[i] = fresh->links[i];
    for (size_t i = 0; i < live->node_count; i++)
        place_node(transplant, live->nodes[i]);
    for (size_t i = 0; i < live->retired.node_count; i++)
        place_node(transplant, live->retired.nodes[i]);
    for (size_t i = 0; i < live->link_count; i++)
        place_link(transplant, live->links[i]);
    for (size_t i = 0; i < live->retired.link_count; i++)
        place_link(transplant, live->retired.links[i]);
    return true;
}

const struct link_end *transplanted_end(const struct transplant *transplant,
                                        const struct link_end *end)
{
    return &transplant->links[end->link->position]->ends[end - end->link->ends];
}

static void repoint_link(const struct transplant *transplant, struct topology_link *link)
{
    for (struct link_end *end = link->ends; end < link->ends + 2; end++) {
        end->link = transplant->links[link->position];
        end->node = transplant->nodes[end->node->position];
    }
    if (link->parent)
        link->parent = transplant->links[link->parent->position];
    for (size_t i = 0; i < link->member_count; i++)
        link->members[i] = transplant->links[link->members[i]->position];
    if (link->plan && link->plan->neighbor)
        link->plan->neighbor = transplant->nodes[link->plan->neighbor->position];
}

/* The links come last, as an end finds its new place by way of its link. */
static void repoint(const struct transplant *transplant)
{
    const struct topology *fresh = transplant->fresh;

    topology_index_repoint(fresh->index, transplant);
    for (size_t i = 0; i < fresh->node_count; i++)
        for (size_t k = 0; k < fresh->nodes[i]->end_count; k++)
            fresh->nodes[i]->ends[k] = transplanted_end(transplant, fresh->nodes[i]->ends[k]);
    for (size_t i = 0; i < fresh->link_count; i++)
        repoint_link(transplant, fresh->links[i]);
}

/* The fresh topology keeps the former contents, to free, and gives up the things that are new. */
static void exchange_nodes(struct transplant *transplant)
{
    struct topology *fresh = transplant->fresh;

    transplant->live->node_count = fresh->node_count;
    fresh->node_count = 0;
    for (size_t i = 0; i < transplant->live->node_count; i++) {
        struct topology_node *home = transplant->nodes[i], *node = fresh->nodes[i];

        if (home == node)
            continue;
        SWAP(struct topology_node, *home, *node);
        SWAP(char *, home->name, node->name);
        fresh->nodes[fresh->node_count++] = node;
    }
    SWAP(struct topology_node **, transplant->live->nodes, transplant->nodes);
}

static void exchange_links(struct transplant *transplant)
{
    struct topology *fresh = transplant->fresh;

    transplant->live->link_count = fresh->link_count;
    fresh->link_count = 0;
    for (size_t i = 0; i < transplant->live->link_count; i++) {
        struct topology_link *home = transplant->links[i], *link = fresh->links[i];

        if (home == link)
            continue;
        SWAP(struct topology_link, *home, *link);
        SWAP(char *, home->name, link->name);
        fresh->links[fresh->link_count++] = link;
    }
    SWAP(struct topology_link **, transplant->live->links, transplant->links);
}

void transplant_carry_out(struct transplant *transplant)
{
    repoint(transplant);
    exchange_nodes(transplant);
    exchange_links(transplant);
    SWAP(struct topology_index *, transplant->live->index, transplant->fresh->index);
    SWAP(struct retired, transplant->live->retired, transplant->retired);
}

void transplant_end(struct transplant *transplant)
{
    free(transplant->nodes);
    free(transplant->links);
    free(transplant->retired.nodes);
    free(transplant->retired.links);
}
