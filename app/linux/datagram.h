/* Non-blocking datagram sockets of any kind: UDP, raw IP and packet sockets. */
#pragma once

#include "te/base/address.h"

#include <netinet/in.h>
#include <sys/socket.h>

/* An address and a UDP port. A raw socket's port is 0. */
struct endpoint {
    struct address address;
    uint16_t port;
};

/* "127.0.0.1:1698" or "[::1]:1698". */
struct phrase endpoint_text(const struct endpoint *endpoint);
/* AF_INET or AF_INET6. */
int socket_family(const struct address *address);

union socket_address {
    struct sockaddr any;
    struct sockaddr_in ipv4;
    struct sockaddr_in6 ipv6;
};

/* No address for any other family. */
struct endpoint from_socket_address(const union socket_address *address);

struct datagram {
    struct endpoint remote;
    struct address local; /* when sending, none lets the kernel choose */
    uint8_t ttl;          /* when sending, 0 lets the kernel choose */
    bool router_alert;    /* received with that IPv6 hop-by-hop option */
    struct span bytes;
};

/* A socket with buffers for a burst, which tells all of a datagram's fields. -1, with errno. */
int datagram_socket(int family, int type, int protocol);
/* Each of these is false, with errno. */
bool datagram_option(int descriptor, int level, int name, int value);
bool datagram_bind(int descriptor, const struct endpoint *endpoint);
bool datagram_send(int descriptor, const struct datagram *datagram);

/* What a message for the kernel points at, beside the datagram's bytes. */
struct datagram_parts {
    union socket_address to;
    struct iovec vector;
    _Alignas(struct cmsghdr)
        uint8_t ancillary[CMSG_SPACE(sizeof(struct in6_pktinfo)) + CMSG_SPACE(sizeof(int))];
};

struct msghdr datagram_message(const struct datagram *datagram, struct datagram_parts *parts);

/* Whether the host has the address, and the UDP port is 0 or free. */
bool host_can_bind(const struct endpoint *endpoint);

/* What the kernel's routing would do with a packet. */
struct host_route {
    struct address source;
    size_t mtu;
};

/* Sends nothing. False, with errno. */
bool host_route_to(const struct address *address, struct host_route *route);
