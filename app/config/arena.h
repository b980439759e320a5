/* Memory that is freed all at once, and dictionaries that live in it. */
#pragma once

#include "te/base/language.h"

/* Zeroed, it is empty. */
struct arena {
    struct arena_block *blocks;
    bool exhausted; /* an allocation has failed */
};

/* Zeroed memory. Both give NULL when out of memory. */
void *arena_allocate(struct arena *arena, size_t count, size_t size);
char *arena_copy(struct arena *arena, const char *text);
void arena_clear(struct arena *arena);

/* From texts to things. Zeroed, it is empty. */
struct dictionary {
    struct definition *root;
};

/* NULL if the word is not there. */
const void *dictionary_get(const struct dictionary *dictionary, const char *word);
/* Returns the thing that the word stood for until now, or NULL. */
const void *dictionary_put(struct dictionary *dictionary, struct arena *arena, const char *word,
                           const void *thing);
