#include "te/base/array.h"

#include <stdlib.h>

enum { FIRST_CAPACITY = 16 };

void *array_with_room(void *items, size_t count, size_t *capacity, size_t item_size)
{
    if (count < *capacity)
        return items;

    const size_t wanted = *capacity > 0 ? 2 * *capacity : FIRST_CAPACITY;
    void *grown = reallocarray(items, wanted, item_size);

    if (grown)
        *capacity = wanted;
    return grown;
}
