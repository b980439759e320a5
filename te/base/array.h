/* Arrays on the heap that grow by doubling. */
#pragma once

#include <stddef.h>

/*
 * The array with room for one more item after `count`. It may have moved, and `capacity` follows.
 * NULL when out of memory, and then the array is as it was. An empty array is NULL, of capacity 0.
 */
void *array_with_room(void *items, size_t count, size_t *capacity, size_t item_size);
