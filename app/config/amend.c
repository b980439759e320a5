#include "app/config/amend.h"

#include <string.h>

/* The lists whose items are amended one by one, and the key by which each is known. */
static const struct {
    const char *list, *identity;
} lists[] = {{"links", "name"}, {"components", "name"}, {"ends", "node"}};

static const struct value *amend(struct reader *reader, const char *key, const struct value *base,
                                 const struct value *over);

static const struct value *amend_list(struct reader *reader, const char *identity,
                                      const struct value *base, const struct value *over)
{
    struct value *amended = value_new(reader, VALUE_LIST, &base->at);
    struct dictionary amendments = {0};

    for (size_t i = 0; i < over->count; i++) {
        const char *name = value_get_text(over->items[i].value, identity);

        if (name)
            dictionary_put(&amendments, &reader->scratch, name, over->items[i].value);
    }
    for (size_t i = 0; amended && i < base->count; i++) {
        const struct value *item = base->items[i].value;
        const char *name = value_get_text(item, identity);

        value_append(reader, amended, NULL,
                     amend(reader, "", item, name ? dictionary_get(&amendments, name) : NULL));
    }
    return amended ? amended : base;
}

static const struct value *amend_mapping(struct reader *reader, bool may_add,
                                         const struct value *base, const struct value *over)
{
    struct value *amended = value_new(reader, VALUE_MAPPING, &base->at);

    for (size_t i = 0; amended && i < base->count; i++) {
        const struct item *item = &base->items[i];
        const struct value *amendment = value_get(over, item->key->text);

        if (!amendment || amendment->kind != VALUE_EMPTY)
            value_append(reader, amended, item->key,
                         amend(reader, item->key->text, item->value, amendment));
    }
    for (size_t i = 0; amended && may_add && i < over->count; i++) {
        const struct item *item = &over->items[i];

        if (item->value->kind != VALUE_EMPTY && !value_get(base, item->key->text) &&
            strcmp(item->key->text, "links") != 0 && strcmp(item->key->text, "components") != 0)
            value_append(reader, amended, item->key, item->value);
    }
    return amended ? amended : base;
}

/* Where the two are of different shapes, the base stands, so that its mistake is reported. */
static const struct value *amend(struct reader *reader, const char *key, const struct value *base,
                                 const struct value *over)
{
    if (!over)
        return base;
    for (size_t i = 0; i < COUNT_OF(lists); i++)
        if (strcmp(key, lists[i].list) == 0)
            return base->kind == VALUE_LIST && over->kind == VALUE_LIST
                       ? amend_list(reader, lists[i].identity, base, over)
                       : base;
    if (over->kind != VALUE_MAPPING)
        return over;
    if (base->kind != VALUE_MAPPING && base->kind != VALUE_EMPTY)
        return base;
    return amend_mapping(reader, strcmp(key, "nodes") != 0, base, over);
}

const struct value *value_amend_files(struct reader *reader, const struct value *base,
                                      const struct value *over)
{
    return base ? amend(reader, "", base, over) : NULL;
}
