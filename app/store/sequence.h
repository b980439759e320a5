/* INTEGRITY sequence numbers that keep rising across restarts (RFC 2747 section 3). */
#pragma once

#include "app/store/store.h"

/* Start it zeroed but for the store. With none, it goes by the clock alone. */
struct sequence {
    struct store *store;
    uint64_t high_water; /* the last number that this run has reserved */
};

/*
 * Sets `first` to the first of 2^32 numbers above both the mark and the time of day, which is
 * taken as seconds and their fraction in 32 bits each. False, with the reason, if the new mark
 * could not be stored; the numbers are then only as good as the clock.
 */
bool sequence_reserve(struct sequence *sequence, usec time_of_day, uint64_t *first,
                      struct phrase *why);

/* Seconds in the upper half and their fraction in the lower, as in an NTP timestamp. */
static inline uint64_t sequence_by_clock(usec time_of_day)
{
    const uint64_t fraction = ((uint64_t)(time_of_day % SECOND) << 32) / (uint64_t)SECOND;

    return (uint64_t)(time_of_day / SECOND) << 32 | fraction;
}
