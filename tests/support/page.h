/* The fenced blocks of a Markdown page. Its texts last as long as the test. */
#pragma once

#include "tests/support/process.h"

struct block {
    const char *page;
    unsigned line;        /* of its opening fence */
    const char *heading;  /* the last before it, without the #s */
    const char *language; /* the fence's first word, or "" */
    const char *marks;    /* its further words, each after a space: " output given=ring" */
    const char *text;
    const char *rest; /* of the page */
    unsigned lines_read;
};

/* for (struct block block = page_open(path); next_block(&block);) */
struct block page_open(const char *path);
bool next_block(struct block *block);

/* What follows "NAME=" among its marks, "" for a bare NAME, and NULL if it has neither. */
const char *block_mark(const struct block *block, const char *name);
/* The text of the page's first block in that language, which must exist. */
const char *first_block(const char *path, const char *language);
