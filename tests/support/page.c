#include "tests/support/page.h"

#include <criterion/criterion.h>
#include <string.h>

struct block page_open(const char *path)
{
    const char *text = file_text(path);

    cr_assert_str_not_empty(text, "%s is missing or empty", path);
    return (struct block){.page = path, .heading = "", .rest = text};
}

static const char *take_line(struct block *block)
{
    const char *line = block->rest;
    const size_t length = strcspn(line, "\n");

    block->rest += length + (line[length] == '\n');
    block->lines_read++;
    return formatted("%.*s", (int)length, line);
}

/* What follows the fence, or NULL if the line is none. */
static const char *after_fence(const char *line)
{
    line += strspn(line, " ");
    return strspn(line, "`") >= 3 || strspn(line, "~") >= 3 ? line + strspn(line, "`~") : NULL;
}

bool next_block(struct block *block)
{
    const char *words = NULL;

    while (!words) {
        if (!*block->rest)
            return false;
        const char *line = take_line(block);

        if (*line == '#')
            block->heading = line + strspn(line, "# ");
        words = after_fence(line);
    }
    const char *start = block->rest;
    const char *end;

    block->line = block->lines_read;
    block->marks = words + strcspn(words, " ");
    block->language = formatted("%.*s", (int)(block->marks - words), words);
    do {
        end = block->rest;
        cr_assert(*end, "%s:%u: the block has no end", block->page, block->line);
    } while (!after_fence(take_line(block)));
    block->text = formatted("%.*s", (int)(end - start), start);
    return true;
}

const char *block_mark(const struct block *block, const char *name)
{
    const char *valued = formatted(" %s=", name);
    const char *value = strstr(block->marks, valued);

    if (!value)
        return strstr(formatted("%s ", block->marks), formatted(" %s ", name)) ? "" : NULL;
    value += strlen(valued);
    return formatted("%.*s", (int)strcspn(value, " "), value);
}

const char *first_block(const char *path, const char *language)
{
    struct block block = page_open(path);

    do
        cr_assert(next_block(&block), "%s has no %s block", path, language);
    while (strcmp(block.language, language) != 0);
    return block.text;
}
