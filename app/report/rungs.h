/* A ladder's contents, for the files that draw it. All text in it is printable. */
#pragma once

#include "app/decode/labels.h"
#include "app/report/ladder.h"

enum rung_kind { RUNG_ARROW, RUNG_LOST_ARROW, RUNG_NOTE, RUNG_WIDE_NOTE };

struct rung {
    enum rung_kind kind;
    enum mark mark;
    usec time;
    uint64_t frame;
    size_t from, to; /* columns; a note has only the first */
    char type[24];
    char *summary;
    char *remark, *detail; /* either may be NULL */
};

struct ladder_column {
    struct phrase name, caption;
};

struct ladder {
    struct ladder_column columns[LADDER_MAX_COLUMNS];
    size_t column_count;
    struct rung *rungs;
    size_t count, capacity, most;
    size_t left_out;
    bool has_frames;
    struct label_context labels;
};

/* "1.250000". */
struct phrase rung_time(const struct rung *rung);
/* "[bad] " and the like, so that a mark does not rest on colour. */
const char *rung_mark_text(const struct rung *rung);
/* Empty if no row was left out. */
struct phrase ladder_ending(const struct ladder *ladder);

/* How many characters a printable text has, and its first so many, ending in ".." if it is cut. */
size_t text_width(const char *text);
struct phrase text_cut(const char *text, size_t width);
