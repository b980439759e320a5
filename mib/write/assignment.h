/* Between variable bindings and cells. For mib/write/ alone. */
#pragma once

#include "mib/write/shelf.h"

/* An assignment that has been understood. It borrows from it. */
struct target {
    const struct mib_table *table;
    const struct mib_column *column;
    const struct mib_writer *writer; /* NULL unless the column is read-create */
    struct mib_index index;          /* empty if it is too long for any row */
    struct managed_cell cell;
    /* The live tunnel that it administers, by its head entry or by an LSP's row, or NULL. */
    const struct tunnel *tunnel;
    bool kept;       /* the keeper has that tunnel, which therefore lasts until it is set itself */
    size_t at;       /* its place in the SET, from 1 */
    bool redirected; /* from the column that was named, to the one that keeps its value */
    RB_ENTRY(target) tree; /* while the SET is read, to find repetitions */
};

/* Steps 2 to 6 of RFC 3416 section 4.2.5, which depend on no row. */
enum mib_status assignment_read(const struct mib_assignment *assignment, struct target *target,
                                struct phrase *why);
bool cell_equal(const struct managed_cell *a, const struct managed_cell *b);

/* The row as the store wants it, borrowing from it. False when out of memory. */
bool stored_row_fill(struct stored_row *stored, const struct managed_row *row);
void stored_row_clear(struct stored_row *stored);
