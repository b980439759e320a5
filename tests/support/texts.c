#include "tests/support/texts.h"

#include "tests/support/process.h"

#include <criterion/criterion.h>
#include <string.h>

void expect_text_at(const char *file, int line, const char *text, const char *part)
{
    cr_assert(strstr(text, part), "%s:%d: there is no \"%s\" in:\n%s", file, line, part, text);
}

size_t occurrences(const char *text, const char *part)
{
    size_t count = 0;

    for (; (text = strstr(text, part)); text++)
        count++;
    return count;
}

const char *text_between(const char *text, const char *start, const char *end)
{
    expect_text(text, start);
    const char *first = strstr(text, start);
    const char *last = strstr(first + strlen(start), end);

    return last ? formatted("%.*s", (int)(last - first), first) : first;
}

const char *replaced(const char *text, const char *before, const char *after)
{
    expect_text(text, before);
    const char *place = strstr(text, before);

    return formatted("%.*s%s%s", (int)(place - text), text, after, place + strlen(before));
}
