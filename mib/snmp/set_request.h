/* Hands the variables of a SetRequest-PDU to the MIB engine, all at once. */
#pragma once

#include "mib/snmp/library.h"

/* Carries out the whole SET, or marks the request that is at fault. */
void answer_set(const struct mib_view *view, netsnmp_request_info *requests);
