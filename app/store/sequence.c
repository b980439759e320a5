#include "app/store/sequence.h"

#include "app/store/database.h"

#include <sys/param.h>

bool sequence_reserve(struct sequence *sequence, usec time_of_day, uint64_t *first,
                      struct phrase *why)
{
    const uint64_t at_start = sequence->store ? sequence->store->high_water : 0;
    const uint64_t mark = MAX(sequence->high_water, at_start);

    *first = MAX(mark, sequence_by_clock(time_of_day)) + 1;
    sequence->high_water = *first + UINT32_MAX;
    /* As text, since it outgrows SQLite's signed integers in 2038. */
    return !sequence->store ||
           database_run(sequence->store, why, "UPDATE node SET high_water = '%llu'",
                        (unsigned long long)sequence->high_water);
}
