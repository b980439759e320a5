/* Puts IP fragments together, in bounded memory: when it is full, the oldest packet is given up. */
#pragma once

#include "rsvp/wire/ip.h"
#include "te/base/timer.h"

enum { REASSEMBLY_MAX_PACKETS = 64 };

/* Zeroed, it is empty. */
struct reassembly {
    struct partial_packet *partial[REASSEMBLY_MAX_PACKETS]; /* oldest first */
    size_t count;
    struct partial_packet *finished;
    uint64_t abandoned; /* packets of protocol 46 that were given up */
};

/* Takes a fragment. True if that completes its packet, which `ip` then is until the next call. */
bool reassemble(struct reassembly *reassembly, struct ip_packet *ip, usec now);
/* Gives up all that are unfinished, and frees everything. */
void reassembly_clear(struct reassembly *reassembly);
