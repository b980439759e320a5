#include "mib/snmp/target.h"

bool target_may_see(const struct target *target, const struct notification *notification)
{
    const struct notification_type *definition = &notification_types[notification->kind];
    const struct access_view *view = target->receiver->user ? target->receiver->user->view : NULL;
    struct mib_binding object = {0};
    bool held;

    mib_oid_append(&object.name, definition->arc.parts, definition->arc.length);
    held = access_view_holds(view, &object.name);
    for (size_t i = 0; view && held && i < definition->object_count; i++) {
        notification_object(notification, i, &object);
        held = access_view_holds(view, &object.name);
    }
    return held;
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

netsnmp_pdu *target_pdu(const struct target *target, const struct notification *notification,
                        const struct engine_id *engine)
{
    const struct trap_receiver *receiver = target->receiver;
    netsnmp_pdu *pdu = snmp_pdu_create(receiver->inform ? SNMP_MSG_INFORM : SNMP_MSG_TRAP2);

    if (pdu &&
        (receiver->user ? pdu_set_user(pdu, receiver->user, engine, target->local_engine)
                        : pdu_set_community(pdu, receiver->community)) &&
        add_objects(pdu, notification))
        return pdu;
    snmp_free_pdu(pdu);
    return NULL;
}
