#include "app/config/inventory.h"

#include "app/config/value.h"

#include <string.h>

#define FNV_BASIS UINT64_C(0xcbf29ce484222325)
#define FNV_PRIME UINT64_C(0x100000001b3)

static uint64_t mix(uint64_t digest, uint64_t more)
{
    digest = (digest ^ more) * FNV_PRIME;
    return digest ^ digest >> 32;
}

/* The order of a list counts, and that of a mapping does not. */
static uint64_t digest_of(const struct value *value)
{
    uint64_t digest = mix(FNV_BASIS, value->kind);

    for (const char *letter = value->text; *letter; letter++)
        digest = mix(digest, (uint8_t)*letter);
    for (size_t i = 0; i < value->count; i++) {
        const struct item *item = &value->items[i];

        digest = item->key ? digest + mix(mix(digest_of(item->key), 0), digest_of(item->value))
                           : mix(digest, digest_of(item->value));
    }
    return digest;
}

static void note(struct reader *reader, struct inventory *inventory, const char *name,
                 const struct value *value)
{
    const char *copy = arena_copy(reader->kept, name);

    if (copy)
        inventory->keys[inventory->count++] = (struct given_key){
            copy, digest_of(value), value->at.file, value->at.line, value->at.column};
}

struct inventory inventory_take(struct reader *reader, const struct value *node)
{
    struct inventory inventory = {0};
    size_t most = node->count;

    if (node->kind != VALUE_MAPPING)
        return inventory;
    for (size_t i = 0; i < node->count; i++)
        most += node->items[i].value->count;
    inventory.keys = arena_allocate(reader->kept, most, sizeof *inventory.keys);
    for (size_t i = 0; inventory.keys && i < node->count; i++) {
        const char *name = node->items[i].key->text;
        const struct value *value = node->items[i].value;

        if (value->kind == VALUE_TEXT || value->kind == VALUE_LIST)
            note(reader, &inventory, name, value);
        for (size_t k = 0; value->kind == VALUE_MAPPING && k < value->count; k++)
            note(reader, &inventory, phrase("%s.%s", name, value->items[k].key->text).text,
                 value->items[k].value);
    }
    return inventory;
}

const struct given_key *inventory_find(const struct inventory *inventory, const char *name)
{
    for (size_t i = 0; i < inventory->count; i++)
        if (strcmp(inventory->keys[i].name, name) == 0)
            return &inventory->keys[i];
    return NULL;
}
