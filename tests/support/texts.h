/* Looking into texts. Those that are returned last as long as the test. */
#pragma once

#include <stddef.h>

/* Ends the test unless the text holds that part. */
#define expect_text(text, part) expect_text_at(__FILE__, __LINE__, text, part)
void expect_text_at(const char *file, int line, const char *text, const char *part);

size_t occurrences(const char *text, const char *part);
/* From the first `start`, which must be there, up to the next `end` or the text's end. */
const char *text_between(const char *text, const char *start, const char *end);
/* With `after` in place of the first `before`, which must be there. */
const char *replaced(const char *text, const char *before, const char *after);
