/* net-snmp, cut off from the host: it reads no configuration, MIB or state, and writes nothing. */
#pragma once

/* Its headers must come in this order. */
#include <net-snmp/net-snmp-config.h>

#include <net-snmp/net-snmp-includes.h>

#include <net-snmp/agent/net-snmp-agent-includes.h>

#include "mib/engine.h"

enum library_use { LIBRARY_FOR_AGENT, LIBRARY_FOR_RECEIVER };

/* Only the first call counts. Its state lasts as long as the process: it leaks if restarted. */
void library_start(enum library_use use);

void oid_from_library(struct mib_oid *name, const oid *parts, size_t length);
/* These three are false when out of memory. A binding without a column gives only its name. */
bool variable_assign(netsnmp_variable_list *variable, const struct mib_binding *binding);
bool pdu_add_binding(netsnmp_pdu *pdu, const struct mib_binding *binding);
bool pdu_set_community(netsnmp_pdu *pdu, const char *community);
/* False for NULL. It takes as long wherever the two differ. */
bool pdu_has_community(const netsnmp_pdu *pdu, const char *community);

/* The syntax and getter of a column that shows one of the library's counters. */
#define SNMP_STATISTIC(which) MIB_COUNTER32, .get = library_statistic, .variant = (which)
struct mib_value library_statistic(const struct mib_record *row);

/* RFC 3416 section 4.2.6: the first two variables of every notification. */
#define SYS_UP_TIME_INSTANCE 1, 3, 6, 1, 2, 1, 1, 3, 0
#define SNMP_TRAP_OID_INSTANCE 1, 3, 6, 1, 6, 3, 1, 1, 4, 1, 0
