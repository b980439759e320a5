/* The messages of a packet, sound or not: its own, and then those in it if it is a Bundle. */
#pragma once

#include "app/capture/reader.h"
#include "rsvp/wire/message.h"

struct shown_message {
    const struct captured *captured;
    struct message message;
    struct span objects;
    bool bundled;
    const char *fault; /* NULL unless it is malformed, and then `objects` are those before that */
};

struct message_walk {
    struct shown_message shown;
    bool started;
    struct reader bundled;
    struct phrase why;
};

struct message_walk walk_packet(const struct captured *captured);
/* Moves `shown` to the next message. There is always a first. */
bool walk_next(struct message_walk *walk);

/* "Path", or "type 10". */
struct phrase message_type_text(uint8_t type);
/* Its RSVP_HOP or else its IP source, as a Path's IP source may be the head's. */
struct address message_sender(const struct shown_message *shown);
