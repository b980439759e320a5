/*
 * A treap: a search tree by key that is also a heap by a priority which looks random, and so is
 * balanced whatever the order of the keys. The priority is a hash of the member's address, which
 * takes no room and which no neighbour can choose.
 */
#include "te/base/treap.h"

static uint64_t priority_of(const struct branch *member)
{
    const uint64_t spread = (uintptr_t)member * UINT64_C(0x9e3779b97f4a7c15);

    return (spread ^ spread >> 32) * UINT64_C(0xbf58476d1ce4e5b9);
}

/* The pointer that leads to the member with that key, or to none. */
static struct branch **place_of(struct treap *treap, treap_order *order, const void *key)
{
    struct branch **place = &treap->root;

    for (int side; *place && (side = order(key, *place)) != 0;)
        place = side < 0 ? &(*place)->left : &(*place)->right;
    return place;
}

struct branch *treap_find(const struct treap *treap, treap_order *order, const void *key)
{
    return *place_of(&(struct treap){treap->root}, order, key);
}

static struct branch *first_beyond(const struct treap *treap, treap_order *order, const void *key,
                                   bool or_at)
{
    struct branch *first = NULL;

    for (struct branch *at = treap->root; at;) {
        const int side = order(key, at);
        const bool beyond = side < 0 || (side == 0 && or_at);

        first = beyond ? at : first;
        at = beyond ? at->left : at->right;
    }
    return first;
}

struct branch *treap_from(const struct treap *treap, treap_order *order, const void *key)
{
    return first_beyond(treap, order, key, true);
}

struct branch *treap_after(const struct treap *treap, treap_order *order, const void *key)
{
    return first_beyond(treap, order, key, false);
}

/* The member takes the place that its priority gives it, and splits what stood there. */
void treap_insert(struct treap *treap, treap_order *order, const void *key, struct branch *member)
{
    const uint64_t priority = priority_of(member);
    struct branch **place = &treap->root;

    while (*place && priority_of(*place) > priority)
        place = order(key, *place) < 0 ? &(*place)->left : &(*place)->right;

    struct branch **lower = &member->left;
    struct branch **higher = &member->right;
    for (struct branch *rest = *place; rest;) {
        if (order(key, rest) < 0) {
            *higher = rest;
            higher = &rest->left;
            rest = rest->left;
        } else {
            *lower = rest;
            lower = &rest->right;
            rest = rest->right;
        }
    }
    *lower = *higher = NULL;
    *place = member;
}

/* Its two subtrees are zipped together in its place. */
void treap_remove(struct treap *treap, treap_order *order, const void *key)
{
    struct branch **place = place_of(treap, order, key);

    if (!*place)
        return;
    struct branch *lower = (*place)->left;
    struct branch *higher = (*place)->right;

    while (lower && higher) {
        if (priority_of(lower) > priority_of(higher)) {
            *place = lower;
            place = &lower->right;
            lower = lower->right;
        } else {
            *place = higher;
            place = &higher->left;
            higher = higher->left;
        }
    }
    *place = lower ? lower : higher;
}
