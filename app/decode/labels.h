/*
 * A label does not say what it means, and a Resv does not repeat the label request. So the decoder
 * remembers what each session's Path asked for, in bounded memory.
 */
#pragma once

#include "rsvp/wire/object.h"

enum { REMEMBERED_SESSIONS = 1 << 14 };

struct session_labels {
    struct session_key key;
    bool requested; /* false if its Path has not been seen */
    uint8_t switching;
    bool flexi_grid;
};

/* Zeroed, it knows no session. */
struct label_context {
    struct session_labels current;
    struct session_labels remembered[REMEMBERED_SESSIONS]; /* by hash; the newest wins a slot */
};

/* Call these at the start of each message, and then for each of its objects in turn. */
void labels_start_message(struct label_context *context, struct span objects);
void labels_note_object(struct label_context *context, const struct object *object);

/* Of the current session's generalized labels. */
size_t labels_size(const struct label_context *context);
/* "193.25THz", or hexadecimal where the meaning is not known. */
struct phrase labels_text(const struct label_context *context, const struct label *label);
