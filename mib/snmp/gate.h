/* Says what the sender of a request may do, and turns away those who may not do what they ask. */
#pragma once

#include "mib/snmp/socket.h"

/* Its owner embeds it. */
struct gate {
    const struct mib_view *view;
    struct snmp_socket *socket;
    usec quiet_until; /* before which no further stranger is logged */
};

/* If false, the request has been counted, and answered or dropped. */
bool gate_admits(struct gate *gate, netsnmp_pdu *request);
/* For a PDU that no application here takes (RFC 3412 section 4.2.2.1). */
void gate_turn_away(struct gate *gate, netsnmp_pdu *pdu);
/* Tells the log, but not too often, of a message that was turned away. */
void gate_log_refusal(struct gate *gate, const netsnmp_pdu *pdu, const char *why);
/* What the sender of an admitted request may read. NULL is everything. */
const struct access_view *gate_read_view(const struct gate *gate, const netsnmp_pdu *request);
