/* gmplsTunnelErrorTable (RFC 4802): the last error of every entry, plain MPLS ones too. */
#include "mib/tables/conventions.h"
#include "mib/tables/tables.h"

static const struct keyword error_types[] = {
    {"noError", 0},
    {"unknown", 1},
    {"protocol", 2},
    {"pathComputation", 3},
    {"localConfiguration", 4},
    {"localResources", 5},
    {"localOther", 6},
    {0},
};

static const struct failure *failure(const struct mib_record *row)
{
    static const struct failure none;

    return row->entry->failure ? row->entry->failure : &none;
}

static struct mib_value error_type(const struct mib_record *row)
{
    return mib_number(failure(row)->type);
}

static struct mib_value error_time(const struct mib_record *row)
{
    return row->entry->failure ? mib_timestamp(row->view->node, failure(row)->time) : mib_number(0);
}

static struct mib_value reporter_type(const struct mib_record *row)
{
    return mib_number(failure(row)->reporter.family);
}

static struct mib_value reporter(const struct mib_record *row)
{
    return mib_address(&failure(row)->reporter);
}

static struct mib_value code(const struct mib_record *row)
{
    return mib_number(failure(row)->code);
}

static struct mib_value subcode(const struct mib_record *row)
{
    return mib_number(failure(row)->value);
}

/* "No TLVs" is a single zero octet. */
static struct mib_value tlvs(const struct mib_record *row)
{
    struct span bytes = failure(row)->tlvs;

    return bytes.length ? mib_bytes(bytes.data, bytes.length) : (struct mib_value){.length = 1};
}

static struct mib_value help(const struct mib_record *row)
{
    return mib_text(failure(row)->help.text);
}

static const struct mib_column columns[] = {
    {1, "gmplsTunnelErrorLastErrorType", MIB_ENUM(error_types), .get = error_type},
    {2, "gmplsTunnelErrorLastTime", MIB_TICKS, .get = error_time},
    {3, "gmplsTunnelErrorReporterType", MIB_ADDRESS_TYPE, .get = reporter_type},
    {4, "gmplsTunnelErrorReporter", MIB_ADDRESS(255), .get = reporter},
    {5, "gmplsTunnelErrorCode", MIB_UNSIGNED, .get = code},
    {6, "gmplsTunnelErrorSubcode", MIB_UNSIGNED, .get = subcode},
    {7, "gmplsTunnelErrorTLVs", MIB_BYTES(UINT16_MAX), .get = tlvs, .idle = one_zero},
    {8, "gmplsTunnelErrorHelpString", MIB_TEXT, .get = help},
};

const struct mib_table error_table = {"gmplsTunnelErrorTable", MIB_ARC(GMPLS_TE_MIB, 2, 6, 1),
                                      &entry_rows, MIB_COLUMNS(columns)};
