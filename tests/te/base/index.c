#include "te/base/index.h"

#include <criterion/criterion.h>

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
}

Test(index, adding_or_removing_twice_is_as_good_as_once)
{
    struct index index = {0};
    struct indexed item = {0};

    index_add(&index, &item);
    index_add(&index, &item);
    cr_expect_eq(item.number, 1);
    cr_expect_eq(index_next_free(&index), 2);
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
}
