#include "te/label/bitmap.h"

#include <stdlib.h>
#include <string.h>

enum { WORD_BITS = 64 };

static size_t words_for(size_t bits)
{
    return (bits + WORD_BITS - 1) / WORD_BITS;
}

bool bitmap_reserve(struct bitmap *bitmap, size_t end)
{
    size_t count = bitmap->word_count ? bitmap->word_count : 1;

    if (words_for(end) <= bitmap->word_count)
        return true;
    while (count < words_for(end))
        count *= 2;
    uint64_t *words = calloc(count + words_for(count), sizeof *words);
    if (!words)
        return false;
    if (bitmap->words) {
        memcpy(words, bitmap->words, bitmap->word_count * sizeof *words);
        memcpy(words + count, bitmap->full, words_for(bitmap->word_count) * sizeof *words);
        free(bitmap->words);
    }
    bitmap->words = words;
    bitmap->full = words + count;
    bitmap->word_count = count;
    return true;
}

void bitmap_clear(struct bitmap *bitmap)
{
    free(bitmap->words);
    *bitmap = (struct bitmap){0};
}

/* Takes off the front of a run what lies in one word, and gives it as a mask of that word. */
static uint64_t take_mask(struct run *run)
{
    const uint32_t offset = run->start % WORD_BITS;
    const uint32_t length = run->length < WORD_BITS - offset ? run->length : WORD_BITS - offset;

    run->start += length;
    run->length -= length;
    return (length == WORD_BITS ? UINT64_MAX : (UINT64_C(1) << length) - 1) << offset;
}

void bitmap_assign(struct bitmap *bitmap, struct run run, bool set)
{
    bitmap->population = set ? bitmap->population + run.length : bitmap->population - run.length;
    for (size_t i = run.start / WORD_BITS; run.length > 0; i++) {
        const uint64_t mask = take_mask(&run);
        const uint64_t summary = UINT64_C(1) << i % WORD_BITS;
        bitmap->words[i] = set ? bitmap->words[i] | mask : bitmap->words[i] & ~mask;
        if (bitmap->words[i] == UINT64_MAX)
            bitmap->full[i / WORD_BITS] |= summary;
        else
            bitmap->full[i / WORD_BITS] &= ~summary;
    }
}

bool bitmap_is_all(const struct bitmap *bitmap, struct run run, bool set)
{
    for (size_t i = run.start / WORD_BITS; run.length > 0; i++) {
        if (i >= bitmap->word_count)
            return !set;
        if ((set ? ~bitmap->words[i] : bitmap->words[i]) & take_mask(&run))
            return false;
    }
    return true;
}

/* The first clear bit at or after `from` in the same word, or else the start of the next word. */
static size_t skip_in_word(const uint64_t *words, size_t from)
{
    const uint64_t clear = ~words[from / WORD_BITS] >> from % WORD_BITS;

    return from + (clear ? (size_t)__builtin_ctzll(clear) : WORD_BITS - from % WORD_BITS);
}

size_t bitmap_next_clear(const struct bitmap *bitmap, size_t from)
{
    size_t word = from / WORD_BITS;

    if (word >= bitmap->word_count)
        return from;
    const size_t near = skip_in_word(bitmap->words, from);
    if (near / WORD_BITS == word)
        return near;
    for (word++; word < bitmap->word_count;) {
        const size_t open = skip_in_word(bitmap->full, word);
        if (open == word)
            return skip_in_word(bitmap->words, word * WORD_BITS);
        word = open;
    }
    return bitmap->word_count * WORD_BITS;
}
