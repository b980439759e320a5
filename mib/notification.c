#include "mib/notification.h"

#include "mib/tables/links/te_link.h"
#include "mib/writers/static_name.h"

#include <stdlib.h>
#include <string.h>

#define SNMP_TRAPS 1, 3, 6, 1, 6, 3, 1, 1, 5

const struct notification_type notification_types[NOTIFICATION_KINDS] = {
    [MPLS_TUNNEL_UP] = {"mplsTunnelUp", MIB_ARC(MPLS_TE_MIB, 0, 1), 2, ABOUT_TUNNELS},
    [MPLS_TUNNEL_DOWN] = {"mplsTunnelDown", MIB_ARC(MPLS_TE_MIB, 0, 2), 2, ABOUT_TUNNELS},
    [MPLS_TUNNEL_REROUTED] = {"mplsTunnelRerouted", MIB_ARC(MPLS_TE_MIB, 0, 3), 2, ABOUT_TUNNELS},
    [MPLS_TUNNEL_REOPTIMIZED] = {"mplsTunnelReoptimized", MIB_ARC(MPLS_TE_MIB, 0, 4), 2,
                                 ABOUT_TUNNELS},
    [GMPLS_TUNNEL_DOWN] = {"gmplsTunnelDown", MIB_ARC(GMPLS_TE_MIB, 0, 1), 7, ABOUT_TUNNELS},
    [MPLS_CROSS_CONNECT_UP] = {"mplsXCUp", MIB_ARC(MPLS_LSR_MIB, 0, 1), 2, ABOUT_CROSS_CONNECTS},
    [MPLS_CROSS_CONNECT_DOWN] = {"mplsXCDown", MIB_ARC(MPLS_LSR_MIB, 0, 2), 2,
                                 ABOUT_CROSS_CONNECTS},
    [BUNDLE_MISMATCH] = {"gmplsdBundleMismatch", MIB_ARC(GMPLSD_MIB, 0, 1), 1, ABOUT_BUNDLES},
    [LINK_DOWN] = {"linkDown", MIB_ARC(SNMP_TRAPS, 3), 3, ABOUT_INTERFACES},
    [LINK_UP] = {"linkUp", MIB_ARC(SNMP_TRAPS, 4), 3, ABOUT_INTERFACES},
};

struct queued_notification *notification_copy(const struct notification *notification)
{
    const size_t fault_size = notification->fault ? strlen(notification->fault) + 1 : 0;
    struct queued_notification *copy = malloc(sizeof *copy + fault_size);

    if (!copy)
        return NULL;
    copy->notification = *notification;
    if (notification->fault)
        copy->notification.fault = memcpy(copy->fault, notification->fault, fault_size);
    return copy;
}

/* NOTIFICATION_KINDS for none. */
static enum notification_kind kind_of(const struct node_event *event)
{
    switch (event->type) {
    case EVENT_TUNNEL_UP:
        return MPLS_TUNNEL_UP;
    case EVENT_TUNNEL_DOWN:
        return event->entry->generalized ? GMPLS_TUNNEL_DOWN : MPLS_TUNNEL_DOWN;
    case EVENT_TUNNEL_REROUTED:
        return MPLS_TUNNEL_REROUTED;
    case EVENT_TUNNEL_REOPTIMIZED:
        return MPLS_TUNNEL_REOPTIMIZED;
    default:
        return NOTIFICATION_KINDS;
    }
}

bool notification_capture(const struct node_event *event, struct notification *notification)
{
    const struct entry *entry = event->entry;
    enum notification_kind kind = kind_of(event);

    if (kind == NOTIFICATION_KINDS)
        return false;
    *notification = (struct notification){
        .kind = kind,
        .index = entry->index,
        .admin_status = entry_admin_status(entry),
        .oper_status = event->type == EVENT_TUNNEL_DOWN ? event->previous : entry->status,
    };
    if (entry->failure) {
        notification->failure_type = entry->failure->type;
        notification->reporter = entry->failure->reporter;
        notification->code = entry->failure->code;
        notification->subcode = entry->failure->value;
    }
    return true;
}

static void name_object(struct mib_binding *binding, const struct mib_table *table, uint32_t column,
                        const struct mib_index *index)
{
    mib_instance_oid(table, column, index, &binding->name);
    binding->column = mib_table_column(table, column);
}

static void cross_connect_object(const struct notification *notification, bool is_last,
                                 struct mib_binding *binding)
{
    struct mib_index indexes[2];
    const size_t count =
        cross_connect_indexes(is_last ? notification->last : notification->first, indexes);

    if (notification->static_key.name.length > 0)
        indexes[0] = static_key_index(&notification->static_key);
    name_object(binding, &cross_connect_table, CROSS_CONNECT_OPER_STATUS,
                &indexes[is_last && count == 2]);
    binding->value = mib_number(notification->kind == MPLS_CROSS_CONNECT_UP ? OPER_UP : OPER_DOWN);
}

static void tunnel_object(const struct notification *notification, size_t position,
                          struct mib_binding *binding)
{
    const struct tunnel_variable {
        const struct mib_table *table;
        uint32_t column;
        uint32_t number;
    } objects[] = {
        {&mpls_tunnel_table, TUNNEL_ADMIN_STATUS, notification->admin_status},
        {&mpls_tunnel_table, TUNNEL_OPER_STATUS, notification->oper_status},
        {&error_table, ERROR_TYPE, notification->failure_type},
        {&error_table, ERROR_REPORTER_TYPE, notification->reporter.family},
        {&error_table, ERROR_REPORTER, 0},
        {&error_table, ERROR_CODE, notification->code},
        {&error_table, ERROR_SUBCODE, notification->subcode},
    };
    const struct tunnel_variable *object = &objects[position];
    struct mib_index index = entry_mib_index(&notification->index);

    name_object(binding, object->table, object->column, &index);
    binding->value = binding->column->syntax.form == FORM_ADDRESS
                         ? mib_address(&notification->reporter)
                         : mib_number(object->number);
}

static void interface_object(const struct notification *notification, size_t position,
                             struct mib_binding *binding)
{
    static const uint32_t columns[] = {INTERFACE_INDEX, INTERFACE_ADMIN_STATUS,
                                       INTERFACE_OPER_STATUS};
    const uint32_t numbers[] = {notification->if_index, notification->admin_status,
                                notification->oper_status};

    name_object(binding, &interface_table, columns[position],
                &(struct mib_index){{notification->if_index}, 1});
    binding->value = mib_number(numbers[position]);
}

void notification_object(const struct notification *notification, size_t position,
                         struct mib_binding *binding)
{
    const enum notification_subject subject = notification_types[notification->kind].subject;

    if (subject == ABOUT_TUNNELS) {
        tunnel_object(notification, position, binding);
    } else if (subject == ABOUT_CROSS_CONNECTS) {
        cross_connect_object(notification, position > 0, binding);
    } else if (subject == ABOUT_INTERFACES) {
        interface_object(notification, position, binding);
    } else {
        name_object(binding, &te_link_extension_table, LINK_FAULT,
                    &(struct mib_index){{notification->if_index}, 1});
        binding->value = mib_text(notification->fault);
    }
}
