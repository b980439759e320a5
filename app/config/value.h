/* A YAML document as a tree. Values live in the reader's scratch memory, and are shared freely. */
#pragma once

#include "app/config/reader.h"

enum value_kind { VALUE_EMPTY, VALUE_TEXT, VALUE_LIST, VALUE_MAPPING };

struct value {
    enum value_kind kind;
    struct position at;
    const char *text; /* "" for all but VALUE_TEXT */
    struct item *items;
    size_t count, capacity;
    size_t weight, height; /* the values in it and their nesting, with aliases expanded */
    bool lacks_items;      /* for an alias without its anchor, or a key that is no word */
    bool damaged;          /* it, or a value in it, does */
};

struct item {
    const struct value *key; /* text; NULL in a list */
    const struct value *value;
};

/* Those that return a pointer give NULL when out of memory. */
struct value *value_new(struct reader *reader, enum value_kind kind, const struct position *at);
bool value_append(struct reader *reader, struct value *parent, const struct value *key,
                  const struct value *value);
/* NULL unless `mapping` is one, and has that key. */
const struct value *value_get(const struct value *mapping, const char *key);
/* The same for a key whose value is text. */
const char *value_get_text(const struct value *mapping, const char *key);

/* As excuse_words, for all the text in a value. */
void excuse_value(struct reader *reader, const struct value *value);

/* Mappings merge key by key, and anything else in `over` replaces `base`. Either may be NULL. */
const struct value *value_merge(struct reader *reader, const struct value *base,
                                const struct value *over);
/* The same for two whole files, whose links and tunnels merge by name. */
const struct value *value_merge_files(struct reader *reader, const struct value *base,
                                      const struct value *over);
