/* Hands the variables of a SetRequest-PDU to the MIB engine, all at once. */
#pragma once

#include "mib/snmp/socket.h"

/* Carries out the whole SET or none of it, and answers. */
void answer_set(const struct mib_view *view, struct snmp_socket *socket, netsnmp_pdu *request);
