#include "app/linux/datagram.h"

#include <errno.h>
#include <event2/event.h>
#include <netinet/in.h>
#include <netinet/ip6.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum {
    BUFFER_BYTES = 8 << 20,
    DATAGRAMS_PER_TURN = 64,
    LARGEST_DATAGRAM = UINT16_MAX + sizeof(struct ip6_hdr),
    DISCARD_PORT = 9,
};

union socket_address {
    struct sockaddr any;
    struct sockaddr_in ipv4;
    struct sockaddr_in6 ipv6;
};

/* Room for the packet information, the TTL and the largest hop-by-hop header. */
union ancillary {
    struct cmsghdr alignment;
    uint8_t
        bytes[CMSG_SPACE(sizeof(struct in6_pktinfo)) + CMSG_SPACE(sizeof(int)) + CMSG_SPACE(2048)];
};

struct listener {
    struct event *readable;
    void (*receive)(void *context, const struct datagram *datagram);
    void *context;
    uint8_t bytes[LARGEST_DATAGRAM];
};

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

static struct endpoint from_socket_address(const union socket_address *address)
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
    if (family == AF_INET) {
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

bool datagram_send(int descriptor, const struct datagram *datagram)
{
    const bool ipv6 = datagram->remote.address.family == ADDRESS_IPV6;
    const int ttl = datagram->ttl;
    union socket_address to;
    union ancillary ancillary;
    struct iovec vector = {(void *)datagram->bytes.data, datagram->bytes.length};
    struct msghdr message = {.msg_name = &to,
                             .msg_namelen = to_socket_address(&datagram->remote, &to),
                             .msg_iov = &vector,
                             .msg_iovlen = 1,
                             .msg_control = ancillary.bytes};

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

static bool has_router_alert(void *options, size_t length)
{
    socklen_t value_length;
    void *value;

    return inet6_opt_find(options, (socklen_t)length, 0, IP6OPT_ROUTER_ALERT, &value_length,
                          &value) >= 0;
}

static void read_ancillary(struct cmsghdr *item, struct datagram *datagram)
{
    const bool ipv4 = item->cmsg_level == IPPROTO_IP;
    uint8_t *data = CMSG_DATA(item);
    int ttl;

    if (item->cmsg_type == (ipv4 ? IP_PKTINFO : IPV6_PKTINFO)) {
        datagram->local =
            ipv4 ? address_from_bytes(data + offsetof(struct in_pktinfo, ipi_addr), 4)
                 : address_from_bytes(data + offsetof(struct in6_pktinfo, ipi6_addr), 16);
    } else if (item->cmsg_type == (ipv4 ? IP_TTL : IPV6_HOPLIMIT)) {
        memcpy(&ttl, data, sizeof ttl);
        datagram->ttl = (uint8_t)ttl;
    } else if (!ipv4 && item->cmsg_type == IPV6_HOPOPTS) {
        datagram->router_alert = has_router_alert(data, item->cmsg_len - CMSG_LEN(0));
    }
}

static void read_batch(evutil_socket_t descriptor, short what, void *context)
{
    struct listener *listener = context;

    (void)what;
    for (unsigned i = 0; i < DATAGRAMS_PER_TURN; i++) {
        union socket_address from = {0};
        union ancillary ancillary;
        struct iovec vector = {listener->bytes, sizeof listener->bytes};
        struct msghdr message = {.msg_name = &from,
                                 .msg_namelen = sizeof from,
                                 .msg_iov = &vector,
                                 .msg_iovlen = 1,
                                 .msg_control = ancillary.bytes,
                                 .msg_controllen = sizeof ancillary.bytes};
        const ssize_t length = recvmsg(descriptor, &message, 0);
        if (length < 0)
            return;
        struct datagram datagram = {.remote = from_socket_address(&from),
                                    .bytes = {listener->bytes, (size_t)length}};
        for (struct cmsghdr *item = CMSG_FIRSTHDR(&message); item;
             item = CMSG_NXTHDR(&message, item))
            read_ancillary(item, &datagram);
        listener->receive(listener->context, &datagram);
    }
}

struct listener *listener_new(struct event_base *base, int descriptor,
                              void (*receive)(void *context, const struct datagram *datagram),
                              void *context)
{
    struct listener *listener = malloc(sizeof *listener);
    struct event *readable =
        listener ? event_new(base, descriptor, EV_READ | EV_PERSIST, read_batch, listener) : NULL;

    if (!readable) {
        free(listener);
        close(descriptor);
        return NULL;
    }
    listener->readable = readable;
    listener->receive = receive;
    listener->context = context;
    if (event_add(readable, NULL) != 0) {
        listener_free(listener);
        return NULL;
    }
    return listener;
}

int listener_socket(const struct listener *listener)
{
    return event_get_fd(listener->readable);
}

void listener_free(struct listener *listener)
{
    if (!listener)
        return;
    const int descriptor = listener_socket(listener);

    event_free(listener->readable);
    close(descriptor);
    free(listener);
}
