#include "app/linux/sequence.h"

#include "tests/support/process.h"

#include <criterion/criterion.h>
#include <string.h>

#define NOON (1800000000 * SECOND)
#define BLOCK (UINT64_C(1) << 32)

static uint64_t reserve(struct sequence_store *store, usec now)
{
    struct phrase why;
    uint64_t first;

    cr_assert(sequence_store_reserve(store, now, &first, &why), "%s", why.text);
    return first;
}

static struct sequence_store reopened(void)
{
    struct sequence_store store;
    struct phrase why;

    cr_assert(sequence_store_open(&store, scratch_path("state"), &why), "%s", why.text);
    return store;
}

Test(sequence, without_a_folder_follows_the_clock_within_a_second)
{
    cr_assert_eq(reserve(&(struct sequence_store){0}, NOON), 1800000000 * BLOCK + 1);
    cr_assert_eq(reserve(&(struct sequence_store){0}, NOON + SECOND / 2),
                 1800000000 * BLOCK + BLOCK / 2 + 1);
}

Test(sequence, blocks_of_one_run_do_not_overlap)
{
    struct sequence_store store = {0};
    const uint64_t first = reserve(&store, NOON);

    cr_assert_eq(reserve(&store, NOON), first + BLOCK);
}

Test(sequence, rises_across_a_restart_though_the_clock_goes_back)
{
    struct sequence_store store = reopened();
    const uint64_t first = reserve(&store, NOON);

    cr_assert_str_eq(file_text(scratch_path("state/sequence")),
                     "format 1\nhigh-water 7730941137094967296\n");
    store = reopened();
    cr_assert_eq(reserve(&store, NOON - 3600 * SECOND), first + BLOCK);
    store = reopened();
    cr_assert_eq(reserve(&store, NOON + 3600 * SECOND), first + 3600 * BLOCK);
}

Test(sequence, a_file_that_is_not_understood_is_refused_and_kept)
{
    static const char *const texts[] = {
        "",
        "format 2\nhigh-water 7\n",
        "format 1\nhigh-water 7",
        "format 1\nhigh-water -7\n",
        "format 1\nhigh-water 18446744073709551616\n",
    };
    struct sequence_store store;
    struct phrase why;

    for (size_t i = 0; i < COUNT_OF(texts); i++) {
        const char *path = scratch_file("sequence", "%s", texts[i]);
        cr_assert_not(sequence_store_open(&store, scratch_folder(), &why), "%s", texts[i]);
        cr_assert(strstr(why.text, path), "%s", why.text);
        cr_assert_str_eq(file_text(path), texts[i]);
    }
}

Test(sequence, a_failed_store_is_told_and_still_gives_rising_numbers)
{
    struct sequence_store store = reopened();
    const uint64_t first = reserve(&store, NOON);
    struct phrase why;
    uint64_t second;

    process_capture(ARGV("rm", "-r", scratch_path("state")));
    cr_assert_not(sequence_store_reserve(&store, NOON, &second, &why));
    cr_assert(strstr(why.text, "No such file or directory"), "%s", why.text);
    cr_assert_eq(second, first + BLOCK);
}
