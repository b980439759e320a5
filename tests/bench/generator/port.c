#include "tests/bench/generator/port.h"

#include "app/linux/datagram.h"
#include "rsvp/wire/ip.h"
#include "rsvp/wire/message.h"

#include <err.h>
#include <netinet/ip.h>
#include <poll.h>
#include <stdlib.h>

void port_open(struct raw_port *port, in_addr_t local, unsigned manner)
{
    static const uint8_t alert[] = {IPOPT_RA, 4, 0, 0};
    const struct sockaddr_in own = {.sin_family = AF_INET, .sin_addr.s_addr = local};

    port->socket = socket(AF_INET, SOCK_RAW | SOCK_CLOEXEC, IP_PROTOCOL_RSVP);
    if (port->socket < 0 || bind(port->socket, (const struct sockaddr *)&own, sizeof own) != 0 ||
        !datagram_option(port->socket, SOL_SOCKET, SO_RCVBUFFORCE, 64 << 20) ||
        (manner & TAKES_ROUTER_ALERT &&
         !datagram_option(port->socket, IPPROTO_IP, IP_ROUTER_ALERT, 1)) ||
        (manner & SENDS_ROUTER_ALERT &&
         setsockopt(port->socket, IPPROTO_IP, IP_OPTIONS, alert, sizeof alert) != 0))
        err(EXIT_FAILURE, "cannot open a raw socket");
    for (unsigned i = 0; i < PORT_BATCH; i++) {
        port->in.vectors[i] = (struct iovec){port->in.bytes[i], PORT_PACKET_SIZE};
        port->in.messages[i].msg_hdr =
            (struct msghdr){.msg_iov = &port->in.vectors[i], .msg_iovlen = 1};
        port->out.vectors[i].iov_base = port->out.bytes[i];
        port->out.messages[i].msg_hdr = (struct msghdr){.msg_name = &port->out.targets[i],
                                                        .msg_namelen = sizeof *port->out.targets,
                                                        .msg_iov = &port->out.vectors[i],
                                                        .msg_iovlen = 1};
    }
}

unsigned port_receive(struct raw_port *port, usec patience)
{
    struct pollfd wait = {.fd = port->socket, .events = POLLIN};

    if (patience > 0 && poll(&wait, 1, (int)(patience / MILLISECOND)) <= 0)
        return 0;
    const int count = recvmmsg(port->socket, port->in.messages, PORT_BATCH, MSG_DONTWAIT, NULL);

    return count > 0 ? (unsigned)count : 0;
}

struct span port_message(const struct raw_port *port, unsigned position)
{
    const uint8_t *packet = port->in.bytes[position];
    const size_t header = (size_t)(packet[0] & 0xf) * 4;

    return (struct span){packet + header, port->in.messages[position].msg_len - header};
}

in_addr_t port_destination(const struct raw_port *port, unsigned position)
{
    in_addr_t destination;

    memcpy(&destination, port->in.bytes[position] + offsetof(struct iphdr, daddr),
           sizeof destination);
    return destination;
}

void port_flush(struct raw_port *port)
{
    struct port_batch *out = &port->out;

    for (unsigned i = 0; i < out->count; i++)
        finish_message(
            &(struct writer){out->bytes[i], PORT_PACKET_SIZE, out->vectors[i].iov_len, false});
    for (unsigned done = 0; done < out->count;) {
        const int sent = sendmmsg(port->socket, &out->messages[done], out->count - done, 0);
        if (sent < 0)
            err(EXIT_FAILURE, "cannot send");
        done += (unsigned)sent;
    }
    out->count = 0;
}

uint8_t *port_queue(struct raw_port *port, struct span message, in_addr_t target)
{
    if (port->out.count == PORT_BATCH)
        port_flush(port);
    const unsigned at = port->out.count++;

    port->out.targets[at] = (struct sockaddr_in){.sin_family = AF_INET, .sin_addr.s_addr = target};
    port->out.vectors[at].iov_len = message.length;
    return memcpy(port->out.bytes[at], message.data, message.length);
}

size_t contents_at(struct span message, uint8_t class_num)
{
    for (size_t at = MESSAGE_HEADER_SIZE, length; at + OBJECT_HEADER_SIZE < message.length;
         at += length) {
        length = (size_t)message.data[at] << 8 | message.data[at + 1];
        if (length < OBJECT_HEADER_SIZE || at + length > message.length)
            break;
        if (message.data[at + 2] == class_num)
            return at + OBJECT_HEADER_SIZE;
    }
    return 0;
}
