/* The few things that C11 lacks and every layer uses. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))
#define CONTAINER_OF(pointer, type, member)                                                        \
    ((type *)(void *)((char *)(pointer)-offsetof(type, member)))
#define PRINTF_LIKE(format_at, first_at) __attribute__((format(printf, format_at, first_at)))

/* Three-way comparison of two numbers of one type. */
#define COMPARE(a, b) (((a) > (b)) - ((a) < (b)))

/* Bytes that somebody else owns. */
struct span {
    const uint8_t *data;
    size_t length;
};
