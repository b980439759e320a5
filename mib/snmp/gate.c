#include "mib/snmp/gate.h"

#include "mib/agent.h"
#include "mib/tables/tables.h"

#define STRANGER_LOG_INTERVAL (10 * SECOND)

/* It quotes no name, since a secret may have been typed in its place. */
void gate_log_refusal(struct gate *gate, const netsnmp_pdu *pdu, const char *why)
{
    const struct node *node = gate->view->node;
    const struct snmp_endpoint sender = pdu_sender(pdu);

    if (node_now(node) < gate->quiet_until)
        return;
    gate->quiet_until = node_now(node) + STRANGER_LOG_INTERVAL;
    node_log(node, LEVEL_WARNING, "dropped an SNMP request from %s: %s",
             snmp_endpoint_text(&sender).text, why);
}

static bool admit_community(struct gate *gate, netsnmp_pdu *request)
{
    const struct snmp_settings *settings = gate->view->settings;

    if (pdu_has_community(request, settings->write_community))
        return true;
    if (!pdu_has_community(request, settings->read_community)) {
        snmp_increment_statistic(STAT_SNMPINBADCOMMUNITYNAMES);
        gate_log_refusal(gate, request,
                         "its community is neither read-community nor write-community");
        return false;
    }
    if (request->command != SNMP_MSG_SET)
        return true;
    snmp_increment_statistic(STAT_SNMPINBADCOMMUNITYUSES);
    snmp_socket_respond(gate->socket, request, SNMP_ERR_NOACCESS, request->variables != NULL);
    return false;
}

/* RFC 3416 section 4.2.5, step 1. */
static bool admit_write(struct gate *gate, const struct snmp_user *user, netsnmp_pdu *request)
{
    long position = 1;

    for (const netsnmp_variable_list *each = request->variables; each; each = each->next_variable) {
        struct mib_oid name;

        oid_from_library(&name, each->name, each->name_length);
        if (user->access != ACCESS_READ_WRITE || !access_view_holds(user->write_view, &name)) {
            snmp_socket_respond(gate->socket, request, SNMP_ERR_NOACCESS, position);
            return false;
        }
        position++;
    }
    return true;
}

/* Counts the request there, and tells an SNMPv3 sender that waits for an answer. */
static void report(struct gate *gate, netsnmp_pdu *request, const struct mib_table *group,
                   uint32_t scalar)
{
    struct mib_binding counter = {0};

    snmp_increment_statistic((int)mib_table_column(group, scalar)->variant);
    mib_instance_oid(group, scalar, &(struct mib_index){{0}, 1}, &counter.name);
    if (request->version == SNMP_VERSION_3 && SNMP_CMD_CONFIRMED(request->command) &&
        mib_get(gate->view, &counter) == MIB_OK)
        snmp_socket_report(gate->socket, request, &counter);
}

void gate_turn_away(struct gate *gate, netsnmp_pdu *pdu)
{
    report(gate, pdu, &message_statistics_group, UNKNOWN_PDU_HANDLERS);
}

/* Some managers leave it empty, and RFC 5343 has a name for whichever engine gets the request. */
static bool is_for_our_context_engine(const netsnmp_pdu *request)
{
    static const struct engine_id local_engine = {{0x80, 0, 0, 0, 6}, ENGINE_ID_LEAST};
    const struct engine_id named =
        engine_id_of(request->contextEngineID, request->contextEngineIDLen);

    return request->contextEngineIDLen == 0 || usm_is_local(&named) ||
           engine_id_equal(&named, &local_engine);
}

/* RFC 3416 section 4.2.5: a SET that could not be answered is not carried out. */
static bool can_answer_set(struct gate *gate, netsnmp_pdu *request)
{
    /* The answer is the request, but that its error index, clock and lengths may be longer. */
    enum { GROWTH = 16 };

    if (snmp_socket_arrived_size(gate->socket) + GROWTH <= (size_t)request->msgMaxSize)
        return true;
    snmp_socket_respond(gate->socket, request, SNMP_ERR_TOOBIG, 0);
    return false;
}

/* RFC 3415 section 3.2. The library has checked the message, but only at the level it claims. */
static bool admit_user(struct gate *gate, netsnmp_pdu *request)
{
    const struct engine_id engine =
        engine_id_of(request->securityEngineID, request->securityEngineIDLen);
    const struct snmp_user *user = snmp_user_named(gate->view->settings, request->securityName);

    if (!is_for_our_context_engine(request)) {
        gate_log_refusal(gate, request, "its contextEngineID is not this node's engine ID");
        gate_turn_away(gate, request);
        return false;
    }
    if (request->contextNameLen > 0) { /* RFC 3413 section 3.2, step 5 */
        gate_log_refusal(gate, request, "it names a context, and there is only the default one");
        report(gate, request, &context_statistics_group, UNKNOWN_CONTEXTS);
        return false;
    }
    if (!user || request->securityModel != SNMP_SEC_MODEL_USM || !usm_is_local(&engine) ||
        request->securityLevel < usm_level(user) || user->access == ACCESS_NONE) {
        snmp_socket_respond(gate->socket, request, SNMP_ERR_AUTHORIZATIONERROR, 0);
        return false;
    }
    return request->command != SNMP_MSG_SET ||
           (can_answer_set(gate, request) && admit_write(gate, user, request));
}

bool gate_admits(struct gate *gate, netsnmp_pdu *request)
{
    return request->version == SNMP_VERSION_3 ? admit_user(gate, request)
                                              : admit_community(gate, request);
}

const struct access_view *gate_read_view(const struct gate *gate, const netsnmp_pdu *request)
{
    if (request->version != SNMP_VERSION_3)
        return NULL;
    return snmp_user_named(gate->view->settings, request->securityName)->view;
}
