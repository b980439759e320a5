/* libyaml's events become values. Its own loader bounds neither nesting nor aliases. */
#include "app/config/yaml/source.h"

#include <ctype.h>
#include <string.h>

/* A long text counts as several values, as it is copied wherever an alias puts it. */
enum { VALUES_MAX = 5000000, BYTES_PER_VALUE = 128 };

struct parser {
    struct reader *reader;
    const struct source *source;
    struct syntax *syntax;
    yaml_parser_t yaml;
    yaml_event_t event; /* the current one */
    struct dictionary anchors;
    size_t values; /* so far, with those that aliases have stood for */
};

static bool advance(struct parser *parser)
{
    yaml_event_delete(&parser->event);
    if (yaml_parser_parse(&parser->yaml, &parser->event))
        return true;
    *parser->syntax = syntax_fault(parser->reader, parser->source, &parser->yaml);
    return false;
}

static const struct value *parse_value(struct parser *parser, size_t depth, bool holds_names);

static struct value *parse_scalar(struct parser *parser, const struct position *at)
{
    const char *text = (const char *)parser->event.data.scalar.value;
    const char *tag = (const char *)parser->event.data.scalar.tag;
    const bool empty = parser->event.data.scalar.plain_implicit &&
                       (!*text || strcmp(text, "~") == 0 || strcmp(text, "null") == 0);
    struct value *value = value_new(parser->reader, empty ? VALUE_EMPTY : VALUE_TEXT, at);

    if (strlen(text) != parser->event.data.scalar.length)
        complain(parser->reader, at, "text cannot hold a NUL character");
    if (tag && strncmp(tag, "tag:", strlen("tag:")) != 0)
        complain(parser->reader, at, "text that starts with ! needs quotes round it");
    if (value)
        value->weight += parser->event.data.scalar.length / BYTES_PER_VALUE;
    if (value && !empty && !(value->text = arena_copy(&parser->reader->scratch, text)))
        return NULL;
    return value;
}

static const struct value *parse_alias(struct parser *parser, const struct position *at,
                                       size_t depth)
{
    const char *anchor = (const char *)parser->event.data.alias.anchor;
    const struct value *value = dictionary_get(&parser->anchors, anchor);

    if (!value) {
        struct value *gap = value_new(parser->reader, VALUE_EMPTY, at);

        if (!excused(parser->reader, phrase("&%s", anchor).text))
            complain(parser->reader, at,
                     "no anchor of this name ends before here; text that starts with * needs "
                     "quotes");
        if (gap)
            gap->damaged = gap->lacks_items = true;
        return gap;
    }
    if ((parser->values += value->weight) <= VALUES_MAX && depth + value->height <= HEIGHT_MAX)
        return value;
    complain(parser->reader, at, "aliases expand to more than %d values or %d levels", VALUES_MAX,
             HEIGHT_MAX);
    return NULL;
}

static struct value *parse_list(struct parser *parser, const struct position *at, size_t depth)
{
    struct value *list = value_new(parser->reader, VALUE_LIST, at);

    while (list && advance(parser)) {
        if (parser->event.type == YAML_SEQUENCE_END_EVENT)
            return list;
        const struct value *item = parse_value(parser, depth + 1, false);
        if (!item || !value_append(parser->reader, list, NULL, item))
            break;
    }
    return NULL;
}

static const struct value *parse_key(struct parser *parser, size_t depth, bool is_name)
{
    const yaml_event_t *event = &parser->event;

    if (event->type == YAML_SCALAR_EVENT && event->data.scalar.style == YAML_PLAIN_SCALAR_STYLE &&
        has_false_blank((const char *)event->data.scalar.value)) {
        *parser->syntax = (struct syntax){
            .at = source_position(parser->source, event->start_mark),
            .fault = phrase("this key holds a character that only looks like a space; retype it")};
        return NULL;
    }
    if (event->type == YAML_SCALAR_EVENT && !is_name)
        for (yaml_char_t *letter = parser->event.data.scalar.value; *letter; letter++)
            *letter = (yaml_char_t)tolower(*letter);
    const struct value *key = parse_value(parser, depth + 1, false);
    if (key && key->kind != VALUE_TEXT && !key->damaged)
        complain(parser->reader, &key->at, "a key must be a word");
    return key;
}

/* The merge key: what the mapping says itself wins, and then the earlier of its sources. */
static void inherit(struct reader *reader, struct value *mapping, struct dictionary *keys,
                    const struct value *sources)
{
    const size_t count = sources->kind == VALUE_LIST ? sources->count : 1;

    for (size_t i = 0; i < count; i++) {
        const struct value *source =
            sources->kind == VALUE_LIST ? sources->items[i].value : sources;
        if (source->lacks_items)
            mapping->damaged = mapping->lacks_items = true;
        if (source->kind != VALUE_MAPPING) {
            if (!source->damaged)
                complain(reader, &mapping->at, "<< takes a mapping, or a list of them");
            continue;
        }
        for (const struct item *item = source->items; item < source->items + source->count; item++)
            if (!dictionary_put(keys, &reader->scratch, item->key->text, item->key))
                value_append(reader, mapping, item->key, item->value);
    }
}

/* Whether the keys under this one are names, which keep their letter case. */
static bool leads_to_names(const char *key, bool is_name)
{
    static const char *const sections[] = {"nodes", "neighbors", "users", "views"};

    for (size_t i = 0; !is_name && i < COUNT_OF(sections); i++)
        if (strcmp(key, sections[i]) == 0)
            return true;
    return is_name && strcmp(key, "<<") == 0;
}

static struct value *parse_mapping(struct parser *parser, const struct position *at, size_t depth,
                                   bool holds_names)
{
    struct reader *reader = parser->reader;
    struct value *mapping = value_new(reader, VALUE_MAPPING, at);
    const struct value *sources = NULL;
    struct dictionary keys = {0};

    while (mapping && advance(parser)) {
        if (parser->event.type == YAML_MAPPING_END_EVENT) {
            if (sources)
                inherit(reader, mapping, &keys, sources);
            return mapping;
        }
        const struct value *key = parse_key(parser, depth, holds_names);
        if (!key || !advance(parser))
            break;
        const struct value *value =
            parse_value(parser, depth + 1, leads_to_names(key->text, holds_names));
        if (!value)
            break;
        if (key->kind != VALUE_TEXT) {
            mapping->damaged = mapping->lacks_items = true;
            continue;
        }
        const struct value *first = dictionary_put(&keys, &reader->scratch, key->text, key);
        if (first) /* A key with no value may be the rest of a secret with a comma in it. */
            complain(reader, &key->at, "duplicate key%s%s; it is already on line %u",
                     value->kind == VALUE_EMPTY ? "" : " ",
                     value->kind == VALUE_EMPTY ? "" : quoted(reader, key->text).text,
                     first->at.line);
        else if (strcmp(key->text, "<<") == 0)
            sources = value;
        else if (!value_append(reader, mapping, key, value))
            break;
    }
    return NULL;
}

static const char *anchor_of(const yaml_event_t *event)
{
    if (event->type == YAML_SCALAR_EVENT)
        return (const char *)event->data.scalar.anchor;
    if (event->type == YAML_SEQUENCE_START_EVENT)
        return (const char *)event->data.sequence_start.anchor;
    return (const char *)event->data.mapping_start.anchor;
}

/* From its first event, which is the current one, to its last. */
static const struct value *parse_value(struct parser *parser, size_t depth, bool holds_names)
{
    struct arena *scratch = &parser->reader->scratch;
    const struct position at = source_position(parser->source, parser->event.start_mark);
    const yaml_event_type_t type = parser->event.type;

    if (depth > HEIGHT_MAX) {
        complain(parser->reader, &at, "this is nested more than %d levels deep", HEIGHT_MAX);
        return NULL;
    }
    if (type == YAML_ALIAS_EVENT)
        return parse_alias(parser, &at, depth);
    if (++parser->values > VALUES_MAX) {
        complain(parser->reader, &at, "the file has more than %d values; split it", VALUES_MAX);
        return NULL;
    }
    const char *anchor = anchor_of(&parser->event);
    if (anchor)
        anchor = arena_copy(scratch, anchor);
    const struct value *value = type == YAML_SCALAR_EVENT ? parse_scalar(parser, &at)
                                : type == YAML_SEQUENCE_START_EVENT
                                    ? parse_list(parser, &at, depth)
                                    : parse_mapping(parser, &at, depth, holds_names);
    if (value && anchor)
        dictionary_put(&parser->anchors, scratch, anchor, value);
    return value;
}

static const struct value *parse_stream(struct parser *parser)
{
    const struct value *root = NULL;

    while (advance(parser)) {
        if (parser->event.type == YAML_STREAM_END_EVENT)
            return root ? root : value_new(parser->reader, VALUE_EMPTY, &parser->source->start);
        if (parser->event.type != YAML_DOCUMENT_START_EVENT)
            continue;
        const struct position at = source_position(parser->source, parser->event.start_mark);
        const struct value *document = advance(parser) ? parse_value(parser, 0, false) : NULL;
        if (!document)
            break;
        if (!root || (root->kind == VALUE_EMPTY && !root->damaged))
            root = document;
        else if (document->kind != VALUE_EMPTY)
            complain(parser->reader, &at, "a second document starts here; give it its own file");
    }
    return NULL;
}

const struct value *source_parse(struct reader *reader, const struct source *source,
                                 struct syntax *syntax)
{
    struct parser parser = {.reader = reader, .source = source, .syntax = syntax};
    const struct reader before = *reader;

    *syntax = (struct syntax){.valid = true};
    if (!yaml_parser_initialize(&parser.yaml)) {
        out_of_memory(reader);
        return NULL;
    }
    yaml_parser_set_input_string(&parser.yaml, (const unsigned char *)source->text, source->length);
    const struct value *root = parse_stream(&parser);
    yaml_event_delete(&parser.event);
    yaml_parser_delete(&parser.yaml);
    /* On its way to the error, the parser may have misread what it passed. */
    if (!syntax->valid)
        withdraw_complaints(reader, &before);
    return root;
}

const struct value *document_parse(struct reader *reader, const struct position *start,
                                   const char *text)
{
    const struct source source = {.start = *start, .text = text, .length = strlen(text)};
    struct syntax syntax;
    const struct value *root = source_parse(reader, &source, &syntax);

    if (!syntax.valid && !reader->scratch.exhausted)
        complain(reader, &syntax.at, "%s", syntax.fault.text);
    return root && !root->damaged ? root : NULL;
}
