/* What libyaml thinks of a text, in words and places of the file. */
#include "app/config/yaml/source.h"

#include <string.h>

struct position source_position(const struct source *source, yaml_mark_t mark)
{
    struct position at = source->start;
    const int64_t added = mark.line < source->line_count ? source->widening[mark.line] : 0;

    at.line += (uint32_t)mark.line;
    at.column = (int64_t)mark.column < added ? 1 : (uint32_t)((int64_t)mark.column - added + 1);
    return at;
}

static size_t count_characters(const struct source *source)
{
    size_t count = 0;

    for (size_t i = 0; i < source->length; i++)
        count += (source->text[i] & 0xc0) != 0x80;
    return count;
}

struct syntax syntax_fault(struct reader *reader, const struct source *source,
                           const yaml_parser_t *yaml)
{
    struct syntax syntax = {.at = source_position(source, yaml->problem_mark)};
    const struct position context = source_position(source, yaml->context_mark);

    if (yaml->error == YAML_MEMORY_ERROR) {
        out_of_memory(reader);
        return syntax;
    }
    if (yaml->error == YAML_READER_ERROR)
        syntax.at = document_position(&source->start, source->text, yaml->problem_offset);
    const size_t end = count_characters(source);

    syntax.cut_short = yaml->context && yaml->problem_mark.index >= end;
    if (syntax.cut_short)
        syntax.at = yaml->context_mark.index < end ? context : source->start;
    if (syntax.cut_short && yaml->context_mark.index >= end)
        syntax.fault = phrase("not valid YAML: a bracket is not closed");
    else if (yaml->problem_mark.column < strspn(source->text, " ") &&
             strstr(yaml->problem, "<document start>"))
        syntax.fault = phrase("not valid YAML: this is indented less than the lines above it");
    else if (!yaml->context || !syntax.at.file)
        syntax.fault = phrase("not valid YAML: %s", yaml->problem);
    else
        syntax.fault = phrase("not valid YAML: %s, %s that starts on line %u", yaml->problem,
                              yaml->context, context.line);
    return syntax;
}

static struct syntax follow_events(struct reader *reader, const struct source *source,
                                   yaml_parser_t *yaml)
{
    uint64_t shape = 0;
    size_t depth = 0;

    for (yaml_event_t event; yaml_parser_parse(yaml, &event);) {
        const yaml_event_type_t type = event.type;
        const struct position at = source_position(source, event.start_mark);

        yaml_event_delete(&event);
        shape = shape * 31 + type;
        depth += type == YAML_MAPPING_START_EVENT || type == YAML_SEQUENCE_START_EVENT;
        depth -= type == YAML_MAPPING_END_EVENT || type == YAML_SEQUENCE_END_EVENT;
        if (type == YAML_STREAM_END_EVENT)
            return (struct syntax){.valid = true, .shape = shape};
        /* libyaml's work grows with the square of the depth. */
        if (depth > HEIGHT_MAX + 1)
            return (struct syntax){
                .at = at, .fault = phrase("this is nested more than %d levels deep", HEIGHT_MAX)};
    }
    return syntax_fault(reader, source, yaml);
}

struct syntax syntax_check(struct reader *reader, const struct source *source)
{
    yaml_parser_t yaml;

    if (!yaml_parser_initialize(&yaml))
        return (struct syntax){.valid = out_of_memory(reader)};
    yaml_parser_set_input_string(&yaml, (const unsigned char *)source->text, source->length);
    const struct syntax syntax = follow_events(reader, source, &yaml);

    yaml_parser_delete(&yaml);
    return syntax;
}
