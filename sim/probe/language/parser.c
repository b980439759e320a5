/* Splits a case file into lines and scripts. A script is given up at its first mistake. */
#include "sim/probe/language/parser.h"

#include <ctype.h>

#define NAME_LETTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-_."
#define BYTE_ORDER_MARK "\xef\xbb\xbf"

enum { NAME_MAX_SIZE = 64, MOST_COMPLAINTS = 20 };

static const struct keyword script_kinds[] = {
    {"case", SCRIPT_CASE},
    {"feature", SCRIPT_FEATURE},
    {"steps", SCRIPT_STEPS},
    {"template", SCRIPT_TEMPLATE},
    {NULL, 0},
};

struct reading {
    struct parser parser;
    const struct case_complaints *complaints;
    unsigned complaint_count;
    bool skipping; /* to the next script */
};

static void complain(struct reading *reading, const char *file, unsigned number, const char *why)
{
    const struct phrase text = phrase("%s:%u: %s", file, number, why);

    reading->complaints->complain(reading->complaints->context, printable_text(text.text).text);
    reading->complaint_count++;
    reading->parser.script = NULL;
    reading->skipping = true;
}

static void close_script(struct reading *reading)
{
    struct parser *parser = &reading->parser;
    struct case_fault fault;

    if (parser->script && !rehearse(parser->library, parser->script, &fault))
        complain(reading, fault.file, fault.number, fault.why.text);
    else if (parser->script && !library_add(parser->library, parser->script))
        complain(reading, parser->file, parser->number, "out of memory");
    parser->script = NULL;
    parser->step = NULL;
}

static bool open_script(struct parser *parser, enum script_kind kind, char *rest)
{
    char *name = take_word(&rest);
    const size_t length = strspn(name, NAME_LETTERS);

    if (length == 0 || length > NAME_MAX_SIZE || (name[length] && strcmp(name + length, ":") != 0))
        return REFUSE(parser, "a name of up to %d letters, digits and hyphens must follow",
                      NAME_MAX_SIZE);
    name[length] = '\0';
    const struct script *earlier = library_find(parser->library, kind, name);

    if (earlier && earlier->file == parser->file)
        return REFUSE(parser, "line %u has already defined %s", earlier->number, name);
    if (!*rest && (kind == SCRIPT_CASE || kind == SCRIPT_FEATURE))
        return REFUSE(parser, "a title must follow the name, as in `case %s: What holds`", name);
    parser->script = library_allocate(parser->library, sizeof *parser->script);
    if (!parser->script)
        return REFUSE(parser, "out of memory");
    *parser->script = (struct script){
        .kind = kind, .name = name, .title = rest, .file = parser->file, .number = parser->number};
    if (kind != SCRIPT_TEMPLATE)
        return true;
    struct phrase type = phrase("%s", name);

    if (!read_statement(parser, "send", type.text))
        return false;
    parser->script->name = step_type_name(parser->step);
    return true;
}

static bool read_line(struct reading *reading, char *line)
{
    struct parser *parser = &reading->parser;
    const char *first = take_word(&line);
    uint32_t kind;

    if (keyword_value(script_kinds, first, &kind)) {
        close_script(reading);
        reading->skipping = false;
        return open_script(parser, kind, line);
    }
    if (!*first || reading->skipping)
        return true;
    if (!parser->script)
        return REFUSE(parser, "a file starts with `case NAME: TITLE`, not \"%s\"", first);
    if (isupper((unsigned char)*first) || *first == '-' || *first == '+')
        return read_object_line(parser, first, line);
    if (parser->script->kind == SCRIPT_TEMPLATE)
        return REFUSE(parser, "a template holds only objects, not \"%s\"", first);
    return read_statement(parser, first, line);
}

/* Makes all blanks spaces, and cuts off the comment. False for any other control character. */
static bool trim(char *line, size_t length)
{
    for (size_t i = 0; i < length; i++) {
        if (line[i] == '\t' || line[i] == '\r')
            line[i] = ' ';
        else if (iscntrl((unsigned char)line[i]))
            return false;
    }
    line[length] = '\0';
    length = strcspn(line, "#");
    while (length > 0 && isspace((unsigned char)line[length - 1]))
        length--;
    line[length] = '\0';
    return true;
}

static char *keep_text(struct case_library *library, const void *text, size_t length)
{
    char *copy = library_allocate(library, length + 1);

    return copy && length > 0 ? memcpy(copy, text, length) : copy;
}

bool library_read(struct case_library *library, const char *file, struct span text,
                  const struct case_complaints *complaints)
{
    struct reading reading = {{.library = library}, .complaints = complaints};
    struct parser *parser = &reading.parser;
    char *line = keep_text(library, text.data, text.length);

    parser->file = keep_text(library, file, strlen(file));
    if (!line || !parser->file) {
        complain(&reading, file, 1, "out of memory");
        return false;
    }
    const char *end = line + text.length;

    if (after_prefix(line, BYTE_ORDER_MARK))
        line += strlen(BYTE_ORDER_MARK);
    while (line < end && reading.complaint_count < MOST_COMPLAINTS) {
        const char *newline = memchr(line, '\n', (size_t)(end - line));
        const size_t length = (size_t)((newline ? newline : end) - line);
        parser->number++;
        if (!trim(line, length)) {
            complain(&reading, file, parser->number,
                     "this is not UTF-8 text: it holds a control character");
            return false;
        }
        if (!read_line(&reading, line))
            complain(&reading, file, parser->number, parser->why.text);
        line += length + 1;
    }
    close_script(&reading);
    return reading.complaint_count == 0;
}
