/* A net-snmp session on a UDP socket that never blocks, driven by a libevent loop. */
#pragma once

#include "mib/endpoint.h"
#include "mib/snmp/library.h"

struct snmp_socket;
struct event_base;

struct snmp_socket_options {
    struct event_base *base;
    struct snmp_endpoint endpoint;
    bool listens; /* on the endpoint; otherwise it has a port of its own, to talk to the endpoint */
    /* Gets what arrives, and hears of requests that time out. NULL if it only sends. */
    netsnmp_callback receive;
    void *context;
};

/* NULL, with the reason and its remedy. */
struct snmp_socket *snmp_socket_open(const struct snmp_socket_options *options, struct phrase *why);
/* Not from within its own `receive`. */
void snmp_socket_close(struct snmp_socket *socket);

/* Takes the PDU. Returns its request ID, or 0 with errno set. */
int snmp_socket_send(struct snmp_socket *socket, netsnmp_pdu *pdu, const struct snmp_endpoint *to);
/* Answers a request with its own variables. An error is laid to the first of them. */
void snmp_socket_respond(struct snmp_socket *socket, netsnmp_pdu *request, int error_status);
struct snmp_endpoint pdu_sender(const netsnmp_pdu *pdu);
