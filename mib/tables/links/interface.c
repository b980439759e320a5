/* ifTable and ifXTable (RFC 2863), as RFC 3812, 3813 and 4220 apply them in their sections 8. */
#include "mib/tables/links/interface_rows.h"
#include "mib/tables/setting.h"
#include "mib/writers/link.h"

enum { OPER_LOWER_LAYER_DOWN = 7 };
enum speed_unit { IN_BITS = 1, IN_MEGABITS = 1000000 };
enum counter_variant { OCTETS, PACKETS, ERRORS, UNKNOWN_LABELS, OUTGOING = 4 };

enum if_type {
    TYPE_OTHER = 1,
    TYPE_ETHERNET = 6,
    TYPE_SONET = 39,
    TYPE_POINT_TO_POINT = 53,
    TYPE_MPLS_TUNNEL = 150,
    TYPE_MPLS = 166,
    TYPE_OPTICAL_TRANSPORT = 196,
    TYPE_TE_LINK = 200,
};

/* Those of IANAifType that occur. */
static const struct keyword types[] = {
    {"other", TYPE_OTHER},
    {"ethernetCsmacd", TYPE_ETHERNET},
    {"sonet", TYPE_SONET},
    {"propVirtual", TYPE_POINT_TO_POINT},
    {"mplsTunnel", TYPE_MPLS_TUNNEL},
    {"mpls", TYPE_MPLS},
    {"opticalTransport", TYPE_OPTICAL_TRANSPORT},
    {"teLink", TYPE_TE_LINK},
    {0},
};

/* A link that a manager is still building is an interface that is not present. */
static bool seek(struct mib_record *row)
{
    const struct interface *interface = interface_from(row->view->node, row->index.parts[0]);
    const struct managed_row *planned = link_row_from(row->view->node, row->index.parts[0]);

    if (planned && (!interface || planned->index.parts[0] < interface->listed.number)) {
        *row = (struct mib_record){row->view, planned->index, .managed = planned, .is_idle = true};
        return true;
    }
    row->interface = interface;
    if (!interface)
        return false;
    row->index.parts[0] = interface->listed.number;
    row->entry = interface->layer == LAYER_TUNNEL ? tunnel_interface_entry(interface) : NULL;
    return true;
}

/* NULL for a tunnel. */
static struct link *link_in(const struct mib_record *row)
{
    return row->entry ? NULL : row->interface->link;
}

static struct mib_value if_index(const struct mib_record *row)
{
    return mib_number(row->index.parts[0]);
}

static struct mib_value name(const struct mib_record *row)
{
    const struct link *link = link_in(row);

    if (!link)
        return mib_text(entry_name(row->entry));
    return mib_phrase(link_interface_name(link, row->interface->layer));
}

static struct mib_value idle_name(const struct mib_record *row)
{
    return mib_phrase(phrase("if-%u", row->index.parts[0]));
}

static struct mib_value idle_type(const struct mib_record *row)
{
    return mib_number(row->managed->writer == &te_link_writer ? TYPE_TE_LINK : TYPE_OTHER);
}

static struct mib_value description(const struct mib_record *row)
{
    static const char *const layers[] = {"component link", "TE link", "MPLS interface"};
    const struct link *link = link_in(row);

    if (!link)
        return mib_phrase(phrase("%s of tunnel %s", row->entry->tunnel ? "head" : "tail",
                                 entry_name(row->entry)));
    const bool is_bundle =
        row->interface->layer == LAYER_TE_LINK && link->config->kind == LINK_BUNDLE;
    return mib_phrase(phrase("%s %s to %s", is_bundle ? "bundle" : layers[row->interface->layer],
                             link->config->name, link->remote->node->name));
}

static enum if_type component_type(const struct descriptor *descriptor)
{
    if (descriptor->switching == SWITCHING_LSC || descriptor->switching == SWITCHING_FSC)
        return TYPE_OPTICAL_TRANSPORT;
    if (descriptor->encoding == ENCODING_SDH)
        return TYPE_SONET;
    return descriptor->encoding == ENCODING_ETHERNET ? TYPE_ETHERNET : TYPE_POINT_TO_POINT;
}

static struct mib_value type(const struct mib_record *row)
{
    static const enum if_type by_layer[] = {[LAYER_TE_LINK] = TYPE_TE_LINK,
                                            [LAYER_MPLS] = TYPE_MPLS,
                                            [LAYER_TUNNEL] = TYPE_MPLS_TUNNEL};
    const struct interface *interface = row->interface;

    return mib_number(interface->layer == LAYER_COMPONENT
                          ? component_type(&interface->link->config->descriptors[0])
                          : by_layer[interface->layer]);
}

/* A tunnel has that of the link below it. */
static struct mib_value mtu(const struct mib_record *row)
{
    return mib_number(row->interface->link ? row->interface->link->config->mtu : 0);
}

static struct mib_value speed(const struct mib_record *row)
{
    const uint64_t bits =
        row->entry ? request_bandwidth(entry_request(row->entry)) : link_in(row)->config->bandwidth;

    return mib_number(bits / row->variant + (bits % row->variant * 2 >= row->variant));
}

static struct mib_value admin_status(const struct mib_record *row)
{
    if (row->entry)
        return mib_number(entry_admin_status(row->entry));
    return mib_number(link_in(row)->faults & FAULT_OPERATOR ? ADMIN_STATUS_DOWN : ADMIN_STATUS_UP);
}

static bool check_admin_status(const struct mib_record *row, uint32_t status, struct phrase *why)
{
    if (row->is_idle)
        *why = phrase("the link is not in effect; gmplsdTeLinkFault says why");
    else if (row->entry)
        *why = phrase("the interface follows its tunnel; set mplsTunnelAdminStatus at the head");
    else if (status == ADMIN_STATUS_TESTING)
        *why = phrase("a link has no test mode; set it up or down");
    else
        return true;
    return false;
}

static void set_admin_status(const struct mib_record *row, uint32_t status)
{
    link_set_fault(link_in(row), FAULT_OPERATOR, status == ADMIN_STATUS_DOWN);
}

static struct mib_value oper_status(const struct mib_record *row)
{
    const struct link *link = link_in(row);

    if (!link)
        return mib_number(row->entry->status);
    if (link_is_up(link))
        return mib_number(OPER_UP);
    const bool is_lowest = row->interface->layer == LAYER_COMPONENT;
    const bool is_own_fault = link->faults & (FAULT_OPERATOR | FAULT_HELLO);
    return mib_number(is_lowest || is_own_fault ? OPER_DOWN : OPER_LOWER_LAYER_DOWN);
}

static struct mib_value last_change(const struct mib_record *row)
{
    return mib_timestamp(row->view->node,
                         row->entry ? row->entry->status_since : link_in(row)->status_since);
}

static struct mib_value setting(const struct mib_record *row)
{
    return setting_value(row->view->node, row->index.parts[0], row->variant);
}

static struct mib_value connector_present(const struct mib_record *row)
{
    return mib_truth(row->interface->layer == LAYER_COMPONENT);
}

static struct interface_counters counters_of(const struct mib_record *row)
{
    if (!row->entry)
        return link_in(row)->counted;
    const struct session_extras *extras =
        CONTAINER_OF(row->interface, struct session_extras, interface);
    const struct two_way_counters counted = extras->counted;
    const bool sends_forward = extras->asking && extras->asking->config.manual.role != ROLE_TAIL;

    return (struct interface_counters){.in = sends_forward ? counted.reverse : counted.forward,
                                       .out = sends_forward ? counted.forward : counted.reverse};
}

static struct mib_value counter(const struct mib_record *row)
{
    const struct interface_counters all = counters_of(row);
    const struct traffic_counters *way = row->variant & OUTGOING ? &all.out : &all.in;
    const uint64_t counts[] = {[OCTETS] = way->bytes,
                               [PACKETS] = way->packets,
                               [ERRORS] = way->errors,
                               [UNKNOWN_LABELS] = all.unknown_labels};

    return mib_number(counts[row->variant % OUTGOING]);
}

static struct mib_value interface_count(const struct mib_record *row)
{
    const struct node *node = row->view->node;
    uint32_t count = node->interface_count;

    for (const struct managed_row *planned = link_row_from(node, 0); planned;
         planned = link_row_from(node, planned->index.parts[0] + 1))
        count += !interface_find(node, planned->index.parts[0]);
    return mib_number(count);
}

static struct mib_value table_changed(const struct mib_record *row)
{
    return mib_timestamp(row->view->node, row->view->node->interfaces_changed);
}

static struct mib_value stack_changed(const struct mib_record *row)
{
    return mib_timestamp(row->view->node, row->view->node->stack_changed);
}

static const struct mib_column columns[] = {
    {1, "ifIndex", MIB_IF_INDEX, .get = if_index, .idle = if_index},
    {2, "ifDescr", MIB_TEXT, .get = description, .idle = idle_name},
    {3, "ifType", MIB_ENUM(types), .get = type, .idle = idle_type},
    {4, "ifMtu", MIB_INTEGER(INT32_MAX), .get = mtu},
    {5, "ifSpeed", MIB_UNSIGNED, .get = speed, .variant = IN_BITS},
    {6, "ifPhysAddress", MIB_BYTES(UINT16_MAX), .constant = 0},
    {7, "ifAdminStatus", MIB_ENUM(admin_statuses), .get = admin_status, .check = check_admin_status,
     .set = set_admin_status, .constant = ADMIN_STATUS_UP},
    {8, "ifOperStatus", MIB_ENUM(oper_statuses), .get = oper_status, .constant = OPER_NOT_PRESENT},
    {9, "ifLastChange", MIB_TICKS, .get = last_change},
    {10, "ifInOctets", MIB_COUNTER32, .get = counter, .variant = OCTETS},
    {11, "ifInUcastPkts", MIB_COUNTER32, .get = counter, .variant = PACKETS},
    {14, "ifInErrors", MIB_COUNTER32, .get = counter, .variant = ERRORS},
    {15, "ifInUnknownProtos", MIB_COUNTER32, .get = counter, .variant = UNKNOWN_LABELS},
    {16, "ifOutOctets", MIB_COUNTER32, .get = counter, .variant = OUTGOING | OCTETS},
    {17, "ifOutUcastPkts", MIB_COUNTER32, .get = counter, .variant = OUTGOING | PACKETS},
    {20, "ifOutErrors", MIB_COUNTER32, .get = counter, .variant = OUTGOING | ERRORS},
};

static const struct mib_column extension_columns[] = {
    {1, "ifName", MIB_TEXT, .get = name, .idle = idle_name},
    {6, "ifHCInOctets", MIB_COUNTER64, .get = counter, .variant = OCTETS},
    {7, "ifHCInUcastPkts", MIB_COUNTER64, .get = counter, .variant = PACKETS},
    {10, "ifHCOutOctets", MIB_COUNTER64, .get = counter, .variant = OUTGOING | OCTETS},
    {11, "ifHCOutUcastPkts", MIB_COUNTER64, .get = counter, .variant = OUTGOING | PACKETS},
    {14, "ifLinkUpDownTrapEnable", MIB_ENUM(trap_settings), .get = setting, .idle = setting,
     KEPT_AS(SETTING_LINK_TRAPS)},
    {15, "ifHighSpeed", MIB_UNSIGNED, .get = speed, .variant = IN_MEGABITS},
    {17, "ifConnectorPresent", MIB_TRUTH, .get = connector_present, .constant = MIB_FALSE},
    {18, "ifAlias", ALIAS_SYNTAX, .get = setting, .idle = setting, KEPT_AS(SETTING_ALIAS)},
    {19, "ifCounterDiscontinuityTime", MIB_TICKS, .constant = 0},
};

static const struct mib_column count_column[] = {
    {1, "ifNumber", MIB_INTEGER(INT32_MAX), .get = interface_count},
};

static const struct mib_column change_columns[] = {
    {5, "ifTableLastChange", MIB_TICKS, .get = table_changed},
    {6, "ifStackLastChange", MIB_TICKS, .get = stack_changed},
};

static const struct mib_column index_objects[] = {IF_INDEX_OBJECT};
static const struct mib_rows rows = {MIB_COLUMNS(index_objects), .seek = seek};

const struct mib_table interface_count_scalar = {NULL, MIB_ARC(MIB_2, 2), &mib_scalar_row,
                                                 MIB_COLUMNS(count_column)};
const struct mib_table interface_table = {"ifTable", MIB_ARC(MIB_2, 2, 2, 1), &rows,
                                          MIB_COLUMNS(columns)};
const struct mib_table interface_extension_table = {"ifXTable", MIB_ARC(IF_MIB, 1, 1, 1), &rows,
                                                    MIB_COLUMNS(extension_columns)};
const struct mib_table interface_change_scalars = {NULL, MIB_ARC(IF_MIB, 1), &mib_scalar_row,
                                                   MIB_COLUMNS(change_columns)};
