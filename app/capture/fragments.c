#include "app/capture/fragments.h"

#include <stdlib.h>

enum { BLOCK_SIZE = 8, PAYLOAD_MAX_SIZE = UINT16_MAX };

/* After this long, an identification may belong to another packet. */
#define REASSEMBLY_TIMEOUT (60 * SECOND)

struct partial_packet {
    struct ip_packet ip; /* the headers of its first fragment, once that has come */
    usec started;
    size_t length; /* 0 until its last fragment has come */
    bool has_block[PAYLOAD_MAX_SIZE / BLOCK_SIZE + 1];
    size_t leading_blocks; /* how many there are before the first gap */
    uint8_t payload[PAYLOAD_MAX_SIZE];
};

static struct partial_packet *take_out(struct reassembly *reassembly, size_t index)
{
    struct partial_packet *partial = reassembly->partial[index];

    for (reassembly->count--; index < reassembly->count; index++)
        reassembly->partial[index] = reassembly->partial[index + 1];
    return partial;
}

static void abandon_oldest(struct reassembly *reassembly)
{
    struct partial_packet *oldest = take_out(reassembly, 0);

    reassembly->abandoned += oldest->ip.protocol == IP_PROTOCOL_RSVP;
    free(oldest);
}

static bool same_packet(const struct ip_packet *a, const struct ip_packet *b)
{
    return a->identification == b->identification && a->protocol == b->protocol &&
           address_equal(&a->packet.source, &b->packet.source) &&
           address_equal(&a->packet.destination, &b->packet.destination);
}

/* False when out of memory. */
static bool find_or_start(struct reassembly *reassembly, const struct ip_packet *ip, usec now,
                          size_t *index)
{
    while (reassembly->count > 0 && now - reassembly->partial[0]->started > REASSEMBLY_TIMEOUT)
        abandon_oldest(reassembly);
    for (*index = 0; *index < reassembly->count; ++*index)
        if (same_packet(&reassembly->partial[*index]->ip, ip))
            return true;

    struct partial_packet *partial = calloc(1, sizeof *partial);
    if (!partial) {
        reassembly->abandoned += ip->protocol == IP_PROTOCOL_RSVP;
        return false;
    }
    if (reassembly->count == REASSEMBLY_MAX_PACKETS)
        abandon_oldest(reassembly);
    partial->ip = *ip;
    partial->started = now;
    *index = reassembly->count++;
    reassembly->partial[*index] = partial;
    return true;
}

/* A fragment that cannot be right leaves a gap. */
static void add_fragment(struct partial_packet *partial, const struct ip_packet *ip)
{
    const struct span bytes = ip->packet.message;
    const size_t end = ip->fragment_offset + bytes.length;

    if (ip->cut_short || bytes.length == 0 || end > PAYLOAD_MAX_SIZE ||
        (ip->more_fragments && end % BLOCK_SIZE != 0))
        return;
    memcpy(partial->payload + ip->fragment_offset, bytes.data, bytes.length);
    for (size_t at = ip->fragment_offset; at < end; at += BLOCK_SIZE)
        partial->has_block[at / BLOCK_SIZE] = true;
    while (partial->leading_blocks < COUNT_OF(partial->has_block) &&
           partial->has_block[partial->leading_blocks])
        partial->leading_blocks++;
    if (ip->fragment_offset == 0)
        partial->ip = *ip;
    if (!ip->more_fragments)
        partial->length = end;
}

bool reassemble(struct reassembly *reassembly, struct ip_packet *ip, usec now)
{
    size_t index;

    if (!find_or_start(reassembly, ip, now, &index))
        return false;

    struct partial_packet *partial = reassembly->partial[index];
    add_fragment(partial, ip);
    if (partial->length == 0 || partial->leading_blocks * BLOCK_SIZE < partial->length)
        return false;
    free(reassembly->finished);
    reassembly->finished = take_out(reassembly, index);
    *ip = partial->ip;
    ip->more_fragments = false;
    ip->packet.message = (struct span){partial->payload, partial->length};
    return true;
}

void reassembly_clear(struct reassembly *reassembly)
{
    while (reassembly->count > 0)
        abandon_oldest(reassembly);
    free(reassembly->finished);
    reassembly->finished = NULL;
}
