/* Finds the RSVP packets in a pcap or pcapng file. */
#pragma once

#include "rsvp/wire/packet.h"
#include "te/timer.h"

struct capture_reader;

struct captured {
    uint64_t frame; /* from 1, counting every frame of the file */
    usec time;      /* since 1970 */
    struct packet packet;
};

/* NULL, with the reason. */
struct capture_reader *capture_open(const char *path, struct phrase *why);
/* The packet is valid until the next call. False at the end. */
bool capture_next(struct capture_reader *reader, struct captured *captured);
void capture_reader_close(struct capture_reader *reader);
