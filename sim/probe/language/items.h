/* What follows an object's fields in a case: subobjects, TLVs, labels, or a name. */
#pragma once

#include "sim/probe/language/layout.h"
#include "sim/probe/scene.h"

/* "192.0.2.1", "192.0.2.0/24", or "192.0.2.1%7" for an unnumbered interface. */
struct phrase hop_item_text(const struct hop *hop);
/* As a case would write them. */
struct phrase items_text(enum item_kind kind, struct span items);

/* These give false, with the reason, if a word is wrong. */
bool write_item(struct writer *writer, enum item_kind kind, const char *word, struct phrase *why);
bool check_item_pattern(enum item_kind kind, const char *word, struct phrase *why);

/* The patterns must have been checked. */
bool items_match(const struct scene *scene, enum item_kind kind, struct span items,
                 const char *const *patterns, size_t count);
