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

    reader->mistake_count++;
    if (reader->listed_count == MISTAKES_MAX)
        return false;
    reader->listed_count++;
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

void withdraw_complaints(struct reader *reader, const struct reader *before)
{
    reader->mistakes = before->mistakes;
    reader->mistake_count = before->mistake_count;
    reader->listed_count = before->listed_count;
}

/* Takes the first word, as YAML's punctuation bounds it, off the text. "" if there is none. */
static struct phrase take_word(const char **text, const char *end)
{
    static const char marks[] = " \t\r\n,:[]{}\"'";

    while (*text < end && strchr(marks, **text))
        ++*text;
    const char *word = *text;

    while (*text < end && !strchr(marks, **text))
        ++*text;
    return phrase("%.*s", (int)(*text - word), word);
}

void excuse_words(struct reader *reader, const char *text, size_t length)
{
    for (const char *end = text + length; text < end;) {
        const struct phrase word = take_word(&text, end);

        if (*word.text)
            dictionary_put(&reader->excuses, &reader->scratch, word.text, reader);
    }
}

bool excused(struct reader *reader, const char *name)
{
    const bool found = dictionary_get(&reader->excuses, take_word(&name, name + strlen(name)).text);

    reader->mistake_count += found;
    return found;
}

bool out_of_memory(struct reader *reader)
{
    reader->scratch.exhausted = true;
    return false;
}

/* Spaces, marks without width, and accents that are written apart from their letters. */
static bool is_unseen(uint32_t character)
{
    static const uint32_t ranges[][2] = {
        {0x00a0, 0x00a0}, {0x00ad, 0x00ad}, {0x0300, 0x036f}, {0x1160, 0x11ff}, {0x2000, 0x200f},
        {0x202a, 0x202f}, {0x2060, 0x2069}, {0x3000, 0x3000}, {0x3099, 0x309a}, {0xfeff, 0xfeff},
    };

    for (size_t i = 0; i < COUNT_OF(ranges); i++)
        if (character >= ranges[i][0] && character <= ranges[i][1])
            return true;
    return false;
}

struct phrase revealed(const char *text)
{
    const struct phrase whole = printable_text(text);
    struct phrase shown = {""};

    for (const char *at = whole.text; *at;) {
        uint32_t character = (uint8_t)*at;
        int length = 1;

        for (; (at[length] & 0xc0) == 0x80; length++)
            character = character << 6 | (at[length] & 0x3f);
        character &= (1U << (5 * length + 1)) - 1;
        shown = length > 1 && is_unseen(character) ? phrase("%s\\u%04x", shown.text, character)
                                                   : phrase("%s%.*s", shown.text, length, at);
        at += length;
    }
    return shown;
}

struct phrase quoted(const struct reader *reader, const char *text)
{
    const size_t length = strnlen(text, QUOTED_MAX);

    if (reader->discreet)
        return phrase("this");
    return phrase("\"%s%s\"", revealed(phrase("%.*s", (int)length, text).text).text,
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
    struct mistake *all = arena_allocate(&reader->scratch, reader->listed_count, sizeof *all);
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
    pass_on_each_once(reader, complaints);
    const bool exhausted = reader->scratch.exhausted || (reader->kept && reader->kept->exhausted);
    if (exhausted)
        complaints->complain(complaints->context, NETWORK_OUT_OF_MEMORY);
    arena_clear(&reader->scratch);
    return reader->mistake_count == 0 && !exhausted;
}
