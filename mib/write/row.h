/*
 * A row that a manager has made: the values that were set, and no live state. A SET does not change
 * one, but puts another in its place. The node's provision owns them.
 */
#pragma once

#include "mib/table.h"

#include <bsd/sys/tree.h>

/* Name a column of the first and of the second table that extends the writer's own. */
#define EXTENDED(number) (0x100U + (number))
#define EXTENDED_AGAIN(number) (0x200U + (number))

/* The value of one column. */
struct managed_cell {
    uint32_t column;
    uint32_t number; /* for BITS, bit n of the definition is 1 << n */
    struct span octets;
    struct mib_arc pointer; /* empty for zeroDotZero */
};

struct managed_row {
    RB_ENTRY(managed_row) tree;
    const struct mib_writer *writer;
    struct mib_index index;
    enum row_status status; /* active, notInService or notReady */
    enum mib_storage storage;
    struct managed_cell *cells; /* those that were set, but for the two above */
    size_t cell_count;

    /* The rest is the engine's own. */
    struct node *node;
    struct dependency *dependencies;
    size_t dependency_count;
    struct listing *listings;
    size_t listing_count;
    struct timer idle; /* until it is forgotten or, if it is active, installed again */
    bool resuming;     /* it was active in the store */
};

/* While a SET is checked and applied, these three see the rows as it leaves them. NULL for none. */
const struct managed_row *managed_find(const struct node *node, const struct mib_writer *writer,
                                       const struct mib_index *index);
/* The first row whose index is at or after these sub-identifiers, in the order of OIDs. */
const struct managed_row *managed_from(const struct node *node, const struct mib_writer *writer,
                                       const uint32_t *index, size_t length);
/*
 * The first row after them that has this required column or, for EXTENDED(0), is extended. With 0,
 * any row.
 */
const struct managed_row *managed_after(const struct node *node, const struct mib_writer *writer,
                                        uint32_t having, struct mib_arc index);
/* The last row whose first sub-identifier is below this. */
const struct managed_row *managed_before(const struct node *node, const struct mib_writer *writer,
                                         uint32_t first);
const struct managed_row *managed_next(const struct managed_row *row);
/* Walks the rows whose index begins with `prefix`. Start with NULL. */
const struct managed_row *managed_next_under(const struct node *node,
                                             const struct mib_writer *writer,
                                             const struct mib_index *prefix,
                                             const struct managed_row *previous);

/* NULL if the column was never set. */
const struct managed_cell *managed_cell(const struct managed_row *row, uint32_t column);
/* These give the default of a column that was never set. A pointer's is zeroDotZero. */
uint32_t managed_number(const struct managed_row *row, uint32_t column);
struct mib_value managed_value(const struct managed_row *row, uint32_t column);
/* None unless it has 4 or 16 octets. */
struct address managed_address(const struct managed_row *row, uint32_t column);
/* Whether a column of the extending table was set, which gives the row a row there. */
bool managed_is_extended(const struct managed_row *row);

/* False for NULL. */
static inline bool managed_is_active(const struct managed_row *row)
{
    return row && row->status == ROW_ACTIVE;
}
