#include "app/report/markup.h"

#include "te/base/text.h"

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

/* HTML gives these no end tag, and lets no other element of its own close itself. */
static const struct keyword void_elements[] = {{"meta", 0}, {"br", 0},    {"col", 0},
                                               {"hr", 0},   {"input", 0}, {0}};

/* A newline after these changes nothing that is shown, and keeps the file readable. */
static const struct keyword line_elements[] = {
    {"meta", 0},    {"style", 0},    {"h1", 0},        {"h2", 0}, {"h3", 0},  {"p", 0},
    {"tr", 0},      {"table", 0},    {"li", 0},        {"g", 0},  {"div", 0}, {"details", 0},
    {"section", 0}, {"testcase", 0}, {"testsuite", 0}, {0},
};

static const struct keyword text_entities[] = {
    {"&amp;", '&'}, {"&lt;", '<'}, {"&gt;", '>'}, {"\n", '\n'}, {0}};
static const struct keyword value_entities[] = {{"&amp;", '&'},  {"&lt;", '<'},   {"&gt;", '>'},
                                                {"&quot;", '"'}, {"&#10;", '\n'}, {0}};

static bool is_among(const struct keyword *elements, const char *element)
{
    uint32_t unused;

    return keyword_value(elements, element, &unused);
}

/* Returns how many bytes it took. */
static size_t put_character(FILE *stream, const uint8_t *text, const struct keyword *entities)
{
    const char *entity = keyword_name(entities, text[0]);
    size_t length = 1;

    while (text[0] >= 0xc0 && length < 4 && (text[length] & 0xc0) == 0x80)
        length++;
    if (entity)
        fputs(entity, stream);
    else if (text[0] >= ' ' && text[0] <= '~')
        putc(text[0], stream);
    else if (length >= 3 && text[0] == 0xef && text[1] == 0xbf && text[2] >= 0xbe)
        putc('?', stream); /* U+FFFE and U+FFFF are not characters of XML */
    else
        fputs(printable((struct span){text, length}).text, stream);
    return length;
}

PRINTF_LIKE(3, 0)
static void put_escaped(struct markup *markup, const struct keyword *entities, const char *format,
                        va_list arguments)
{
    char *text;

    if (vasprintf(&text, format, arguments) < 0) {
        markup->failed = true;
        return;
    }
    for (const uint8_t *at = (const uint8_t *)text; *at;)
        at += put_character(markup->stream, at, entities);
    free(text);
}

static void end_start_tag(struct markup *markup)
{
    if (markup->in_tag)
        putc('>', markup->stream);
    markup->in_tag = false;
}

struct markup markup_start_xml(FILE *stream)
{
    fputs("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n", stream);
    return (struct markup){.stream = stream};
}

struct markup markup_start_html(FILE *stream)
{
    fputs("<!DOCTYPE html>\n", stream);
    return (struct markup){.stream = stream, .html = true};
}

bool markup_finish(struct markup *markup)
{
    while (markup->depth > 0 && !markup->failed)
        markup_close(markup);
    putc('\n', markup->stream);
    return fflush(markup->stream) == 0 && !ferror(markup->stream) && !markup->failed;
}

void markup_open(struct markup *markup, const char *element, const char *class)
{
    markup->failed |= markup->depth == MARKUP_MAX_DEPTH;
    if (markup->failed)
        return;
    end_start_tag(markup);
    fprintf(markup->stream, "<%s", element);
    markup->open[markup->depth++] = element;
    markup->in_tag = true;
    if (class)
        markup_attribute(markup, "class", "%s", class);
}

void markup_attribute(struct markup *markup, const char *name, const char *format, ...)
{
    va_list arguments;

    markup->failed |= !markup->in_tag;
    if (markup->failed)
        return;
    fprintf(markup->stream, " %s=\"", name);
    va_start(arguments, format);
    put_escaped(markup, value_entities, format, arguments);
    va_end(arguments);
    putc('"', markup->stream);
}

void markup_text(struct markup *markup, const char *format, ...)
{
    va_list arguments;

    end_start_tag(markup);
    va_start(arguments, format);
    put_escaped(markup, text_entities, format, arguments);
    va_end(arguments);
}

void markup_close(struct markup *markup)
{
    markup->failed |= markup->depth == 0;
    if (markup->failed)
        return;

    const char *element = markup->open[--markup->depth];
    if (markup->in_tag && (!markup->html || is_among(void_elements, element))) {
        fputs("/>", markup->stream);
        markup->in_tag = false;
    } else {
        end_start_tag(markup);
        fprintf(markup->stream, "</%s>", element);
    }
    if (is_among(line_elements, element))
        putc('\n', markup->stream);
}

void markup_element(struct markup *markup, const char *element, const char *class,
                    const char *format, ...)
{
    va_list arguments;

    markup_open(markup, element, class);
    end_start_tag(markup);
    va_start(arguments, format);
    put_escaped(markup, text_entities, format, arguments);
    va_end(arguments);
    markup_close(markup);
}
