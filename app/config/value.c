#include "app/config/value.h"

#include <string.h>

struct value *value_new(struct reader *reader, enum value_kind kind, const struct position *at)
{
    struct value *value = arena_allocate(&reader->scratch, 1, sizeof *value);

    if (value)
        *value = (struct value){.kind = kind, .at = *at, .text = "", .weight = 1};
    return value;
}

bool value_append(struct reader *reader, struct value *parent, const struct value *key,
                  const struct value *value)
{
    if (parent->count == parent->capacity) {
        const size_t capacity = parent->capacity ? 2 * parent->capacity : 8;
        struct item *items = arena_allocate(&reader->scratch, capacity, sizeof *items);
        if (!items)
            return false;
        for (size_t i = 0; i < parent->count; i++)
            items[i] = parent->items[i];
        parent->items = items;
        parent->capacity = capacity;
    }
    parent->items[parent->count++] = (struct item){key, value};
    parent->damaged |= value->damaged;
    parent->weight += value->weight;
    if (parent->height <= value->height)
        parent->height = value->height + 1;
    return true;
}

const struct value *value_get(const struct value *mapping, const char *key)
{
    for (size_t i = 0; mapping && mapping->kind == VALUE_MAPPING && i < mapping->count; i++)
        if (strcmp(mapping->items[i].key->text, key) == 0)
            return mapping->items[i].value;
    return NULL;
}

const char *value_get_text(const struct value *mapping, const char *key)
{
    const struct value *value = value_get(mapping, key);

    return value && value->kind == VALUE_TEXT ? value->text : NULL;
}

void excuse_value(struct reader *reader, const struct value *value)
{
    excuse_words(reader, value->text, strlen(value->text));
    for (size_t i = 0; i < value->count; i++)
        excuse_value(reader, value->items[i].value);
}

/* A copy with room for `more` items, so that its own stay where they are. */
static struct value *copy_with_room(struct reader *reader, const struct value *value, size_t more)
{
    struct value *copy = value_new(reader, value->kind, &value->at);

    if (!copy)
        return NULL;
    copy->capacity = value->count + more;
    copy->items = arena_allocate(&reader->scratch, copy->capacity, sizeof *copy->items);
    if (!copy->items)
        return NULL;
    for (; copy->count < value->count; copy->count++)
        copy->items[copy->count] = value->items[copy->count];
    return copy;
}

/* Tunnels of different heads may share a name. */
static struct phrase identity(const struct value *item, bool with_head)
{
    const char *name = value_get_text(item, "name");
    const char *head = with_head ? value_get_text(item, "from") : NULL;

    return phrase("%s\n%s", head ? head : "", name ? name : "");
}

static const struct value *merge_by_name(struct reader *reader, const struct value *base,
                                         const struct value *over)
{
    static const struct item ambiguous;
    struct value *merged = copy_with_room(reader, base, over->count);
    struct dictionary earlier = {0};

    for (size_t i = 0; merged && i < base->count; i++) {
        const struct item *item = &merged->items[i];
        const struct phrase name = identity(item->value, false);
        if (dictionary_put(&earlier, &reader->scratch, name.text, item))
            dictionary_put(&earlier, &reader->scratch, name.text, &ambiguous);
        if (value_get_text(item->value, "from"))
            dictionary_put(&earlier, &reader->scratch, identity(item->value, true).text, item);
    }
    for (size_t i = 0; merged && i < over->count; i++) {
        const struct value *addition = over->items[i].value;
        const struct item *match = dictionary_get(&earlier, identity(addition, true).text);
        const size_t at = match && match != &ambiguous ? (size_t)(match - merged->items) : SIZE_MAX;
        /* A second one in the same file is a duplicate, and must stay to be reported. */
        if (at != SIZE_MAX && value_get_text(addition, "name") &&
            match->value == base->items[at].value)
            merged->items[at].value = value_merge(reader, match->value, addition);
        else
            value_append(reader, merged, NULL, addition);
    }
    return merged ? merged : over;
}

typedef const struct value *merger(struct reader *, const struct value *, const struct value *);

static merger merge_section;

static const struct value *merge_mappings(struct reader *reader, const struct value *base,
                                          const struct value *over, merger *merge_item)
{
    if (!base || !over)
        return base ? base : over;
    if (over->kind == VALUE_EMPTY && base->kind == VALUE_MAPPING)
        return base;
    if (base->kind != VALUE_MAPPING || over->kind != VALUE_MAPPING)
        return over;
    struct value *merged = copy_with_room(reader, base, over->count);
    struct dictionary earlier = {0};
    for (size_t i = 0; merged && i < base->count; i++)
        dictionary_put(&earlier, &reader->scratch, base->items[i].key->text, &merged->items[i]);
    for (size_t i = 0; merged && i < over->count; i++) {
        const struct item *addition = &over->items[i];
        const struct item *match = dictionary_get(&earlier, addition->key->text);
        merger *merge = strcmp(addition->key->text, "components") ? merge_item : merge_section;
        if (match)
            merged->items[match - merged->items].value =
                merge(reader, match->value, addition->value);
        else
            value_append(reader, merged, addition->key, addition->value);
    }
    return merged ? merged : over;
}

const struct value *value_merge(struct reader *reader, const struct value *base,
                                const struct value *over)
{
    return merge_mappings(reader, base, over, value_merge);
}

static const struct value *merge_section(struct reader *reader, const struct value *base,
                                         const struct value *over)
{
    if (base->kind == VALUE_LIST && over->kind == VALUE_LIST)
        return merge_by_name(reader, base, over);
    return over->kind == VALUE_EMPTY ? base : value_merge(reader, base, over);
}

const struct value *value_merge_files(struct reader *reader, const struct value *base,
                                      const struct value *over)
{
    return merge_mappings(reader, base, over, merge_section);
}
