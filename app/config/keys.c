#include "app/config/keys.h"

#include "app/config/yaml/document.h"
#include "app/suggest.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

/* The first row with a name from here on, or NULL. */
static const struct key *named_row(const struct key *key)
{
    while (key && !key->name)
        key = key->keys;
    return key;
}

const struct key *key_named(const struct key *keys, const char *name)
{
    const struct key *key = named_row(keys);

    while (key && strcmp(key->name, name) != 0)
        key = named_row(key + 1);
    return key;
}

/* Returns the row that was probably meant, or NULL. */
static const struct key *complain_of_key(struct reader *reader, const char *what,
                                         const struct key *keys, const struct value *name)
{
    /* A key with a space in it lacks its colon, and what follows may be a secret. */
    const struct phrase word = phrase("%.*s", (int)strcspn(name->text, " :="), name->text);
    struct suggestion suggestion = {.typed = word.text};
    char known[2 * TEXT_SIZE] = "";
    const struct key *exact = key_named(keys, word.text);

    if (exact) {
        complain(reader, &name->at, "\"%s\" needs a colon and a space after it", exact->name);
        return exact;
    }
    if (isdigit((unsigned char)*word.text) && !reader->discreet) {
        complain(reader, &name->at, "a comma ends the value before %s; write decimals with a point",
                 quoted(reader, word.text).text);
        return NULL;
    }
    for (const struct key *key = named_row(keys); key; key = named_row(key + 1)) {
        const size_t used = strlen(known);
        snprintf(known + used, sizeof known - used, "%s%s", used ? ", " : "; its keys are ",
                 key->name);
        suggestion_offer(&suggestion, key->name);
    }
    complain(reader, &name->at, "unknown key %s%sin %s%s",
             reader->discreet ? "" : quoted(reader, word.text).text, reader->discreet ? "" : " ",
             what, suggestion.best ? suggestion_text(&suggestion, "").text : known);
    return suggestion.best ? key_named(keys, suggestion.best) : NULL;
}

/* On a command line, a list is one word: YAML's flow sequence, whose brackets may be left out. */
static const struct value *parse_list_word(struct reader *reader, const struct value *word)
{
    const size_t size = strlen(word->text) + sizeof "[]";
    char *text = arena_allocate(&reader->scratch, size, 1);

    if (!text)
        return NULL;
    snprintf(text, size, "[%s]", word->text);
    const struct value *list = document_parse(reader, &word->at, text);
    if (list && list->kind != VALUE_LIST) {
        complain(reader, &word->at, "expected a list, such as a,b");
        return NULL;
    }
    const bool bracketed = list && list->count == 1 && list->items[0].value->kind == VALUE_LIST;
    return bracketed ? list->items[0].value : list;
}

const struct value *as_list(struct reader *reader, const struct value *value)
{
    if (value->kind == VALUE_LIST)
        return value;
    if (value->kind == VALUE_TEXT && reader->command)
        return parse_list_word(reader, value);
    struct value *list = value_new(reader, VALUE_LIST, &value->at);
    if (list && value->kind != VALUE_EMPTY && !value_append(reader, list, NULL, value))
        return NULL;
    return list;
}

static void read_rows(struct reader *reader, const struct key *key, const struct value *mapping,
                      char *target)
{
    for (; key->name; key++) {
        const struct value *value = value_get(mapping, key->name);
        reader->key = key->name;
        if (value && key->list)
            value = as_list(reader, value);
        if (value && key->read)
            key->read(reader, key, value, target + key->offset);
    }
    if (key->keys)
        read_rows(reader, key->keys, mapping, target + key->offset);
}

static void check_keys(struct reader *reader, const char *what, const struct key *keys,
                       const struct value *mapping)
{
    const struct key *meant = NULL;

    for (size_t i = 0; i < mapping->count; i++) {
        if (key_named(keys, mapping->items[i].key->text))
            continue;
        const struct key *key = complain_of_key(reader, what, keys, mapping->items[i].key);
        if (key && key->required)
            meant = key;
    }
    for (const struct key *key = named_row(keys); key; key = named_row(key + 1))
        if (key->required && !reader->amending && key != meant && !value_get(mapping, key->name))
            complain(reader, &mapping->at, "%s needs \"%s\"", what, key->name);
}

bool read_mapping(struct reader *reader, const char *what, const struct key *keys,
                  const struct value *mapping, void *target)
{
    const struct reader before = *reader;

    reader->key = NULL;
    for (const struct key *key = named_row(keys); key; key = named_row(key + 1))
        reader->discreet |= key->secret;
    if (mapping->kind == VALUE_MAPPING || mapping->kind == VALUE_EMPTY) {
        check_keys(reader, what, keys, mapping);
        reader->amending = false;
        read_rows(reader, keys, mapping, target);
    } else if (strstr(mapping->text, ":\u00a0")) {
        complain(reader, &mapping->at, "a no-break space follows this key's colon; use a space");
    } else {
        complain(reader, &mapping->at, "%s must be a mapping, such as {%s: ...}", what, keys->name);
    }
    reader->key = before.key;
    reader->discreet = before.discreet;
    return reader->mistake_count == before.mistake_count && !reader->scratch.exhausted;
}

bool read_nested(struct reader *reader, const struct key *key, const struct value *value,
                 void *field)
{
    return read_mapping(reader, key->name, key->keys, value, field);
}

bool read_items(struct reader *reader, const struct key *key, const struct value *list,
                key_reader *read, void *array)
{
    bool good = true;

    if (!array && list->count > 0)
        return out_of_memory(reader);
    for (size_t i = 0; i < list->count; i++)
        good &= read(reader, key, list->items[i].value, (char *)array + i * key->size);
    return good;
}

bool at_most_one_of(struct reader *reader, const struct value *mapping, const char *const *names)
{
    const char *first = NULL;
    bool good = true;

    for (; *names; names++) {
        const struct value *value = value_get(mapping, *names);
        if (value && first)
            good = complain(reader, &value->at, "\"%s\" cannot go with \"%s\"; keep one of them",
                            *names, first);
        else if (value)
            first = *names;
    }
    return good;
}
