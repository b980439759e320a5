/* From a manager's row to the configuration that the network file and gmplsctl would give. */
#include "mib/write/pointer.h"
#include "mib/writers/admin_status.h"
#include "mib/writers/cross_connect.h"
#include "mib/writers/hop.h"
#include "mib/writers/resource.h"
#include "mib/writers/static_name.h"
#include "mib/writers/traffic.h"
#include "mib/writers/tunnel.h"

#include <string.h>

static struct phrase text_in(const struct managed_row *row, uint32_t column)
{
    const struct mib_value value = managed_value(row, column);

    return printable(mib_value_octets(&value));
}

static bool has_id(const struct address *address, uint32_t id)
{
    return address && address->family == ADDRESS_IPV6 && address_id(address) == id;
}

/* An index has only 32 bits for an IPv6 address, so the network file must know the node. */
static bool read_endpoint(const struct managed_row *row, struct address *endpoint,
                          struct mib_refusal *refusal)
{
    const struct topology *topology = row->node->topology;
    const struct topology_node *self = row->node->self;
    const struct address *ipv4 = topology_node_address(self, ADDRESS_IPV4);
    const uint32_t ingress = row->index.parts[2];
    const uint32_t egress = row->index.parts[3];

    *endpoint = address_from_ipv4(egress);
    if (ipv4 && address_id(ipv4) == ingress)
        return egress != 0 || REFUSE(refusal, 0, "its mplsTunnelEgressLSRId is no address");
    if (!has_id(topology_node_address(self, ADDRESS_IPV6), ingress))
        return REFUSE(refusal, 0, "it starts here, so its mplsTunnelIngressLSRId must be %u (%s)",
                      address_id(&self->router_id), address_text(&self->router_id).text);
    for (size_t i = 0; i < topology->node_count; i++) {
        const struct address *address = topology_node_address(topology->nodes[i], ADDRESS_IPV6);

        if (has_id(address, egress)) {
            *endpoint = *address;
            return true;
        }
    }
    return REFUSE(refusal, 0, "no node of the network file has an IPv6 address with the ID %u",
                  egress);
}

/* RFC 4802: with tunnelLspNotGmpls, the objects that MPLS lacks mean nothing. */
static bool read_kind(const struct managed_row *row, struct tunnel_config *config,
                      struct mib_refusal *refusal)
{
    const uint32_t encoding = managed_number(row, COLUMN_ENCODING);
    struct lsp_request *request = &config->request;

    *config = tunnel_config_default(encoding ? (uint8_t)managed_number(row, COLUMN_SWITCHING) : 0);
    if (encoding == ENCODING_NONE)
        return true;
    request->encoding = (uint8_t)encoding;
    request->protection = (uint8_t)managed_number(row, COLUMN_PROTECTION);
    request->secondary = managed_number(row, COLUMN_SECONDARY) == MIB_TRUE;
    request->bidirectional = managed_number(row, COLUMN_DIRECTION) != 0;
    /* The enumeration lacks the Ethertypes by which a packet LSP names its payload. */
    if (managed_number(row, COLUMN_PAYLOAD) || !switching_is_packet(request->switching))
        request->payload = (uint16_t)managed_number(row, COLUMN_PAYLOAD);
    return request->generalized ||
           REFUSE(refusal, COLUMN_SWITCHING, "an encoding needs a gmplsTunnelSwitchingType");
}

static void read_attributes(const struct managed_row *row, struct tunnel_config *config)
{
    const uint32_t bits = managed_number(row, COLUMN_ATTRIBUTES);
    struct lsp_request *request = &config->request;

    config->restore = bits >> IS_PERSISTENT & 1;
    config->pinned = bits >> IS_PINNED & 1;
    request->record_route = bits >> RECORD_ROUTE & 1;
    request->session_flags = bits >> FAST_REROUTE & 1 ? SESSION_LOCAL_PROTECTION : 0;
    if (request->record_route &&
        (managed_number(row, COLUMN_RECORD_LABELS) || !managed_is_extended(row)))
        request->session_flags |= SESSION_RECORD_LABELS;
    request->is_interface = managed_number(row, COLUMN_IS_INTERFACE) == MIB_TRUE;
    request->unnumbered =
        request->is_interface && managed_number(row, COLUMN_UNNUMBERED) == MIB_TRUE;
    request->setup_priority = (uint8_t)managed_number(row, COLUMN_SETUP_PRIORITY);
    request->holding_priority = (uint8_t)managed_number(row, COLUMN_HOLDING_PRIORITY);
    request->affinities = (struct affinities){managed_number(row, COLUMN_EXCLUDE_ANY),
                                              managed_number(row, COLUMN_INCLUDE_ANY),
                                              managed_number(row, COLUMN_INCLUDE_ALL)};
}

/* Nobody is the type unknown, with no address or one of zeros. */
static bool read_recipient(const struct managed_row *row, uint32_t column, struct address *address,
                           struct mib_refusal *refusal)
{
    static const struct address zeros;

    *address = managed_address(row, column);
    if (memcmp(address->bytes, zeros.bytes, sizeof(zeros.bytes)) == 0)
        *address = zeros;
    return address->family == managed_number(row, column - 1) ||
           REFUSE(refusal, column, "%s is not of its type",
                  writer_column(&tunnel_writer, column)->name);
}

static bool read_recipients(const struct managed_row *row, struct tunnel_config *config,
                            struct mib_refusal *refusal)
{
    static const uint32_t not_at_the_head[] = {COLUMN_UPSTREAM_RECIPIENT, COLUMN_RESV_RECIPIENT};
    struct address address;

    for (size_t i = 0; i < COUNT_OF(not_at_the_head); i++) {
        if (!read_recipient(row, not_at_the_head[i], &address, refusal))
            return false;
        if (address_is_set(&address))
            return REFUSE(refusal, not_at_the_head[i], "%s is not valid at the head",
                          writer_column(&tunnel_writer, not_at_the_head[i])->name);
    }
    if (!read_recipient(row, COLUMN_PATH_RECIPIENT, &config->notify.address, refusal))
        return false;
    config->notify.kind =
        address_is_set(&config->notify.address) ? RECIPIENT_ADDRESS : RECIPIENT_NOBODY;
    return read_recipient(row, COLUMN_DOWNSTREAM_RECIPIENT, &config->downstream_recipient, refusal);
}

/* The option that mplsTunnelPathInUse names is tried first, and the others stay in order. */
static bool prefer_option(struct tunnel_config *config, uint32_t number,
                          struct mib_refusal *refusal)
{
    for (size_t i = 0; i < config->option_count; i++) {
        const struct path_option option = config->options[i];

        if (option.number == number) {
            memmove(config->options + 1, config->options, i * sizeof(option));
            config->options[0] = option;
            return true;
        }
    }
    return number == 0 ||
           REFUSE(refusal, COLUMN_PATH, "its hop list has no path option %u", number);
}

static bool read_routes(const struct managed_row *row, bool starting, struct tunnel_config *config,
                        struct mib_refusal *refusal)
{
    const uint32_t list = managed_number(row, COLUMN_HOP_LIST);

    if (list != 0 && !hop_list_read(row->node, list, starting, config, refusal)) {
        refusal->column = COLUMN_HOP_LIST;
        return false;
    }
    if (config->request.generalized)
        config->computation = (enum path_computation)managed_number(row, COLUMN_COMPUTATION);
    return list == 0 || prefer_option(config, managed_number(row, COLUMN_PATH), refusal);
}

static const struct label *first_label(const struct tunnel_config *config)
{
    static const struct label none;

    for (size_t i = 0; config->option_count > 0 && i < config->options[0].hops.count; i++)
        if (label_is_set(&config->options[0].hops.hops[i].forward))
            return &config->options[0].hops.hops[i].forward;
    return &none;
}

static bool read_signalled(const struct managed_row *row, bool starting,
                           struct tunnel_config *config, struct mib_refusal *refusal)
{
    const struct managed_cell *cross_connect = managed_cell(row, COLUMN_CROSS_CONNECT);

    if (managed_number(row, COLUMN_ROLE) != ROLE_HEAD)
        return REFUSE(refusal, COLUMN_ROLE, "a signalled tunnel is made at its head");
    if (cross_connect && cross_connect->pointer.length > 0)
        return REFUSE(refusal, COLUMN_CROSS_CONNECT,
                      "signalling makes its cross-connect; leave mplsTunnelXCPointer at 0.0");
    if (managed_number(row, COLUMN_LOCAL_REPAIR) == MIB_TRUE)
        return REFUSE(refusal, COLUMN_LOCAL_REPAIR,
                      "its recorded route tells of local repair; leave mplsTunnelLocalProtectInUse "
                      "false, and ask for it with fastReroute");
    return read_endpoint(row, &config->endpoint, refusal) &&
           read_recipients(row, config, refusal) && read_routes(row, starting, config, refusal);
}

/* Either end of a manual tunnel may be elsewhere, so its LSR IDs are taken as IPv4 addresses. */
static bool read_manual(const struct managed_row *row, struct tunnel_config *config,
                        struct mib_refusal *refusal)
{
    const uint32_t role = managed_number(row, COLUMN_ROLE);
    const bool starts_here = tunnel_row_starts_here(row);
    const bool ends_here = role == ROLE_TAIL || role == ROLE_HEAD_AND_TAIL;
    const struct managed_row *connect;

    config->manual.role = starts_here ? ROLE_HEAD : (enum role)role;
    config->manual.sender = address_from_ipv4(row->index.parts[2]);
    config->endpoint = address_from_ipv4(row->index.parts[3]);
    if (node_has_address(row->node, &config->manual.sender) != starts_here ||
        node_has_address(row->node, &config->endpoint) != ends_here)
        return REFUSE(refusal, COLUMN_ROLE,
                      "mplsTunnelRole is not that of %s in a tunnel from %s to %s",
                      row->node->self->name, address_text(&config->manual.sender).text,
                      address_text(&config->endpoint).text);
    if (!pointer_follow(row, COLUMN_CROSS_CONNECT, &cross_connect_writer, &connect, refusal))
        return false;
    if (connect)
        config->manual.over = static_key_of(&connect->index);
    return true;
}

static bool read_recovery(const struct managed_row *row, struct tunnel_config *config,
                          struct mib_refusal *refusal)
{
    config->recovery = (enum tunnel_recovery)(managed_number(row, COLUMN_RECOVERY) - 1);
    config->wait_to_restore = managed_number(row, COLUMN_WAIT_TO_RESTORE) * MILLISECOND;
    if (config->recovery == RECOVERY_NONE)
        return true;
    if (!tunnel_row_is_signalled(row) || config->instance != 0 || config->request.secondary)
        return REFUSE(refusal, COLUMN_RECOVERY,
                      "recovery needs a signalled row with the instance 0 that is not secondary");
    return true;
}

bool tunnel_row_read(const struct managed_row *row, bool starting, struct tunnel_config *config,
                     struct mib_refusal *refusal)
{
    const struct managed_row *resource;

    if (!read_kind(row, config, refusal))
        return false;
    config->origin = ORIGIN_SNMP;
    config->id = (uint16_t)row->index.parts[0];
    config->instance = (uint16_t)row->index.parts[1];
    config->name = text_in(row, COLUMN_NAME);
    config->description = text_in(row, COLUMN_DESCRIPTION);
    config->admin_status = (enum admin_status)managed_number(row, COLUMN_ADMIN_STATUS);
    config->admin_flags = mirror_admin_flags(managed_number(row, COLUMN_ADMIN_FLAGS));
    read_attributes(row, config);
    if (!(tunnel_row_is_signalled(row) ? read_signalled(row, starting, config, refusal)
                                       : read_manual(row, config, refusal)) ||
        !pointer_follow(row, COLUMN_RESOURCE, &resource_writer, &resource, refusal))
        return false;
    config->request.traffic =
        resource_traffic(resource, config->request.switching, first_label(config));
    return extra_traffic(row, COLUMN_EXTRA, config->request.switching, &config->request.traffic,
                         refusal) &&
           read_recovery(row, config, refusal);
}
