/* A raw IPv4 socket for RSVP that does as little as can be for each packet. */
#pragma once

#include "te/base/timer.h"

#include <netinet/in.h>
#include <sys/socket.h>

enum { PORT_BATCH = 64, PORT_PACKET_SIZE = 1500 };

struct port_batch {
    unsigned count;
    struct mmsghdr messages[PORT_BATCH];
    struct iovec vectors[PORT_BATCH];
    struct sockaddr_in targets[PORT_BATCH];
    uint8_t bytes[PORT_BATCH][PORT_PACKET_SIZE];
};

struct raw_port {
    int socket;
    struct port_batch in, out;
};

enum port_manner { SENDS_ROUTER_ALERT = 0x1, TAKES_ROUTER_ALERT = 0x2 };

/* Each of these ends the program if the kernel refuses. `local` may be INADDR_ANY. */
void port_open(struct raw_port *port, in_addr_t local, unsigned manner);
/* Waits that long at most, and returns how many messages have come. */
unsigned port_receive(struct raw_port *port, usec patience);
void port_flush(struct raw_port *port);

/* One of the messages that came, without its IP header. */
struct span port_message(const struct raw_port *port, unsigned position);
in_addr_t port_destination(const struct raw_port *port, unsigned position);
/* Adds a copy of the message to the batch, and returns it. The checksum is set on sending. */
uint8_t *port_queue(struct raw_port *port, struct span message, in_addr_t target);

/* Where the contents of the first object of that class begin, or 0. */
size_t contents_at(struct span message, uint8_t class_num);
