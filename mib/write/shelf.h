/* Where the managers' rows are kept, and how one is built. For mib/write/ alone. */
#pragma once

#include "mib/write/provision.h"
#include "mib/write/writer.h"

/* An active row's need, ordered by what is needed. The row owns it. */
struct dependency {
    RB_ENTRY(dependency) tree;
    struct mib_need need;
    const struct managed_row *row;
};

struct provision {
    RB_HEAD(managed_rows, managed_row) rows; /* by rank, writer and index */
    RB_HEAD(dependencies, dependency) dependencies;
    size_t row_count, max_rows;
    struct row_store store;
    bool disagreeing[LAST_CHOSEN_IF_INDEX + 1]; /* the bundles whose mismatch has been announced */
};

int managed_order(const struct mib_writer *a_writer, const struct mib_index *a,
                  const struct mib_writer *b_writer, const struct mib_index *b);

/* A volatile row with no cells, and a copy. Neither is shelved. NULL when out of memory. */
struct managed_row *managed_new(struct node *node, const struct mib_writer *writer,
                                const struct mib_index *index);
struct managed_row *managed_copy(const struct managed_row *row);
/* Stores a copy of the cell. False when out of memory. */
bool managed_put(struct managed_row *row, const struct managed_cell *cell);
/* The first column that must be set and is not, or NULL. */
const struct mib_column *managed_missing(const struct managed_row *row);
/* "mplsTunnelTable row 1.0.3221225985.3221225987". */
struct phrase managed_text(const struct managed_row *row);
/* It must be off the shelf. May be NULL. */
void managed_free(struct managed_row *row);

/* Works out what a row needs, before it is first shelved. False when out of memory. */
bool shelf_prepare(struct managed_row *row);
/* Either may be NULL. */
void shelf_replace(struct managed_row *out, struct managed_row *in);
/* The first row of any writer, and the one after a row. */
struct managed_row *shelf_first(const struct node *node);
struct managed_row *shelf_next(const struct managed_row *row);
/* Starts the clock of a volatile row that is out of service. */
void shelf_watch(struct managed_row *row);
