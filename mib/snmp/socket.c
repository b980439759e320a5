#include "mib/snmp/socket.h"

#include <errno.h>
#include <event2/event.h>
#include <net-snmp/library/large_fd_set.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>

#define RETRY_AFTER (500 * MILLISECOND)

enum { BURST_BYTES = 4 << 20, LARGEST_DATAGRAM = UINT16_MAX };

struct snmp_socket {
    struct snmp_socket_options options;
    LIST_HEAD(, snmp_follower) followers;
    netsnmp_session *session;
    void *handle; /* the same session, as the single-session calls want it */
    int descriptor;
    size_t arrived_size;
    netsnmp_large_fd_set descriptors;
    struct event *readable, *retry;
};

static void await_retry(struct snmp_socket *socket)
{
    struct timeval wait = {0};
    int descriptor_count = 0, idle = 1;

    snmp_sess_select_info2_flags(socket->handle, &descriptor_count, &socket->descriptors, &wait,
                                 &idle, NETSNMP_SELECT_NOALARMS);
    if (!idle)
        evtimer_add(socket->retry, &wait);
}

/* True if a follower has taken the datagram that waits. */
static bool preview(struct snmp_socket *socket)
{
    uint8_t bytes[LARGEST_DATAGRAM];
    const ssize_t length = recv(socket->descriptor, bytes, sizeof bytes, MSG_PEEK);
    struct snmp_follower *follower;
    struct usm_header header;

    if (length <= 0 || !usm_header_read((struct span){bytes, (size_t)length}, &header))
        return false;
    LIST_FOREACH(follower, &socket->followers, list)
        if (follower->preview(follower, &header))
            return recv(socket->descriptor, bytes, sizeof bytes, 0) >= 0;
    return false;
}

static int dispatch(int operation, netsnmp_session *session, int request, netsnmp_pdu *pdu,
                    void *context)
{
    const struct snmp_socket *socket = context;
    const bool arrived = operation == NETSNMP_CALLBACK_OP_RECEIVED_MESSAGE;
    struct snmp_follower *follower;

    /* The library also passes on a message whose digest is wrong, with only this to show it. */
    if (arrived && session->s_snmp_errno == SNMPERR_USM_AUTHENTICATIONFAILURE)
        return 1;
    if (arrived && (pdu->command == SNMP_MSG_RESPONSE || pdu->command == SNMP_MSG_REPORT))
        LIST_FOREACH(follower, &socket->followers, list)
            if (follower->answer)
                follower->answer(follower, pdu);
    /* Anybody can forge a report, so it ends no request. */
    if (arrived && pdu->command == SNMP_MSG_REPORT)
        return 0;
    if (socket->options.receive)
        socket->options.receive(operation, session, request, pdu, socket->options.context);
    return 1;
}

static int tell_of_refusal(netsnmp_session *session, netsnmp_pdu *pdu, int error)
{
    const struct snmp_socket *socket = session->callback_magic;
    /* What is decrypted with the wrong key fails as if it were malformed. */
    const bool garbled =
        error == SNMPERR_ASN_PARSE_ERR && pdu->securityLevel == SNMP_SEC_LEVEL_AUTHPRIV;
    /* Only a request under an unknown engine is part of discovery. */
    const bool stranger =
        error == SNMPERR_USM_UNKNOWNENGINEID && !(pdu->flags & SNMP_MSG_FLAG_RPRT_BIT);
    const char *why = stranger ? "the user is unknown, or its auth or auth-secret differs"
                               : usm_fault(garbled ? SNMPERR_USM_DECRYPTIONERROR : error);

    if (why && socket->options.refused)
        socket->options.refused(socket->options.context, pdu, why);
    return 1;
}

/* A report makes the library take its engine for the session's, and put that in later messages. */
static void forget_reporter(netsnmp_session *session)
{
    SNMP_FREE(session->securityEngineID);
    SNMP_FREE(session->contextEngineID);
    session->securityEngineIDLen = session->contextEngineIDLen = 0;
}

static void on_event(evutil_socket_t descriptor, short what, void *context)
{
    struct snmp_socket *socket = context;

    if (what & EV_READ) {
        if (!LIST_EMPTY(&socket->followers) && preview(socket))
            return;
        int size = 0;

        ioctl(descriptor, FIONREAD, &size);
        socket->arrived_size = (size_t)size;
        NETSNMP_LARGE_FD_SET(descriptor, &socket->descriptors);
        snmp_sess_read2(socket->handle, &socket->descriptors);
        forget_reporter(socket->session);
    } else {
        snmp_sess_timeout(socket->handle);
        await_retry(socket);
    }
}

/* In place of net-snmp's own hook, which reads the host's hosts.allow for every packet. */
static int count_packet(netsnmp_session *session, netsnmp_transport *transport, void *sender,
                        int sender_size)
{
    (void)session, (void)transport, (void)sender, (void)sender_size;
    snmp_increment_statistic(STAT_SNMPINPKTS);
    return 1;
}

static struct phrase refusal(const struct snmp_socket_options *options, int error)
{
    const char *remedy = "";

    if (error == EADDRINUSE)
        remedy = "; stop the program that has the port (ss -ulpn names it), or choose another";
    else if (error == EACCES)
        remedy = "; a port below 1024 needs root or CAP_NET_BIND_SERVICE, so choose a higher one";
    else if (error == EADDRNOTAVAIL)
        remedy = "; choose an address of this host";
    return phrase("cannot %s SNMP %s %s: %s%s", options->listens ? "listen for" : "send",
                  options->listens ? "on" : "to", snmp_endpoint_text(&options->endpoint).text,
                  strerror(error), remedy);
}

static bool open_session(struct snmp_socket *socket, const struct snmp_socket_options *options)
{
    struct phrase address = snmp_endpoint_text(&options->endpoint);
    netsnmp_transport *transport = options->listens
                                       ? netsnmp_transport_open_server("snmp", address.text)
                                       : netsnmp_transport_open_client("snmp", address.text);
    netsnmp_session settings;

    if (!transport)
        return false;
    socket->descriptor = transport->sock;
    evutil_make_socket_nonblocking(socket->descriptor);
    evutil_make_socket_closeonexec(socket->descriptor);
    /* The kernel grants what it may. */
    setsockopt(socket->descriptor, SOL_SOCKET, SO_RCVBUF, &(int){BURST_BYTES}, sizeof(int));

    snmp_sess_init(&settings);
    /* Each PDU has its own. An SNMPv3 session would discover its peer, and wait for the answer. */
    settings.version = SNMP_DEFAULT_VERSION;
    /* So it takes messages only under engines that it knows, and strangers leave no trace. */
    settings.isAuthoritative = SNMP_SESS_AUTHORITATIVE;
    settings.callback = dispatch;
    settings.callback_magic = socket;
    settings.retries = options->retries;
    settings.timeout = RETRY_AFTER;
    socket->session =
        snmp_add(&settings, transport, options->listens ? count_packet : NULL, tell_of_refusal);
    socket->handle = socket->session ? snmp_sess_pointer(socket->session) : NULL;
    return socket->handle != NULL;
}

static bool watch(struct snmp_socket *socket, struct event_base *base)
{
    socket->readable = event_new(base, socket->descriptor, EV_READ | EV_PERSIST, on_event, socket);
    socket->retry = evtimer_new(base, on_event, socket);
    return socket->readable && socket->retry && event_add(socket->readable, NULL) == 0;
}

struct snmp_socket *snmp_socket_open(const struct snmp_socket_options *options, struct phrase *why)
{
    struct snmp_socket *socket = calloc(1, sizeof(*socket));

    if (socket) {
        socket->options = *options;
        netsnmp_large_fd_set_init(&socket->descriptors, FD_SETSIZE);
        NETSNMP_LARGE_FD_ZERO(&socket->descriptors);
        if (open_session(socket, options) && watch(socket, options->base))
            return socket;
    }
    *why = refusal(options, errno);
    snmp_socket_close(socket);
    return NULL;
}

void snmp_socket_close(struct snmp_socket *socket)
{
    if (!socket)
        return;
    if (socket->readable)
        event_free(socket->readable);
    if (socket->retry)
        event_free(socket->retry);
    if (socket->session)
        snmp_close(socket->session);
    netsnmp_large_fd_set_cleanup(&socket->descriptors);
    free(socket);
}

void snmp_socket_follow(struct snmp_socket *socket, struct snmp_follower *follower)
{
    LIST_INSERT_HEAD(&socket->followers, follower, list);
}

void snmp_socket_unfollow(struct snmp_follower *follower)
{
    LIST_REMOVE(follower, list);
}

/*
 * The two UDP transports keep a PDU's far end in different forms, both beginning with its address.
 */
static bool set_destination(netsnmp_pdu *pdu, const struct snmp_endpoint *to)
{
    netsnmp_indexed_addr_pair *pair = calloc(1, sizeof(*pair));

    if (!pair)
        return false;
    pdu->transport_data = pair;
    if (to->address.family == ADDRESS_IPV6) {
        struct sockaddr_in6 *remote = &pair->remote_addr.sin6;

        *remote = (struct sockaddr_in6){.sin6_family = AF_INET6, .sin6_port = htons(to->port)};
        memcpy(&remote->sin6_addr, to->address.bytes, sizeof(remote->sin6_addr));
        pdu->transport_data_length = sizeof(*remote);
    } else {
        struct sockaddr_in *remote = &pair->remote_addr.sin;

        *remote = (struct sockaddr_in){.sin_family = AF_INET, .sin_port = htons(to->port)};
        memcpy(&remote->sin_addr, to->address.bytes, sizeof(remote->sin_addr));
        pdu->transport_data_length = sizeof(*pair);
    }
    return true;
}

int snmp_socket_send(struct snmp_socket *socket, netsnmp_pdu *pdu, const struct snmp_endpoint *to)
{
    bool awaits_answer = pdu->command == SNMP_MSG_GET || pdu->command == SNMP_MSG_INFORM;
    int request = set_destination(pdu, to) ? snmp_sess_send(socket->handle, pdu) : 0;

    if (request == 0)
        snmp_free_pdu(pdu);
    else if (awaits_answer)
        await_retry(socket);
    return request;
}

/* The request as its own answer, so that it goes back as securely as it came. */
static netsnmp_pdu *answer_to(netsnmp_pdu *request, int command, bool with_variables)
{
    netsnmp_pdu *answer = snmp_clone_pdu(request);

    if (!answer)
        return NULL;
    answer->command = command;
    answer->flags &= ~(u_long)UCD_MSG_FLAG_EXPECT_RESPONSE;
    answer->errstat = answer->errindex = 0;
    if (!with_variables) {
        snmp_free_varbind(answer->variables);
        answer->variables = NULL;
    }
    return answer;
}

void snmp_socket_respond(struct snmp_socket *socket, netsnmp_pdu *request, int error_status,
                         long error_index)
{
    netsnmp_pdu *response = answer_to(request, SNMP_MSG_RESPONSE, error_status != SNMP_ERR_TOOBIG);

    if (!response)
        return;
    response->errstat = error_status;
    response->errindex = error_index;
    if (snmp_sess_send(socket->handle, response) == 0)
        snmp_free_pdu(response);
}

void snmp_socket_report(struct snmp_socket *socket, netsnmp_pdu *request,
                        const struct mib_binding *counter)
{
    netsnmp_pdu *report = answer_to(request, SNMP_MSG_REPORT, false);

    if (report &&
        (!pdu_add_binding(report, counter) || snmp_sess_send(socket->handle, report) == 0))
        snmp_free_pdu(report);
}

size_t snmp_socket_arrived_size(const struct snmp_socket *socket)
{
    return socket->arrived_size;
}

struct snmp_endpoint pdu_sender(const netsnmp_pdu *pdu)
{
    const struct sockaddr_in *ipv4 = pdu->transport_data;
    const struct sockaddr_in6 *ipv6 = pdu->transport_data;

    if (!ipv4)
        return (struct snmp_endpoint){0};
    if (ipv4->sin_family == AF_INET6)
        return (struct snmp_endpoint){address_from_bytes(ipv6->sin6_addr.s6_addr, 16),
                                      ntohs(ipv6->sin6_port)};
    return (struct snmp_endpoint){address_from_ipv4(ntohl(ipv4->sin_addr.s_addr)),
                                  ntohs(ipv4->sin_port)};
}
