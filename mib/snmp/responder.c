#include "mib/snmp/responder.h"

#include "mib/agent.h"
#include "mib/snmp/set_request.h"

static void answer_get(const struct mib_view *view, const struct access_view *readable,
                       netsnmp_request_info *request)
{
    netsnmp_variable_list *variable = request->requestvb;
    struct mib_binding binding;

    oid_from_library(&binding.name, variable->name, variable->name_length);
    const enum mib_status status =
        access_view_holds(readable, &binding.name) ? mib_get(view, &binding) : MIB_NO_SUCH_OBJECT;

    if (status != MIB_OK)
        netsnmp_request_set_error(request, (int)status);
    else if (!variable_assign(variable, &binding))
        netsnmp_request_set_error(request, SNMP_ERR_GENERR);
}

static int answer(netsnmp_mib_handler *handler, netsnmp_handler_registration *registration,
                  netsnmp_agent_request_info *info, netsnmp_request_info *requests)
{
    const struct responder *responder = registration->my_reg_void;
    const struct access_view *readable = gate_read_view(&responder->gate, info->asp->pdu);

    (void)handler;
    for (netsnmp_request_info *request = requests; request; request = request->next) {
        if (request->processed)
            continue;
        if (info->mode == MODE_GET)
            answer_get(responder->view, readable, request);
        else if (info->mode == MODE_GETNEXT)
            search_next(responder->searches, readable, request);
    }
    return SNMP_ERR_NOERROR;
}

static bool is_request(const netsnmp_pdu *pdu)
{
    return pdu->command == SNMP_MSG_GET || pdu->command == SNMP_MSG_GETNEXT ||
           pdu->command == SNMP_MSG_GETBULK || pdu->command == SNMP_MSG_SET;
}

/* RFC 3416 section 4.2.3. The library would answer more variables than its limit with none. */
static void allow_one_repetition(netsnmp_pdu *pdu)
{
    enum { USUAL_LIMIT = 100 };
    const int count = count_varbinds(pdu->variables);

    netsnmp_ds_set_int(NETSNMP_DS_APPLICATION_ID, NETSNMP_DS_AGENT_MAX_GETBULKRESPONSES,
                       count > USUAL_LIMIT ? count : USUAL_LIMIT);
}

static int admit(int operation, netsnmp_session *session, int request, netsnmp_pdu *pdu,
                 void *context)
{
    struct responder *responder = context;

    if (operation != NETSNMP_CALLBACK_OP_RECEIVED_MESSAGE || pdu->command == SNMP_MSG_RESPONSE)
        return 1;
    if (!is_request(pdu))
        gate_turn_away(&responder->gate, pdu);
    if (!is_request(pdu) || !gate_admits(&responder->gate, pdu))
        return 1;
    if (pdu->command == SNMP_MSG_SET) {
        answer_set(responder->view, responder->socket, pdu);
    } else {
        allow_one_repetition(pdu);
        searches_begin_message(responder->searches);
        handle_snmp_packet(operation, session, request, pdu, NULL);
    }
    return 1;
}

static void log_refusal(void *context, const netsnmp_pdu *pdu, const char *why)
{
    gate_log_refusal(&((struct responder *)context)->gate, pdu, why);
}

static bool register_subtree(struct responder *responder)
{
    static const oid root[] = {1, 3, 6, 1};
    netsnmp_handler_registration *registration = netsnmp_create_handler_registration(
        "gmplsd", answer, root, COUNT_OF(root), HANDLER_CAN_RONLY);

    if (!registration)
        return false;
    registration->my_reg_void = responder;
    if (netsnmp_register_handler(registration) != MIB_REGISTERED_OK)
        return false;
    responder->registration = registration;
    return true;
}

bool responder_open(struct responder *responder, const struct mib_view *view,
                    struct event_base *base, struct phrase *why)
{
    struct snmp_socket_options options = {base, .listens = true, admit, responder, log_refusal};

    responder->view = view;
    if (!snmp_endpoint_parse(view->settings->listen, AGENT_PORT, &options.endpoint, why))
        return false;
    if (!responder->searches)
        responder->searches = searches_new(view, base);
    if (!responder->searches || (!responder->registration && !register_subtree(responder))) {
        *why = phrase("cannot start the SNMP agent: out of memory");
        return false;
    }
    responder->endpoint = options.endpoint;
    responder->socket = snmp_socket_open(&options, why);
    responder->gate = (struct gate){view, .socket = responder->socket};
    return responder->socket != NULL;
}

void responder_close(struct responder *responder)
{
    searches_free(responder->searches);
    snmp_socket_close(responder->socket);
    if (responder->registration)
        netsnmp_unregister_handler(responder->registration);
}
