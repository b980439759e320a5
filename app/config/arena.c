#include "app/config/arena.h"

#include <bsd/sys/tree.h>
#include <stdlib.h>
#include <string.h>

struct arena_block {
    struct arena_block *next;
    max_align_t data[];
};

void *arena_allocate(struct arena *arena, size_t count, size_t size)
{
    struct arena_block *block = NULL;

    if (count <= SIZE_MAX / 2 / size)
        block = calloc(1, sizeof *block + count * size);
    if (!block) {
        arena->exhausted = true;
        return NULL;
    }
    block->next = arena->blocks;
    arena->blocks = block;
    return block->data;
}

char *arena_copy(struct arena *arena, const char *text)
{
    const size_t size = strlen(text) + 1;
    char *copy = arena_allocate(arena, size, 1);

    return copy ? memcpy(copy, text, size) : NULL;
}

void arena_clear(struct arena *arena)
{
    while (arena->blocks) {
        struct arena_block *block = arena->blocks;
        arena->blocks = block->next;
        free(block);
    }
}

struct definition {
    RB_ENTRY(definition) tree;
    const char *word;
    const void *thing;
};

static int compare_words(const struct definition *a, const struct definition *b)
{
    return strcmp(a->word, b->word);
}

RB_HEAD(definitions, definition);
RB_GENERATE_INTERNAL(definitions, definition, tree, compare_words, __attribute__((unused)) static)

static struct definition *look_up(const struct dictionary *dictionary, const char *word)
{
    struct definitions all = {dictionary->root};
    struct definition wanted = {.word = word};

    return RB_FIND(definitions, &all, &wanted);
}

const void *dictionary_get(const struct dictionary *dictionary, const char *word)
{
    const struct definition *found = look_up(dictionary, word);

    return found ? found->thing : NULL;
}

const void *dictionary_put(struct dictionary *dictionary, struct arena *arena, const char *word,
                           const void *thing)
{
    struct definition *definition = look_up(dictionary, word);

    if (!definition) {
        struct definitions all = {dictionary->root};
        definition = arena_allocate(arena, 1, sizeof *definition);
        if (!definition || !(definition->word = arena_copy(arena, word)))
            return NULL;
        RB_INSERT(definitions, &all, definition);
        dictionary->root = RB_ROOT(&all);
    }
    const void *before = definition->thing;
    definition->thing = thing;
    return before;
}
