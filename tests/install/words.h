/* Sets of words, picked out of texts, for holding one text against another. */
#pragma once

#include "tests/support/process.h"
#include "tests/support/texts.h"

#include <criterion/criterion.h>
#include <string.h>

/* Each is there once. The words last as long as the test. */
struct words {
    const char *items[256];
    size_t count;
};

/* Adds the first group of each match of an extended regular expression. ^ starts a line. */
void words_collect(struct words *words, const char *text, const char *pattern);
struct words words_in(const char *text, const char *pattern);
/* Those that `other` lacks, each after a space. */
const char *words_beyond(const struct words *words, const struct words *other);
/* Neither may be empty. */
void expect_same_words(const struct words *words, const char *source, const struct words *other,
                       const char *other_source);
