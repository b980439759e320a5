#include "te/label/pool.h"

#include "te/label/rules.h"

#include <stdlib.h>

struct label_pool {
    const struct label_space *space;
    struct bitmap used; /* by cell */
    uint32_t taken;
};

static size_t cell_count(const struct label_space *space)
{
    return (size_t)space->count * label_rules_of(space->kind)->cells_each;
}

struct label_pool *label_pool_new(const struct label_space *space)
{
    struct label_pool *pool = calloc(1, sizeof *pool);

    if (!pool)
        return NULL;
    pool->space = space;
    /* Only the packet space is large enough to be worth growing on demand. */
    if (space->kind != LABELS_PACKET && !bitmap_reserve(&pool->used, cell_count(space))) {
        free(pool);
        return NULL;
    }
    return pool;
}

void label_pool_free(struct label_pool *pool)
{
    if (pool)
        bitmap_clear(&pool->used);
    free(pool);
}

static bool are_free(const struct label_pool *pool, const struct place *places, size_t count)
{
    for (const struct place *place = places; place < places + count; place++) {
        if (!bitmap_is_all(&pool->used, place->held, false))
            return false;
        for (size_t i = 0; i < COUNT_OF(place->rivals); i++)
            if (place->rivals[i].length > 0 && !bitmap_is_all(&pool->used, place->rivals[i], false))
                return false;
    }
    return count > 0;
}

bool label_pool_is_free(const struct label_pool *pool, const struct traffic *traffic,
                        const struct label *label)
{
    struct place places[LABEL_MAX_WORDS];

    return are_free(pool, places, label_locate(pool->space, traffic, label, places));
}

bool label_pool_take(struct label_pool *pool, const struct traffic *traffic,
                     const struct label *label)
{
    struct place places[LABEL_MAX_WORDS];
    const size_t count = label_locate(pool->space, traffic, label, places);

    if (!are_free(pool, places, count))
        return false;
    for (size_t i = 0; i < count; i++)
        if (!bitmap_reserve(&pool->used, (size_t)places[i].held.start + places[i].held.length))
            return false;
    for (size_t i = 0; i < count; i++)
        bitmap_assign(&pool->used, places[i].held, true);
    pool->taken++;
    return true;
}

void label_pool_release(struct label_pool *pool, const struct traffic *traffic,
                        const struct label *label)
{
    struct place places[LABEL_MAX_WORDS];
    const size_t count = label_locate(pool->space, traffic, label, places);

    for (size_t i = 0; i < count; i++)
        if (!bitmap_is_all(&pool->used, places[i].held, true))
            return;
    for (size_t i = 0; i < count; i++)
        bitmap_assign(&pool->used, places[i].held, false);
    pool->taken -= count > 0;
}

uint32_t label_pool_taken(const struct label_pool *pool)
{
    return pool->taken;
}

bool label_pool_is_unused(const struct label_pool *pool)
{
    return pool->used.population == 0;
}

/* The first free component at or after *cell, which then moves past the component's start. */
static bool next_component(const struct label_pool *pool, const struct traffic *traffic,
                           size_t *cell, struct label *component, struct place *place)
{
    const struct label_space *space = pool->space;

    do {
        const size_t clear = bitmap_next_clear(&pool->used, *cell);
        if (clear >= cell_count(space) ||
            !label_rules_of(space->kind)->next(space, traffic, (uint32_t)clear, component, place))
            return false;
        *cell = (size_t)place->held.start + 1;
    } while (!are_free(pool, place, 1));
    return true;
}

/* Adds the lowest free components from the cell on, until the label has all that it needs. */
static bool complete_list(const struct label_pool *pool, const struct traffic *traffic, size_t cell,
                          struct label *list, struct place *places)
{
    const struct label_rules *rules = label_rules_of(pool->space->kind);
    const size_t wanted = rules->components ? rules->components(traffic) : 1;
    struct label component;

    for (size_t count = 1; count < wanted;) {
        if (!next_component(pool, traffic, &cell, &component, &places[count]))
            return false;
        if (!place_conflicts(&places[count], places, count)) {
            label_append(list, label_word(&component));
            count++;
        }
    }
    return true;
}

bool label_pool_next_free(const struct label_pool *pool, const struct traffic *traffic,
                          size_t *cursor, struct label *label)
{
    struct place places[LABEL_MAX_WORDS];
    struct label found;

    if (label_space_carries(pool->space, traffic) != TRAFFIC_FITS)
        return false;
    while (next_component(pool, traffic, cursor, &found, &places[0])) {
        if (complete_list(pool, traffic, *cursor, &found, places)) {
            *label = found;
            return true;
        }
    }
    return false;
}

bool label_space_next(const struct label_space *space, const struct traffic *traffic,
                      size_t *cursor, struct label *label)
{
    const struct label_pool empty = {.space = space};

    return label_pool_next_free(&empty, traffic, cursor, label);
}
