#include "te/base/index.h"

#include <criterion/criterion.h>
#include <stdlib.h>

static void empty(struct index *index)
{
    for (struct indexed *item; (item = index_from(index, 0));)
        index_remove(index, item);
    cr_expect_null(index->root);
}

Test(index, numbers_rise_and_a_freed_one_is_not_given_again)
{
    struct index index = {0};
    struct indexed items[3] = {0};

    for (size_t i = 0; i < COUNT_OF(items); i++)
        index_add(&index, &items[i]);
    index_remove(&index, &items[1]);
    cr_expect_null(index_find(&index, 2));
    cr_expect_eq(index_from(&index, 0), &items[0]);
    cr_expect_eq(index_from(&index, 2), &items[2]);
    cr_expect_null(index_from(&index, 4));
    index_add(&index, &items[1]);
    cr_expect_eq(index_find(&index, 4), &items[1]);
    empty(&index);
}

Test(index, adding_or_removing_twice_is_as_good_as_once)
{
    struct index index = {0};
    struct indexed item = {0};

    index_add(&index, &item);
    index_add(&index, &item);
    cr_expect_eq(item.number, 1);
    cr_expect_null(index_from(&index, 2));
    index_remove(&index, &item);
    index_remove(&index, &item);
    cr_expect_null(index_from(&index, 0));
}

Test(index, numbers_wrap_past_those_in_use)
{
    struct index index = {0};
    struct indexed items[3] = {0};

    index_add(&index, &items[0]);
    index.last_given = INDEX_MAX - 1;
    index_add(&index, &items[1]);
    index_add(&index, &items[2]);
    cr_expect_eq(items[1].number, INDEX_MAX);
    cr_expect_eq(items[2].number, 2);
    empty(&index);
}

/* Runs of neighbours, gaps at every depth, and the greatest number there is. */
static uint32_t number_at(unsigned position)
{
    const uint32_t starts[] = {1, 4000, 262100, 16777200, 1073741800, UINT32_MAX - 99};

    return starts[position / 100] + position % 100;
}

Test(index, agrees_with_an_array_while_items_come_and_go)
{
    struct index index = {0};
    struct indexed items[600] = {0};
    unsigned seed = 3812;

    for (int step = 0; step < 30000; step++) {
        const unsigned changed = rand_r(&seed) % COUNT_OF(items);
        const uint32_t sought =
            number_at(rand_r(&seed) % COUNT_OF(items)) - rand_r(&seed) % 2 * 150;
        const int percent_full = step / 5000 % 2 ? 1 : 90;
        size_t first = 0;

        index_remove(&index, &items[changed]);
        if (rand_r(&seed) % 100 < percent_full)
            index_insert(&index, &items[changed], number_at(changed));
        while (first < COUNT_OF(items) &&
               (items[first].number == 0 || items[first].number < sought))
            first++;
        const struct indexed *next = first < COUNT_OF(items) ? &items[first] : NULL;
        if (index_from(&index, sought) != next ||
            index_find(&index, sought) != (next && next->number == sought ? next : NULL))
            cr_assert_fail("wrong for %u at step %d", sought, step);
    }
    empty(&index);
}
