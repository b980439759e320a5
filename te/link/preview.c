#include "te/link/preview.h"

#include "te/node.h"
#include "te/topology/finish.h"

#include <stdlib.h>

struct link_preview {
    const struct node *node;
    bool *going; /* by the position of the node's links at the top of a stack */

    struct topology_link **drawn;
    size_t drawn_count;
    struct node stand_in; /* it has only those links, and their interfaces */
};

struct link_preview *link_preview_new(const struct node *node, struct link_plans plans)
{
    struct link_preview *preview = calloc(1, sizeof *preview);

    if (!preview)
        return NULL;
    preview->node = node;
    preview->stand_in.host = node->host;
    preview->going = calloc(node->link_count + 1, sizeof *preview->going);
    preview->drawn = topology_draw(node->topology, node->self, plans);
    preview->drawn_count = preview->drawn ? plans.count : 0;
    bool made = preview->going && preview->drawn;

    for (size_t i = 0; made && i < node->link_count; i++)
        preview->going[i] = planned_link_would_go(node->links[i], plans);
    for (size_t i = 0; made && i < plans.count; i++)
        made = link_add(&preview->stand_in, &preview->drawn[i]->ends[0]) != NULL;
    if (made)
        return preview;
    link_preview_free(preview);
    return NULL;
}

void link_preview_free(struct link_preview *preview)
{
    if (!preview)
        return;
    links_destroy(&preview->stand_in);
    for (size_t i = 0; i < preview->drawn_count; i++)
        link_free(preview->drawn[i]);
    free(preview->drawn);
    free(preview->going);
    free(preview);
}

struct interface *link_preview_find(const struct link_preview *preview, uint32_t if_index)
{
    struct interface *present = interface_find(preview->node, if_index);

    if (present &&
        (present->layer == LAYER_TUNNEL || !preview->going[link_root(present->link)->position]))
        return present;
    return interface_find(&preview->stand_in, if_index);
}
