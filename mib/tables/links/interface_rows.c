#include "mib/tables/links/interface_rows.h"

bool seek_link_interface(struct mib_record *row, enum interface_layer layer)
{
    const struct node *node = row->view->node;
    const struct interface *interface = interface_from(node, row->index.parts[0]);

    while (interface && interface->layer != layer && interface->layer != LAYER_TUNNEL)
        interface = interface_from(node, interface->listed.number + 1);
    if (!interface || interface->layer != layer)
        return false;
    row->interface = interface;
    row->index.parts[0] = interface->listed.number;
    return true;
}

bool seek_link_part(struct mib_record *row, enum interface_layer layer,
                    bool (*first_from)(const struct link *link, uint32_t *number))
{
    uint32_t *parts = row->index.parts;

    for (const uint32_t sought = parts[0]; seek_link_interface(row, layer); parts[0]++) {
        if (parts[0] != sought)
            parts[1] = 0;
        if (first_from(row->interface->link, &parts[1]))
            return true;
    }
    return false;
}

struct mib_value link_storage(const struct mib_record *row)
{
    return mib_number(row->interface->link->config->plan ? STORAGE_VOLATILE : STORAGE_READ_ONLY);
}
