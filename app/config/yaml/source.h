/* A file's text, for the files that parse and mend it. */
#pragma once

#include "app/config/yaml/document.h"

#include <yaml.h>

enum { HEIGHT_MAX = 32 };

struct source {
    struct position start;
    const char *text;
    size_t length;
    const int32_t *widening; /* by line: the columns that mending has added to its indentation */
    size_t line_count;       /* of that */
};

/* encoding.c */

/* The place of a byte in UTF-8 text. */
struct position document_position(const struct position *start, const char *text, size_t offset);
/* Past the line's end, or at the end of the text. */
const char *next_line(const char *line);

/* syntax.c */

struct syntax {
    bool valid;
    bool cut_short; /* the text ends inside brackets or quotes */
    uint64_t shape; /* a digest of how its values are nested */
    struct position at;
    struct phrase fault;
};

/* The place in the file as it was written. */
struct position source_position(const struct source *source, yaml_mark_t mark);
/* Why the parser has stopped. */
struct syntax syntax_fault(struct reader *reader, const struct source *source,
                           const yaml_parser_t *yaml);
/* Does not complain. */
struct syntax syntax_check(struct reader *reader, const struct source *source);

/* parse.c: the result may be damaged. If it is NULL for its syntax, `syntax` has the complaint. */
const struct value *source_parse(struct reader *reader, const struct source *source,
                                 struct syntax *syntax);

/* salvage.c: whether the line, however it is indented, begins with a top-level key. */
bool starts_section(const char *line);

/* blanks.c */

/* Whether the line is indented with something else than spaces, or has that after its key. */
bool has_false_blank(const char *line);
/* Complains of each such line, and puts spaces there unless it is open how many were meant. */
void mend_blanks(struct reader *reader, struct source *source);
