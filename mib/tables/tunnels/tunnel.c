/* mplsTunnelTable (RFC 3812). A head entry shows the routes of the LSP in use. */
#include "mib/writers/tunnel.h"
#include "mib/tables/conventions.h"
#include "mib/tables/segments/segment_rows.h"
#include "mib/tables/tunnels/hop_rows.h"
#include "mib/write/pointer.h"
#include "mib/writers/admin_status.h"
#include "mib/writers/resource.h"

static const struct keyword roles[] = {
    {"head", 1}, {"transit", 2}, {"tail", 3}, {"headTail", 4}, {0}};
static const struct keyword protocols[] = {
    {"none", 1}, {"rsvp", 2}, {"crldp", 3}, {"other", 4}, {0}};
static const struct keyword attribute_bits[] = {
    {"fastReroute", FAST_REROUTE},   {"mergingPermitted", MERGING_PERMITTED},
    {"isPersistent", IS_PERSISTENT}, {"isPinned", IS_PINNED},
    {"recordRoute", RECORD_ROUTE},   {0},
};

/* The entry that stands for the whole tunnel: the head entry, where there is one. */
static const struct entry *whole_tunnel(const struct entry *entry)
{
    return entry->tunnel ? &entry->tunnel->entry : entry;
}

/* The LSP in use or, if that is a protecting one, the newest working LSP that this node has. */
static const struct lsp *primary_lsp(const struct entry *entry)
{
    const struct lsp *lsp = whole_tunnel(entry)->lsp;

    if (!lsp || !lsp->request->protecting)
        return lsp;
    for (lsp = LIST_FIRST(&lsp->session->lsps); lsp && lsp->request->protecting;)
        lsp = LIST_NEXT(lsp, in_session);
    return lsp;
}

static struct mib_value name(const struct mib_record *row)
{
    return mib_text(entry_name(row->entry));
}

static struct mib_value description(const struct mib_record *row)
{
    return mib_text(row->entry->tunnel ? row->entry->tunnel->config.description.text : NULL);
}

static struct mib_value if_index(const struct mib_record *row)
{
    const struct entry *entry = row->entry;

    return mib_number(
        session_if_index(entry->tunnel ? entry->tunnel->session : entry->lsp->session));
}

static struct mib_value is_interface(const struct mib_record *row)
{
    return mib_truth(if_index(row).number != 0);
}

static struct mib_value owner(const struct mib_record *row)
{
    if (row->managed)
        return mib_number(OWNER_SNMP);
    return mib_number(entry_is_head_entry(row->entry) ? OWNER_OTHER : OWNER_RSVP_TE);
}

static struct mib_value role(const struct mib_record *row)
{
    return mib_number(entry_role(row->entry));
}

static struct mib_value cross_connect(const struct mib_record *row)
{
    if (row->managed && !tunnel_row_is_signalled(row->managed))
        return managed_value(row->managed, COLUMN_CROSS_CONNECT);
    return cross_connect_pointer(row->entry->lsp);
}

static enum mib_status allows_cross_connect(const struct managed_cell *value)
{
    return allows_pointer_into(value, &cross_connect_table);
}

static struct mib_value protocol(const struct mib_record *row)
{
    (void)row;
    return mib_number(SIGNALLED_BY_RSVP);
}

static enum mib_status allows_protocol(const struct managed_cell *value)
{
    return value->number <= SIGNALLED_BY_RSVP ? MIB_OK : MIB_WRONG_VALUE;
}

static struct mib_value setup_priority(const struct mib_record *row)
{
    return mib_number(entry_request(row->entry)->setup_priority);
}

static struct mib_value holding_priority(const struct mib_record *row)
{
    return mib_number(entry_request(row->entry)->holding_priority);
}

static struct mib_value session_attributes(const struct mib_record *row)
{
    const struct lsp_request *request = entry_request(row->entry);
    const struct tunnel *tunnel = row->entry->tunnel;
    unsigned bits = 0;

    if (request->session_flags & SESSION_LOCAL_PROTECTION)
        bits |= 1 << FAST_REROUTE;
    if (tunnel && tunnel->config.restore)
        bits |= 1 << IS_PERSISTENT;
    if (tunnel && tunnel->config.pinned)
        bits |= 1 << IS_PINNED;
    if (request->record_route)
        bits |= 1 << RECORD_ROUTE;
    return mib_number(bits);
}

static struct mib_value local_protection_in_use(const struct mib_record *row)
{
    const struct lsp *lsp = row->entry->lsp;

    if (row->managed && !tunnel_row_is_signalled(row->managed))
        return managed_value(row->managed, COLUMN_LOCAL_REPAIR);
    for (size_t i = 0; lsp && i < lsp->recorded.route.count; i++)
        if (lsp->recorded.route.hops[i].flags & HOP_PROTECTION_IN_USE)
            return mib_truth(true);
    return mib_truth(false);
}

struct mib_value resource_pointer(const struct mib_record *row)
{
    uint32_t number = row->entry->resource.number;

    return (struct mib_value){.table = number ? &resource_table : NULL, .index = {{number}, 1}};
}

static struct mib_value primary_instance(const struct mib_record *row)
{
    const struct lsp *primary = primary_lsp(row->entry);

    return mib_number(primary ? primary->entry.index.instance : 0);
}

static struct mib_value hop_list(const struct mib_record *row)
{
    const struct managed_row *made = row->entry->tunnel ? tunnel_row(row->entry->tunnel) : NULL;

    return mib_number(made ? managed_number(made, COLUMN_HOP_LIST)
                           : hop_list_number(whole_tunnel(row->entry)));
}

static struct mib_value path_in_use(const struct mib_record *row)
{
    const struct lsp *lsp = row->entry->lsp;

    if (!lsp || hop_list(row).number == 0)
        return mib_number(0);
    return mib_number(lsp->computed->path_option ? lsp->computed->path_option : 1);
}

static struct mib_value recorded_list(const struct mib_record *row)
{
    return mib_number(row->entry->lsp ? row->entry->lsp->recorded.listed.number : 0);
}

static struct mib_value computed_list(const struct mib_record *row)
{
    return mib_number(row->entry->lsp ? row->entry->lsp->computed->listed.number : 0);
}

static struct mib_value include_any(const struct mib_record *row)
{
    return mib_number(entry_request(row->entry)->affinities.include_any);
}

static struct mib_value include_all(const struct mib_record *row)
{
    return mib_number(entry_request(row->entry)->affinities.include_all);
}

static struct mib_value exclude_any(const struct mib_record *row)
{
    return mib_number(entry_request(row->entry)->affinities.exclude_any);
}

static struct mib_value total_up_time(const struct mib_record *row)
{
    return mib_ticks(entry_up_time(whole_tunnel(row->entry)));
}

static struct mib_value instance_up_time(const struct mib_record *row)
{
    return mib_ticks(entry_up_time(row->entry));
}

static struct mib_value primary_up_time(const struct mib_record *row)
{
    const struct lsp *primary = primary_lsp(row->entry);

    return mib_ticks(primary ? entry_up_time(&primary->entry) : 0);
}

static struct mib_value path_changes(const struct mib_record *row)
{
    return mib_number(row->entry->path_changes);
}

static struct mib_value since_path_change(const struct mib_record *row)
{
    return mib_ticks(node_now(row->view->node) - row->entry->path_since);
}

static struct mib_value creation_time(const struct mib_record *row)
{
    usec first_up = whole_tunnel(row->entry)->first_up;

    return first_up == NEVER ? mib_number(0) : mib_timestamp(row->view->node, first_up);
}

static struct mib_value transitions(const struct mib_record *row)
{
    return mib_number(row->entry->transitions);
}

static struct mib_value admin_status(const struct mib_record *row)
{
    return mib_number(entry_admin_status(row->entry));
}

static struct mib_value oper_status(const struct mib_record *row)
{
    return mib_number(row->entry->status);
}

static const struct mib_column columns[] = {
    {5, "mplsTunnelName", MIB_TEXT, .get = name, CREATABLE},
    {6, "mplsTunnelDescr", MIB_TEXT, .get = description, CREATABLE},
    {7, "mplsTunnelIsIf", MIB_TRUTH, .get = is_interface, .constant = MIB_FALSE, CREATABLE},
    {8, "mplsTunnelIfIndex", MIB_IF_INDEX, .get = if_index},
    {9, "mplsTunnelOwner", MIB_OWNER, .get = owner, .constant = OWNER_SNMP},
    {10, "mplsTunnelRole", MIB_ENUM(roles), .get = role, CREATABLE, .constant = ROLE_HEAD},
    {11, "mplsTunnelXCPointer", MIB_POINTER, .get = cross_connect, CREATABLE, .follows_live = true,
     .allows = allows_cross_connect},
    {12, "mplsTunnelSignallingProto", MIB_ENUM(protocols), .get = protocol, CREATABLE,
     .constant = SIGNALLED_BY_NOBODY, .allows = allows_protocol},
    {13, "mplsTunnelSetupPrio", MIB_INTEGER(PRIORITY_LOWEST), .get = setup_priority, CREATABLE},
    {14, "mplsTunnelHoldingPrio", MIB_INTEGER(PRIORITY_LOWEST), .get = holding_priority, CREATABLE},
    {15, "mplsTunnelSessionAttributes", MIB_BITS(attribute_bits), .get = session_attributes,
     CREATABLE, .constant = 1 << IS_PERSISTENT | 1 << RECORD_ROUTE},
    {16, "mplsTunnelLocalProtectInUse", MIB_TRUTH, .get = local_protection_in_use, CREATABLE,
     .follows_live = true, .constant = MIB_FALSE},
    {17, "mplsTunnelResourcePointer", MIB_POINTER, .get = resource_pointer, CREATABLE,
     .allows = allows_resource_pointer},
    {18, "mplsTunnelPrimaryInstance", MIB_UNSIGNED, .get = primary_instance},
    {19, "mplsTunnelInstancePriority", MIB_UNSIGNED, .constant = 0, CREATABLE},
    {20, "mplsTunnelHopTableIndex", MIB_UNSIGNED, .get = hop_list, CREATABLE},
    {21, "mplsTunnelPathInUse", MIB_UNSIGNED, .get = path_in_use, CREATABLE, .follows_live = true},
    {22, "mplsTunnelARHopTableIndex", MIB_UNSIGNED, .get = recorded_list},
    {23, "mplsTunnelCHopTableIndex", MIB_UNSIGNED, .get = computed_list},
    {24, "mplsTunnelIncludeAnyAffinity", MIB_UNSIGNED, .get = include_any, CREATABLE},
    {25, "mplsTunnelIncludeAllAffinity", MIB_UNSIGNED, .get = include_all, CREATABLE},
    {26, "mplsTunnelExcludeAnyAffinity", MIB_UNSIGNED, .get = exclude_any, CREATABLE},
    {27, "mplsTunnelTotalUpTime", MIB_TICKS, .get = total_up_time},
    {28, "mplsTunnelInstanceUpTime", MIB_TICKS, .get = instance_up_time},
    {29, "mplsTunnelPrimaryUpTime", MIB_TICKS, .get = primary_up_time},
    {30, "mplsTunnelPathChanges", MIB_COUNTER32, .get = path_changes},
    {31, "mplsTunnelLastPathChange", MIB_TICKS, .get = since_path_change},
    {32, "mplsTunnelCreationTime", MIB_TICKS, .get = creation_time},
    {33, "mplsTunnelStateTransitions", MIB_COUNTER32, .get = transitions},
    {34, "mplsTunnelAdminStatus", MIB_ENUM(admin_statuses), .get = admin_status, ALWAYS_WRITABLE,
     .follows_live = true, .constant = ADMIN_STATUS_UP, .set = set_admin_status,
     .foresee = foresee_admin_status, .check = check_admin_status},
    {35, "mplsTunnelOperStatus", MIB_ENUM(oper_statuses), .get = oper_status,
     .constant = OPER_DOWN},
    {36, "mplsTunnelRowStatus", MIB_ROW_STATUS, .constant = ROW_ACTIVE, ALWAYS_WRITABLE,
     .set = set_row_status, .foresee = foresee_row_status, .check = check_row_status},
    {37, "mplsTunnelStorageType", MIB_STORAGE, .get = entry_storage, ALWAYS_WRITABLE},
};

const struct mib_table mpls_tunnel_table = {"mplsTunnelTable", MIB_ARC(MPLS_TE_MIB, 2, 2, 1),
                                            &entry_rows, MIB_COLUMNS(columns)};
