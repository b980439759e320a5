/* gmplsdTrafficTable: what an ExtraParamsPtr points at. Only managers have rows in it. */
#include "mib/writers/traffic.h"

#include "mib/tables/tables.h"
#include "mib/write/provision.h"

static struct mib_value free_index(const struct mib_record *row)
{
    return mib_number(writer_free_number(row->view->node, &traffic_writer, PROVISION_LAST_NUMBER));
}

static const struct mib_column next_column[] = {
    {7, "gmplsdTrafficIndexNext", MIB_UNSIGNED_TO(PROVISION_LAST_NUMBER), .get = free_index},
};

static const struct mib_column index_objects[] = {
    {.number = 1, "gmplsdTrafficIndex", MIB_UNSIGNED_TO(PROVISION_LAST_NUMBER), .least = 1},
};

static const struct mib_column columns[] = {
    {2, "gmplsdTrafficSignal", MIB_SYNTAX(TAG_OCTETS, FORM_TEXT, 32, NULL), CREATABLE,
     .allows = allows_signal},
    {3, "gmplsdTrafficSlotWidth", MIB_UNSIGNED_TO(UINT16_MAX), CREATABLE},
    {4, "gmplsdTrafficRowStatus", MIB_ROW_STATUS, ALWAYS_WRITABLE},
    {5, "gmplsdTrafficStorageType", MIB_STORAGE, ALWAYS_WRITABLE},
};

static const struct mib_rows rows = {MIB_COLUMNS(index_objects), .seek = mib_seek_nothing,
                                     .writer = &traffic_writer};

const struct mib_table traffic_next_scalar = {NULL, MIB_ARC(GMPLSD_MIB, 1), &mib_scalar_row,
                                              MIB_COLUMNS(next_column)};
const struct mib_table traffic_table = {"gmplsdTrafficTable", MIB_ARC(GMPLSD_MIB, 1, 8, 1), &rows,
                                        MIB_COLUMNS(columns)};
