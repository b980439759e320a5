#include "mib/snmp/originator.h"

#include "mib/agent.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

struct target {
    struct snmp_endpoint endpoint;
    const char *community;
    struct snmp_socket *socket;
    bool owns_socket;
    bool failing; /* and logged as such */
};

struct originator {
    const struct node *node;
    size_t count;
    struct target targets[];
};

static bool can_reach(const struct responder *responder, const struct snmp_endpoint *to)
{
    return responder->socket && responder->endpoint.address.family == to->address.family &&
           (snmp_endpoint_is_loopback(to) || !snmp_endpoint_is_loopback(&responder->endpoint));
}

static bool open_target(struct target *target, const struct trap_receiver *receiver,
                        const struct responder *responder, struct phrase *why)
{
    if (!snmp_endpoint_parse(receiver->to, TRAP_PORT, &target->endpoint, why))
        return false;
    if (!receiver->community) {
        *why = phrase("the trap receiver %s has no community; give it one",
                      snmp_endpoint_text(&target->endpoint).text);
        return false;
    }
    target->community = receiver->community;
    target->owns_socket = !can_reach(responder, &target->endpoint);
    target->socket =
        target->owns_socket
            ? snmp_socket_open(&(struct snmp_socket_options){.endpoint = target->endpoint}, why)
            : responder->socket;
    return target->socket != NULL;
}

struct originator *originator_new(const struct mib_view *view, const struct responder *responder,
                                  struct phrase *why)
{
    size_t count = view->settings->receiver_count;
    struct originator *originator = calloc(1, sizeof(*originator) + count * sizeof(struct target));

    if (!originator) {
        *why = phrase("cannot set up the trap receivers: out of memory");
        return NULL;
    }
    originator->node = view->node;
    originator->count = count;
    for (size_t i = 0; i < count; i++) {
        if (!open_target(&originator->targets[i], &view->settings->receivers[i], responder, why)) {
            originator_free(originator);
            return NULL;
        }
    }
    return originator;
}

void originator_free(struct originator *originator)
{
    for (size_t i = 0; originator && i < originator->count; i++)
        if (originator->targets[i].owns_socket)
            snmp_socket_close(originator->targets[i].socket);
    free(originator);
}

static bool add_objects(netsnmp_pdu *pdu, const struct notification *notification)
{
    static const struct mib_column up_time = {.syntax = MIB_TICKS}, type = {.syntax = MIB_POINTER};
    const struct notification_type *definition = &notification_types[notification->kind];
    const struct mib_binding leading[] = {
        {MIB_OID(SYS_UP_TIME_INSTANCE), &up_time, {.number = notification->up_time}},
        {MIB_OID(SNMP_TRAP_OID_INSTANCE), &type, {.identifier = &definition->arc}},
    };
    bool added = pdu_add_binding(pdu, &leading[0]) && pdu_add_binding(pdu, &leading[1]);

    for (size_t i = 0; added && i < definition->object_count; i++) {
        struct mib_binding object;

        notification_object(notification, i, &object);
        added = pdu_add_binding(pdu, &object);
    }
    return added;
}

static bool send_trap(const struct target *target, const struct notification *notification)
{
    netsnmp_pdu *pdu = snmp_pdu_create(SNMP_MSG_TRAP2);

    if (pdu && pdu_set_community(pdu, target->community) && add_objects(pdu, notification))
        return snmp_socket_send(target->socket, pdu, &target->endpoint) != 0;
    snmp_free_pdu(pdu);
    return false;
}

void originator_send(struct originator *originator, const struct notification *notification)
{
    for (size_t i = 0; i < originator->count; i++) {
        struct target *target = &originator->targets[i];
        bool failed = !send_trap(target, notification);
        int error = errno;

        if (failed && !target->failing)
            node_log(originator->node, LEVEL_WARNING,
                     "cannot send %s to %s: %s; check the route to that receiver",
                     notification_types[notification->kind].name,
                     snmp_endpoint_text(&target->endpoint).text, strerror(error));
        target->failing = failed;
    }
}
