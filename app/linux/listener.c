#include "app/linux/listener.h"

#include <bsd/sys/time.h>
#include <event2/event.h>
#include <netinet/ip6.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { DATAGRAMS_PER_TURN = 64, LARGEST_DATAGRAM = UINT16_MAX + sizeof(struct ip6_hdr) };

/* Room for the time, the packet information, the TTL and the largest hop-by-hop header. */
union ancillary {
    struct cmsghdr alignment;
    uint8_t bytes[CMSG_SPACE(sizeof(struct timespec)) + CMSG_SPACE(sizeof(struct in6_pktinfo)) +
                  CMSG_SPACE(sizeof(int)) + CMSG_SPACE(2048)];
};

struct listener {
    struct event *readable;
    struct listener *twin;
    void (*receive)(void *context, const struct datagram *datagram);
    void *context;
    uint8_t bytes[LARGEST_DATAGRAM];
};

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

    if (item->cmsg_level == SOL_SOCKET)
        return;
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

static bool read_one(struct listener *listener)
{
    union socket_address from = {0};
    union ancillary ancillary;
    struct iovec vector = {listener->bytes, sizeof listener->bytes};
    struct msghdr message = {.msg_name = &from,
                             .msg_namelen = sizeof from,
                             .msg_iov = &vector,
                             .msg_iovlen = 1,
                             .msg_control = ancillary.bytes,
                             .msg_controllen = sizeof ancillary.bytes};
    const ssize_t length = recvmsg(listener_socket(listener), &message, 0);

    if (length < 0)
        return false;
    struct datagram datagram = {.remote = from_socket_address(&from),
                                .bytes = {listener->bytes, (size_t)length}};

    for (struct cmsghdr *item = CMSG_FIRSTHDR(&message); item; item = CMSG_NXTHDR(&message, item))
        read_ancillary(item, &datagram);
    listener->receive(listener->context, &datagram);
    return true;
}

/* When the next datagram reached the host. False if none waits. */
static bool peek_at_arrival(const struct listener *listener, struct timespec *arrival)
{
    union ancillary ancillary;
    struct msghdr message = {.msg_control = ancillary.bytes,
                             .msg_controllen = sizeof ancillary.bytes};

    *arrival = (struct timespec){0};
    if (recvmsg(listener_socket(listener), &message, MSG_PEEK) < 0)
        return false;
    for (struct cmsghdr *item = CMSG_FIRSTHDR(&message); item; item = CMSG_NXTHDR(&message, item))
        if (item->cmsg_level == SOL_SOCKET && item->cmsg_type == SCM_TIMESTAMPNS)
            memcpy(arrival, CMSG_DATA(item), sizeof *arrival);
    return true;
}

/* The twin is asked second, so whatever came before our own datagram is already there. */
static bool read_earliest(struct listener *listener)
{
    struct timespec own;
    struct timespec other;

    if (!listener->twin)
        return read_one(listener);
    if (!peek_at_arrival(listener, &own))
        return false;
    const bool twin_first = peek_at_arrival(listener->twin, &other) && timespeccmp(&other, &own, <);

    return read_one(twin_first ? listener->twin : listener);
}

static void read_batch(evutil_socket_t descriptor, short what, void *context)
{
    (void)descriptor;
    (void)what;
    for (unsigned i = 0; i < DATAGRAMS_PER_TURN && read_earliest(context); i++)
        continue;
}

bool listener_interleave(struct listener *one, struct listener *other)
{
    one->twin = other;
    other->twin = one;
    return datagram_option(listener_socket(one), SOL_SOCKET, SO_TIMESTAMPNS, 1) &&
           datagram_option(listener_socket(other), SOL_SOCKET, SO_TIMESTAMPNS, 1);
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
    listener->twin = NULL;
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
