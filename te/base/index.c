/*
 * A trie over the number's digits in base 64, each fork holding only the digits that are in use.
 * Numbers are given in a row, so an item costs little more than one pointer, and any step takes
 * the same time however many there are.
 */
#include "te/base/index.h"

#include <stdlib.h>
#include <string.h>

enum { DIGIT_BITS = 6, DIGIT_MASK = 63, DEPTH = 6 };

struct fork {
    uint64_t digits;
    void *below[]; /* forks or, at the last depth, items. It has room for a power of two. */
};

static unsigned shift_at(unsigned depth)
{
    return (DEPTH - 1 - depth) * DIGIT_BITS;
}

static uint64_t digit_bit(uint32_t number, unsigned depth)
{
    return UINT64_C(1) << (number >> shift_at(depth) & DIGIT_MASK);
}

/* GCC's own is a call, on processors that may lack the instruction. */
static size_t count_of(uint64_t digits)
{
    digits -= digits >> 1 & UINT64_C(0x5555555555555555);
    digits = (digits & UINT64_C(0x3333333333333333)) + (digits >> 2 & UINT64_C(0x3333333333333333));
    digits = (digits + (digits >> 4)) & UINT64_C(0x0f0f0f0f0f0f0f0f);
    return (size_t)(digits * UINT64_C(0x0101010101010101) >> 56);
}

static size_t position_of(const struct fork *fork, uint64_t bit)
{
    const uint64_t lower = fork->digits & (bit - 1);

    if (lower == 0)
        return 0;
    return lower == bit - 1 ? (size_t)__builtin_ctzll(bit) : count_of(lower);
}

static bool is_power_of_two(size_t count)
{
    return (count & (count - 1)) == 0;
}

/* Notes the pointers on the way to the number, and returns how many of its digits are there. */
static unsigned descend(void *const *root, uint32_t number, void **way[DEPTH + 1])
{
    unsigned depth = 0;

    for (way[0] = (void **)root; depth < DEPTH; depth++) {
        struct fork *fork = *way[depth];
        const uint64_t bit = digit_bit(number, depth);

        if (!fork || !(fork->digits & bit))
            break;
        way[depth + 1] = &fork->below[position_of(fork, bit)];
    }
    return depth;
}

struct indexed *index_find(const struct index *index, uint32_t number)
{
    void **way[DEPTH + 1];

    return descend(&index->root, number, way) == DEPTH ? *way[DEPTH] : NULL;
}

/* Whoever asks for one is likely walking, so the next is fetched into the cache meanwhile. */
static void *step_to(const struct fork *fork, size_t position)
{
    if (position + 1 < count_of(fork->digits))
        __builtin_prefetch(fork->below[position + 1]);
    return fork->below[position];
}

struct indexed *index_from(const struct index *index, uint32_t number)
{
    void **way[DEPTH + 1];
    const unsigned reached = descend(&index->root, number, way);

    if (!index->root)
        return NULL;
    if (reached == DEPTH) {
        const struct fork *last = *way[DEPTH - 1];

        return step_to(last, (size_t)(way[DEPTH] - last->below));
    }
    for (unsigned depth = reached + 1; depth-- > 0;) {
        const struct fork *fork = *way[depth];
        const uint64_t bit = digit_bit(number, depth);
        const size_t next = count_of(fork->digits & (bit | (bit - 1)));

        if (next == count_of(fork->digits))
            continue;
        void *lowest = step_to(fork, next);
        while (++depth < DEPTH)
            lowest = step_to(lowest, 0);
        return lowest;
    }
    return NULL;
}

/* Gives the fork, which may not exist yet, a digit that leads to NULL. NULL when out of memory. */
static void **add_digit(void **place, uint64_t bit)
{
    struct fork *fork = *place;
    const uint64_t digits = fork ? fork->digits : 0;
    const size_t count = count_of(digits);

    if (is_power_of_two(count))
        fork = realloc(fork, sizeof *fork + (count ? 2 * count : 1) * sizeof *fork->below);
    if (!fork)
        return NULL;
    *place = fork;
    fork->digits = digits | bit;
    const size_t position = position_of(fork, bit);

    memmove(&fork->below[position + 1], &fork->below[position],
            (count - position) * sizeof *fork->below);
    fork->below[position] = NULL;
    return &fork->below[position];
}

/* Takes the number's digits above that depth out of their forks, for as long as those empty. */
static void prune(void **way[DEPTH + 1], uint32_t number, unsigned depth)
{
    while (depth-- > 0 && !*way[depth + 1]) {
        struct fork *fork = *way[depth];
        const uint64_t bit = digit_bit(number, depth);
        const size_t position = position_of(fork, bit);
        const size_t count = count_of(fork->digits &= ~bit);

        memmove(&fork->below[position], &fork->below[position + 1],
                (count - position) * sizeof *fork->below);
        if (count == 0) {
            free(fork);
            *way[depth] = NULL;
        } else if (is_power_of_two(count) &&
                   (fork = realloc(fork, sizeof *fork + count * sizeof *fork->below))) {
            *way[depth] = fork;
        }
    }
}

bool index_insert(struct index *index, struct indexed *item, uint32_t number)
{
    void **way[DEPTH + 1];
    unsigned depth = descend(&index->root, number, way);

    if (depth == DEPTH)
        return false;
    for (; depth < DEPTH; depth++) {
        way[depth + 1] = add_digit(way[depth], digit_bit(number, depth));
        if (!way[depth + 1]) {
            prune(way, number, depth);
            return false;
        }
    }
    *way[DEPTH] = item;
    item->number = number;
    return true;
}

void index_withdraw(struct index *index, uint32_t number)
{
    void **way[DEPTH + 1];

    if (descend(&index->root, number, way) < DEPTH)
        return;
    *way[DEPTH] = NULL;
    prune(way, number, DEPTH);
}

static uint32_t number_after(const struct index *index, uint32_t number)
{
    const uint32_t greatest = index->greatest ? index->greatest : INDEX_MAX;

    return (number < index->reserved || number == greatest ? index->reserved : number) + 1;
}

bool index_add(struct index *index, struct indexed *item)
{
    while (item->number == 0) {
        index->last_given = number_after(index, index->last_given);
        if (!index_insert(index, item, index->last_given) && !index_find(index, index->last_given))
            return false;
    }
    return true;
}

void index_remove(struct index *index, struct indexed *item)
{
    if (item->number != 0)
        index_withdraw(index, item->number);
    item->number = 0;
}

void index_mark(struct index *index, uint32_t number, bool marked)
{
    struct indexed *mark = index_find(index, number);

    if (mark && !marked) {
        index_remove(index, mark);
        free(mark);
    } else if (!mark && marked && (mark = malloc(sizeof *mark)) &&
               !index_insert(index, mark, number)) {
        free(mark);
    }
}
