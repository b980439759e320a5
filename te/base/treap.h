/*
 * An ordered tree for what every LSP is in. It takes two pointers a member, half of what
 * sys/tree.h does, and allocates nothing.
 */
#pragma once

#include "te/base/language.h"

/* Embedded in the member. */
struct branch {
    struct branch *left, *right;
};

/* Zeroed, it is empty. */
struct treap {
    struct branch *root;
};

/* Below, at or above zero as the key comes before the member, is its key, or comes after it. */
typedef int treap_order(const void *key, const struct branch *member);

/* Each gives NULL if there is none. */
struct branch *treap_find(const struct treap *treap, treap_order *order, const void *key);
struct branch *treap_from(const struct treap *treap, treap_order *order, const void *key);
struct branch *treap_after(const struct treap *treap, treap_order *order, const void *key);

/* No member may have that key yet. */
void treap_insert(struct treap *treap, treap_order *order, const void *key, struct branch *member);
/* Does nothing if no member has that key. */
void treap_remove(struct treap *treap, treap_order *order, const void *key);
