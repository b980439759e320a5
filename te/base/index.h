/* Things kept in order under a 32-bit number, as the MIB's single-index tables want them. */
#pragma once

#include "te/base/language.h"

#include <bsd/sys/tree.h>

/* Embedded in the thing. The number is 0 while the thing is in no index. */
struct indexed {
    uint32_t number;
};

/* Zeroed, it is empty. It holds memory only while it holds items. */
struct index {
    void *root;
    uint32_t last_given;
    uint32_t reserved; /* numbers up to this are never given */
    uint32_t greatest; /* nor those above this; 0 for INDEX_MAX */
};

enum { INDEX_MAX = INT32_MAX };

/*
 * Does nothing if the item is in the index already. Numbers are not used again until they wrap.
 * False when out of memory.
 */
bool index_add(struct index *index, struct indexed *item);
/* Under a number above 0. False, changing nothing, if that is taken or memory is short. */
bool index_insert(struct index *index, struct indexed *item, uint32_t number);
/* Does nothing if the item is in no index. */
void index_remove(struct index *index, struct indexed *item);
/* For an item that stays in another index under the same number. */
void index_withdraw(struct index *index, uint32_t number);
struct indexed *index_find(const struct index *index, uint32_t number);
/* The item with the lowest number at or above this one, or NULL. */
struct indexed *index_from(const struct index *index, uint32_t number);

/* For an index of bare numbers, which owns its items. Without memory, a number is left out. */
void index_mark(struct index *index, uint32_t number, bool marked);
