/* IP fragmentation (RFC 791, RFC 8200 section 4.5): Linux does none if we write the header. */
#pragma once

#include "rsvp/wire/cursor.h"

/* A packet of write_ip_packet's, on its way out in pieces. */
struct fragmenter {
    struct span header, payload;
    size_t mtu;
    uint32_t id; /* the low 16 bits must not be 0, or Linux gives each IPv4 fragment its own */
    size_t offset;
};

/* Fills an empty writer, leaving IPv4's header checksum to the kernel. False at the end. */
bool next_fragment(struct fragmenter *fragmenter, struct writer *writer);
