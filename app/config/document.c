/* libyaml's events become values. Its own loader bounds neither nesting nor aliases. */
#include "app/config/document.h"

#include <ctype.h>
#include <string.h>
#include <yaml.h>

/* A long text counts as several values, as it is copied wherever an alias puts it. */
enum { HEIGHT_MAX = 32, VALUES_MAX = 5000000, BYTES_PER_VALUE = 128 };

struct parser {
    struct reader *reader;
    const struct position *start;
    const char *text;
    yaml_parser_t yaml;
    yaml_event_t event; /* the current one */
    struct dictionary anchors;
    size_t values; /* so far, with those that aliases have stood for */
};

static struct position position_of(const struct parser *parser, yaml_mark_t mark)
{
    return (struct position){parser->start->file, parser->start->order, (uint32_t)mark.line + 1,
                             (uint32_t)mark.column + 1};
}

/* What is wrong with a character that looks like a space, or like nothing. NULL for any other. */
static const char *false_blank(const char *text)
{
    static const struct {
        const char *blank, *fault;
    } blanks[] = {
        {"\u00a0", "YAML takes this no-break space for a letter; use spaces"},
        {"\u3000", "YAML takes this ideographic space for a letter; use spaces"},
        {"\ufeff", "a byte-order mark is left here, as when files are joined; remove it"},
    };

    for (size_t i = 0; i < COUNT_OF(blanks); i++)
        if (strncmp(text, blanks[i].blank, strlen(blanks[i].blank)) == 0)
            return blanks[i].fault;
    return NULL;
}

/* libyaml stops at the first blank that is not a space, or after it, and seldom names it. */
static bool complain_of_blanks(struct parser *parser)
{
    struct position at = *parser->start;
    bool found = false;

    for (const char *line = parser->text; at.file && *line; at.line++) {
        const char *blank = line + strspn(line, " -");
        const char *colon = blank + strcspn(blank, ":#\r\n");
        const bool tab = *blank == '\t' && !strchr("#\r\n", blank[strspn(blank, " \t")]);
        const char *fault = tab ? "a tab cannot indent YAML; use spaces" : false_blank(blank);

        if (!fault && *colon == ':') {
            blank = colon + 1;
            fault = false_blank(blank);
        }
        if (fault) {
            const struct position place = document_position(&at, line, (size_t)(blank - line));
            complain(parser->reader, &place, "%s", fault);
            found = true;
        }
        line += strcspn(line, "\r\n");
        line += *line == '\r';
        line += *line == '\n';
    }
    return found;
}

static bool complain_of_syntax(struct parser *parser)
{
    const yaml_parser_t *yaml = &parser->yaml;
    struct position at = position_of(parser, yaml->problem_mark);

    if (yaml->error == YAML_MEMORY_ERROR)
        return out_of_memory(parser->reader);
    if (yaml->error == YAML_READER_ERROR)
        at = document_position(parser->start, parser->text, yaml->problem_offset);
    else if (complain_of_blanks(parser))
        return false;
    if (!yaml->context || !at.file)
        return complain(parser->reader, &at, "not valid YAML: %s", yaml->problem);
    return complain(parser->reader, &at, "not valid YAML: %s, %s that starts on line %zu",
                    yaml->problem, yaml->context, yaml->context_mark.line + 1);
}

static bool advance(struct parser *parser)
{
    yaml_event_delete(&parser->event);
    return yaml_parser_parse(&parser->yaml, &parser->event) || complain_of_syntax(parser);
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
    const struct value *value =
        dictionary_get(&parser->anchors, (const char *)parser->event.data.alias.anchor);

    if (!value)
        complain(parser->reader, at,
                 "no anchor of this name ends before here; text that starts with * needs quotes");
    else if ((parser->values += value->weight) > VALUES_MAX || depth + value->height > HEIGHT_MAX)
        complain(parser->reader, at, "aliases expand to more than %d values or %d levels",
                 VALUES_MAX, HEIGHT_MAX);
    else
        return value;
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
    if (parser->event.type == YAML_SCALAR_EVENT && !is_name)
        for (yaml_char_t *letter = parser->event.data.scalar.value; *letter; letter++)
            *letter = (yaml_char_t)tolower(*letter);
    const struct value *key = parse_value(parser, depth + 1, false);
    if (!key || key->kind == VALUE_TEXT)
        return key;
    complain(parser->reader, &key->at, "a key must be a word");
    return NULL;
}

/* The merge key: what the mapping says itself wins, and then the earlier of its sources. */
static void inherit(struct reader *reader, struct value *mapping, struct dictionary *keys,
                    const struct value *sources)
{
    const size_t count = sources->kind == VALUE_LIST ? sources->count : 1;

    for (size_t i = 0; i < count; i++) {
        const struct value *source =
            sources->kind == VALUE_LIST ? sources->items[i].value : sources;
        if (source->kind != VALUE_MAPPING) {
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
    const struct position at = position_of(parser, parser->event.start_mark);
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
            return root ? root : value_new(parser->reader, VALUE_EMPTY, parser->start);
        if (parser->event.type != YAML_DOCUMENT_START_EVENT)
            continue;
        const struct position at = position_of(parser, parser->event.start_mark);
        const struct value *document = advance(parser) ? parse_value(parser, 0, false) : NULL;
        if (!document)
            break;
        if (!root || root->kind == VALUE_EMPTY)
            root = document;
        else if (document->kind != VALUE_EMPTY)
            complain(parser->reader, &at, "a second document starts here; give it its own file");
    }
    return NULL;
}

const struct value *document_parse(struct reader *reader, const struct position *start,
                                   const char *text)
{
    struct parser parser = {.reader = reader, .start = start, .text = text};

    if (!yaml_parser_initialize(&parser.yaml)) {
        out_of_memory(reader);
        return NULL;
    }
    yaml_parser_set_input_string(&parser.yaml, (const unsigned char *)text, strlen(text));
    const struct value *root = parse_stream(&parser);
    yaml_event_delete(&parser.event);
    yaml_parser_delete(&parser.yaml);
    return root;
}
