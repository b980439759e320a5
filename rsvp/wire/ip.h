/* The IPv4 or IPv6 header round an RSVP message. */
#pragma once

#include "rsvp/wire/cursor.h"
#include "rsvp/wire/packet.h"

/* IPv6 with a hop-by-hop Router Alert. */
enum { IP_HEADER_MAX_SIZE = 48 };
/* RFC 2711 section 2.1. */
enum { IPV6_ALERT_RSVP = 1 };

/* Writes the header, with Router Alert if the packet asks for it, and then the message. */
void write_ip_packet(struct writer *writer, const struct packet *packet);
/* False unless the bytes are a whole, unfragmented IP packet of protocol 46. */
bool parse_ip_packet(struct span bytes, struct packet *packet);

/* An IP packet of any protocol, as a capture may hold it. */
struct ip_packet {
    struct packet packet; /* its message is as much of the payload as is there */
    uint8_t protocol;
    bool cut_short; /* there is less than the header says */
    bool more_fragments;
    uint16_t fragment_offset; /* in bytes */
    uint32_t identification;
};

/* False unless the bytes start with whole IP headers. */
bool parse_ip_headers(struct span bytes, struct ip_packet *ip);

static inline bool ip_is_fragment(const struct ip_packet *ip)
{
    return ip->more_fragments || ip->fragment_offset > 0;
}
