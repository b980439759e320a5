/*
 * A self-contained HTML page: one style, no script, and a policy that forbids loading anything.
 * Write its body with markup.h, and end it with markup_finish.
 *
 * The style covers h1 to h3, p, table, pre, code, details and section (a card), and these classes:
 *   good, bad, warn, muted   colour any element, and set `currentColor` inside an SVG
 *   number                   a cell aligned to the right
 *   tiles                    a div that holds page_tile's figures in a row
 *   scroll                   a div round what may be wider than the page
 * Colours for drawings, which follow a dark theme: var(--ink), --muted, --line, --paper, --card,
 * --accent, --good, --bad and --warn.
 */
#pragma once

#include "app/report/markup.h"

enum mark { MARK_NONE, MARK_GOOD, MARK_BAD, MARK_WARN, MARK_MUTED };

/* Its class, or NULL for no mark. */
const char *mark_class(enum mark mark);

/* Writes all up to the heading. `style` is the page's own CSS, without < > or &; it may be NULL. */
struct markup page_start(FILE *stream, const char *title, const char *style);
/* Opens the root of an SVG file that has the pages' style. */
void page_open_svg(struct markup *markup, size_t width, size_t height);

/* A word in a coloured pill: "pass". */
void page_badge(struct markup *markup, enum mark mark, const char *word);
/* A large figure over its caption. */
void page_tile(struct markup *markup, enum mark mark, const char *figure, const char *caption);
/* Opens a table and writes its headings, which end with NULL. One markup_close ends it. */
void page_open_table(struct markup *markup, const char *const *headings);
/* A row of plain cells, which end with NULL. */
void page_row(struct markup *markup, enum mark mark, const char *const *cells);
