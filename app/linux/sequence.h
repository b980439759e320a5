/* INTEGRITY sequence numbers that keep rising across restarts (RFC 2747 section 3). */
#pragma once

#include "app/places.h"
#include "te/text.h"
#include "te/timer.h"

/* Zeroed, it stores nothing and goes by the clock alone. */
struct sequence_store {
    struct place file;
    uint64_t high_water; /* the last number that was reserved */
};

/* Makes the folder if need be, reads the mark, and proves that it can be written. */
bool sequence_store_open(struct sequence_store *store, const char *folder, struct phrase *why);

/*
 * Sets `first` to the first of 2^32 numbers above both the mark and the time of day, which is
 * taken as seconds and their fraction in 32 bits each. False, with the reason, if the new mark
 * could not be stored; the numbers are then only as good as the clock.
 */
bool sequence_store_reserve(struct sequence_store *store, usec time_of_day, uint64_t *first,
                            struct phrase *why);
