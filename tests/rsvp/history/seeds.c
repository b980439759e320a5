/* Histories by the hundred. GMPLS_SEEDS=FIRST-LAST runs others than the usual ones. */
#include "tests/rsvp/history/history.h"

#include <criterion/parameterized.h>
#include <stdlib.h>
#include <string.h>

enum { STEPS = 50, USUAL_SEEDS = 200, SHARES = 4 };

/* What the usual seeds must bring about, in the words of the log, or they would prove little. */
static const char *const adventures[] = {"Flow was preempted", "LSP Locally Failed",
                                         "it is shutting down", "; recovering for",
                                         "has moved to another route"};

static void live(unsigned seed, bool in_full, size_t *seen)
{
    struct random_history *history = history_of_seed(seed);
    struct phrase fault = {""};

    history->in_full = in_full;
    for (size_t i = 0; i < STEPS; i++)
        history_step(history);
    history_settle(history);
    if (!history_holds(history, &fault)) {
        if (in_full)
            fputs(history->diary_text, stderr);
        cr_expect_fail("%s\nFor the whole history: GMPLS_SEEDS=%u test-rsvp --filter 'history/*'",
                       fault.text, seed);
    }
    for (size_t i = 0; i < COUNT_OF(adventures); i++)
        seen[i] += strstr(history->story->log, adventures[i]) != NULL;
    history_end(history);
}

/* The seeds are dealt out to several tests, which run side by side. */
ParameterizedTestParameters(history, all_holds_whatever_has_happened)
{
    static unsigned shares[SHARES] = {0, 1, 2, 3};

    return cr_make_param_array(unsigned, shares, SHARES);
}

ParameterizedTest(const unsigned *share, history, all_holds_whatever_has_happened)
{
    const char *range = getenv("GMPLS_SEEDS");
    char *rest = NULL;
    const unsigned long first = range ? strtoul(range, &rest, 10) : 1;
    unsigned long last = USUAL_SEEDS;
    size_t seen[COUNT_OF(adventures)] = {0};

    if (range)
        last = *rest == '-' ? strtoul(rest + 1, NULL, 10) : first;
    for (unsigned long seed = first + *share; seed <= last; seed += SHARES) {
        cr_log_info("seed %lu", seed); /* --verbose then names a seed that crashes */
        live((unsigned)seed, first == last, seen);
    }
    for (size_t i = 0; !range && i < COUNT_OF(adventures); i++)
        cr_expect_geq(seen[i], 5, "only %zu histories had \"%s\"", seen[i], adventures[i]);
}
