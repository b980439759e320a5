/* The embedded SNMP agent. net-snmp keeps global state, so a process has at most one. */
#pragma once

#include "mib/security.h"
#include "te/node.h"

struct event_base;

struct trap_receiver {
    char *to;        /* a numeric UDP address (mib/endpoint.h), such as "udp:127.0.0.1:1162" */
    char *community; /* for SNMPv2c, or else */
    const struct snmp_user *user; /* one of the settings' users */
    bool inform;
    usec timeout; /* for each attempt at an inform */
    uint32_t retries;
};

/*
 * Whoever fills these in owns the strings and arrays, which outlive the agent. NULL is "not set".
 */
struct snmp_settings {
    char *listen;
    char *read_community, *write_community;
    char *contact, *location;
    struct trap_receiver *receivers;
    size_t receiver_count;
    uint32_t max_rate; /* mplsTunnelNotificationMaxRate */

    struct access_view *views;
    size_t view_count;
    struct snmp_user *users; /* with none, SNMPv3 is off */
    size_t user_count;
    /* With no boots, the agent is an engine that has never been before, under a random ID. */
    struct engine_id engine_id;
    uint32_t engine_boots;
};

/* NULL if there is none. */
const struct snmp_user *snmp_user_named(const struct snmp_settings *settings, const char *name);

struct agent;

/* Opens only what the settings ask for. NULL, with the reason and its remedy. */
struct agent *agent_new(struct node *node, struct event_base *base,
                        const struct snmp_settings *settings, struct phrase *why);
/*
 * Takes on other settings, but stays the same engine. The socket is kept unless `listen` differs.
 * False, with the reason, if nothing has changed; otherwise it no longer needs the former ones.
 */
bool agent_reconfigure(struct agent *agent, struct event_base *base,
                       const struct snmp_settings *settings, struct phrase *why);
/* Before its node and its event base. */
void agent_free(struct agent *agent);
