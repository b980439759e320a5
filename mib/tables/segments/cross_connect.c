/* mplsXCTable, mplsLabelStackTable and the scalars of MPLS-LSR-STD-MIB (RFC 3813). */
#include "mib/writers/cross_connect.h"
#include "mib/tables/conventions.h"
#include "mib/tables/segments/segment_rows.h"
#include "mib/writers/label.h"
#include "mib/writers/segment.h"
#include "mib/writers/static_name.h"

static struct mib_value lsp_id(const struct mib_record *row)
{
    const uint16_t id = row->entry->lsp->sender.lsp_id;

    return (struct mib_value){.own = {(uint8_t)(id >> 8), (uint8_t)id}, .length = 2};
}

/* An LSP that is administratively down stays connected (RFC 3473 section 7). */
static struct mib_value oper_status(const struct mib_record *row)
{
    return mib_number(row->entry->lsp->connected ? OPER_UP : OPER_DORMANT);
}

static struct mib_value static_status(const struct mib_record *row)
{
    const struct static_key key = static_key_of(&row->index);
    const struct static_connect *connect = static_connect_find(row->view->node, &key);

    return mib_number(connect ? connect->status : OPER_DOWN);
}

static const struct mib_column columns[] = {
    {4, "mplsXCLspId", MIB_BYTES(6), .get = lsp_id, CREATABLE, .idle = two_zeros,
     .allows = allows_lsp_id},
    {5, "mplsXCLabelStackIndex", MIB_MPLS_INDEX, .get = one_zero, CREATABLE, .idle = one_zero},
    {6, "mplsXCOwner", MIB_OWNER, .constant = OWNER_RSVP_TE, .idle = owned_by_snmp},
    {7, "mplsXCRowStatus", MIB_ROW_STATUS, .constant = ROW_ACTIVE, ALWAYS_WRITABLE},
    {8, "mplsXCStorageType", MIB_STORAGE, .constant = STORAGE_VOLATILE, ALWAYS_WRITABLE},
    {9, "mplsXCAdminStatus", MIB_ENUM(admin_statuses), .constant = ADMIN_STATUS_UP, CREATABLE},
    {10, "mplsXCOperStatus", MIB_ENUM(oper_statuses), .get = oper_status, .idle = static_status},
};

const struct mib_table cross_connect_table = {"mplsXCTable", MIB_ARC(MPLS_LSR_MIB, 1, 10, 1),
                                              &cross_connect_rows, MIB_COLUMNS(columns)};

static const struct mib_column stack_index[] = {
    {.number = 1, "mplsLabelStackIndex", MIB_MPLS_INDEX},
    {.number = 2, "mplsLabelStackLabelIndex", MIB_UNSIGNED_TO(INT32_MAX), .least = 1},
};

static const struct mib_column stack_columns[] = {
    {3, "mplsLabelStackLabel", MIB_UNSIGNED, .constant = 0, CREATABLE},
    {4, "mplsLabelStackLabelPtr", MIB_POINTER, .constant = 0, CREATABLE,
     .allows = allows_label_pointer},
    {5, "mplsLabelStackRowStatus", MIB_ROW_STATUS, .constant = ROW_ACTIVE, ALWAYS_WRITABLE},
    {6, "mplsLabelStackStorageType", MIB_STORAGE, .constant = STORAGE_VOLATILE, ALWAYS_WRITABLE},
};

/* Signalling pushes one label, which is its out-segment's. */
static const struct mib_rows stack_rows = {MIB_COLUMNS(stack_index), .seek = mib_seek_nothing,
                                           .writer = &label_stack_writer};

const struct mib_table label_stack_table = {"mplsLabelStackTable", MIB_ARC(MPLS_LSR_MIB, 1, 13, 1),
                                            &stack_rows, MIB_COLUMNS(stack_columns)};

enum names_variant { IN_SEGMENT_NAMES, OUT_SEGMENT_NAMES, CROSS_CONNECT_NAMES, STACK_NAMES };

static struct mib_value free_name(const struct mib_record *row)
{
    static const struct mib_writer *const writers[] = {&in_segment_writer, &out_segment_writer,
                                                       &cross_connect_writer, &label_stack_writer};

    return free_static_name(row->view->node, writers[row->variant]);
}

static const struct mib_column in_next[] = {
    {3, "mplsInSegmentIndexNext", MIB_MPLS_INDEX, .get = free_name, .variant = IN_SEGMENT_NAMES},
};
static const struct mib_column out_next[] = {
    {6, "mplsOutSegmentIndexNext", MIB_MPLS_INDEX, .get = free_name, .variant = OUT_SEGMENT_NAMES},
};
static const struct mib_column cross_connect_next[] = {
    {9, "mplsXCIndexNext", MIB_MPLS_INDEX, .get = free_name, .variant = CROSS_CONNECT_NAMES},
};
static const struct mib_column stack_scalars[] = {
    {11, "mplsMaxLabelStackDepth", MIB_UNSIGNED_TO(INT32_MAX), .constant = STATIC_MAX_STACK},
    {12, "mplsLabelStackIndexNext", MIB_MPLS_INDEX, .get = free_name, .variant = STACK_NAMES},
};

#define LSR_SCALARS(array)                                                                         \
    {                                                                                              \
        NULL, MIB_ARC(MPLS_LSR_MIB, 1), &mib_scalar_row, MIB_COLUMNS(array)                        \
    }

const struct mib_table in_segment_next_scalar = LSR_SCALARS(in_next);
const struct mib_table out_segment_next_scalar = LSR_SCALARS(out_next);
const struct mib_table cross_connect_next_scalar = LSR_SCALARS(cross_connect_next);
const struct mib_table label_stack_scalars = LSR_SCALARS(stack_scalars);
