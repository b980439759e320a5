/* mplsTunnelPerfTable (RFC 3812) and gmplsTunnelReversePerfTable (RFC 4802). */
#include "mib/tables/tables.h"

static struct traffic_counters counters(const struct mib_record *row)
{
    const struct lsp *lsp = row->entry->lsp;
    const struct tunnel *tunnel = row->entry->tunnel;
    struct two_way_counters counted = {0};

    /* A counter must not fall back when the tunnel moves to another LSP. */
    if (entry_is_head_entry(row->entry) &&
        (tunnel->config.instance == 0 || tunnel->config.manual.role != 0))
        counted = session_counters(tunnel->session);
    else if (lsp)
        counted = lsp_counters(lsp);
    return row->variant == FORWARD ? counted.forward : counted.reverse;
}

static struct mib_value packets(const struct mib_record *row)
{
    return mib_number(counters(row).packets);
}

static struct mib_value errors(const struct mib_record *row)
{
    return mib_number(counters(row).errors);
}

static struct mib_value bytes(const struct mib_record *row)
{
    return mib_number(counters(row).bytes);
}

static const struct mib_column forward_columns[] = {
    {1, "mplsTunnelPerfPackets", MIB_COUNTER32, .get = packets, .variant = FORWARD},
    {2, "mplsTunnelPerfHCPackets", MIB_COUNTER64, .get = packets, .variant = FORWARD},
    {3, "mplsTunnelPerfErrors", MIB_COUNTER32, .get = errors, .variant = FORWARD},
    {4, "mplsTunnelPerfBytes", MIB_COUNTER32, .get = bytes, .variant = FORWARD},
    {5, "mplsTunnelPerfHCBytes", MIB_COUNTER64, .get = bytes, .variant = FORWARD},
};

static const struct mib_column reverse_columns[] = {
    {1, "gmplsTunnelReversePerfPackets", MIB_COUNTER32, .get = packets, .variant = REVERSE},
    {2, "gmplsTunnelReversePerfHCPackets", MIB_COUNTER64, .get = packets, .variant = REVERSE},
    {3, "gmplsTunnelReversePerfErrors", MIB_COUNTER32, .get = errors, .variant = REVERSE},
    {4, "gmplsTunnelReversePerfBytes", MIB_COUNTER32, .get = bytes, .variant = REVERSE},
    {5, "gmplsTunnelReversePerfHCBytes", MIB_COUNTER64, .get = bytes, .variant = REVERSE},
};

const struct mib_table performance_table = {"mplsTunnelPerfTable", MIB_ARC(MPLS_TE_MIB, 2, 9, 1),
                                            &entry_rows, MIB_COLUMNS(forward_columns)};
const struct mib_table reverse_performance_table = {
    "gmplsTunnelReversePerfTable", MIB_ARC(GMPLS_TE_MIB, 2, 5, 1), &generalized_entry_rows,
    MIB_COLUMNS(reverse_columns)};
