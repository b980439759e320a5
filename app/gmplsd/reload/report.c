/* What a reload says, to the log and to whoever asked for it. */
#include "app/gmplsd/reload/reload.h"

#include "te/topology/difference.h"

#include <stdarg.h>
#include <stdio.h>

void report_fault(struct reload *reload, const char *format, ...)
{
    char text[8 * TEXT_SIZE];
    va_list arguments;

    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    reload->faults++;
    node_log(reload->daemon->node, LEVEL_ERROR, "reload: %s", text);
    if (reload->audience)
        reload->audience->error(reload->audience->context, text);
}

void report_change(struct reload *reload, const char *kind, const char *name, const char *change,
                   const char *detail)
{
    reload->changes++;
    node_log(reload->daemon->node, LEVEL_INFO, "reload: %s %s is %s%s%s", kind, name, change,
             *detail ? ": " : "", detail);
    if (!reload->audience)
        return;
    json_t *record = json_pack("{ss ss ss ss*}", "kind", kind, "name", name, "change", change,
                               "detail", *detail ? detail : NULL);

    if (record)
        reload->audience->record(reload->audience->context, record);
    json_decref(record);
}

/* This node's own keys are reported one by one, as settings. */
static void report_node(struct reload *reload, const struct topology_node *after)
{
    const struct network *live = reload->daemon->network;
    const struct topology_node *before = topology_node_named(live->topology, after->name);

    if (!before)
        report_change(reload, "node", after->name, "added", "");
    if (!before || before == reload->daemon->self)
        return;
    const struct transport_settings *then = &live->nodes[before->position].transport;
    const struct transport_settings *now = &reload->fresh->nodes[after->position].transport;
    struct phrase keys = node_difference(before, after);

    if (!address_equal(&then->udp_address, &now->udp_address))
        phrase_add(&keys, ", ", "rsvp.udp-address");
    if (then->udp_port != now->udp_port)
        phrase_add(&keys, ", ", "rsvp.udp-port");
    if (*keys.text)
        report_change(reload, "node", after->name, "changed", keys.text);
}

static void report_link(struct reload *reload, const struct topology_link *after)
{
    const struct node *node = reload->daemon->node;
    const struct topology_link *before = topology_link_named(node->topology, after->name);

    if (!before) {
        report_change(reload, "link", after->name, "added", "");
        return;
    }
    const struct phrase keys = link_difference(before, after);

    if (link_of(node, before) && !link_keeps_its_lsps(before, after))
        report_change(reload, "link", after->name, "replaced", keys.text);
    else if (*keys.text)
        report_change(reload, "link", after->name, "changed", keys.text);
}

void report_topology(struct reload *reload)
{
    const struct topology *live = reload->daemon->network->topology;
    const struct topology *fresh = reload->fresh->topology;

    for (size_t i = 0; i < live->node_count; i++)
        if (!topology_node_named(fresh, live->nodes[i]->name))
            report_change(reload, "node", live->nodes[i]->name, "removed", "");
    for (size_t i = 0; i < fresh->node_count; i++)
        report_node(reload, fresh->nodes[i]);
    for (size_t i = 0; i < live->link_count; i++)
        if (!topology_link_named(fresh, live->links[i]->name))
            report_change(reload, "link", live->links[i]->name, "removed", "");
    for (size_t i = 0; i < fresh->link_count; i++)
        report_link(reload, fresh->links[i]);
}
