#include "mib/snmp/originator.h"

#include "mib/snmp/informer.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

struct outlet {
    struct target target;
    struct informer *informer; /* NULL if it gets traps */
    bool owns_socket;
    bool failing; /* and logged as such */
};

struct originator {
    size_t count;
    struct outlet outlets[];
};

static const char out_of_memory[] = "cannot set up the trap receivers: out of memory";

static bool can_reach(const struct responder *responder, const struct snmp_endpoint *to)
{
    return responder->socket && responder->endpoint.address.family == to->address.family &&
           (snmp_endpoint_is_loopback(to) || !snmp_endpoint_is_loopback(&responder->endpoint));
}

static bool open_outlet(struct outlet *outlet, const struct responder *responder,
                        struct event_base *base, struct phrase *why)
{
    struct target *target = &outlet->target;

    if (!snmp_endpoint_parse(target->receiver->to, TRAP_PORT, &target->endpoint, why))
        return false;
    outlet->owns_socket = !can_reach(responder, &target->endpoint);
    target->socket =
        outlet->owns_socket
            ? snmp_socket_open(&(struct snmp_socket_options){base, .endpoint = target->endpoint},
                               why)
            : responder->socket;
    if (!target->socket || !target->receiver->inform)
        return target->socket != NULL;
    *why = phrase(out_of_memory);
    outlet->informer = informer_new(target, base);
    return outlet->informer != NULL;
}

struct originator *originator_new(const struct mib_view *view, const struct responder *responder,
                                  struct event_base *base, struct phrase *why)
{
    const struct snmp_settings *settings = view->settings;
    struct originator *originator =
        calloc(1, sizeof(*originator) + settings->receiver_count * sizeof(struct outlet));

    if (!originator) {
        *why = phrase(out_of_memory);
        return NULL;
    }
    originator->count = settings->receiver_count;
    for (size_t i = 0; i < originator->count; i++) {
        originator->outlets[i].target = (struct target){view->node, &settings->receivers[i],
                                                        .local_engine = &settings->engine_id};
        if (!open_outlet(&originator->outlets[i], responder, base, why)) {
            originator_free(originator);
            return NULL;
        }
    }
    return originator;
}

void originator_take_over(struct originator *originator, struct originator *former)
{
    for (size_t i = 0; former && i < former->count; i++) {
        const struct outlet *from = &former->outlets[i];

        for (size_t k = 0; from->informer && k < originator->count; k++)
            if (originator->outlets[k].informer &&
                snmp_endpoint_equal(&originator->outlets[k].target.endpoint,
                                    &from->target.endpoint))
                informer_take_over(originator->outlets[k].informer, from->informer);
    }
}

void originator_free(struct originator *originator)
{
    for (size_t i = 0; originator && i < originator->count; i++) {
        informer_free(originator->outlets[i].informer);
        if (originator->outlets[i].owns_socket)
            snmp_socket_close(originator->outlets[i].target.socket);
    }
    free(originator);
}

static void send_trap(struct outlet *outlet, const struct notification *notification)
{
    const struct target *target = &outlet->target;
    netsnmp_pdu *pdu = target_pdu(target, notification, target->local_engine);
    const bool failed = !pdu || snmp_socket_send(target->socket, pdu, &target->endpoint) == 0;
    const int error = errno;

    if (failed && !outlet->failing)
        node_log(target->node, LEVEL_WARNING,
                 "cannot send %s to %s: %s; check the route to that receiver",
                 notification_types[notification->kind].name,
                 snmp_endpoint_text(&target->endpoint).text, strerror(error));
    outlet->failing = failed;
}

void originator_send(struct originator *originator, const struct notification *notification)
{
    for (size_t i = 0; i < originator->count; i++) {
        struct outlet *outlet = &originator->outlets[i];

        if (!target_may_see(&outlet->target, notification))
            continue;
        if (outlet->informer)
            informer_add(outlet->informer, notification);
        else
            send_trap(outlet, notification);
    }
}
