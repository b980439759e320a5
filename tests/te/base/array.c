#include "te/base/array.h"

#include <criterion/criterion.h>
#include <stdlib.h>

Test(array, items_survive_growth_which_is_rare)
{
    size_t *items = NULL, capacity = 0, growths = 0;

    for (size_t count = 0; count < 1000; count++) {
        const size_t before = capacity;
        items = array_with_room(items, count, &capacity, sizeof *items);
        cr_assert(items && capacity > count);
        items[count] = count;
        growths += capacity != before;
    }
    for (size_t i = 0; i < 1000; i++)
        cr_assert_eq(items[i], i);
    cr_expect_leq(growths, 11);
    free(items);
}
