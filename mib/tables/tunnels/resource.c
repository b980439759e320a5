/* mplsTunnelResourceTable (RFC 3812): the traffic that each entry asks for. */
#include "mib/writers/resource.h"
#include "mib/tables/conventions.h"
#include "mib/tables/tables.h"

enum { FREQUENCY_UNSPECIFIED = 1 };
enum rate_variant { PEAK_RATE, MEAN_RATE };

static const struct keyword frequencies[] = {
    {"unspecified", 1},
    {"frequent", 2},
    {"veryFrequent", 3},
    {0},
};

static bool seek(struct mib_record *row)
{
    struct indexed *item = index_from(&row->view->node->resources, row->index.parts[0]);

    if (!item)
        return false;
    row->index.parts[0] = item->number;
    row->entry = CONTAINER_OF(item, struct entry, resource);
    return true;
}

static struct mib_value rate(const struct mib_record *row)
{
    const struct lsp_request *request = entry_request(row->entry);
    const struct token_bucket *bucket = &request->traffic.bucket;
    uint64_t bits = request_bandwidth(request);

    if (request->traffic.kind == TRAFFIC_TOKEN_BUCKET)
        bits = row->variant == PEAK_RATE ? bucket->peak : bucket->rate;
    return mib_kilobits(bits);
}

static struct mib_value burst_size(const struct mib_record *row)
{
    const struct traffic *traffic = &entry_request(row->entry)->traffic;

    return mib_number(traffic->kind == TRAFFIC_TOKEN_BUCKET ? traffic->bucket.burst : 0);
}

static const struct mib_column resource_index[] = {
    {.number = 1, "mplsTunnelResourceIndex", MIB_UNSIGNED_TO(INT32_MAX)},
};

static const struct mib_column columns[] = {
    {2, "mplsTunnelResourceMaxRate", MIB_UNSIGNED, .get = rate, .variant = PEAK_RATE, CREATABLE},
    {3, "mplsTunnelResourceMeanRate", MIB_UNSIGNED, .get = rate, .variant = MEAN_RATE, CREATABLE},
    {4, "mplsTunnelResourceMaxBurstSize", MIB_UNSIGNED, .get = burst_size, CREATABLE},
    /* RSVP signals none of the next four. */
    {5, "mplsTunnelResourceMeanBurstSize", MIB_UNSIGNED, .constant = 0, CREATABLE},
    {6, "mplsTunnelResourceExBurstSize", MIB_UNSIGNED, .constant = 0, CREATABLE},
    {7, "mplsTunnelResourceFrequency", MIB_ENUM(frequencies), .constant = FREQUENCY_UNSPECIFIED,
     CREATABLE},
    {8, "mplsTunnelResourceWeight", MIB_UNSIGNED_TO(255), .constant = 0, CREATABLE},
    {9, "mplsTunnelResourceRowStatus", MIB_ROW_STATUS, .constant = ROW_ACTIVE, ALWAYS_WRITABLE},
    {10, "mplsTunnelResourceStorageType", MIB_STORAGE, .get = entry_storage, ALWAYS_WRITABLE},
};

static const struct mib_rows rows = {MIB_COLUMNS(resource_index), .seek = seek,
                                     .writer = &resource_writer};

const struct mib_table resource_table = {"mplsTunnelResourceTable", MIB_ARC(MPLS_TE_MIB, 2, 6, 1),
                                         &rows, MIB_COLUMNS(columns)};
