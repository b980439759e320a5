/* The SNMP engine's own objects: those of RFC 3411 to 3414. */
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

static const struct mib_column message_columns[] = {
    {1, "snmpUnknownSecurityModels", SNMP_STATISTIC(STAT_SNMPUNKNOWNSECURITYMODELS)},
    {2, "snmpInvalidMsgs", SNMP_STATISTIC(STAT_SNMPINVALIDMSGS)},
    {3, "snmpUnknownPDUHandlers", SNMP_STATISTIC(STAT_SNMPUNKNOWNPDUHANDLERS)},
};

const struct mib_table message_statistics_group = {NULL, MIB_ARC(SNMP_MODULES, 11, 2, 1),
                                                   &mib_scalar_row,
                                                   .columns = MIB_COLUMNS(message_columns)};

static const struct mib_column context_columns[] = {
    {4, "snmpUnavailableContexts", MIB_COUNTER32, .constant = 0},
    {5, "snmpUnknownContexts", SNMP_STATISTIC(STAT_SNMPUNKNOWNCONTEXTS)},
};

const struct mib_table context_statistics_group = {
    NULL, MIB_ARC(SNMP_MODULES, 12, 1), &mib_scalar_row, .columns = MIB_COLUMNS(context_columns)};
