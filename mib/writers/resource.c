#include "mib/writers/resource.h"

#include "mib/tables/tables.h"
#include "mib/write/pointer.h"
#include "mib/write/provision.h"

enum { MAX_RATE = 2, MEAN_RATE, MAX_BURST_SIZE, RESOURCE_STATUS = 9, RESOURCE_STORAGE };

/* RFC 7699 section 4.1: the Grid is the top three bits, and m the top half of the second word. */
enum { FLEXI_GRID = 3, GRID_SHIFT = 29, WIDTH_SHIFT = 16 };

enum mib_status allows_resource_pointer(const struct managed_cell *value)
{
    return allows_pointer_into(value, &resource_table);
}

enum mib_status admits_low_number(const struct node *node, const struct mib_index *index,
                                  struct phrase *why)
{
    (void)node;
    *why = phrase("managers number their rows from 1 to %d; the IndexNext object gives a free one",
                  PROVISION_LAST_NUMBER);
    for (size_t i = 0; i < index->length; i++)
        if (index->parts[i] == 0)
            return MIB_NO_CREATION;
    return index->parts[0] <= PROVISION_LAST_NUMBER ? MIB_OK : MIB_NO_CREATION;
}

static struct traffic signal_for(uint64_t rate)
{
    static const char *const rising[] = {"VC-11",   "VC-12",    "VC-2",     "VC-3",     "VC-4",
                                         "VC-4-4c", "VC-4-16c", "VC-4-64c", "VC-4-256c"};
    struct traffic traffic;

    for (size_t i = 0; i < COUNT_OF(rising); i++)
        if (traffic_parse_signal(rising[i], &traffic) && traffic_bandwidth(&traffic, true) >= rate)
            return traffic;
    return traffic_of_rate(rate);
}

/* A rate that is left at 0 follows the other. */
static struct traffic bucket_of(const struct managed_row *row)
{
    const uint64_t peak = UINT64_C(1000) * managed_number(row, MAX_RATE);
    const uint64_t mean = UINT64_C(1000) * managed_number(row, MEAN_RATE);
    struct traffic traffic = traffic_of_rate(peak ? peak : mean);

    if (mean)
        traffic.bucket.rate = mean;
    if (managed_number(row, MAX_BURST_SIZE))
        traffic.bucket.burst = managed_number(row, MAX_BURST_SIZE);
    return traffic;
}

struct traffic resource_traffic(const struct managed_row *row, uint8_t switching,
                                const struct label *label)
{
    const struct traffic bucket = row ? bucket_of(row) : traffic_of_rate(0);

    if (switching == SWITCHING_TDM)
        return signal_for(bucket.bucket.peak);
    if (switching == SWITCHING_LSC && label_word_count(label) == 2 &&
        label_word(label) >> GRID_SHIFT == FLEXI_GRID)
        return (struct traffic){.kind = TRAFFIC_FLEXI_GRID,
                                .slot_width = (uint16_t)(label_word_at(label, 1) >> WIDTH_SHIFT)};
    return bucket;
}

static bool check(const struct mib_change *change, struct mib_refusal *refusal)
{
    if (!managed_is_active(change->after))
        return true;
    const struct token_bucket bucket = bucket_of(change->after).bucket;

    return bucket.rate <= bucket.peak ||
           REFUSE(refusal, MEAN_RATE, "the mean rate is above the maximum rate");
}

const struct mib_writer resource_writer = {
    .table = &resource_table,
    .status_column = RESOURCE_STATUS,
    .storage_column = RESOURCE_STORAGE,
    .rank = RANK_RESOURCE,
    .admits = admits_low_number,
    .check = check,
};
