/* The words of a line of a case, and the values that they spell. */
#pragma once

#include "rsvp/wire/cursor.h"

enum { LINE_MAX_SIZE = 4096, LINE_MAX_WORDS = 256 };

struct words {
    char *at[LINE_MAX_WORDS]; /* into `text` */
    size_t count;
    char text[LINE_MAX_SIZE];
};

/* Ends the first word of `*text` in place, and takes it off. Empty at the end. */
char *take_word(char **text);
/* What follows the prefix, or NULL if the text does not start with it. */
const char *after_prefix(const char *text, const char *prefix);

/* These give false, with the reason. */

/* A sum of products, such as "1.5*30s+1", rounded down. A time counts milliseconds. */
bool amount_parse(const char *text, uint64_t most, uint64_t *amount, struct phrase *why);
bool ipv4_parse(const char *text, struct address *address, struct phrase *why);
/* "0x" and whole 32-bit words. */
bool write_hexadecimal(struct writer *writer, const char *text, struct phrase *why);
