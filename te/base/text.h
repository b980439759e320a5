/* Text for people. */
#pragma once

#include "te/base/language.h"

/* The longest SnmpAdminString, and the longest session name, with a terminator. */
enum { TEXT_SIZE = 256 };

/* A short text returned by value: `printf("%s", rate_text(rate).text)`. */
struct phrase {
    char text[TEXT_SIZE];
};

/* Formats a phrase. One that is too long is cut between two UTF-8 characters. */
struct phrase phrase(const char *format, ...) PRINTF_LIKE(1, 2);
/* Adds the separator, unless the phrase is empty, and then the text. */
void phrase_add(struct phrase *whole, const char *separator, const char *text);

/* Untrusted bytes up to the first NUL, with '?' for each control character or invalid UTF-8. */
struct phrase printable(struct span bytes);
struct phrase printable_text(const char *text);
/* The same in place, for a text of any length. It can only get shorter. Returns the text. */
char *make_printable(char *text);

/* Bits per second as people write them: "100G", "155.52M", "0". */
struct phrase rate_text(uint64_t bits_per_second);

/* Two digits for each of the first 127 bytes. */
struct phrase hexadecimal_text(struct span bytes);
/* False unless the whole text is pairs of digits, and at most that many. */
bool hexadecimal_parse(const char *digits, uint8_t *bytes, size_t most, size_t *length);

/* One row of a table of names. A table ends with a NULL name. */
struct keyword {
    const char *name;
    uint32_t value;
};

/* NULL if the table has no such value. */
const char *keyword_name(const struct keyword *table, uint32_t value);
/* Ignores letter case. */
bool keyword_value(const struct keyword *table, const char *name, uint32_t *value);
