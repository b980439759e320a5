/* Finds the RSVP packets in a pcap or pcapng file, or on an interface. */
#pragma once

#include "rsvp/wire/packet.h"
#include "te/base/timer.h"

struct capture_reader;

struct captured {
    uint64_t frame; /* from 1, counting every frame of the file */
    usec time;      /* since 1970 */
    struct packet packet;
    bool cut_short; /* by the snapshot length */
    bool over_udp;
};

/* "-" is standard input. NULL, with the reason. */
struct capture_reader *capture_open(const char *path, struct phrase *why);
/* Only listens, and leaves the interface's mode alone. NULL, with the reason. */
struct capture_reader *capture_listen(const char *interface, struct phrase *why);
/* Makes capture_next end. A signal handler may call it. */
void capture_interrupt(struct capture_reader *reader);
/*
 * The packet is valid until the next call. False at the end. A fragmented packet comes with the
 * frame that completes it. One that the snapshot length cut comes as far as it goes.
 */
bool capture_next(struct capture_reader *reader, struct captured *captured);
/* After the end: true, with the reason, if the file was truncated or damaged there. */
bool capture_ended_early(const struct capture_reader *reader, struct phrase *why);
/* After the end: how many RSVP packets were left out because fragments of them were missing. */
uint64_t capture_incomplete_count(const struct capture_reader *reader);
/* How many packets the kernel had no room for. 0 for a file. */
uint64_t capture_dropped_count(const struct capture_reader *reader);
void capture_reader_close(struct capture_reader *reader);
