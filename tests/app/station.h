/* A conduit with a loop of its own, which keeps what it receives. Tests close what they open. */
#pragma once

#include "app/transport/conduit.h"

enum { STATION_MOST_PACKETS = 32 };

struct station {
    struct event_base *base;
    struct conduit *conduit;
    struct packet received[STATION_MOST_PACKETS];
    size_t count;
    bool keeps_only_hellos;
    size_t passed_over;
    unsigned refused[DROP_REASON_COUNT];
};

/* Over UDP as that node of the network, or over raw IP if `network` is NULL. */
void station_open(struct station *station, const struct network *network, const char *node);
void station_close(struct station *station);

/* Takes in what has come, and returns how many packets it now has. */
size_t station_poll(struct station *station);
void station_send(struct station *station, const struct packet *packet);

/* Sends more than the receiver's socket holds, and then a Hello, which must arrive. */
void expect_hello_through_flood(struct station *from, struct station *to, const char *source,
                                const char *destination, size_t length);

/* With a TTL of 9 and a message of that type and length, valid until the next call. */
struct packet packet_between(const char *source, const char *destination, uint8_t type,
                             size_t length);
struct address address_of(const char *text);
/* All but the next hop, which does not travel. */
void expect_packet(const struct packet *received, const struct packet *sent);
