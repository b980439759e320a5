/* The SNMP engine's own objects: RFC 3411 section 5 and RFC 3414 section 5. */
#include "mib/agent.h"
#include "mib/snmp/library.h"
#include "mib/tables/tables.h"

#define SNMP_MODULES 1, 3, 6, 1, 6, 3

/* What a UDP datagram holds under an IPv6 header, as net-snmp reckons it. */
enum { LARGEST_MESSAGE = 65535 - 8 - 40 };

static struct mib_value engine_id(const struct mib_record *row)
{
    const struct engine_id *id = &row->view->settings->engine_id;

    return mib_bytes(id->bytes, id->length);
}

static struct mib_value boots(const struct mib_record *row)
{
    return mib_number(row->view->settings->engine_boots);
}

static struct mib_value engine_time(const struct mib_record *row)
{
    return mib_number(row->view->settings->engine_boots ? snmpv3_local_snmpEngineTime() : 0);
}

static const struct mib_column engine_columns[] = {
    {1, "snmpEngineID", MIB_BYTES(ENGINE_ID_MOST), .get = engine_id},
    {2, "snmpEngineBoots", MIB_INTEGER(INT32_MAX), .get = boots},
    {3, "snmpEngineTime", MIB_INTEGER(INT32_MAX), .get = engine_time},
    {4, "snmpEngineMaxMessageSize", MIB_INTEGER(INT32_MAX), .constant = LARGEST_MESSAGE},
};

const struct mib_table snmp_engine_group = {NULL, MIB_ARC(SNMP_MODULES, 10, 2, 1), &mib_scalar_row,
                                            .columns = MIB_COLUMNS(engine_columns)};

static const struct mib_column usm_columns[] = {
    {1, "usmStatsUnsupportedSecLevels", SNMP_STATISTIC(STAT_USMSTATSUNSUPPORTEDSECLEVELS)},
    {2, "usmStatsNotInTimeWindows", SNMP_STATISTIC(STAT_USMSTATSNOTINTIMEWINDOWS)},
    {3, "usmStatsUnknownUserNames", SNMP_STATISTIC(STAT_USMSTATSUNKNOWNUSERNAMES)},
    {4, "usmStatsUnknownEngineIDs", SNMP_STATISTIC(STAT_USMSTATSUNKNOWNENGINEIDS)},
    {5, "usmStatsWrongDigests", SNMP_STATISTIC(STAT_USMSTATSWRONGDIGESTS)},
    {6, "usmStatsDecryptionErrors", SNMP_STATISTIC(STAT_USMSTATSDECRYPTIONERRORS)},
};

const struct mib_table usm_statistics_group = {
    NULL, MIB_ARC(SNMP_MODULES, 15, 1, 1), &mib_scalar_row, .columns = MIB_COLUMNS(usm_columns)};
