/* Changing what a real node sends, so that the next one has something to object to. */
#pragma once

#include "tests/support/story/draft.h"

/* The message as it was sent, addresses and all. */
struct draft draft_copy(const struct sent *sent);

/*
 * From now on each message of that type from that node is edited on its way. It takes the place of
 * `story->loses`, and the record keeps the original. One story at a time can have it.
 */
void tamper_with(struct story *story, const char *from, uint8_t type,
                 void (*edit)(struct draft *draft));
