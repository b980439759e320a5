/* ifStackTable (RFC 2863). Zero stands above every top and below every bottom. */
#include "mib/tables/links/interface_rows.h"
#include "mib/writers/link.h"

static bool is_on_top(const struct interface *interface)
{
    return interface->layer == LAYER_TUNNEL ||
           (interface->layer == LAYER_MPLS && interface->link->tunnels_above == 0);
}

static bool first_top(const struct node *node, uint32_t *lower)
{
    const struct interface *interface = interface_from(node, *lower);

    while (interface && !is_on_top(interface))
        interface = interface_from(node, interface->listed.number + 1);
    if (interface)
        *lower = interface->listed.number;
    return interface != NULL;
}

static uint32_t top_of_member(const struct link *member)
{
    const uint32_t te_link = member->interfaces[LAYER_TE_LINK].listed.number;

    return te_link ? te_link : member->interfaces[LAYER_COMPONENT].listed.number;
}

static bool first_member(const struct link *link, uint32_t *lower)
{
    uint32_t first = UINT32_MAX;

    for (size_t i = 0; i < link->node->link_count; i++) {
        const struct link *member = link->node->links[i];
        const uint32_t number = top_of_member(member);

        if (member->parent == link && number >= *lower && number < first)
            first = number;
    }
    *lower = first;
    return first != UINT32_MAX;
}

/* Moves `lower` to the first ifIndex at or after it that is directly below the interface. */
static bool first_below(const struct interface *higher, uint32_t *lower)
{
    const struct link *link = higher->link;
    const uint32_t from = *lower;

    if (higher->layer == LAYER_TE_LINK && link->config->member_count > 0)
        return first_member(link, lower);
    *lower = link && higher->layer != LAYER_COMPONENT
                 ? link->interfaces[higher->layer - 1].listed.number
                 : 0;
    return *lower >= from;
}

static bool seek(struct mib_record *row)
{
    const struct node *node = row->view->node;
    uint32_t *parts = row->index.parts;

    if (parts[0] == 0 && first_top(node, &parts[1]))
        return true;
    for (const struct interface *higher = interface_from(node, parts[0]); higher;
         higher = interface_from(node, parts[0] + 1)) {
        if (higher->listed.number != parts[0])
            parts[1] = 0;
        parts[0] = higher->listed.number;
        if (first_below(higher, &parts[1]))
            return true;
    }
    return false;
}

static const struct mib_column index_objects[] = {
    {.number = 1, "ifStackHigherLayer", MIB_IF_INDEX},
    {.number = 2, "ifStackLowerLayer", MIB_IF_INDEX},
};

static const struct mib_column columns[] = {
    {3, "ifStackStatus", MIB_ROW_STATUS, .constant = ROW_ACTIVE, ALWAYS_WRITABLE},
};

static const struct mib_rows rows = {MIB_COLUMNS(index_objects), .seek = seek,
                                     .writer = &stack_writer};

const struct mib_table interface_stack_table = {"ifStackTable", MIB_ARC(IF_MIB, 1, 2, 1), &rows,
                                                MIB_COLUMNS(columns)};
