/*
 * Writes HTML, SVG and XML. Elements nest by construction, and there is no call that writes raw
 * markup: every text and attribute value is escaped, with '?' for control characters and invalid
 * UTF-8. The names of elements and attributes are the program's own literals.
 */
#pragma once

#include "te/base/language.h"

#include <stdio.h>

enum { MARKUP_MAX_DEPTH = 32 };

/* The stream is the caller's. */
struct markup {
    FILE *stream;
    bool html;
    bool in_tag; /* the newest start tag still takes attributes */
    bool failed;
    size_t depth;
    const char *open[MARKUP_MAX_DEPTH];
};

/* Each writes what comes before the root element. Pages start with page_start instead. */
struct markup markup_start_xml(FILE *stream);
struct markup markup_start_html(FILE *stream);
/* Closes all that is open, and flushes. False if anything could not be written. */
bool markup_finish(struct markup *markup);

/* `class` may be NULL. */
void markup_open(struct markup *markup, const char *element, const char *class);
/* Of the element just opened. */
void markup_attribute(struct markup *markup, const char *name, const char *format, ...)
    PRINTF_LIKE(3, 4);
/* Of any length. Newlines are kept. */
void markup_text(struct markup *markup, const char *format, ...) PRINTF_LIKE(2, 3);
void markup_close(struct markup *markup);

/* A whole element that holds only text. */
void markup_element(struct markup *markup, const char *element, const char *class,
                    const char *format, ...) PRINTF_LIKE(4, 5);
