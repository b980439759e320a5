#include "app/linux/datagram.h"

#include <string.h>
#include <unistd.h>

enum { BUFFER_BYTES = 8 << 20, DISCARD_PORT = 9 };

struct phrase endpoint_text(const struct endpoint *endpoint)
{
    return phrase(endpoint->address.family == ADDRESS_IPV6 ? "[%s]:%u" : "%s:%u",
                  address_text(&endpoint->address).text, endpoint->port);
}

int socket_family(const struct address *address)
{
    return address->family == ADDRESS_IPV6 ? AF_INET6 : AF_INET;
}

static socklen_t to_socket_address(const struct endpoint *endpoint, union socket_address *result)
{
    if (endpoint->address.family == ADDRESS_IPV6) {
        result->ipv6 =
            (struct sockaddr_in6){.sin6_family = AF_INET6, .sin6_port = htons(endpoint->port)};
        memcpy(&result->ipv6.sin6_addr, endpoint->address.bytes, sizeof result->ipv6.sin6_addr);
        return sizeof result->ipv6;
    }
    result->ipv4 = (struct sockaddr_in){.sin_family = AF_INET, .sin_port = htons(endpoint->port)};
    memcpy(&result->ipv4.sin_addr, endpoint->address.bytes, sizeof result->ipv4.sin_addr);
    return sizeof result->ipv4;
}

struct endpoint from_socket_address(const union socket_address *address)
{
    if (address->any.sa_family == AF_INET6)
        return (struct endpoint){address_from_bytes(address->ipv6.sin6_addr.s6_addr, 16),
                                 ntohs(address->ipv6.sin6_port)};
    if (address->any.sa_family == AF_INET)
        return (struct endpoint){address_from_ipv4(ntohl(address->ipv4.sin_addr.s_addr)),
                                 ntohs(address->ipv4.sin_port)};
    return (struct endpoint){0};
}

bool datagram_option(int descriptor, int level, int name, int value)
{
    return setsockopt(descriptor, level, name, &value, sizeof value) == 0;
}

/* None of these options is refused by a kernel that made the socket, or needed for it to work. */
int datagram_socket(int family, int type, int protocol)
{
    const int descriptor = socket(family, type | SOCK_NONBLOCK | SOCK_CLOEXEC, protocol);

    if (descriptor < 0)
        return -1;
    /* Without CAP_NET_ADMIN, net.core.rmem_max and wmem_max are the limits. */
    if (!datagram_option(descriptor, SOL_SOCKET, SO_RCVBUFFORCE, BUFFER_BYTES))
        datagram_option(descriptor, SOL_SOCKET, SO_RCVBUF, BUFFER_BYTES);
    if (!datagram_option(descriptor, SOL_SOCKET, SO_SNDBUFFORCE, BUFFER_BYTES))
        datagram_option(descriptor, SOL_SOCKET, SO_SNDBUF, BUFFER_BYTES);
    /* A raw IPv4 socket gets the header itself, and IP_PKTINFO costs a route lookup a packet. */
    if (family == AF_INET && type != SOCK_RAW) {
        datagram_option(descriptor, IPPROTO_IP, IP_PKTINFO, 1);
        datagram_option(descriptor, IPPROTO_IP, IP_RECVTTL, 1);
    } else if (family == AF_INET6) {
        datagram_option(descriptor, IPPROTO_IPV6, IPV6_RECVPKTINFO, 1);
        datagram_option(descriptor, IPPROTO_IPV6, IPV6_RECVHOPLIMIT, 1);
        datagram_option(descriptor, IPPROTO_IPV6, IPV6_RECVHOPOPTS, 1);
        if (type == SOCK_DGRAM)
            datagram_option(descriptor, IPPROTO_IPV6, IPV6_V6ONLY, 1);
    }
    return descriptor;
}

bool datagram_bind(int descriptor, const struct endpoint *endpoint)
{
    union socket_address address;
    const socklen_t length = to_socket_address(endpoint, &address);

    return bind(descriptor, &address.any, length) == 0;
}

static void attach(struct msghdr *message, int level, int type, const void *data, size_t length)
{
    uint8_t *end = (uint8_t *)message->msg_control + message->msg_controllen;
    const struct cmsghdr header = {CMSG_LEN(length), level, type};

    memset(end, 0, CMSG_SPACE(length));
    memcpy(end, &header, sizeof header);
    memcpy(end + CMSG_LEN(0), data, length);
    message->msg_controllen += CMSG_SPACE(length);
}

struct msghdr datagram_message(const struct datagram *datagram, struct datagram_parts *parts)
{
    const bool ipv6 = datagram->remote.address.family == ADDRESS_IPV6;
    const int ttl = datagram->ttl;
    struct msghdr message = {.msg_name = &parts->to,
                             .msg_namelen = to_socket_address(&datagram->remote, &parts->to),
                             .msg_iov = &parts->vector,
                             .msg_iovlen = 1,
                             .msg_control = parts->ancillary};

    parts->vector = (struct iovec){(void *)datagram->bytes.data, datagram->bytes.length};
    if (datagram->local.family == ADDRESS_IPV6) {
        struct in6_pktinfo from = {0};
        memcpy(&from.ipi6_addr, datagram->local.bytes, sizeof from.ipi6_addr);
        attach(&message, IPPROTO_IPV6, IPV6_PKTINFO, &from, sizeof from);
    } else if (datagram->local.family == ADDRESS_IPV4) {
        struct in_pktinfo from = {0};
        memcpy(&from.ipi_spec_dst, datagram->local.bytes, sizeof from.ipi_spec_dst);
        attach(&message, IPPROTO_IP, IP_PKTINFO, &from, sizeof from);
    }
    if (ttl > 0)
        attach(&message, ipv6 ? IPPROTO_IPV6 : IPPROTO_IP, ipv6 ? IPV6_HOPLIMIT : IP_TTL, &ttl,
               sizeof ttl);
    return message;
}

bool datagram_send(int descriptor, const struct datagram *datagram)
{
    struct datagram_parts parts;
    const struct msghdr message = datagram_message(datagram, &parts);

    return sendmsg(descriptor, &message, 0) >= 0;
}

bool host_can_bind(const struct endpoint *endpoint)
{
    const int probe = socket(socket_family(&endpoint->address), SOCK_DGRAM | SOCK_CLOEXEC, 0);

    if (probe < 0)
        return false;
    const bool bound = datagram_bind(probe, endpoint);

    close(probe);
    return bound;
}

bool host_route_to(const struct address *address, struct host_route *route)
{
    const bool ipv6 = address->family == ADDRESS_IPV6;
    union socket_address name;
    socklen_t length = to_socket_address(&(struct endpoint){*address, DISCARD_PORT}, &name);
    int mtu = 0;
    socklen_t mtu_length = sizeof mtu;
    const int probe = socket(socket_family(address), SOCK_DGRAM | SOCK_CLOEXEC, 0);

    if (probe < 0)
        return false;
    const bool found = connect(probe, &name.any, length) == 0 &&
                       getsockname(probe, &name.any, &length) == 0 &&
                       getsockopt(probe, ipv6 ? IPPROTO_IPV6 : IPPROTO_IP, ipv6 ? IPV6_MTU : IP_MTU,
                                  &mtu, &mtu_length) == 0;
    close(probe);
    *route = (struct host_route){from_socket_address(&name).address, (size_t)mtu};
    return found;
}
