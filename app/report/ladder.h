/*
 * A message ladder: a column for each router, and a row for each RSVP packet or event, in the order
 * in which they are added. It copies all that it is given, and any text may be untrusted.
 */
#pragma once

#include "app/report/page.h"
#include "rsvp/wire/packet.h"
#include "te/base/timer.h"

enum { LADDER_MAX_COLUMNS = 64 };

struct ladder;

struct ladder_arrow {
    usec time;             /* shown as it is, in seconds: take off the start */
    const char *from, *to; /* the names of columns, which are added as needed */
    const struct packet *packet;
    uint64_t frame; /* its number in a capture; 0 for none */
    bool lost;
    enum mark mark;
    const char *remark; /* may be NULL */
};

/* Rows beyond the bound, or beyond the columns or memory, are counted, and the count is shown. NULL
 * when out of memory. */
struct ladder *ladder_new(size_t most_rows);
void ladder_free(struct ladder *ladder);

/* Adds a column at the right, unless it is there. `caption` goes under the name; it may be NULL. */
void ladder_column(struct ladder *ladder, const char *name, const char *caption);
/* Returns the row's number, for ladder_mark. The packet may be malformed. */
size_t ladder_packet(struct ladder *ladder, const struct ladder_arrow *arrow);
/* An event at one router or, with NULL, across all. */
void ladder_note(struct ladder *ladder, usec time, const char *column, enum mark mark,
                 const char *text);
/* Judges a row afterwards. `remark` may be NULL. */
void ladder_mark(struct ladder *ladder, size_t row, enum mark mark, const char *remark);

/* With `details`, each packet's objects follow its line. */
void ladder_write_text(const struct ladder *ladder, FILE *stream, bool details);
/* A whole SVG file, with the objects as tooltips. False if it could not be written. */
bool ladder_write_svg(const struct ladder *ladder, FILE *stream);
/* Part of a page. A click on a row opens its objects. */
void ladder_write_html(const struct ladder *ladder, struct markup *page);
