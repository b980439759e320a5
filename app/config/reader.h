/* One run over network files: what has been read so far, and the mistakes found in it. */
#pragma once

#include "app/config/arena.h"
#include "app/config/network.h"

struct position {
    const char *file;             /* NULL for the words of a command */
    uint32_t order, line, column; /* of the file among the files, and in it; the last two from 1 */
};

struct reader;
struct value;

/* Reads more of the files, after the network in them, which may have had mistakes. */
struct sequel {
    void (*read)(struct sequel *sequel, struct reader *reader, const struct value *root,
                 const struct network *network);
};

/* As network_load. The sequel's complaints count like the network's. */
struct network *network_load_with(const char *const *paths, size_t count, struct sequel *sequel,
                                  const struct complaints *complaints);

struct reader {
    struct sequel *sequel; /* may be NULL */
    struct arena scratch;  /* lasts as long as the run */
    struct arena *kept;    /* lasts as long as the network */
    struct mistake *mistakes;
    size_t mistake_count; /* with those that are excused, and so not listed */
    size_t listed_count;
    struct dictionary excuses;      /* the words of what was left out for its mistakes */
    const struct value *empty_file; /* the last such, or NULL */

    const char *key; /* the one being read, with which complaints begin */
    bool discreet;   /* secrets are near, so complaints quote nothing */
    bool command;    /* a list may be one text, as a command line gives it */
    bool amending;   /* the next mapping changes something whole, so it needs no key */

    const struct topology *topology;
    bool incomplete;                /* nodes or links with mistakes were left out of it */
    struct dictionary nodes, links; /* of struct declaration */
    struct dictionary engine_ids;
};

/* Where a node or link is written. A link with a mistake is declared, but not made. */
struct declaration {
    const struct value *name, *body;
};

/* Returns false, for its callers to pass on. */
bool complain(struct reader *reader, const struct position *at, const char *format, ...)
    PRINTF_LIKE(3, 4);
/* Takes back those that were made since the reader was as `before`. */
void withdraw_complaints(struct reader *reader, const struct reader *before);
/* Notes the words of something that is left out after a complaint, as it may have defined them. */
void excuse_words(struct reader *reader, const char *text, size_t length);
/* Whether an unknown name is one of those. It then counts as a mistake, and needs no complaint. */
bool excused(struct reader *reader, const char *name);
/* Notes a failed allocation. Returns false. */
bool out_of_memory(struct reader *reader);
/* Printable text, with "\u00a0" and the like for what would make two words look the same. */
struct phrase revealed(const char *text);
/* Text from the file in quotes, fit to print, or "this" where it could be a secret. */
struct phrase quoted(const struct reader *reader, const char *text);
/* "line 7", with the file's name if that is not the file of `from`. */
struct phrase position_text(const struct position *at, const struct position *from);

/* Passes on the mistakes in the order of the files, each once, and frees the run. True if none. */
bool reader_finish(struct reader *reader, const struct complaints *complaints);
