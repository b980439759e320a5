/* Packet capture: every message is on disk by the end of the loop's turn. */
#pragma once

#include "app/gmplsd/host.h"
#include "rsvp/wire/packet.h"

/* Zeroed, it records nothing. */
struct recorder {
    const struct node *node;
    char *path; /* NULL unless it records */
    uint64_t packets;
    struct capture_writer *writer;
    struct event *flush;
};

/* False, with the reason, and then it records nothing. */
bool recorder_open(struct recorder *recorder, const struct loop_host *loop, const char *path,
                   bool may_replace, struct phrase *why);
/* If the file cannot be written, it says so once and stops recording. */
void record(struct recorder *recorder, const struct packet *packet);
void recorder_close(struct recorder *recorder);
