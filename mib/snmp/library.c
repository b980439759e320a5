#include "mib/snmp/library.h"

#include <net-snmp/agent/mib_modules.h>

#include <stdlib.h>
#include <string.h>

static const char application[] = "gmplsd";

static void forbid_files(void)
{
    /*
     * Nothing can be found or made below this. Certificates are sought whatever the switches say.
     */
    static const char nowhere[] = "/dev/null";
    static const int switches[] = {
        NETSNMP_DS_LIB_DONT_READ_CONFIGS,       NETSNMP_DS_LIB_DONT_LOAD_HOST_FILES,
        NETSNMP_DS_LIB_DONT_PERSIST_STATE,      NETSNMP_DS_LIB_DISABLE_PERSISTENT_LOAD,
        NETSNMP_DS_LIB_DISABLE_PERSISTENT_SAVE,
    };

    for (size_t i = 0; i < COUNT_OF(switches); i++)
        netsnmp_ds_set_boolean(NETSNMP_DS_LIBRARY_ID, switches[i], 1);
    set_configuration_directory(nowhere);
    set_persistent_directory(nowhere);
    netsnmp_set_mib_directory("");
    /* The environment overrides the calls above, and only it can empty the list of modules. */
    setenv("MIBS", "", 1);
    unsetenv("MIBFILES");
    unsetenv("SNMPCONFPATH");
}

void library_start(enum library_use use)
{
    static bool started;

    if (started)
        return;
    started = true;
    forbid_files();
    /* Otherwise it logs each malformed packet to standard error, at any rate. */
    netsnmp_register_loghandler(NETSNMP_LOGHANDLER_NONE, LOG_DEBUG);
    if (use == LIBRARY_FOR_AGENT) {
        /* It takes its access rules only as lines of configuration, so the agent has its own. */
        char left_out[] = "-vacm_conf";

        netsnmp_ds_set_boolean(NETSNMP_DS_LIBRARY_ID, NETSNMP_DS_LIB_DISABLE_V1, 1);
        add_to_init_list(left_out);
        init_agent(application);
    }
    init_snmp(application);
}

struct mib_value library_statistic(const struct mib_record *row)
{
    return mib_number(snmp_get_statistic((int)row->variant));
}

void oid_from_library(struct mib_oid *name, const oid *parts, size_t length)
{
    name->length = length < MIB_MAX_OID ? length : MIB_MAX_OID;
    for (size_t i = 0; i < name->length; i++)
        name->parts[i] = (uint32_t)parts[i];
}

static void oid_to_library(oid parts[MIB_MAX_OID], const struct mib_oid *name)
{
    for (size_t i = 0; i < name->length; i++)
        parts[i] = name->parts[i];
}

static int assign_pointer(netsnmp_variable_list *variable, const struct mib_value *value)
{
    struct mib_oid target;
    oid parts[MIB_MAX_OID];

    mib_value_oid(value, &target);
    oid_to_library(parts, &target);
    return snmp_set_var_typed_value(variable, ASN_OBJECT_ID, parts, target.length * sizeof(oid));
}

static int assign_value(netsnmp_variable_list *variable, enum mib_tag tag,
                        const struct mib_value *value)
{
    struct span octets = mib_value_octets(value);
    struct counter64 halves = {value->number >> 32, value->number & UINT32_MAX};

    switch (tag) {
    case TAG_OCTETS:
        return snmp_set_var_typed_value(variable, ASN_OCTET_STR, octets.data, octets.length);
    case TAG_OID:
        return assign_pointer(variable, value);
    case TAG_COUNTER64:
        return snmp_set_var_typed_value(variable, ASN_COUNTER64, &halves, sizeof(halves));
    default:
        return snmp_set_var_typed_integer(variable, (u_char)tag, (long)value->number);
    }
}

bool variable_assign(netsnmp_variable_list *variable, const struct mib_binding *binding)
{
    oid parts[MIB_MAX_OID];

    oid_to_library(parts, &binding->name);
    if (snmp_set_var_objid(variable, parts, binding->name.length) != 0)
        return false;
    return !binding->column ||
           assign_value(variable, binding->column->syntax.tag, &binding->value) == 0;
}

bool pdu_add_binding(netsnmp_pdu *pdu, const struct mib_binding *binding)
{
    static const oid placeholder[] = {0, 0};
    netsnmp_variable_list *variable = snmp_add_null_var(pdu, placeholder, COUNT_OF(placeholder));

    return variable && variable_assign(variable, binding);
}

bool pdu_set_community(netsnmp_pdu *pdu, const char *community)
{
    pdu->version = SNMP_VERSION_2c;
    pdu->community = (u_char *)strdup(community);
    pdu->community_len = strlen(community);
    return pdu->community != NULL;
}

bool pdu_has_community(const netsnmp_pdu *pdu, const char *community)
{
    unsigned difference = 0;

    if (!community || strlen(community) != pdu->community_len)
        return false;
    for (size_t i = 0; i < pdu->community_len; i++)
        difference |= pdu->community[i] ^ (u_char)community[i];
    return difference == 0;
}
