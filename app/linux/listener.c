#include "app/linux/listener.h"

#include <bsd/sys/time.h>
#include <event2/event.h>
#include <netinet/ip6.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { BATCH = 32, BATCHES_PER_TURN = 4, LARGEST_DATAGRAM = UINT16_MAX + sizeof(struct ip6_hdr) };

/* Room for the time, the packet information, the TTL and the largest hop-by-hop header. */
struct ancillary {
    _Alignas(struct cmsghdr)
        uint8_t bytes[CMSG_SPACE(sizeof(struct timespec)) + CMSG_SPACE(sizeof(struct in6_pktinfo)) +
                      CMSG_SPACE(sizeof(int)) + CMSG_SPACE(2048)];
};

/* Only the pages that a datagram reaches take memory. */
struct slot {
    union socket_address from;
    struct iovec vector;
    struct ancillary ancillary;
    uint8_t bytes[LARGEST_DATAGRAM];
};

struct listener {
    struct event *readable, *unfinished;
    struct listener *twin;
    void (*receive)(void *context, const struct datagram *datagram);
    void *context;
    unsigned next, count; /* of the batch that was last read */
    bool found_empty;     /* since the twin last read */
    struct mmsghdr messages[BATCH];
    struct slot slots[BATCH];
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

static void prepare(struct listener *listener, unsigned count)
{
    for (unsigned i = 0; i < count; i++) {
        struct slot *slot = &listener->slots[i];

        slot->from.any.sa_family = AF_UNSPEC;
        slot->vector = (struct iovec){slot->bytes, sizeof slot->bytes};
        listener->messages[i].msg_hdr = (struct msghdr){.msg_name = &slot->from,
                                                        .msg_namelen = sizeof slot->from,
                                                        .msg_iov = &slot->vector,
                                                        .msg_iovlen = 1,
                                                        .msg_control = slot->ancillary.bytes,
                                                        .msg_controllen = sizeof slot->ancillary};
    }
}

static void read_batch(struct listener *listener)
{
    prepare(listener, listener->count);
    const int count = recvmmsg(listener_socket(listener), listener->messages, BATCH, 0, NULL);

    listener->next = 0;
    listener->count = count > 0 ? (unsigned)count : 0;
    listener->found_empty = listener->count < BATCH;
    if (listener->twin)
        listener->twin->found_empty = false;
}

static bool holds_any(const struct listener *listener)
{
    return listener && listener->next < listener->count;
}

static void deliver_next(struct listener *listener)
{
    const struct slot *slot = &listener->slots[listener->next];
    struct mmsghdr *message = &listener->messages[listener->next++];
    struct datagram datagram = {.remote = from_socket_address(&slot->from),
                                .bytes = {slot->bytes, message->msg_len}};

    for (struct cmsghdr *item = CMSG_FIRSTHDR(&message->msg_hdr); item;
         item = CMSG_NXTHDR(&message->msg_hdr, item))
        read_ancillary(item, &datagram);
    listener->receive(listener->context, &datagram);
}

/* When the next datagram of the batch reached the host. */
static struct timespec next_arrival(struct listener *listener)
{
    struct msghdr *message = &listener->messages[listener->next].msg_hdr;
    struct timespec arrival = {0};

    for (struct cmsghdr *item = CMSG_FIRSTHDR(message); item; item = CMSG_NXTHDR(message, item))
        if (item->cmsg_level == SOL_SOCKET && item->cmsg_type == SCM_TIMESTAMPNS)
            memcpy(&arrival, CMSG_DATA(item), sizeof arrival);
    return arrival;
}

/*
 * Delivers what is known to be earliest. Where one twin has nothing in hand, that is known only if
 * it was found empty after the other had read. Returns the twin that must read for more to be
 * known, or NULL if all is delivered.
 */
static struct listener *deliver_in_order(struct listener *one)
{
    while (holds_any(one) && holds_any(one->twin)) {
        const struct timespec own = next_arrival(one);
        const struct timespec other = next_arrival(one->twin);

        deliver_next(timespeccmp(&other, &own, <) ? one->twin : one);
    }
    struct listener *rest = holds_any(one->twin) ? one->twin : one;

    if (holds_any(rest) && rest->twin && !rest->twin->found_empty)
        return rest->twin;
    while (holds_any(rest))
        deliver_next(rest);
    return NULL;
}

static void take_turn(evutil_socket_t descriptor, short what, void *context)
{
    struct listener *listener = context;
    struct listener *reader = holds_any(listener) ? deliver_in_order(listener) : listener;

    (void)descriptor;
    (void)what;
    for (unsigned batch = 0; reader && batch < BATCHES_PER_TURN; batch++) {
        read_batch(reader);
        reader = deliver_in_order(listener);
        if (!reader && listener->count == BATCH)
            reader = listener;
    }
    if (holds_any(listener) || holds_any(listener->twin))
        event_add(listener->unfinished, &(struct timeval){0});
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
        listener ? event_new(base, descriptor, EV_READ | EV_PERSIST, take_turn, listener) : NULL;

    if (!readable) {
        free(listener);
        close(descriptor);
        return NULL;
    }
    listener->readable = readable;
    listener->unfinished = evtimer_new(base, take_turn, listener);
    listener->twin = NULL;
    listener->receive = receive;
    listener->context = context;
    listener->next = listener->count = 0;
    listener->found_empty = false;
    prepare(listener, BATCH);
    if (!listener->unfinished || event_add(readable, NULL) != 0) {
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
    if (listener->unfinished)
        event_free(listener->unfinished);
    close(descriptor);
    free(listener);
}
