#include "mib/writers/traffic.h"

#include "mib/tables/tables.h"
#include "mib/write/pointer.h"

enum { SIGNAL = 2, SLOT_WIDTH, TRAFFIC_STATUS, TRAFFIC_STORAGE };

static bool read_signal(const struct managed_cell *cell, struct traffic *traffic)
{
    return cell && cell->octets.length > 0 &&
           traffic_parse_signal(printable(cell->octets).text, traffic);
}

enum mib_status allows_signal(const struct managed_cell *value)
{
    struct traffic traffic;

    return value->octets.length == 0 || read_signal(value, &traffic) ? MIB_OK : MIB_WRONG_VALUE;
}

enum mib_status allows_traffic_pointer(const struct managed_cell *value)
{
    return allows_pointer_into(value, &traffic_table);
}

bool extra_traffic(const struct managed_row *row, uint32_t column, uint8_t switching,
                   struct traffic *traffic, struct mib_refusal *refusal)
{
    const struct managed_row *extra;

    if (!pointer_follow(row, column, &traffic_writer, &extra, refusal))
        return false;
    if (!extra)
        return true;
    if (read_signal(managed_cell(extra, SIGNAL), traffic))
        return switching == SWITCHING_TDM ||
               REFUSE(refusal, column, "a SONET/SDH signal needs the switching type tdm");
    *traffic = (struct traffic){.kind = TRAFFIC_FLEXI_GRID,
                                .slot_width = (uint16_t)managed_number(extra, SLOT_WIDTH)};
    return switching == SWITCHING_LSC ||
           REFUSE(refusal, column, "a slot width needs the switching type lsc");
}

static bool check(const struct mib_change *change, struct mib_refusal *refusal)
{
    const struct managed_row *row = change->after;

    return !managed_is_active(row) ||
           (managed_value(row, SIGNAL).length > 0) != (managed_number(row, SLOT_WIDTH) > 0) ||
           REFUSE(refusal, 0,
                  "it needs gmplsdTrafficSignal or gmplsdTrafficSlotWidth, but not both");
}

const struct mib_writer traffic_writer = {
    .table = &traffic_table,
    .status_column = TRAFFIC_STATUS,
    .storage_column = TRAFFIC_STORAGE,
    .rank = RANK_RESOURCE,
    .check = check,
};
