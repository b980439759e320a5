/* Tabs, and characters that look like a space or like nothing. libyaml seldom names them. */
#include "app/config/yaml/source.h"

#include <string.h>

enum { WIDEST_TAB = 8, DEEPEST_MENDED = 256 };

static const struct blank {
    const char *bytes, *fault;
    size_t width; /* but a tab goes to its next stop */
} blanks[] = {
    {"\t", "a tab cannot indent YAML; use spaces", 0},
    {"\u00a0", "YAML takes this no-break space for a letter; use spaces", 1},
    {"\u3000", "YAML takes this ideographic space for a letter; use spaces", 2},
    {"\ufeff", "a byte-order mark is left here, as when files are joined; remove it", 0},
};

static const struct blank *const tab = &blanks[0];

static const struct blank *blank_at(const char *text)
{
    for (size_t i = 0; i < COUNT_OF(blanks); i++)
        if (strncmp(text, blanks[i].bytes, strlen(blanks[i].bytes)) == 0)
            return &blanks[i];
    return NULL;
}

/* NULL if there is none. */
static const char *false_blank_after_key(const char *line)
{
    const char *colon = line + strcspn(line, ":#\r\n");

    return *colon == ':' && blank_at(colon + 1) && blank_at(colon + 1) != tab ? colon + 1 : NULL;
}

static const char *first_false_blank(const char *line)
{
    const char *blank = line + strspn(line, " -");

    return blank_at(blank) ? blank : false_blank_after_key(line);
}

bool has_false_blank(const char *line)
{
    return first_false_blank(line) != NULL;
}

/* Returns the end of the copy. */
static char *mend_line(const char *line, char *copy, size_t tab_width, int32_t *widening)
{
    const char *end = next_line(line);
    const char *after_key = false_blank_after_key(line);
    size_t column = 0;

    for (*widening = 0;
         column < DEEPEST_MENDED && (*line == ' ' || *line == '-' || blank_at(line));) {
        const struct blank *blank = blank_at(line);

        if (!blank) {
            copy[column++] = *line++;
            continue;
        }
        const size_t width = blank == tab ? tab_width - column % tab_width : blank->width;

        memset(copy + column, ' ', width);
        column += width;
        *widening += (int32_t)width - 1;
        line += strlen(blank->bytes);
    }
    for (copy += column; line < end; copy++) {
        const struct blank *blank = line == after_key ? blank_at(line) : NULL;

        *copy = (char)(blank ? ' ' : *line);
        line += blank ? strlen(blank->bytes) : 1;
    }
    return copy;
}

static struct source with_spaces(const struct source *source, size_t tab_width, char *text,
                                 int32_t *widening)
{
    char *end = text;
    size_t count = 0;

    for (const char *line = source->text; *line; line = next_line(line))
        end = mend_line(line, end, tab_width, &widening[count++]);
    *end = '\0';
    return (struct source){source->start, text, (size_t)(end - text), widening, count};
}

/* The file does not say how wide its tabs are, so all widths that make it YAML must agree. */
static void put_spaces(struct reader *reader, struct source *source, size_t line_count)
{
    size_t room = source->length + 1;
    struct syntax agreed = {0};
    size_t chosen = 0;

    for (const char *at = source->text; (at = strchr(at, '\t')); at++)
        room += WIDEST_TAB - 1;
    char *text = arena_allocate(&reader->scratch, room, 1);
    int32_t *widening = arena_allocate(&reader->scratch, line_count, sizeof *widening);

    for (size_t width = 2; text && widening && width <= WIDEST_TAB; width *= 2) {
        const struct source trial = with_spaces(source, width, text, widening);
        const struct syntax syntax = syntax_check(reader, &trial);

        if (!syntax.valid)
            continue;
        if (agreed.valid && agreed.shape != syntax.shape)
            return;
        agreed = syntax;
        chosen = width;
    }
    if (chosen)
        *source = with_spaces(source, chosen, text, widening);
}

void mend_blanks(struct reader *reader, struct source *source)
{
    struct position at = source->start;
    bool found = false;
    bool moves_section = false; /* whose key was meant to have no indentation at all */

    for (const char *line = source->text; *line; line = next_line(line), at.line++) {
        const char *blank = first_false_blank(line);

        if (!blank)
            continue;
        const struct position place = document_position(&at, line, (size_t)(blank - line));

        complain(reader, &place, "%s", blank_at(blank)->fault);
        found = true;
        moves_section |= blank_at(blank) == tab && starts_section(line);
    }
    if (found && !moves_section)
        put_spaces(reader, source, at.line - source->start.line);
}
