#include "mib/tables/tunnels/hop_rows.h"

#include "mib/writers/hop.h"

/* What one list shows: each option's hops, followed by the exclusions. */
struct hop_list {
    const struct path_option *options; /* NULL if `only` is all that there is */
    size_t option_count;
    const struct route *only;
    struct exclusions exclusions;
};

static const struct index *lists_of(const struct node *node, enum route_kind kind)
{
    if (kind == ROUTE_GIVEN)
        return &node->hop_lists;
    return kind == ROUTE_RECORDED ? &node->recorded_routes : &node->computed_routes;
}

static const struct entry *owner_of(struct indexed *item, enum route_kind kind)
{
    if (kind == ROUTE_GIVEN)
        return CONTAINER_OF(item, struct entry, hop_list);
    if (kind == ROUTE_RECORDED)
        return &CONTAINER_OF(item, struct lsp, recorded.listed)->entry;
    return &lsp_of_computed(item)->entry;
}

static struct hop_list list_of(const struct entry *entry, enum route_kind kind)
{
    static const struct route any_route;
    struct hop_list list = {.option_count = 1, .only = &any_route};

    if (entry_is_head_entry(entry)) {
        const struct tunnel_config *config = &entry->tunnel->config;

        list.exclusions = config->exclusions;
        if (config->option_count) {
            list.options = config->options;
            list.option_count = config->option_count;
        }
    } else if (kind == ROUTE_GIVEN) {
        list.only = &entry->lsp->given;
    } else {
        list.only =
            kind == ROUTE_RECORDED ? &entry->lsp->recorded.route : &entry->lsp->computed->route;
    }
    return list;
}

static bool find_hop(struct mib_record *row, const struct hop_list *list,
                     const struct hop_place *place)
{
    const struct route *route = list->options ? &list->options[place->option - 1].hops : list->only;
    size_t number = route->count;

    row->excluded = place->hop > route->count;
    if (!row->excluded) {
        row->hop = &route->hops[place->hop - 1];
        return true;
    }
    for (size_t i = 0; i < list->exclusions.count; i++) {
        if (exclusion_is_a_hop(&list->exclusions.items[i]) && ++number == place->hop) {
            row->hop = &list->exclusions.items[i].hop;
            return true;
        }
    }
    return false;
}

static bool seek_in_list(struct mib_record *row, const struct hop_list *list,
                         struct hop_place *place)
{
    if (place->option == 0)
        *place = (struct hop_place){place->list, 1, 1};
    if (place->hop == 0)
        place->hop = 1;
    for (; place->option <= list->option_count; place->option++, place->hop = 1)
        if (find_hop(row, list, place))
            return true;
    return false;
}

bool hop_seek(struct mib_record *row, enum route_kind kind, struct hop_place *place)
{
    const struct index *lists = lists_of(row->view->node, kind);

    for (struct indexed *item = index_from(lists, place->list); item;
         item = index_from(lists, item->number + 1)) {
        struct hop_list list;

        if (item->number != place->list)
            *place = (struct hop_place){item->number, 1, 1};
        row->entry = owner_of(item, kind);
        list = list_of(row->entry, kind);
        if (seek_in_list(row, &list, place))
            return true;
    }
    return false;
}

uint32_t hop_list_number(const struct entry *entry)
{
    struct hop_list list = list_of(entry, ROUTE_GIVEN);
    struct hop_place place = {0};
    struct mib_record row;

    return seek_in_list(&row, &list, &place) ? entry->hop_list.number : 0;
}

struct hop_place hop_row_place(const struct mib_record *row)
{
    const uint32_t *parts = row->index.parts;

    return row->index.length == 3 ? (struct hop_place){parts[0], parts[1], parts[2]}
                                  : (struct hop_place){parts[0], 1, parts[1]};
}

static bool seek_row(struct mib_record *row, enum route_kind kind)
{
    struct hop_place place = hop_row_place(row);

    if (!hop_seek(row, kind, &place))
        return false;
    row->route_kind = kind;
    row->index = kind == ROUTE_GIVEN ? (struct mib_index){{place.list, place.option, place.hop}, 3}
                                     : (struct mib_index){{place.list, place.hop}, 2};
    return true;
}

static bool seek_given(struct mib_record *row)
{
    return seek_row(row, ROUTE_GIVEN);
}

static bool seek_recorded(struct mib_record *row)
{
    return seek_row(row, ROUTE_RECORDED);
}

static bool seek_computed(struct mib_record *row)
{
    return seek_row(row, ROUTE_COMPUTED);
}

static const struct mib_column given_index[] = {
    {.number = 1, "mplsTunnelHopListIndex", MIB_UNSIGNED},
    {.number = 2, "mplsTunnelHopPathOptionIndex", MIB_UNSIGNED},
    {.number = 3, "mplsTunnelHopIndex", MIB_UNSIGNED},
};

static const struct mib_column recorded_index[] = {
    {.number = 1, "mplsTunnelARHopListIndex", MIB_UNSIGNED},
    {.number = 2, "mplsTunnelARHopIndex", MIB_UNSIGNED},
};

static const struct mib_column computed_index[] = {
    {.number = 1, "mplsTunnelCHopListIndex", MIB_UNSIGNED},
    {.number = 2, "mplsTunnelCHopIndex", MIB_UNSIGNED},
};

const struct mib_rows given_hop_rows = {MIB_COLUMNS(given_index), .seek = seek_given,
                                        .writer = &hop_writer};
const struct mib_rows recorded_hop_rows = {MIB_COLUMNS(recorded_index), .seek = seek_recorded};
const struct mib_rows computed_hop_rows = {MIB_COLUMNS(computed_index), .seek = seek_computed};
