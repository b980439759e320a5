/* The one writer of what commands print. A record is a JSON object; a view lays it out as text. */
#pragma once

#include "te/base/language.h"

#include <jansson.h>
#include <stdio.h>

enum format {
    FORMAT_PLAIN,   /* the items of an array are joined by commas */
    FORMAT_RATE,    /* bits per second */
    FORMAT_SECONDS, /* a duration */
    FORMAT_STATE,   /* a word such as "up" or "down", coloured on a terminal */
    FORMAT_LINES,   /* among details: the items of an array, one below the other */
    FORMAT_CELLS,   /* a character for each thing, grouped in tens and wrapped */
};

/* A list of them ends with a NULL heading. */
struct column {
    const char *heading;
    const char *key; /* "error.help" looks inside "error" */
    enum format format;
    const struct column *columns; /* among details: the key holds records, shown as a table */
};

enum layout {
    LAYOUT_TABLE,   /* a row a record, aligned once all are known; empty columns are left out */
    LAYOUT_DETAILS, /* a paragraph a record, with a line for each value that it has */
    LAYOUT_LINES,   /* a line a record, at once and without headings */
};

struct view {
    enum layout layout;
    const struct column *columns; /* NULL for all keys of the first record, under their own names */
    const char *if_empty;         /* printed if there was no record; may be NULL */
};

struct output;

/* With `json`, each record is printed whole on a line of its own. NULL when out of memory. */
struct output *output_open(FILE *stream, const struct view *view, bool json);
/* Borrows the record. Control characters in it never reach the terminal. */
void output_record(struct output *output, const json_t *record);
/* `complete` says that no record was missed. False if the output could not be written. */
bool output_close(struct output *output, bool complete);

/* Writes text of any length and origin, with '?' for control characters and invalid UTF-8. */
void output_printable(FILE *stream, const char *text);
