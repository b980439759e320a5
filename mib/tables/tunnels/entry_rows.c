/* The rows that head entries and LSPs have in the tables with mplsTunnelEntry's index. */
#include "mib/tables/tables.h"
#include "mib/writers/tunnel.h"

static const struct mib_column entry_index[] = {
    {.number = 1, "mplsTunnelIndex", MIB_UNSIGNED_TO(UINT16_MAX)},
    {.number = 2, "mplsTunnelInstance", MIB_UNSIGNED},
    {.number = 3, "mplsTunnelIngressLSRId", MIB_LSR_ID},
    {.number = 4, "mplsTunnelEgressLSRId", MIB_LSR_ID},
};

struct mib_index entry_mib_index(const struct entry_index *index)
{
    return (struct mib_index){{index->tunnel_id, index->instance, index->ingress, index->egress},
                              COUNT_OF(entry_index)};
}

static bool seek_among(struct mib_record *row, bool generalized_only)
{
    const uint32_t *parts = row->index.parts;
    const struct entry_index from = {parts[0], parts[1], parts[2], parts[3]};

    row->entry = entry_shown_from(row->view->node, &from, generalized_only);
    if (row->entry)
        row->index = entry_mib_index(&row->entry->index);
    return row->entry != NULL;
}

static bool seek_any(struct mib_record *row)
{
    return seek_among(row, false);
}

static bool seek_generalized(struct mib_record *row)
{
    return seek_among(row, true);
}

const struct mib_rows entry_rows = {MIB_COLUMNS(entry_index), .seek = seek_any,
                                    .writer = &tunnel_writer};
const struct mib_rows generalized_entry_rows = {MIB_COLUMNS(entry_index), .seek = seek_generalized,
                                                .writer = &tunnel_writer, .sparse = true};

struct mib_value entry_storage(const struct mib_record *row)
{
    const struct tunnel *tunnel = entry_is_head_entry(row->entry) ? row->entry->tunnel : NULL;

    if (tunnel && tunnel->config.origin == ORIGIN_FILE)
        return mib_number(STORAGE_PERMANENT);
    return mib_number(tunnel && tunnel->kept ? STORAGE_NON_VOLATILE : STORAGE_VOLATILE);
}
