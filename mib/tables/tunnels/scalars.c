/* The scalars of MPLS-TE-STD-MIB and GMPLS-TE-STD-MIB, and those that enable notifications. */
#include "mib/notifier.h"
#include "mib/tables/tables.h"
#include "mib/write/provision.h"
#include "mib/writers/hop.h"
#include "mib/writers/resource.h"
#include "mib/writers/tunnel.h"

enum { ALL_TUNNELS, GENERALIZED_TUNNELS };

static const struct keyword distribution_protocols[] = {
    {"other", 0}, {"ospf", 1}, {"isis", 2}, {0}};

static const struct tunnel_counts *counts(const struct mib_record *row)
{
    const struct node *node = row->view->node;

    return row->variant == ALL_TUNNELS ? &node->all_tunnels : &node->generalized_tunnels;
}

static struct mib_value configured(const struct mib_record *row)
{
    return mib_number(counts(row)->configured);
}

static struct mib_value active(const struct mib_record *row)
{
    return mib_number(counts(row)->active);
}

static struct mib_value max_rate(const struct mib_record *row)
{
    return mib_number(row->view->notifier->max_rate);
}

static void set_max_rate(const struct mib_record *row, uint32_t rate)
{
    notifier_set_max_rate(row->view->notifier, rate);
}

static struct mib_value enabled(const struct mib_record *row)
{
    return mib_truth(row->view->notifier->enabled[row->variant]);
}

static void set_enabled(const struct mib_record *row, uint32_t truth)
{
    notifier_set_enabled(row->view->notifier, row->variant, truth == MIB_TRUE);
}

static struct mib_value free_tunnel_id(const struct mib_record *row)
{
    return mib_number(tunnel_row_free_id(row->view->node));
}

static struct mib_value free_hop_list(const struct mib_record *row)
{
    return mib_number(writer_free_number(row->view->node, &hop_writer, PROVISION_LAST_NUMBER));
}

static struct mib_value free_resource(const struct mib_record *row)
{
    return mib_number(writer_free_number(row->view->node, &resource_writer, PROVISION_LAST_NUMBER));
}

static const struct mib_column mpls_columns[] = {
    {1, "mplsTunnelConfigured", MIB_UNSIGNED, .get = configured, .variant = ALL_TUNNELS},
    {2, "mplsTunnelActive", MIB_UNSIGNED, .get = active, .variant = ALL_TUNNELS},
    /* No protocol distributes the topology: it comes from the network file. */
    {3, "mplsTunnelTEDistProto", MIB_BITS(distribution_protocols), .constant = 0},
    {4, "mplsTunnelMaxHops", MIB_UNSIGNED, .constant = ROUTE_MAX_HOPS},
};

static const struct mib_column gmpls_columns[] = {
    {1, "gmplsTunnelsConfigured", MIB_UNSIGNED, .get = configured, .variant = GENERALIZED_TUNNELS},
    {2, "gmplsTunnelsActive", MIB_UNSIGNED, .get = active, .variant = GENERALIZED_TUNNELS},
};

static const struct mib_column rate_column[] = {
    {5, "mplsTunnelNotificationMaxRate", MIB_UNSIGNED, .get = max_rate, .set = set_max_rate},
};

static const struct mib_column enable_column[] = {
    {11, "mplsTunnelNotificationEnable", MIB_TRUTH, .get = enabled, .set = set_enabled,
     .variant = ABOUT_TUNNELS},
};

static const struct mib_column cross_connect_enable_column[] = {
    {15, "mplsXCNotificationsEnable", MIB_TRUTH, .get = enabled, .set = set_enabled,
     .variant = ABOUT_CROSS_CONNECTS},
};

static const struct mib_column tunnel_next_column[] = {
    {1, "mplsTunnelIndexNext", MIB_UNSIGNED_TO(UINT16_MAX), .get = free_tunnel_id},
};

static const struct mib_column hop_list_next_column[] = {
    {3, "mplsTunnelHopListIndexNext", MIB_UNSIGNED, .get = free_hop_list},
};

static const struct mib_column resource_next_column[] = {
    {5, "mplsTunnelResourceIndexNext", MIB_UNSIGNED_TO(INT32_MAX), .get = free_resource},
};

const struct mib_table mpls_scalars = {"mplsTeScalars", MIB_ARC(MPLS_TE_MIB, 1), &mib_scalar_row,
                                       MIB_COLUMNS(mpls_columns)};
const struct mib_table notification_rate_scalar = {NULL, MIB_ARC(MPLS_TE_MIB, 1), &mib_scalar_row,
                                                   MIB_COLUMNS(rate_column)};
const struct mib_table tunnel_next_scalar = {NULL, MIB_ARC(MPLS_TE_MIB, 2), &mib_scalar_row,
                                             MIB_COLUMNS(tunnel_next_column)};
const struct mib_table hop_list_next_scalar = {NULL, MIB_ARC(MPLS_TE_MIB, 2), &mib_scalar_row,
                                               MIB_COLUMNS(hop_list_next_column)};
const struct mib_table resource_next_scalar = {NULL, MIB_ARC(MPLS_TE_MIB, 2), &mib_scalar_row,
                                               MIB_COLUMNS(resource_next_column)};
const struct mib_table notification_enable_scalar = {NULL, MIB_ARC(MPLS_TE_MIB, 2), &mib_scalar_row,
                                                     MIB_COLUMNS(enable_column)};
const struct mib_table gmpls_scalars = {"gmplsTeScalars", MIB_ARC(GMPLS_TE_MIB, 1), &mib_scalar_row,
                                        MIB_COLUMNS(gmpls_columns)};
const struct mib_table cross_connect_enable_scalar = {
    NULL, MIB_ARC(MPLS_LSR_MIB, 1), &mib_scalar_row, MIB_COLUMNS(cross_connect_enable_column)};
