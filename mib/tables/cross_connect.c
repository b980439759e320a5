/* mplsXCTable, mplsLabelStackTable and the scalars of MPLS-LSR-STD-MIB (RFC 3813). */
#include "mib/tables/conventions.h"
#include "mib/tables/segment_rows.h"

static struct mib_value lsp_id(const struct mib_record *row)
{
    const uint16_t id = row->entry->lsp->sender.lsp_id;

    return (struct mib_value){.own = {(uint8_t)(id >> 8), (uint8_t)id}, .length = 2};
}

static struct mib_value no_index(const struct mib_record *row)
{
    (void)row;
    return mib_no_index();
}

/* An LSP that is administratively down stays connected (RFC 3473 section 7). */
static struct mib_value oper_status(const struct mib_record *row)
{
    return mib_number(row->entry->lsp->connected ? OPER_UP : OPER_DORMANT);
}

static const struct mib_column columns[] = {
    {4, "mplsXCLspId", MIB_BYTES(6), .get = lsp_id},
    {5, "mplsXCLabelStackIndex", MIB_MPLS_INDEX, .get = no_index},
    {6, "mplsXCOwner", MIB_OWNER, .constant = OWNER_RSVP_TE},
    {7, "mplsXCRowStatus", MIB_ROW_STATUS, .constant = ROW_ACTIVE},
    {8, "mplsXCStorageType", MIB_STORAGE, .constant = STORAGE_VOLATILE},
    {9, "mplsXCAdminStatus", MIB_ENUM(admin_statuses), .constant = ADMIN_STATUS_UP},
    {10, "mplsXCOperStatus", MIB_ENUM(oper_statuses), .get = oper_status},
};

const struct mib_table cross_connect_table = {"mplsXCTable", MIB_ARC(MPLS_LSR_MIB, 1, 10, 1),
                                              &cross_connect_rows, MIB_COLUMNS(columns)};

/* Signalling pushes one label, which is its out-segment's. */
static bool seek_stack(struct mib_record *row)
{
    (void)row;
    return false;
}

static const struct mib_column stack_index[] = {
    {.number = 1, "mplsLabelStackIndex", MIB_MPLS_INDEX},
    {.number = 2, "mplsLabelStackLabelIndex", MIB_UNSIGNED_TO(INT32_MAX)},
};

static const struct mib_column stack_columns[] = {
    {3, "mplsLabelStackLabel", MIB_UNSIGNED, .constant = 0},
    {4, "mplsLabelStackLabelPtr", MIB_POINTER, .constant = 0},
    {5, "mplsLabelStackRowStatus", MIB_ROW_STATUS, .constant = ROW_ACTIVE},
    {6, "mplsLabelStackStorageType", MIB_STORAGE, .constant = STORAGE_VOLATILE},
};

static const struct mib_rows stack_rows = {MIB_COLUMNS(stack_index), .seek = seek_stack};

const struct mib_table label_stack_table = {"mplsLabelStackTable", MIB_ARC(MPLS_LSR_MIB, 1, 13, 1),
                                            &stack_rows, MIB_COLUMNS(stack_columns)};

static const struct mib_column in_next[] = {
    {3, "mplsInSegmentIndexNext", MIB_MPLS_INDEX, .get = no_index},
};
static const struct mib_column out_next[] = {
    {6, "mplsOutSegmentIndexNext", MIB_MPLS_INDEX, .get = no_index},
};
static const struct mib_column cross_connect_next[] = {
    {9, "mplsXCIndexNext", MIB_MPLS_INDEX, .get = no_index},
};
static const struct mib_column stack_scalars[] = {
    {11, "mplsMaxLabelStackDepth", MIB_UNSIGNED_TO(INT32_MAX), .constant = 1},
    {12, "mplsLabelStackIndexNext", MIB_MPLS_INDEX, .get = no_index},
};

#define LSR_SCALARS(array)                                                                         \
    {                                                                                              \
        NULL, MIB_ARC(MPLS_LSR_MIB, 1), &mib_scalar_row, MIB_COLUMNS(array)                        \
    }

const struct mib_table in_segment_next_scalar = LSR_SCALARS(in_next);
const struct mib_table out_segment_next_scalar = LSR_SCALARS(out_next);
const struct mib_table cross_connect_next_scalar = LSR_SCALARS(cross_connect_next);
const struct mib_table label_stack_scalars = LSR_SCALARS(stack_scalars);
