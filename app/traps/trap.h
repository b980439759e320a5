/* What a notification said, and what its agent added when it was asked. */
#pragma once

#include "mib/notification.h"
#include "mib/snmp/socket.h"

#include <time.h>

/* A number that a sender may have left out, or sent with the wrong type. */
struct told {
    bool known;
    uint32_t value;
};

/* The part of a row of gmplsTunnelErrorTable that was seen. */
struct cause {
    struct told type, code, subcode, reporter_type;
    struct address reporter;
    struct phrase reporter_name; /* in place of an address */
    bool names_interface;
    struct hop interface; /* the first that the TLVs name */
    struct phrase help;
};

/* All of its texts are printable. */
struct trap {
    struct timespec received;
    struct snmp_endpoint sender;
    struct address agent_address; /* whose it says it is, unless that is the sender */
    struct phrase oid;            /* snmpTrapOID; empty if it had none */
    enum notification_kind kind;  /* NOTIFICATION_KINDS if it is none of ours */
    struct told up_time;
    struct engine_id engine; /* the sender's, in SNMPv3 */

    bool names_tunnel;
    struct entry_index index;
    struct phrase name;
    struct told admin_status, oper_status;
    struct cause cause;

    struct phrase cross_connects[2]; /* the mplsXCIndex at each end of a range */
    struct told bundle;              /* its ifIndex */
    struct phrase mismatch;
    struct told if_index; /* of a linkUp or linkDown */

    struct cause later;    /* the error row, if it had moved on by the time that it was read */
    struct phrase unasked; /* why the agent added nothing, if it should have */
};

/* False if the PDU is no notification. Takes every version, with the variables in any order. */
bool trap_read(const netsnmp_pdu *pdu, struct trap *trap);

/* Asks for the tunnel's name and, if it went down, its error row. NULL when out of memory. */
netsnmp_pdu *trap_question(const struct trap *trap);
void trap_take_answer(struct trap *trap, const netsnmp_pdu *answer);
