/* One receiver of notifications, and the messages that are made for it. */
#pragma once

#include "mib/agent.h"
#include "mib/notification.h"
#include "mib/snmp/socket.h"

struct target {
    const struct node *node;
    const struct trap_receiver *receiver;
    const struct engine_id *local_engine;
    struct snmp_endpoint endpoint;
    struct snmp_socket *socket;
};

/* RFC 3413 section 3.3: whether the user's view holds the notification and all of its objects. */
bool target_may_see(const struct target *target, const struct notification *notification);
/* A trap or an inform. In SNMPv3, `engine` is the authoritative one. NULL when out of memory. */
netsnmp_pdu *target_pdu(const struct target *target, const struct notification *notification,
                        const struct engine_id *engine);
