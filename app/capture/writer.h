/* Writes RSVP packets to a pcap file as IP protocol 46, whichever transport carried them. */
#pragma once

#include "rsvp/wire/packet.h"
#include "te/base/timer.h"

struct capture_writer;

/* NULL, with the reason. */
struct capture_writer *capture_create(const char *path, struct phrase *why);
/* Likewise, but only if nothing has that name, not even a symbolic link. */
struct capture_writer *capture_create_new(const char *path, struct phrase *why);
/* `time` is since 1970. */
void capture_write(struct capture_writer *writer, const struct packet *packet, usec time);
/* False if anything could not be written. */
bool capture_flush(struct capture_writer *writer);
void capture_close(struct capture_writer *writer);
