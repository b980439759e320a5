/* gmplsdTeLinkTable and gmplsdComponentTable: what a link needs that RFC 4220 leaves out. */
#include "mib/tables/links/te_link.h"
#include "mib/writers/link.h"

enum { POINT_TO_POINT = 1, FREEFORM_LIST_SIZE = 8192 };

static const struct keyword link_types[] = {
    {"pointToPoint", POINT_TO_POINT}, {"multiAccess", 2}, {0}};

static const struct keyword label_kinds[] = {
    {"packet", LABELS_PACKET},        {"dwdm", LABELS_DWDM},         {"cwdm", LABELS_CWDM},
    {"flexiGrid", LABELS_FLEXI_GRID}, {"waveband", LABELS_WAVEBAND}, {"port", LABELS_PORT},
    {"sonetSdh", LABELS_SONET},       {"freeform", LABELS_FREEFORM}, {0},
};

static const struct link *link_in(const struct mib_record *row)
{
    return row->interface->link;
}

/* RFC 3630 section 2.5.2: the Link ID of a point-to-point link is the neighbour's router ID. */
static const struct address *address_in(const struct mib_record *row)
{
    const struct link *link = link_in(row);

    if (row->variant == LINK_ID)
        return &link->remote->node->router_id;
    return end_control_address(row->variant == LINK_LOCAL_CONTROL ? link->local : link->remote);
}

static struct mib_value address(const struct mib_record *row)
{
    return mib_address(address_in(row));
}

static struct mib_value address_type(const struct mib_record *row)
{
    return mib_number(address_in(row)->family);
}

static struct mib_value idle_address_type(const struct mib_record *row)
{
    return mib_number(managed_address(row->managed, EXTENDED(row->variant)).family);
}

static struct mib_value interface_id(const struct mib_record *row)
{
    const struct link *link = link_in(row);

    if (link->config->kind != LINK_COMPONENT)
        return mib_number(0);
    return mib_number((row->variant == COMPONENT_LOCAL_ID ? link->local : link->remote)->id);
}

static const struct label_space *labels_in(const struct mib_record *row)
{
    return &link_in(row)->config->labels;
}

static struct mib_value label_kind(const struct mib_record *row)
{
    return mib_number(labels_in(row)->kind == LABELS_NONE ? LABELS_PACKET : labels_in(row)->kind);
}

static enum mib_status allows_freeform_labels(const struct managed_cell *value)
{
    struct span rest = value->octets;
    struct label label;

    while (freeform_take(&rest, &label))
        continue;
    return rest.length == 0 ? MIB_OK : MIB_WRONG_VALUE;
}

static struct mib_value first_label(const struct mib_record *row)
{
    return mib_number(label_space_start(labels_in(row)));
}

static struct mib_value label_count(const struct mib_record *row)
{
    return mib_number(labels_in(row)->count);
}

static struct mib_value spacing(const struct mib_record *row)
{
    return mib_number(labels_in(row)->spacing_mhz);
}

static struct mib_value band_size(const struct mib_record *row)
{
    return mib_number(labels_in(row)->band_size);
}

#define TYPE_OF(column)                                                                            \
    MIB_ADDRESS_TYPE, .get = address_type, .idle = idle_address_type, .variant = (column)
#define ADDRESS(column) LINK_ADDRESS(address), .variant = (column), .follows_live = true
#define SETTING(getter) .get = (getter), CREATABLE

static const struct mib_column te_link_columns[] = {
    {1, "gmplsdTeLinkType", MIB_ENUM(link_types), .constant = POINT_TO_POINT},
    {2, "gmplsdTeLinkIdType", TYPE_OF(LINK_ID)},
    {3, "gmplsdTeLinkId", ADDRESS(LINK_ID)},
    {4, "gmplsdTeLinkControlAddrType", TYPE_OF(LINK_REMOTE_CONTROL)},
    {5, "gmplsdTeLinkLocalControlAddr", ADDRESS(LINK_LOCAL_CONTROL)},
    {6, "gmplsdTeLinkRemoteControlAddr", ADDRESS(LINK_REMOTE_CONTROL)},
    {7, "gmplsdTeLinkFault", MIB_TEXT, .idle = link_row_fault},
};

static const struct mib_column component_columns[] = {
    {1, "gmplsdComponentOutgoingIfId", MIB_UNSIGNED, SETTING(interface_id),
     .variant = COMPONENT_LOCAL_ID, .follows_live = true},
    {2, "gmplsdComponentIncomingIfId", MIB_UNSIGNED, SETTING(interface_id),
     .variant = COMPONENT_REMOTE_ID},
    {3, "gmplsdComponentLabelKind", MIB_ENUM(label_kinds), SETTING(label_kind),
     .constant = LABELS_PACKET},
    {4, "gmplsdComponentFirstLabel", MIB_UNSIGNED, SETTING(first_label)},
    {5, "gmplsdComponentLabelCount", MIB_UNSIGNED_TO(LABEL_SPACE_MAX), SETTING(label_count),
     .follows_live = true},
    {6, "gmplsdComponentSpacing", MIB_UNSIGNED, SETTING(spacing)},
    {7, "gmplsdComponentBandSize", MIB_UNSIGNED, SETTING(band_size)},
    {8, "gmplsdComponentFreeformLabels", MIB_BYTES(FREEFORM_LIST_SIZE), CREATABLE,
     .allows = allows_freeform_labels},
};

const struct mib_table te_link_extension_table = {"gmplsdTeLinkTable", MIB_ARC(GMPLSD_MIB, 1, 5, 1),
                                                  &te_link_rows, MIB_COLUMNS(te_link_columns)};
const struct mib_table component_extension_table = {"gmplsdComponentTable",
                                                    MIB_ARC(GMPLSD_MIB, 1, 6, 1), &component_rows,
                                                    MIB_COLUMNS(component_columns)};
