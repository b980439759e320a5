/* A net-snmp session on a UDP socket that never blocks, driven by a libevent loop. */
#pragma once

#include "mib/endpoint.h"
#include "mib/snmp/usm.h"

#include <bsd/sys/queue.h>

struct snmp_socket;
struct event_base;

struct snmp_socket_options {
    struct event_base *base;
    struct snmp_endpoint endpoint;
    bool listens; /* on the endpoint; otherwise it has a port of its own, to talk to the endpoint */
    /* Gets what arrives, and hears of requests that time out. May be NULL. */
    netsnmp_callback receive;
    void *context;
    /* Hears of SNMPv3 messages that fail their checks, and why. May be NULL. */
    void (*refused)(void *context, const netsnmp_pdu *pdu, const char *why);
    int retries; /* of a request, half a second apart */
};

/*
 * Shares a socket with its owner. Whoever adds it owns it, and removes it before the socket goes.
 */
struct snmp_follower {
    LIST_ENTRY(snmp_follower) list;
    /*
     * Sees each SNMPv3 message before the library has checked it. True keeps it from the library.
     */
    bool (*preview)(struct snmp_follower *follower, const struct usm_header *header);
    /* Gets each response and report to a request. May be NULL. */
    void (*answer)(struct snmp_follower *follower, netsnmp_pdu *pdu);
};

/* NULL, with the reason and its remedy. */
struct snmp_socket *snmp_socket_open(const struct snmp_socket_options *options, struct phrase *why);
/* Not from within its own `receive`. */
void snmp_socket_close(struct snmp_socket *socket);

void snmp_socket_follow(struct snmp_socket *socket, struct snmp_follower *follower);
void snmp_socket_unfollow(struct snmp_follower *follower);

/* Takes the PDU. Returns its request ID, or 0 with errno set. */
int snmp_socket_send(struct snmp_socket *socket, netsnmp_pdu *pdu, const struct snmp_endpoint *to);
/* Answers a request with its own variables, or with none for tooBig. */
void snmp_socket_respond(struct snmp_socket *socket, netsnmp_pdu *request, int error_status,
                         long error_index);
/* Answers an SNMPv3 request with the counter of its fault (RFC 3412 section 7.1, step 3). */
void snmp_socket_report(struct snmp_socket *socket, netsnmp_pdu *request,
                        const struct mib_binding *counter);
/* Within `receive`, the octets of the datagram. */
size_t snmp_socket_arrived_size(const struct snmp_socket *socket);
struct snmp_endpoint pdu_sender(const netsnmp_pdu *pdu);
