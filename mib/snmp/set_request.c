#include "mib/snmp/set_request.h"

#include "mib/write/provision.h"

#include <stdlib.h>

static void take_variable(const netsnmp_variable_list *variable, struct mib_assignment *assignment,
                          struct mib_oid *pointer)
{
    oid_from_library(&assignment->name, variable->name, variable->name_length);
    assignment->tag = variable->type;
    if (variable->type == ASN_INTEGER || variable->type == ASN_UNSIGNED) {
        assignment->number = *variable->val.integer;
    } else if (variable->type == ASN_OCTET_STR) {
        assignment->octets = (struct span){variable->val.string, variable->val_len};
    } else if (variable->type == ASN_OBJECT_ID) {
        oid_from_library(pointer, variable->val.objid, variable->val_len / sizeof(oid));
        assignment->pointer = (struct mib_arc){pointer->parts, pointer->length};
    }
}

void answer_set(const struct mib_view *view, struct snmp_socket *socket, netsnmp_pdu *request)
{
    const size_t count = (size_t)count_varbinds(request->variables);
    struct mib_outcome outcome = {.status = MIB_RESOURCE_UNAVAILABLE, .index = count > 0};
    struct mib_assignment *assignments = calloc(count + 1, sizeof(*assignments));
    struct mib_oid *pointers = calloc(count + 1, sizeof(*pointers));

    if (assignments && pointers) {
        const netsnmp_variable_list *variable = request->variables;

        for (size_t i = 0; variable; i++, variable = variable->next_variable)
            take_variable(variable, &assignments[i], &pointers[i]);
        outcome = mib_set(view, assignments, count);
    }
    free(assignments);
    free(pointers);
    snmp_socket_respond(socket, request, (int)outcome.status, (long)outcome.index);
}
