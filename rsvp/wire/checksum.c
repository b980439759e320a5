#include "rsvp/wire/checksum.h"

#include "rsvp/wire/cursor.h"

uint16_t internet_checksum(struct span bytes)
{
    struct reader words = {.rest = bytes};
    uint64_t sum = 0;

    while (words.rest.length > 0)
        sum += read_u32(&words);
    while (sum > UINT16_MAX)
        sum = (sum & UINT16_MAX) + (sum >> 16);
    return (uint16_t)~sum;
}
