/* What earlier messages said, under text keys. When it is full, the least recently used go. */
#pragma once

#include "rsvp/wire/message.h"

#include <jansson.h>

/* Zeroed, it is empty. */
struct memory {
    json_t *recent, *older;
};

/* Copies the value. Without room, it is simply not remembered. */
void memory_keep(struct memory *memory, struct phrase key, const void *value, size_t size);
/* False, changing nothing, unless a value of that size is there. A size of 0 only asks. */
bool memory_recall(struct memory *memory, struct phrase key, void *value, size_t size);
void memory_forget(struct memory *memory, struct phrase key);
void memory_clear(struct memory *memory);

/* Parts of keys, for objects of any C-Type. */

/* The same for a SENDER_TEMPLATE and its FILTER_SPEC. */
struct phrase object_tag(const struct object *object);
/* Of the first SESSION; empty if there is none. */
struct phrase session_tag(struct span objects);
/* Takes the next sender or filter off `rest`, which starts as `objects`. False at the end. */
bool next_lsp_tag(struct span objects, struct span *rest, struct phrase *tag);
/* Of the first sender or filter or, without one, of the session. */
struct phrase lsp_tag(struct span objects);
