#include "mib/writers/hop.h"

#include "mib/tables/tables.h"
#include "mib/writers/label.h"
#include "mib/writers/resource.h"

#include <stdlib.h>

static uint32_t word_of(struct span octets)
{
    uint32_t word = 0;

    for (size_t i = 0; i < octets.length; i++)
        word = word << 8 | octets.data[i];
    return word;
}

/* The number of an AS or an interface. A TeHopAddress of such a type may hold the former too. */
static bool read_number(const struct managed_row *row, uint32_t column, struct hop *hop,
                        struct mib_refusal *refusal)
{
    const struct managed_cell *cell = managed_cell(row, column);

    if (column == HOP_AS && (!cell || cell->octets.length == 0))
        cell = managed_cell(row, HOP_IP_ADDRESS);
    hop->number = cell && cell->octets.length <= sizeof(uint32_t) ? word_of(cell->octets) : 0;
    if (column == HOP_AS && hop->number > UINT16_MAX)
        return REFUSE(refusal, column, "an explicit route has only 16 bits for an AS number");
    return hop->number != 0 || REFUSE(refusal, column, "a hop of this type needs %s",
                                      writer_column(&hop_writer, column)->name);
}

static bool read_place(const struct managed_row *row, struct hop *hop, struct mib_refusal *refusal)
{
    const uint32_t type = managed_number(row, HOP_ADDRESS_TYPE);
    const struct address address = managed_address(row, HOP_IP_ADDRESS);

    if (type == ADDRESS_TYPE_AS_NUMBER) {
        *hop = (struct hop){.kind = HOP_AS_NUMBER};
        return read_number(row, HOP_AS, hop, refusal);
    }
    if (!address_is_set(&address) ||
        address.family != (type == ADDRESS_TYPE_UNNUMBERED ? ADDRESS_IPV4 : type))
        return REFUSE(refusal, HOP_IP_ADDRESS, "its address is not of its mplsTunnelHopAddrType");
    if (type == ADDRESS_TYPE_UNNUMBERED) {
        *hop = (struct hop){.kind = HOP_UNNUMBERED, .address = address};
        return read_number(row, HOP_INTERFACE, hop, refusal);
    }
    const uint32_t length = managed_number(row, HOP_PREFIX_LENGTH);

    *hop = hop_of_address(&address);
    if (length > hop->prefix_length)
        return REFUSE(refusal, HOP_PREFIX_LENGTH, "its prefix is longer than its address");
    hop->prefix_length = (uint8_t)length;
    return true;
}

static bool read_hop(const struct managed_row *row, struct hop *hop, struct mib_refusal *refusal)
{
    if (!read_place(row, hop, refusal) ||
        !managed_label(row, HOP_FORWARD_LABEL, &hop->forward, refusal) ||
        !managed_label(row, HOP_REVERSE_LABEL, &hop->reverse, refusal))
        return false;
    hop->explicit_labels = label_is_set(&hop->forward) || label_is_set(&hop->reverse);
    if (managed_number(row, HOP_INCLUDE) == MIB_TRUE)
        hop->loose = managed_number(row, HOP_TYPE) == HOP_LOOSE;
    else if (hop->explicit_labels)
        return REFUSE(refusal, HOP_INCLUDE, "a hop that is excluded cannot have labels");
    return true;
}

/* An address of a link excludes the link, and any other a node. */
static bool add_hop(const struct managed_row *row, const struct tunnel_config *config,
                    struct path_option *option, struct mib_refusal *refusal)
{
    struct hop hop;

    if (!read_hop(row, &hop, refusal))
        return false;
    if (!config->request.generalized && label_is_set(&hop.forward))
        hop.forward.type = LABEL_MPLS;
    if (managed_number(row, HOP_INCLUDE) == MIB_TRUE)
        return route_append(&option->hops, &hop) || refuse_for_memory(refusal);
    const struct link_end *end = topology_end_at(row->node->topology, &hop);
    const bool is_link =
        hop.kind == HOP_UNNUMBERED || (end && !address_equal(&end->address, &end->node->router_id));
    const struct exclusion exclusion = {is_link ? EXCLUDE_INTERFACE : EXCLUDE_NODE, .hop = hop};

    return exclusions_append(&option->exclusions, &exclusion) || refuse_for_memory(refusal);
}

/*
 * RFC 4802 section 7 gives labels to a first hop that is the head's own router ID. They are meant
 * for the link to the next node, which an explicit route has to name (RFC 3473 section 5.1.1).
 */
static void name_first_link(const struct node *node, const struct tunnel_config *config,
                            struct route *route)
{
    struct hop *first = route->hops;

    if (route->count == 0 || !first->explicit_labels || first->kind != HOP_PREFIX ||
        !address_equal(&first->address, &node->self->router_id))
        return;
    const struct address *next = route->count > 1 ? &first[1].address : &config->endpoint;
    const struct label *label = label_is_set(&first->forward) ? &first->forward : &first->reverse;

    for (size_t i = 0; i < node->link_count; i++) {
        const struct link *link = node->links[i];
        struct hop named = end_hop(link->local);

        if (link->parent || link->remote->node != topology_node_at(node->topology, next) ||
            link_fit(link->config, &config->request) == MISFIT_SWITCHING ||
            (!switching_is_packet(config->request.switching) &&
             !label_space_contains(link_label_space(link->config), NULL, label)))
            continue;
        named.explicit_labels = true;
        named.forward = first->forward;
        named.reverse = first->reverse;
        *first = named;
        return;
    }
}

bool hop_list_read(const struct node *node, uint32_t list, bool whole, struct tunnel_config *config,
                   struct mib_refusal *refusal)
{
    const struct mib_index prefix = {{list}, 1};
    struct path_option *option = NULL;

    config->options = calloc(TUNNEL_MAX_PATH_OPTIONS, sizeof(*config->options));
    if (!config->options)
        return refuse_for_memory(refusal);
    for (const struct managed_row *row = NULL;
         (row = managed_next_under(node, &hop_writer, &prefix, row));) {
        if (!managed_is_active(row) && whole)
            return REFUSE(refusal, 0, "hop %s is not active",
                          mib_dotted(row->index.parts, row->index.length).text);
        if (!managed_is_active(row))
            continue;
        if (!option && managed_number(row, HOP_COMPUTATION) == PATH_EXPLICIT)
            config->computation = COMPUTE_NONE;
        if (!option || option->number != row->index.parts[1]) {
            if (config->option_count == TUNNEL_MAX_PATH_OPTIONS)
                return REFUSE(refusal, 0, "hop list %u has more than %d path options", list,
                              TUNNEL_MAX_PATH_OPTIONS);
            option = &config->options[config->option_count++];
            option->number = row->index.parts[1];
        }
        if (!add_hop(row, config, option, refusal))
            return false;
    }
    for (size_t i = 0; i < config->option_count; i++)
        name_first_link(node, config, &config->options[i].hops);
    return option || REFUSE(refusal, 0, "no manager has made hop list %u", list);
}

static size_t needs(const struct managed_row *row, struct mib_need *labels)
{
    const size_t count = label_need(row, HOP_FORWARD_LABEL, &labels[0]);

    return count + label_need(row, HOP_REVERSE_LABEL, &labels[count]);
}

static bool check(const struct mib_change *change, struct mib_refusal *refusal)
{
    struct hop hop;

    return !managed_is_active(change->after) || read_hop(change->after, &hop, refusal);
}

const struct mib_writer hop_writer = {
    .table = &mpls_hop_table,
    .extensions = {&gmpls_hop_table},
    .status_column = HOP_STATUS,
    .storage_column = HOP_STORAGE,
    .rank = RANK_HOP,
    .admits = admits_low_number,
    .needs = needs,
    .check = check,
};
