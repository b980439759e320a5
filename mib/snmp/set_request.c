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

void answer_set(const struct mib_view *view, netsnmp_request_info *requests)
{
    struct mib_outcome outcome = {.status = MIB_RESOURCE_UNAVAILABLE};
    netsnmp_request_info *request;
    size_t count = 1;

    for (request = requests->next; request; request = request->next)
        count++;
    struct mib_assignment *assignments = calloc(count, sizeof(*assignments));
    struct mib_oid *pointers = calloc(count, sizeof(*pointers));

    if (assignments && pointers) {
        request = requests;
        for (size_t i = 0; request; i++, request = request->next)
            take_variable(request->requestvb, &assignments[i], &pointers[i]);
        outcome = mib_set(view, assignments, count);
    }
    free(assignments);
    free(pointers);
    if (outcome.status == MIB_OK)
        return;
    request = requests;
    for (size_t at = 1; at < outcome.index && request->next; at++)
        request = request->next;
    netsnmp_request_set_error(request, (int)outcome.status);
}
