/* Values are compared as bytes. Two that differ only in padding are merely not shared. */
#include "te/base/shared.h"

#include <stdlib.h>
#include <string.h>

struct shared {
    struct branch branch;
    uint32_t size, users;
    _Alignas(void *) uint8_t bytes[];
};

static struct shared *holder_of(const void *value)
{
    return CONTAINER_OF(value, struct shared, bytes);
}

static int by_bytes(const void *key, const struct branch *member)
{
    const struct span *bytes = key;
    const struct shared *shared = CONTAINER_OF(member, struct shared, branch);

    if (bytes->length != shared->size)
        return COMPARE(bytes->length, shared->size);
    return memcmp(bytes->data, shared->bytes, shared->size);
}

const void *shared_obtain(struct shared_values *values, const void *bytes, size_t size)
{
    const struct span key = {bytes, size};
    const struct branch *found = treap_find(&values->treap, by_bytes, &key);

    if (found)
        return shared_retain(CONTAINER_OF(found, struct shared, branch)->bytes);
    struct shared *shared = malloc(sizeof *shared + size);

    if (!shared)
        return NULL;
    *shared = (struct shared){.size = (uint32_t)size, .users = 1};
    memcpy(shared->bytes, bytes, size);
    treap_insert(&values->treap, by_bytes, &key, &shared->branch);
    return shared->bytes;
}

bool shared_holds(const void *value, const void *bytes, size_t size)
{
    return value && holder_of(value)->size == size && memcmp(value, bytes, size) == 0;
}

const void *shared_retain(const void *value)
{
    holder_of(value)->users++;
    return value;
}

void shared_release(struct shared_values *values, const void *value)
{
    if (!value || --holder_of(value)->users > 0)
        return;
    treap_remove(&values->treap, by_bytes, &(struct span){value, holder_of(value)->size});
    free(holder_of(value));
}
