/* The two forms of the decoder's output. Each prints a message at a time, to standard output. */
#pragma once

#include "app/capture/reader.h"
#include "app/decode/labels.h"
#include "rsvp/wire/message.h"

struct shown_message {
    const struct captured *captured;
    struct message message;
    struct span objects;
    bool bundled;
    const char *fault; /* NULL unless it is malformed, and then `objects` are those before that */
};

/* Each returns false when out of memory. */
typedef bool message_printer(const struct shown_message *shown, struct label_context *labels);

message_printer print_message_text, print_message_json;
