/* Building a topology, and freeing it. */
#include "te/topology/finish.h"

#include <stdlib.h>
#include <string.h>

enum { DEFAULT_METRIC = 1 };

struct topology *topology_new(void)
{
    struct topology *topology = calloc(1, sizeof *topology);

    if (!topology)
        return NULL;
    topology->index = calloc(1, sizeof *topology->index);
    if (!topology->index) {
        free(topology);
        return NULL;
    }
    return topology;
}

static void free_node(struct topology_node *node)
{
    free(node->name);
    free(node->addresses);
    free(node->ends);
    free(node);
}

void link_clear(struct topology_link *link)
{
    free(link->plan);
    free(link->ends[0].interface);
    free(link->ends[1].interface);
    free(link->srlgs);
    free(link->descriptors);
    free(link->labels.listed);
    free(link->members);
}

void link_free(struct topology_link *link)
{
    link_clear(link);
    free(link->name);
    free(link);
}

struct topology_node *topology_add_node(struct topology *topology, const char *name)
{
    struct topology_node **nodes =
        reallocarray(topology->nodes, topology->node_count + 1, sizeof(struct topology_node *));

    if (!nodes)
        return NULL;
    topology->nodes = nodes;

    struct topology_node *node = malloc(sizeof *node);
    if (!node)
        return NULL;
    *node = (struct topology_node){.name = strdup(name), .position = topology->node_count};
    if (!node->name || !topology_index_node_name(topology, node)) {
        free_node(node);
        return NULL;
    }
    nodes[topology->node_count++] = node;
    return node;
}

struct topology_link *topology_add_link(struct topology *topology, const char *name)
{
    struct topology_link **links =
        reallocarray(topology->links, topology->link_count + 1, sizeof(struct topology_link *));

    if (!links)
        return NULL;
    topology->links = links;

    struct topology_link *link = malloc(sizeof *link);
    if (!link)
        return NULL;
    *link = (struct topology_link){.name = strdup(name),
                                   .position = topology->link_count,
                                   .kind = LINK_TE,
                                   .ends = {{.link = link}, {.link = link}},
                                   .metric = DEFAULT_METRIC,
                                   .protection = PROTECTION_UNPROTECTED,
                                   .mtu = LINK_DEFAULT_MTU};
    if (!link->name || !topology_index_link_name(topology, link)) {
        link_free(link);
        return NULL;
    }
    links[topology->link_count++] = link;
    return link;
}

/* A member's ends may have been given in either order. */
static void order_ends(struct topology_link *link)
{
    const struct topology_link *model = link->parent;

    /* The parent's own ends may not have been ordered yet. */
    if (model && model->parent)
        model = model->parent;
    if (model && link->ends[0].node != model->ends[0].node &&
        link->ends[1].node != model->ends[1].node) {
        const struct link_end first = link->ends[0];
        link->ends[0] = link->ends[1];
        link->ends[1] = first;
    }
    link->ends[0].link = link->ends[1].link = link;
}

static void attach_end(const struct link_end *end, struct inspection *inspection)
{
    struct topology_node *node = end->node;
    const struct link_end **ends =
        reallocarray(node->ends, node->end_count + 1, sizeof(const struct link_end *));

    if (!ends) {
        fault_in_link(inspection, end->link, phrase("out of memory"));
        return;
    }
    ends[node->end_count++] = end;
    node->ends = ends;
}

static void place_link(struct topology *topology, struct topology_link *link,
                       struct inspection *inspection)
{
    if (!link_joins_two_nodes(link)) {
        fault_in_link(inspection, link,
                      phrase("link %s must join two different nodes; check its ends", link->name));
        return;
    }
    order_ends(link);
    attach_end(&link->ends[0], inspection);
    attach_end(&link->ends[1], inspection);
    topology_index_link(topology, link, inspection);
    join_parent(link, inspection);
}

bool topology_finish(struct topology *topology,
                     void (*report)(void *context, const struct topology_fault *fault),
                     void *context)
{
    struct inspection inspection = {.report = report, .context = context};

    for (size_t i = 0; i < topology->node_count; i++)
        topology_index_node(topology, topology->nodes[i], &inspection);
    for (size_t i = 0; i < topology->link_count; i++)
        place_link(topology, topology->links[i], &inspection);
    for (size_t i = 0; i < topology->link_count; i++) {
        struct topology_link *link = topology->links[i];
        if (!link_joins_two_nodes(link))
            continue;
        topology_check_link(link, &inspection);
        if (!link->parent)
            derive_from_members(link, &inspection);
    }
    return !inspection.failed;
}

void topology_free(struct topology *topology)
{
    if (!topology)
        return;
    topology_index_clear(topology->index);
    for (size_t i = 0; i < topology->node_count; i++)
        free_node(topology->nodes[i]);
    for (size_t i = 0; i < topology->link_count; i++)
        if (!topology->links[i]->plan)
            link_free(topology->links[i]);
    for (size_t i = 0; i < topology->planned_count; i++)
        link_free(topology->planned[i]);
    for (size_t i = 0; i < topology->retired.node_count; i++)
        free_node(topology->retired.nodes[i]);
    for (size_t i = 0; i < topology->retired.link_count; i++)
        link_free(topology->retired.links[i]);
    free(topology->retired.nodes);
    free(topology->retired.links);
    free(topology->planned);
    free(topology->nodes);
    free(topology->links);
    free(topology->index);
    free(topology);
}
