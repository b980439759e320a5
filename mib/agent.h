/* The embedded SNMP agent. net-snmp keeps global state, so a process has at most one. */
#pragma once

#include "te/node.h"

struct event_base;

struct trap_receiver {
    char *to; /* a numeric UDP address (mib/endpoint.h), such as "udp:127.0.0.1:1162" */
    char *community;
};

/* Whoever fills these in owns the strings and arrays, which outlive the agent. NULL is "not set".
 */
struct snmp_settings {
    char *listen;
    char *read_community, *write_community;
    char *contact, *location;
    struct trap_receiver *receivers;
    size_t receiver_count;
    uint32_t max_rate; /* mplsTunnelNotificationMaxRate */
};

struct agent;

/* Opens only what the settings ask for. NULL, with the reason and its remedy. */
struct agent *agent_new(struct node *node, struct event_base *base,
                        const struct snmp_settings *settings, struct phrase *why);
/* Before its node and its event base. */
void agent_free(struct agent *agent);
