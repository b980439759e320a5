/*
 * After losses the rate falls to a little under what got through. While it then holds messages back
 * and none is lost, it rises: gently at first, as the limit is probably near, and then ever faster.
 */
#include "rsvp/channel/pace.h"

#define TALLY_PERIOD (500 * MILLISECOND)

enum {
    /* Paths may go unanswered through no fault of the neighbour's, so there is a floor. */
    SLOWEST_RATE = 100,
    FASTEST_RATE = 200000,
    MISSES_TO_START = 32,
    MISSES_TO_SLOW = 4,
    ANSWERS_PER_TOLERATED_MISS = 32,
    GENTLEST_RISE = 5, /* as a shift */
};

static bool shows_congestion(const struct pace *pace)
{
    const struct tally *tally = &pace->tally;

    return tally->missed >= (pace->rate == 0 ? MISSES_TO_START : MISSES_TO_SLOW) &&
           tally->missed > tally->answered / ANSWERS_PER_TOLERATED_MISS;
}

/* What calls for no answer is taken to have fared like the rest. */
static void fall(struct pace *pace, usec elapsed)
{
    const struct tally *tally = &pace->tally;
    const uint64_t taken = tally->answered < tally->asked
                               ? (uint64_t)tally->sent * tally->answered / tally->asked
                               : tally->sent;
    const uint64_t rate = taken * SECOND / (uint64_t)elapsed * 9 / 10;

    pace->rate = rate < SLOWEST_RATE   ? SLOWEST_RATE
                 : rate < FASTEST_RATE ? (uint32_t)rate
                                       : FASTEST_RATE;
    pace->clean_tallies = 0;
}

static void rise(struct pace *pace)
{
    pace->rate += pace->rate >> (GENTLEST_RISE - pace->clean_tallies / 2);
    if (pace->clean_tallies < 2 * GENTLEST_RISE)
        pace->clean_tallies++;
    if (pace->rate > FASTEST_RATE)
        pace->rate = 0;
}

void pace_review(struct pace *pace, usec now)
{
    const usec elapsed = now - pace->tally.since;

    if (elapsed < TALLY_PERIOD)
        return;
    const bool falls = !pace->settling && shows_congestion(pace);

    if (falls)
        fall(pace, elapsed);
    else if (!pace->settling && pace->tally.held && pace->tally.answered > 0)
        rise(pace);
    if (falls || pace->tally.held)
        pace->needed = now;
    pace->settling = falls;
    pace->tally = (struct tally){.since = now};
}
