#include "rsvp/wire/checksum.h"

#include <arpa/inet.h>
#include <string.h>

/* RFC 1071 section 2: the sum can be made in the host's byte order, and turned at the end. */
uint16_t internet_checksum(struct span bytes)
{
    uint64_t sum = 0;

    for (size_t at = 0; at + sizeof(uint32_t) <= bytes.length; at += sizeof(uint32_t)) {
        uint32_t word;

        memcpy(&word, bytes.data + at, sizeof word);
        sum += word;
    }
    while (sum > UINT16_MAX)
        sum = (sum & UINT16_MAX) + (sum >> 16);
    return ntohs((uint16_t)~sum);
}
