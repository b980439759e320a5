/* The MIB's tables for people: named columns and values in words. It needs no agent. */
#pragma once

#include "mib/value.h"
#include "te/node.h"

enum { MIB_MAX_CELLS = 40 };

struct mib_cell {
    const char *name; /* the object's descriptor, such as "mplsTunnelOperStatus" */
    bool is_number;   /* a count, an index or a time in hundredths of a second */
    uint64_t number;
    struct phrase text; /* always set, and printable: "up", "192.0.2.1", "193.1THz", "7" */
};

/* The objects of the index come first, then the columns in their order. */
struct mib_row {
    struct mib_cell cells[MIB_MAX_CELLS];
    size_t count, index_count;
};

/* In the order of their OIDs, from position 0. NULL after the last. Scalars make one-row tables. */
const char *mib_table_name(size_t position);
/* Ignores letter case. NULL if there is no such table. */
const struct mib_table *mib_table_named(const char *name);

/*
 * Reads the first row after the cursor, and moves the cursor to it. False at the end. A zeroed
 * cursor starts at the top. It points at nothing, so rows may come and go between calls.
 */
bool mib_read_row(const struct node *node, const struct mib_table *table, struct mib_index *cursor,
                  struct mib_row *row);

/* A value as its syntax alone reads: "up", "192.0.2.1", "7". */
struct phrase mib_value_words(const struct mib_syntax *syntax, const struct mib_value *value);
