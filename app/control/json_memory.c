#include "app/control/json_memory.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdlib.h>

/*
 * jansson's parser writes out of bounds if it cannot grow its buffer, so it must never be refused.
 * It is let finish in this reserve, which takes no memory until then, and its result is discarded.
 */
static max_align_t reserve[(8 << 20) / sizeof(max_align_t)];
static size_t reserve_used;
static bool is_parsing;
static uint64_t failures;

static void *allocate(size_t size)
{
    const size_t units = size / sizeof *reserve + 1;
    void *memory = malloc(size);

    if (memory)
        return memory;
    failures++;
    if (!is_parsing || units > sizeof reserve / sizeof *reserve - reserve_used)
        return NULL;
    reserve_used += units;
    return reserve + reserve_used - units;
}

static void release(void *memory)
{
    if ((uintptr_t)memory - (uintptr_t)reserve >= sizeof reserve)
        free(memory);
}

void json_memory_watch(void)
{
    json_set_alloc_funcs(allocate, release);
}

json_t *json_memory_parse(const char *text, size_t length)
{
    const uint64_t before = failures;

    is_parsing = true;
    json_t *value = json_loadb(text, length, 0, NULL);

    is_parsing = false;
    if (failures == before)
        return value;
    json_decref(value);
    reserve_used = 0;
    return NULL;
}

uint64_t json_memory_failures(void)
{
    return failures;
}
