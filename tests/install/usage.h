/* What the programs take, according to their help, and what the network file's reader does. */
#pragma once

#include "tests/install/words.h"

/* A program, or one of its commands that has options of its own. */
struct usage {
    const char *program, *command, *page;
};

/* Ends with a NULL program. */
extern const struct usage usages[];

const char *usage_help(const struct usage *usage);
/* Short and long, as in "-c" and "--config". */
struct words usage_options(const struct usage *usage);
/* Of one word or two. gmplsctl prints them from its table of commands. */
struct words usage_commands(const struct usage *usage);

/* The source of the reader's tables of keys, the names of the tables, and the keys of one. */
const char *key_tables_source(void);
struct words key_tables(const char *source);
struct words keys_of_table(const char *source, const char *table);
