/* The system and snmp groups of SNMPv2-MIB (RFC 3418). */
#include "mib/agent.h"
#include "mib/snmp/library.h"
#include "mib/tables/tables.h"

/* sysServices has a bit for each layer: this is a router that also runs an application. */
enum { SERVICES = 1 << (3 - 1) | 1 << (4 - 1) | 1 << (7 - 1) };
enum { AUTHENTICATION_TRAPS_DISABLED = 2 };

static const struct keyword enabled_names[] = {{"enabled", 1}, {"disabled", 2}, {0}};

static const struct mib_arc product = MIB_ARC(GMPLSD_MIB);

static const struct {
    struct mib_arc identity;
    const char *description;
} modules[] = {
    {MIB_ARC(1, 3, 6, 1, 6, 3, 1), "SNMPv2-MIB (RFC 3418)"},
    {MIB_ARC(MPLS_TE_MIB), "MPLS-TE-STD-MIB (RFC 3812)"},
    {MIB_ARC(GMPLS_TE_MIB), "GMPLS-TE-STD-MIB (RFC 4802)"},
    {MIB_ARC(GMPLS_LABEL_MIB), "GMPLS-LABEL-STD-MIB (RFC 4803)"},
    {MIB_ARC(MPLS_LSR_MIB), "MPLS-LSR-STD-MIB (RFC 3813)"},
    {MIB_ARC(GMPLS_LSR_MIB), "GMPLS-LSR-STD-MIB (RFC 4803)"},
    {MIB_ARC(TE_LINK_MIB), "TE-LINK-STD-MIB (RFC 4220)"},
    {MIB_ARC(IF_MIB), "IF-MIB (RFC 2863)"},
    {MIB_ARC(GMPLSD_MIB), "GMPLSD-MIB"},
};

static struct mib_value description(const struct mib_record *row)
{
    (void)row;
    return mib_text("gmplsd " GMPLS_VERSION ", a GMPLS RSVP-TE speaker");
}

static struct mib_value object_id(const struct mib_record *row)
{
    (void)row;
    return (struct mib_value){.identifier = &product};
}

static struct mib_value up_time(const struct mib_record *row)
{
    return mib_timestamp(row->view->node, node_now(row->view->node));
}

static struct mib_value contact(const struct mib_record *row)
{
    return mib_text(row->view->settings->contact);
}

static struct mib_value name(const struct mib_record *row)
{
    return mib_text(row->view->node->self->name);
}

static struct mib_value location(const struct mib_record *row)
{
    return mib_text(row->view->settings->location);
}

static const struct mib_column system_columns[] = {
    {1, "sysDescr", MIB_TEXT, .get = description},
    {2, "sysObjectID", MIB_POINTER, .get = object_id},
    {3, "sysUpTime", MIB_TICKS, .get = up_time},
    {4, "sysContact", MIB_TEXT, .get = contact},
    {5, "sysName", MIB_TEXT, .get = name},
    {6, "sysLocation", MIB_TEXT, .get = location},
    {7, "sysServices", MIB_INTEGER(127), .constant = SERVICES},
    {8, "sysORLastChange", MIB_TICKS, .constant = 0},
};

const struct mib_table system_group = {NULL, MIB_ARC(MIB_2, 1), &mib_scalar_row,
                                       MIB_COLUMNS(system_columns)};

static bool seek_module(struct mib_record *row)
{
    if (row->index.parts[0] == 0)
        row->index.parts[0] = 1;
    return row->index.parts[0] <= COUNT_OF(modules);
}

static struct mib_value module_identity(const struct mib_record *row)
{
    return (struct mib_value){.identifier = &modules[row->index.parts[0] - 1].identity};
}

static struct mib_value module_description(const struct mib_record *row)
{
    return mib_text(modules[row->index.parts[0] - 1].description);
}

static const struct mib_column module_index[] = {
    {.number = 1, "sysORIndex", MIB_INTEGER(INT32_MAX)},
};

static const struct mib_column module_columns[] = {
    {2, "sysORID", MIB_POINTER, .get = module_identity},
    {3, "sysORDescr", MIB_TEXT, .get = module_description},
    {4, "sysORUpTime", MIB_TICKS, .constant = 0},
};

static const struct mib_rows module_rows = {MIB_COLUMNS(module_index), .seek = seek_module};

const struct mib_table system_modules_table = {"sysORTable", MIB_ARC(MIB_2, 1, 9, 1), &module_rows,
                                               MIB_COLUMNS(module_columns)};

static const struct mib_column snmp_columns[] = {
    {1, "snmpInPkts", SNMP_STATISTIC(STAT_SNMPINPKTS)},
    {3, "snmpInBadVersions", SNMP_STATISTIC(STAT_SNMPINBADVERSIONS)},
    {4, "snmpInBadCommunityNames", SNMP_STATISTIC(STAT_SNMPINBADCOMMUNITYNAMES)},
    {5, "snmpInBadCommunityUses", SNMP_STATISTIC(STAT_SNMPINBADCOMMUNITYUSES)},
    {6, "snmpInASNParseErrs", SNMP_STATISTIC(STAT_SNMPINASNPARSEERRS)},
    {30, "snmpEnableAuthenTraps", MIB_ENUM(enabled_names),
     .constant = AUTHENTICATION_TRAPS_DISABLED},
    {31, "snmpSilentDrops", SNMP_STATISTIC(STAT_SNMPSILENTDROPS)},
    {32, "snmpProxyDrops", SNMP_STATISTIC(STAT_SNMPPROXYDROPS)},
};

const struct mib_table snmp_group = {NULL, MIB_ARC(MIB_2, 11), &mib_scalar_row,
                                     MIB_COLUMNS(snmp_columns)};
