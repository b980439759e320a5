#include "tests/install/words.h"

#include <regex.h>

static bool has(const struct words *words, const char *word)
{
    for (size_t i = 0; i < words->count; i++)
        if (strcmp(words->items[i], word) == 0)
            return true;
    return false;
}

void words_collect(struct words *words, const char *text, const char *pattern)
{
    regex_t expression;
    regmatch_t match[2];

    cr_assert_eq(regcomp(&expression, pattern, REG_EXTENDED | REG_NEWLINE), 0, "%s", pattern);
    for (int flags = 0; regexec(&expression, text, COUNT_OF(match), match, flags) == 0;) {
        const char *word =
            formatted("%.*s", match[1].rm_eo - match[1].rm_so, text + match[1].rm_so);

        cr_assert_lt(words->count, COUNT_OF(words->items));
        if (!has(words, word))
            words->items[words->count++] = word;
        text += match[1].rm_eo;
        flags = REG_NOTBOL;
    }
    regfree(&expression);
}

struct words words_in(const char *text, const char *pattern)
{
    struct words words = {0};

    words_collect(&words, text, pattern);
    return words;
}

const char *words_beyond(const struct words *words, const struct words *other)
{
    const char *beyond = "";

    for (size_t i = 0; i < words->count; i++)
        if (!has(other, words->items[i]))
            beyond = formatted("%s %s", beyond, words->items[i]);
    return beyond;
}

void expect_same_words(const struct words *words, const char *source, const struct words *other,
                       const char *other_source)
{
    const char *missing = words_beyond(words, other);
    const char *surplus = words_beyond(other, words);

    cr_expect_gt(words->count, 0, "nothing was found in %s", source);
    cr_expect_str_empty(missing, "%s lacks what %s has:%s", other_source, source, missing);
    cr_expect_str_empty(surplus, "%s lacks what %s has:%s", source, other_source, surplus);
}
