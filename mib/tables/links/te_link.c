/* teLinkTable and componentLinkTable, with their SRLGs and unreserved bandwidths (RFC 4220). */
#include "mib/tables/links/te_link.h"

#include "mib/writers/link.h"

#include <string.h>

enum { UNPROTECTED = 2 };

/* In the order of the bits of enum link_protection. */
static const struct keyword protection_types[] = {
    {"extraTraffic", 1},
    {"unprotected", UNPROTECTED},
    {"shared", 3},
    {"dedicated1For1", 4},
    {"dedicated1Plus1", 5},
    {"enhanced", 6},
    {0},
};

static const struct keyword link_roles[] = {
    {"primary", PRIMARY_LINK},
    {"secondary", SECONDARY_LINK},
    {0},
};

struct mib_value no_bandwidth(const struct mib_record *row)
{
    (void)row;
    return mib_bandwidth(0);
}

enum mib_status allows_bandwidth(const struct managed_cell *value)
{
    uint64_t rate;

    return mib_bandwidth_read(value->octets, &rate) ? MIB_OK : MIB_WRONG_VALUE;
}

static const struct link *link_in(const struct mib_record *row)
{
    return row->interface->link;
}

static struct mib_value address_type(const struct mib_record *row)
{
    return mib_number(link_in(row)->local->address.family);
}

static struct mib_value local_address(const struct mib_record *row)
{
    return mib_address(&link_in(row)->local->address);
}

static struct mib_value remote_address(const struct mib_record *row)
{
    return mib_address(&link_in(row)->remote->address);
}

static struct mib_value metric(const struct mib_record *row)
{
    return mib_number(link_in(row)->config->metric);
}

static struct mib_value reservable(const struct mib_record *row)
{
    return mib_bandwidth(link_in(row)->config->bandwidth);
}

static struct mib_value protection(const struct mib_record *row)
{
    return mib_number((uint64_t)ffs(link_in(row)->config->protection));
}

static struct mib_value working_priority(const struct mib_record *row)
{
    return mib_number(link_in(row)->config->working_priority);
}

static struct mib_value resource_class(const struct mib_record *row)
{
    return mib_number(link_in(row)->config->colors);
}

static struct mib_value remote_id(const struct mib_record *row)
{
    return mib_number(link_in(row)->remote->id);
}

static struct mib_value local_id(const struct mib_record *row)
{
    return mib_number(link_in(row)->local->id);
}

static bool is_secondary(const struct link *link)
{
    while (link && !link->config->secondary)
        link = link->parent;
    return link != NULL;
}

static struct mib_value preferred_role(const struct mib_record *row)
{
    return mib_number(is_secondary(link_in(row)) ? SECONDARY_LINK : PRIMARY_LINK);
}

/* The two kinds change places while no primary component is up and a secondary one is. */
static struct mib_value current_role(const struct mib_record *row)
{
    const struct link *top = link_root(link_in(row));
    const struct link *first_up = link_next_leaf(top, NULL);

    while (first_up && !link_is_up(first_up))
        first_up = link_next_leaf(top, first_up);
    const bool swapped = first_up && is_secondary(first_up);
    return mib_number(is_secondary(link_in(row)) != swapped ? SECONDARY_LINK : PRIMARY_LINK);
}

static struct mib_value unreserved(const struct mib_record *row)
{
    return mib_bandwidth(link_unreserved(link_in(row), row->index.parts[1]));
}

static bool first_srlg(const struct link *link, uint32_t *from)
{
    const uint32_t *first = NULL;

    for (size_t i = 0; i < link->config->srlg_count; i++) {
        const uint32_t *srlg = &link->config->srlgs[i];

        if (*srlg >= *from && (!first || *srlg < *first))
            first = srlg;
    }
    *from = first ? *first : 0;
    return first != NULL;
}

/* NOLINTNEXTLINE(readability-non-const-parameter): its type is that of first_srlg. */
static bool first_priority(const struct link *link, uint32_t *from)
{
    (void)link;
    return *from <= PRIORITY_LOWEST;
}

static bool seek_te_link(struct mib_record *row)
{
    return seek_link_interface(row, LAYER_TE_LINK);
}

static bool seek_component(struct mib_record *row)
{
    return seek_link_interface(row, LAYER_COMPONENT);
}

static bool seek_srlg(struct mib_record *row)
{
    return seek_link_part(row, LAYER_TE_LINK, first_srlg);
}

static bool seek_te_link_priority(struct mib_record *row)
{
    return seek_link_part(row, LAYER_TE_LINK, first_priority);
}

static bool seek_component_priority(struct mib_record *row)
{
    return seek_link_part(row, LAYER_COMPONENT, first_priority);
}

#define SETTING(getter) .get = (getter), CREATABLE
/* A bundle has its members' values (RFC 4201 section 3). */
#define DERIVED(getter) SETTING(getter), .follows_live = true
#define PRIORITY MIB_UNSIGNED_TO(PRIORITY_LOWEST)

static const struct mib_column te_link_columns[] = {
    {1, "teLinkAddressType", MIB_ADDRESS_TYPE, SETTING(address_type),
     .allows = allows_address_type},
    {2, "teLinkLocalIpAddr", LINK_ADDRESS(local_address)},
    {3, "teLinkRemoteIpAddr", LINK_ADDRESS(remote_address)},
    {4, "teLinkMetric", MIB_UNSIGNED, DERIVED(metric), .constant = 1},
    {5, "teLinkMaximumReservableBandwidth", READ_BANDWIDTH(reservable)},
    {6, "teLinkProtectionType", MIB_ENUM(protection_types), DERIVED(protection),
     .constant = UNPROTECTED},
    {7, "teLinkWorkingPriority", PRIORITY, SETTING(working_priority)},
    {8, "teLinkResourceClass", MIB_UNSIGNED, DERIVED(resource_class)},
    {9, "teLinkIncomingIfId", MIB_INTEGER(INT32_MAX), SETTING(remote_id)},
    {10, "teLinkOutgoingIfId", MIB_IF_INDEX, DERIVED(local_id)},
    {11, "teLinkRowStatus", LINK_ROW_STATUS},
    {12, "teLinkStorageType", LINK_STORAGE},
};

static const struct mib_column srlg_columns[] = {
    {2, "teLinkSrlgRowStatus", LINK_ROW_STATUS},
    {3, "teLinkSrlgStorageType", LINK_STORAGE},
};

static const struct mib_column te_link_bandwidth_columns[] = {
    {2, "teLinkBandwidthUnreserved", READ_BANDWIDTH(unreserved)},
    {3, "teLinkBandwidthRowStatus", LINK_ROW_STATUS},
    {4, "teLinkBandwidthStorageType", LINK_STORAGE},
};

static const struct mib_column component_columns[] = {
    {1, "componentLinkMaxResBandwidth", WRITE_BANDWIDTH(reservable)},
    {2, "componentLinkPreferredProtection", MIB_ENUM(link_roles), SETTING(preferred_role),
     .constant = PRIMARY_LINK},
    {3, "componentLinkCurrentProtection", MIB_ENUM(link_roles), .get = current_role,
     .constant = PRIMARY_LINK},
    {4, "componentLinkRowStatus", LINK_ROW_STATUS},
    {5, "componentLinkStorageType", LINK_STORAGE},
};

static const struct mib_column component_bandwidth_columns[] = {
    {2, "componentLinkBandwidthUnreserved", READ_BANDWIDTH(unreserved)},
    {3, "componentLinkBandwidthRowStatus", LINK_ROW_STATUS},
    {4, "componentLinkBandwidthStorageType", LINK_STORAGE},
};

static const struct mib_column link_index[] = {IF_INDEX_OBJECT};
static const struct mib_column srlg_index[] = {
    IF_INDEX_OBJECT,
    {.number = 1, "teLinkSrlg", MIB_UNSIGNED},
};
static const struct mib_column te_link_priority_index[] = {
    IF_INDEX_OBJECT,
    {.number = 1, "teLinkBandwidthPriority", PRIORITY},
};
static const struct mib_column component_priority_index[] = {
    IF_INDEX_OBJECT,
    {.number = 1, "componentLinkBandwidthPriority", PRIORITY},
};

const struct mib_rows te_link_rows = {MIB_COLUMNS(link_index), .seek = seek_te_link,
                                      .writer = &te_link_writer};
const struct mib_rows component_rows = {MIB_COLUMNS(link_index), .seek = seek_component,
                                        .writer = &component_writer};
static const struct mib_rows srlg_rows = {MIB_COLUMNS(srlg_index), .seek = seek_srlg,
                                          .writer = &srlg_writer};
static const struct mib_rows te_link_priority_rows = {MIB_COLUMNS(te_link_priority_index),
                                                      .seek = seek_te_link_priority,
                                                      .writer = &te_link_bandwidth_writer};
static const struct mib_rows component_priority_rows = {MIB_COLUMNS(component_priority_index),
                                                        .seek = seek_component_priority,
                                                        .writer = &component_bandwidth_writer};

const struct mib_table te_link_table = {"teLinkTable", MIB_ARC(TE_LINK_MIB, 1, 1, 1), &te_link_rows,
                                        MIB_COLUMNS(te_link_columns)};
const struct mib_table srlg_table = {"teLinkSrlgTable", MIB_ARC(TE_LINK_MIB, 1, 3, 1), &srlg_rows,
                                     MIB_COLUMNS(srlg_columns)};
const struct mib_table te_link_bandwidth_table = {
    "teLinkBandwidthTable", MIB_ARC(TE_LINK_MIB, 1, 4, 1), &te_link_priority_rows,
    MIB_COLUMNS(te_link_bandwidth_columns)};
const struct mib_table component_table = {"componentLinkTable", MIB_ARC(TE_LINK_MIB, 1, 5, 1),
                                          &component_rows, MIB_COLUMNS(component_columns)};
const struct mib_table component_bandwidth_table = {
    "componentLinkBandwidthTable", MIB_ARC(TE_LINK_MIB, 1, 7, 1), &component_priority_rows,
    MIB_COLUMNS(component_bandwidth_columns)};
