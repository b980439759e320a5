#include "te/base/treap.h"

#include <criterion/criterion.h>
#include <stdlib.h>

enum { KEYS = 512 };

static struct branch members[KEYS];
static size_t comparisons;

static int by_position(const void *key, const struct branch *member)
{
    comparisons++;
    return COMPARE(*(const int *)key, member - members);
}

static const struct branch *first_present(const bool present[KEYS], int key)
{
    while (key < KEYS && !present[key])
        key++;
    return key < KEYS ? &members[key] : NULL;
}

Test(treap, agrees_with_an_array_while_members_come_and_go)
{
    struct treap treap = {0};
    bool present[KEYS] = {0};
    unsigned seed = 3473;

    for (int step = 0; step < 20000; step++) {
        const int changed = rand_r(&seed) % KEYS;
        const int key = rand_r(&seed) % KEYS;

        if ((present[changed] = !present[changed]))
            treap_insert(&treap, by_position, &changed, &members[changed]);
        else
            treap_remove(&treap, by_position, &changed);
        if (treap_find(&treap, by_position, &key) != (present[key] ? &members[key] : NULL) ||
            treap_from(&treap, by_position, &key) != first_present(present, key) ||
            treap_after(&treap, by_position, &key) != first_present(present, key + 1))
            cr_assert_fail("wrong for %d at step %d", key, step);
    }
}

Test(treap, keys_in_order_leave_it_shallow)
{
    struct treap treap = {0};

    for (int key = 0; key < KEYS; key++)
        treap_insert(&treap, by_position, &key, &members[key]);
    comparisons = 0;
    for (int key = 0; key < KEYS; key++)
        treap_find(&treap, by_position, &key);
    /* A list would take 256 each, and a random tree takes 11. */
    cr_expect_lt(comparisons / KEYS, 24);
}
