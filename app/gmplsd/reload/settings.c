/*
 * Which of a node's keys may change while it runs. The node, the speaker and the agent each take
 * their settings whole, so a new key of "rsvp" or "snmp" needs no row here unless it is used only
 * at the start. Any other key without a row needs a restart.
 */
#include "app/gmplsd/reload/reload.h"

#include <string.h>

struct readings {
    const struct topology_node *node_before, *node_after;
    const struct node_config *before, *after;
};

#define SAME(readings, member) ((readings)->before->member == (readings)->after->member)

static bool same_router_id(const struct readings *readings)
{
    return address_equal(&readings->node_before->router_id, &readings->node_after->router_id);
}

static bool same_transport(const struct readings *readings)
{
    return SAME(readings, transport.kind);
}

static bool same_udp_address(const struct readings *readings)
{
    return readings->before->transport.kind != TRANSPORT_UDP ||
           address_equal(&readings->before->transport.udp_address,
                         &readings->after->transport.udp_address);
}

static bool same_udp_port(const struct readings *readings)
{
    return readings->before->transport.kind != TRANSPORT_UDP || SAME(readings, transport.udp_port);
}

static bool same_packet_labels(const struct readings *readings)
{
    return SAME(readings, node.first_packet_label) && SAME(readings, node.last_packet_label);
}

static bool same_graceful_restart(const struct readings *readings)
{
    return SAME(readings, rsvp.graceful_restart);
}

static bool same_engine_id(const struct readings *readings)
{
    return engine_id_equal(&readings->before->snmp.engine_id, &readings->after->snmp.engine_id);
}

static bool same_driver(const struct readings *readings)
{
    return SAME(readings, switching.driver);
}

static bool same_switch_socket(const struct readings *readings)
{
    return !same_driver(readings) || readings->before->switching.driver == DRIVER_TABLE ||
           strcmp(readings->before->switching.socket, readings->after->switching.socket) == 0;
}

/* The first row that fits counts. One that ends in a dot stands for a section. */
static const struct rule {
    const char *key;
    bool (*means_the_same)(const struct readings *readings); /* NULL if it is free to change */
} rules[] = {
    {"router-id", same_router_id},
    {"rsvp.transport", same_transport},
    {"rsvp.udp-address", same_udp_address},
    {"rsvp.udp-port", same_udp_port},
    {"rsvp.packet-labels", same_packet_labels},
    {"rsvp.graceful-restart", same_graceful_restart},
    {"snmp.engine-id", same_engine_id},
    {"switch.driver", same_driver},
    {"switch.socket", same_switch_socket},
    {"switch.timeout", NULL},
    {"addresses", NULL},
    {"as-number", NULL},
    {"external", NULL},
    {"converts-wavelength", NULL},
    {"rsvp.", NULL},
    {"snmp.", NULL},
};

static const struct rule *rule_for(const char *key)
{
    for (const struct rule *rule = rules; rule < rules + COUNT_OF(rules); rule++) {
        const size_t length = strlen(rule->key);

        if (strncmp(key, rule->key, length + (rule->key[length - 1] != '.')) == 0)
            return rule;
    }
    return NULL;
}

/* `now` is NULL for a key that has been taken out. */
typedef void key_visitor(struct reload *reload, const char *key, const struct given_key *now,
                         const char *change);

static void for_each_difference(struct reload *reload, key_visitor *visit)
{
    const struct inventory *before = &reload->daemon->config->given;
    const struct inventory *after = &reload->config->given;

    for (size_t i = 0; i < before->count; i++)
        if (!inventory_find(after, before->keys[i].name))
            visit(reload, before->keys[i].name, NULL, "removed");
    for (size_t i = 0; i < after->count; i++) {
        const struct given_key *now = &after->keys[i];
        const struct given_key *then = inventory_find(before, now->name);

        if (!then || then->digest != now->digest)
            visit(reload, now->name, now, then ? "changed" : "added");
    }
}

static void check(struct reload *reload, const char *key, const struct given_key *now,
                  const char *change)
{
    const struct daemon *daemon = reload->daemon;
    const struct rule *rule = rule_for(key);
    const struct readings readings = {
        daemon->self, topology_node_named(reload->fresh->topology, daemon->self->name),
        daemon->config, reload->config};

    if (rule && (!rule->means_the_same || rule->means_the_same(&readings)))
        return;
    if (now)
        report_fault(reload, "%s:%u:%u: %s is %s, which needs a restart; undo that, or restart",
                     now->file, now->line, now->column, key, change);
    else
        report_fault(reload, "%s is removed, which needs a restart; put it back, or restart", key);
}

void check_settings(struct reload *reload)
{
    for_each_difference(reload, check);
}

static void report(struct reload *reload, const char *key, const struct given_key *now,
                   const char *change)
{
    (void)now;
    reload->rsvp_differs |= strncmp(key, "rsvp.", strlen("rsvp.")) == 0;
    report_change(reload, "setting", key, change, "");
}

void report_settings(struct reload *reload)
{
    for_each_difference(reload, report);
}
