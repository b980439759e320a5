#include "tests/scarcity/allocator.h"

#include <criterion/criterion.h>
#include <errno.h>
#include <event2/event.h>
#include <malloc.h>
#include <stdlib.h>
#include <string.h>

static struct shortage *current;
static size_t allocations, ceiling = SIZE_MAX, refusals;

/* NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): the toolchain's names */
size_t __sanitizer_get_current_allocated_bytes(void) __attribute__((weak));
void *__real_malloc(size_t size);
void *__real_calloc(size_t count, size_t size);
void *__real_realloc(void *old, size_t size);
void *__real_reallocarray(void *old, size_t count, size_t size);
char *__real_strdup(const char *text);

static size_t heap_in_use(void)
{
    if (__sanitizer_get_current_allocated_bytes)
        return __sanitizer_get_current_allocated_bytes();
    const struct mallinfo2 heap = mallinfo2();

    return heap.uordblks + heap.hblkhd;
}

static bool is_granted(size_t size)
{
    if (current && (++allocations == current->nth || (current->struck && current->lasting)))
        current->struck = true;
    else if (ceiling != SIZE_MAX && heap_in_use() + size > ceiling)
        refusals++;
    else
        return true;
    errno = ENOMEM;
    return false;
}

void *__wrap_malloc(size_t size)
{
    return is_granted(size) ? __real_malloc(size) : NULL;
}

void *__wrap_calloc(size_t count, size_t size)
{
    return is_granted(count * size) ? __real_calloc(count, size) : NULL;
}

void *__wrap_realloc(void *old, size_t size)
{
    return is_granted(size) ? __real_realloc(old, size) : NULL;
}

void *__wrap_reallocarray(void *old, size_t count, size_t size)
{
    return is_granted(count * size) ? __real_reallocarray(old, count, size) : NULL;
}

char *__wrap_strdup(const char *text)
{
    return is_granted(strlen(text) + 1) ? __real_strdup(text) : NULL;
}
/* NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */

void shortage_begin(struct shortage *shortage)
{
    event_set_mem_functions(__wrap_malloc, __wrap_realloc, free);
    current = shortage;
    current->struck = false;
    allocations = 0;
}

void shortage_end(void)
{
    current = NULL;
}

void shortage_next(struct shortage *shortage)
{
    cr_assert(shortage->struck || shortage->nth > 1, "nothing was allocated");
    if (shortage->struck)
        shortage->nth++;
    else
        *shortage = (struct shortage){.nth = shortage->lasting ? 0 : 1, .lasting = true};
}

void cap_memory(size_t bytes)
{
    ceiling = heap_in_use() + bytes;
    refusals = 0;
}

void uncap_memory(void)
{
    ceiling = SIZE_MAX;
}

size_t cap_refusals(void)
{
    return refusals;
}
