/* A set of small numbers that finds the lowest missing one quickly. It owns its arrays. */
#pragma once

#include "te/base/language.h"

/* Zeroed, it is empty and has no memory. Bits beyond its memory read as clear. */
struct bitmap {
    uint64_t *words;
    uint64_t *full; /* a bit for each word that has no clear bit */
    size_t word_count;
    size_t population;
};

/* Consecutive bits. */
struct run {
    uint32_t start, length;
};

/* Makes room for the bits below `end`. False when out of memory. */
bool bitmap_reserve(struct bitmap *bitmap, size_t end);
void bitmap_clear(struct bitmap *bitmap);

bool bitmap_is_all(const struct bitmap *bitmap, struct run run, bool set);
/* The run must have been reserved, and every bit of it must have the other value. */
void bitmap_assign(struct bitmap *bitmap, struct run run, bool set);
/* The first clear bit at or after `from`. */
size_t bitmap_next_clear(const struct bitmap *bitmap, size_t from);
