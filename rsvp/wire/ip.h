/* The IPv4 or IPv6 header round an RSVP message. */
#pragma once

#include "rsvp/wire/cursor.h"
#include "rsvp/wire/packet.h"

/* IPv6 with a hop-by-hop Router Alert. */
enum { IP_HEADER_MAX_SIZE = 48 };

/* Writes the header, with Router Alert if the packet asks for it, and then the message. */
void write_ip_packet(struct writer *writer, const struct packet *packet);
/* False unless the bytes are a whole, unfragmented IP packet of protocol 46. */
bool parse_ip_packet(struct span bytes, struct packet *packet);
