#include "app/config/reader.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MISTAKES_MAX = 10000, QUOTED_MAX = 80 };

struct mistake {
    struct mistake *next;
    struct position at;
    char *text;
};

bool complain(struct reader *reader, const struct position *at, const char *format, ...)
{
    char what[3 * TEXT_SIZE];
    char text[4 * TEXT_SIZE];
    va_list arguments;

    if (reader->mistake_count++ >= MISTAKES_MAX)
        return false;
    va_start(arguments, format);
    vsnprintf(what, sizeof what, format, arguments);
    va_end(arguments);
    snprintf(text, sizeof text, "%s%s%s", reader->key ? reader->key : "", reader->key ? ": " : "",
             what);
    struct mistake *mistake = arena_allocate(&reader->scratch, 1, sizeof *mistake);
    char *copy = arena_copy(&reader->scratch, text);
    if (mistake && copy) {
        *mistake = (struct mistake){reader->mistakes, *at, copy};
        reader->mistakes = mistake;
    }
    return false;
}

bool out_of_memory(struct reader *reader)
{
    reader->scratch.exhausted = true;
    return false;
}

struct phrase quoted(const struct reader *reader, const char *text)
{
    const size_t length = strnlen(text, QUOTED_MAX);

    if (reader->discreet)
        return phrase("this");
    return phrase("\"%s%s\"", printable((struct span){(const uint8_t *)text, length}).text,
                  text[length] ? "..." : "");
}

struct phrase position_text(const struct position *at, const struct position *from)
{
    if (at->order == from->order)
        return phrase("line %u", at->line);
    return phrase("line %u of %s", at->line, at->file);
}

static int compare_mistakes(const void *left, const void *right)
{
    const struct mistake *a = left;
    const struct mistake *b = right;

    if (a->at.order != b->at.order)
        return COMPARE(a->at.order, b->at.order);
    if (a->at.line != b->at.line)
        return COMPARE(a->at.line, b->at.line);
    if (a->at.column != b->at.column)
        return COMPARE(a->at.column, b->at.column);
    return strcmp(a->text, b->text);
}

static void pass_on(const struct mistake *mistake, const struct complaints *complaints)
{
    char text[8 * TEXT_SIZE];

    if (mistake->at.file)
        snprintf(text, sizeof text, "%s:%u:%u: %s", mistake->at.file, mistake->at.line,
                 mistake->at.column, mistake->text);
    else
        snprintf(text, sizeof text, "%s", mistake->text);
    complaints->complain(complaints->context, make_printable(text));
}

/* Defaults and aliases are read once for each use, and so repeat their mistakes. */
static void pass_on_each_once(struct reader *reader, const struct complaints *complaints)
{
    struct mistake *all = arena_allocate(&reader->scratch, reader->mistake_count, sizeof *all);
    size_t count = 0;

    if (!all)
        return;
    for (const struct mistake *mistake = reader->mistakes; mistake; mistake = mistake->next)
        all[count++] = *mistake;
    qsort(all, count, sizeof *all, compare_mistakes);
    for (size_t i = 0; i < count; i++)
        if (i == 0 || compare_mistakes(&all[i - 1], &all[i]) != 0)
            pass_on(&all[i], complaints);
}

bool reader_finish(struct reader *reader, const struct complaints *complaints)
{
    if (reader->mistake_count > MISTAKES_MAX)
        reader->mistake_count = MISTAKES_MAX;
    pass_on_each_once(reader, complaints);
    const bool exhausted = reader->scratch.exhausted || (reader->kept && reader->kept->exhausted);
    if (exhausted)
        complaints->complain(complaints->context, NETWORK_OUT_OF_MEMORY);
    arena_clear(&reader->scratch);
    return reader->mistake_count == 0 && !exhausted;
}
