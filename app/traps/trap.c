#include "app/traps/trap.h"

#include "mib/tables/links/te_link.h"
#include "rsvp/wire/subobject.h"

#include <string.h>

enum { INDEX_LENGTH = 4 };
/* RFC 4001: a value of InetAddressType, and what ipv4z and ipv6z put after an address. */
enum { ADDRESS_TYPE_DNS = 16, ZONE_SIZE = 4 };

static bool is_oid(const struct mib_oid *name, struct mib_arc arc)
{
    return mib_arc_compare(ARC_OF(name), arc) == 0;
}

/* Agents differ in which of the integer types they send. */
static struct told number_in(const netsnmp_variable_list *variable)
{
    bool is_number = variable->type == ASN_INTEGER || variable->type == ASN_UNSIGNED ||
                     variable->type == ASN_COUNTER || variable->type == ASN_TIMETICKS;

    if (!is_number || *variable->val.integer < 0 || *variable->val.integer > UINT32_MAX)
        return (struct told){0};
    return (struct told){true, (uint32_t)*variable->val.integer};
}

static struct span octets_in(const netsnmp_variable_list *variable)
{
    if (variable->type != ASN_OCTET_STR && variable->type != ASN_IPADDRESS)
        return (struct span){(const uint8_t *)"", 0};
    return (struct span){variable->val.string, variable->val_len};
}

/* Agents that have no address to give send zeros. */
static struct address address_in(struct span octets)
{
    static const uint8_t zeros[sizeof(struct address){0}.bytes];
    struct address address = address_from_bytes(octets.data, octets.length);

    if (!address_is_set(&address) && octets.length > ZONE_SIZE)
        address = address_from_bytes(octets.data, octets.length - ZONE_SIZE);
    return memcmp(address.bytes, zeros, sizeof zeros) == 0 ? (struct address){0} : address;
}

/* The reporter's type may come before it, after it or not at all, so both readings are kept. */
static void settle_reporter(struct cause *cause)
{
    if (cause->reporter_type.value == ADDRESS_TYPE_DNS)
        cause->reporter = (struct address){0};
    else
        cause->reporter_name = (struct phrase){0};
}

static void take_reporter(struct cause *cause, struct span octets)
{
    cause->reporter = address_in(octets);
    cause->reporter_name = printable(octets);
}

static void take_tlvs(struct cause *cause, struct span tlvs)
{
    for (struct tlv tlv; !cause->names_interface && next_tlv(&tlvs, &tlv);) {
        cause->names_interface = tlv.names_interface;
        cause->interface = tlv.interface;
    }
}

static void take_error_column(struct cause *cause, uint32_t column,
                              const netsnmp_variable_list *variable)
{
    struct span octets = octets_in(variable);

    if (column == ERROR_TYPE)
        cause->type = number_in(variable);
    else if (column == ERROR_REPORTER_TYPE)
        cause->reporter_type = number_in(variable);
    else if (column == ERROR_REPORTER)
        take_reporter(cause, octets);
    else if (column == ERROR_CODE)
        cause->code = number_in(variable);
    else if (column == ERROR_SUBCODE)
        cause->subcode = number_in(variable);
    else if (column == ERROR_TLVS)
        take_tlvs(cause, octets);
    else if (column == ERROR_HELP)
        cause->help = printable(octets);
}

static void take_tunnel_column(struct trap *trap, uint32_t column,
                               const netsnmp_variable_list *variable)
{
    if (column == TUNNEL_NAME)
        trap->name = printable(octets_in(variable));
    else if (column == TUNNEL_ADMIN_STATUS)
        trap->admin_status = number_in(variable);
    else if (column == TUNNEL_OPER_STATUS)
        trap->oper_status = number_in(variable);
}

/* The first whole index says which tunnel it is about. False for a variable of another tunnel. */
static bool take_index(struct trap *trap, const uint32_t *parts, size_t length)
{
    struct entry_index index;

    if (length != INDEX_LENGTH)
        return true;
    index = (struct entry_index){parts[0], parts[1], parts[2], parts[3]};
    if (!trap->names_tunnel)
        trap->index = index;
    trap->names_tunnel = true;
    return memcmp(&trap->index, &index, sizeof(index)) == 0;
}

static void take_cross_connect(struct trap *trap, const uint32_t *index, size_t length)
{
    struct phrase *end = &trap->cross_connects[trap->cross_connects[0].text[0] != '\0'];

    *end = phrase("0x");
    for (size_t i = 1; i < length && i <= index[0]; i++)
        *end = phrase("%s%02x", end->text, index[i]);
}

static void take_column(struct trap *trap, struct cause *cause, const struct mib_oid *name,
                        const netsnmp_variable_list *variable)
{
    const struct mib_table *table;
    const struct mib_column *column = mib_column_at(name, &table);
    size_t start;

    if (!column)
        return;
    start = table->arc.length + 1;
    if (table == &cross_connect_table)
        take_cross_connect(trap, name->parts + start, name->length - start);
    if (table == &interface_table && column->number == INTERFACE_INDEX)
        trap->if_index = number_in(variable);
    if (table == &te_link_extension_table && column->number == LINK_FAULT && name->length > start) {
        trap->bundle = (struct told){true, name->parts[start]};
        trap->mismatch = printable(octets_in(variable));
    }
    if (table->rows != &entry_rows && table->rows != &generalized_entry_rows)
        return;
    if (!take_index(trap, name->parts + start, name->length - start))
        return;
    if (table == &mpls_tunnel_table)
        take_tunnel_column(trap, column->number, variable);
    else if (table == &error_table)
        take_error_column(cause, column->number, variable);
}

static void take_type(struct trap *trap, const struct mib_oid *type)
{
    trap->oid = mib_dotted(type->parts, type->length);
    for (trap->kind = 0; trap->kind < NOTIFICATION_KINDS; trap->kind++)
        if (is_oid(type, notification_types[trap->kind].arc))
            return;
}

static void take_agent_address(struct trap *trap, struct span octets)
{
    const struct address address = address_in(octets);

    if (!address_equal(&address, &trap->sender.address))
        trap->agent_address = address;
}

/* RFC 3584 section 3.1. */
static void take_version_1_header(struct trap *trap, const netsnmp_pdu *pdu)
{
    struct mib_oid type = MIB_OID(1, 3, 6, 1, 6, 3, 1, 1, 5, (uint32_t)pdu->trap_type + 1);

    if (pdu->trap_type == SNMP_TRAP_ENTERPRISESPECIFIC) {
        oid_from_library(&type, pdu->enterprise, pdu->enterprise_length);
        mib_oid_append(&type, (const uint32_t[]){0, (uint32_t)pdu->specific_type}, 2);
    }
    take_type(trap, &type);
    take_agent_address(trap, (struct span){pdu->agent_addr, sizeof pdu->agent_addr});
    trap->up_time = (struct told){true, (uint32_t)pdu->time};
}

static void take_variable(struct trap *trap, const netsnmp_variable_list *variable)
{
    const struct mib_arc up_time = MIB_ARC(SYS_UP_TIME_INSTANCE);
    const struct mib_arc type = MIB_ARC(SNMP_TRAP_OID_INSTANCE);
    const struct mib_arc trap_address = MIB_ARC(1, 3, 6, 1, 6, 3, 18, 1, 3, 0);
    struct mib_oid name;

    oid_from_library(&name, variable->name, variable->name_length);
    if (is_oid(&name, up_time)) {
        trap->up_time = number_in(variable);
    } else if (is_oid(&name, trap_address)) {
        take_agent_address(trap, octets_in(variable));
    } else if (is_oid(&name, type) && variable->type == ASN_OBJECT_ID) {
        oid_from_library(&name, variable->val.objid, variable->val_len / sizeof(oid));
        take_type(trap, &name);
    } else {
        take_column(trap, &trap->cause, &name, variable);
    }
}

bool trap_read(const netsnmp_pdu *pdu, struct trap *trap)
{
    if (pdu->command != SNMP_MSG_TRAP && pdu->command != SNMP_MSG_TRAP2 &&
        pdu->command != SNMP_MSG_INFORM)
        return false;
    *trap = (struct trap){.sender = pdu_sender(pdu), .kind = NOTIFICATION_KINDS};
    /* An inform is secured under its receiver's engine, and names its sender's as the context. */
    trap->engine = pdu->command == SNMP_MSG_INFORM
                       ? engine_id_of(pdu->contextEngineID, pdu->contextEngineIDLen)
                       : engine_id_of(pdu->securityEngineID, pdu->securityEngineIDLen);
    clock_gettime(CLOCK_REALTIME, &trap->received);
    if (pdu->command == SNMP_MSG_TRAP)
        take_version_1_header(trap, pdu);
    for (const netsnmp_variable_list *each = pdu->variables; each; each = each->next_variable)
        take_variable(trap, each);
    settle_reporter(&trap->cause);
    return true;
}

static bool reports_down(const struct trap *trap)
{
    return trap->kind == MPLS_TUNNEL_DOWN || trap->kind == GMPLS_TUNNEL_DOWN;
}

static bool ask_for(netsnmp_pdu *pdu, const struct trap *trap, const struct mib_table *table,
                    uint32_t column)
{
    struct mib_index index = entry_mib_index(&trap->index);
    struct mib_binding binding = {0};

    mib_instance_oid(table, column, &index, &binding.name);
    return pdu_add_binding(pdu, &binding);
}

netsnmp_pdu *trap_question(const struct trap *trap)
{
    static const uint32_t error_columns[] = {ERROR_TYPE, ERROR_REPORTER_TYPE, ERROR_REPORTER,
                                             ERROR_CODE, ERROR_SUBCODE,       ERROR_TLVS,
                                             ERROR_HELP};
    netsnmp_pdu *pdu = snmp_pdu_create(SNMP_MSG_GET);
    bool made = pdu && ask_for(pdu, trap, &mpls_tunnel_table, TUNNEL_NAME);

    for (size_t i = 0; made && reports_down(trap) && i < COUNT_OF(error_columns); i++)
        made = ask_for(pdu, trap, &error_table, error_columns[i]);
    if (made)
        return pdu;
    snmp_free_pdu(pdu);
    return NULL;
}

static bool agrees(struct told told, struct told read)
{
    return !told.known || !read.known || told.value == read.value;
}

static bool is_same_error(const struct cause *told, const struct cause *read)
{
    return agrees(told->type, read->type) && agrees(told->code, read->code) &&
           agrees(told->subcode, read->subcode) &&
           (!address_is_set(&told->reporter) || !address_is_set(&read->reporter) ||
            address_equal(&told->reporter, &read->reporter));
}

/* An agent may serve fewer columns than it sends. */
static struct cause completed(struct cause row, const struct cause *told)
{
    row.code = row.code.known ? row.code : told->code;
    row.subcode = row.subcode.known ? row.subcode : told->subcode;
    row.reporter = address_is_set(&row.reporter) ? row.reporter : told->reporter;
    return row;
}

void trap_take_answer(struct trap *trap, const netsnmp_pdu *answer)
{
    struct cause row = {0};

    if (answer->errstat != SNMP_ERR_NOERROR) {
        trap->unasked = phrase("the agent answered %s", snmp_errstring((int)answer->errstat));
        return;
    }
    for (const netsnmp_variable_list *each = answer->variables; each; each = each->next_variable) {
        struct mib_oid name;

        oid_from_library(&name, each->name, each->name_length);
        if (each->type < SNMP_NOSUCHOBJECT)
            take_column(trap, &row, &name, each);
    }
    settle_reporter(&row);
    if (!reports_down(trap))
        return;
    if (!row.type.known)
        trap->unasked = phrase("the agent has no error row for the tunnel");
    else if (is_same_error(&trap->cause, &row))
        trap->cause = completed(row, &trap->cause);
    else
        trap->later = row;
}
