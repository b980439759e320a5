#include "app/store/sequence.h"

#include "tests/support/process.h"

#include <criterion/criterion.h>
#include <signal.h>
#include <string.h>
#include <sys/resource.h>

/* In 2065, when the numbers have outgrown 63 bits. */
#define NOON (3000000000 * SECOND)
#define BLOCK (UINT64_C(1) << 32)

static uint64_t reserve(struct sequence *sequence, usec now)
{
    struct phrase why;
    uint64_t first;

    cr_assert(sequence_reserve(sequence, now, &first, &why), "%s", why.text);
    return first;
}

static struct sequence opened(void)
{
    struct phrase why;
    struct store *store = store_open(scratch_path("state"), "a", &why);

    cr_assert(store, "%s", why.text);
    return (struct sequence){.store = store};
}

static uint64_t reserve_in_a_run(usec now)
{
    struct sequence sequence = opened();
    const uint64_t first = reserve(&sequence, now);

    store_close(sequence.store);
    return first;
}

Test(sequence, without_a_folder_follows_the_clock_within_a_second)
{
    cr_assert_eq(reserve(&(struct sequence){0}, NOON), 3000000000 * BLOCK + 1);
    cr_assert_eq(reserve(&(struct sequence){0}, NOON + SECOND / 2),
                 3000000000 * BLOCK + BLOCK / 2 + 1);
}

Test(sequence, blocks_of_one_run_do_not_overlap)
{
    struct sequence sequence = {0};
    const uint64_t first = reserve(&sequence, NOON);

    cr_assert_eq(reserve(&sequence, NOON), first + BLOCK);
}

Test(sequence, rises_across_a_restart_though_the_clock_goes_back)
{
    const uint64_t first = reserve_in_a_run(NOON);

    cr_assert_eq(reserve_in_a_run(NOON - 3600 * SECOND), first + BLOCK);
    cr_assert_eq(reserve_in_a_run(NOON + 3600 * SECOND), first + 3600 * BLOCK);
}

Test(sequence, a_failed_store_is_told_and_still_gives_rising_numbers)
{
    struct sequence sequence = opened();
    const uint64_t first = reserve(&sequence, NOON);
    struct rlimit usual;
    struct phrase why;
    uint64_t second;

    signal(SIGXFSZ, SIG_IGN);
    getrlimit(RLIMIT_FSIZE, &usual);
    setrlimit(RLIMIT_FSIZE, &(struct rlimit){0, usual.rlim_max});
    const bool stored = sequence_reserve(&sequence, NOON, &second, &why);

    setrlimit(RLIMIT_FSIZE, &usual);
    store_close(sequence.store);
    cr_assert_not(stored);
    cr_assert(strstr(why.text, "cannot use"), "%s", why.text);
    cr_assert_eq(second, first + BLOCK);
}
