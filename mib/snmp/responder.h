/* Answers managers: net-snmp's agent takes requests apart, and the MIB engine gives the values. */
#pragma once

#include "mib/snmp/gate.h"
#include "mib/snmp/search.h"

/* Its owner embeds it. Zeroed, it is closed. */
struct responder {
    const struct mib_view *view;
    struct snmp_endpoint endpoint;
    struct snmp_socket *socket;
    netsnmp_handler_registration *registration;
    struct searches *searches;
    struct gate gate;
};

/* Listens where the view's settings say. False, with the reason; close it either way. */
bool responder_open(struct responder *responder, const struct mib_view *view,
                    struct event_base *base, struct phrase *why);
void responder_close(struct responder *responder);
