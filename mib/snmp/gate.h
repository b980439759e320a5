/* Says what the sender of a request may do, and turns away those who may not do what they ask. */
#pragma once

#include "mib/snmp/socket.h"

/* Its owner embeds it. */
struct gate {
    const struct mib_view *view;
    struct snmp_socket *socket;
    usec quiet_until;                    /* before which no further stranger is logged */
    const struct access_view *read_view; /* of the request that was admitted last */
};

/* If false, the request has been counted, and answered or dropped. */
bool gate_admits(struct gate *gate, netsnmp_pdu *request);
/* For a PDU that no application here takes (RFC 3412 section 4.2.2.1). */
void gate_turn_away(struct gate *gate, netsnmp_pdu *pdu);
/* Tells the log, but not too often, of a message that was turned away. */
void gate_log_refusal(struct gate *gate, const netsnmp_pdu *pdu, const char *why);
/* GET and GETNEXT, as far as the admitted request may see. */
enum mib_status gate_read(const struct gate *gate, struct mib_binding *binding, bool next);
