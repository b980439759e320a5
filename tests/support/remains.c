#include "tests/support/remains.h"

static bool is_idle(const struct fibre *fibre)
{
    for (size_t priority = 0; priority < PRIORITY_COUNT; priority++)
        if (fibre->reserved[priority] != 0)
            return false;
    return !fibre_next_claim(fibre, NULL) &&
           (!fibre->labels || label_pool_is_unused(fibre->labels));
}

const char *what_remains(const struct node *node)
{
    if (entry_from(node, &(struct entry_index){0}, false) || index_from(&node->resources, 0))
        return "a row";
    if (node->lsp_count || node->all_tunnels.configured || node->all_tunnels.active ||
        node->generalized_tunnels.configured || node->generalized_tunnels.active)
        return "a count of tunnels";
    if (index_from(&node->hop_lists, 0) || index_from(&node->computed_routes, 0) ||
        index_from(&node->recorded_routes, 0))
        return "a route";
    if (index_from(&node->cross_connects, 0))
        return "a cross-connect";
    if (!label_pool_is_unused(node->packet_labels))
        return "a packet label";
    for (size_t i = 0; i < node->link_count; i++)
        if (!is_idle(&node->links[i]->transmit) || !is_idle(&node->links[i]->receive))
            return "a part of a link";
    return NULL;
}
