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

/* A row's place among those that have a column which others may lack. The row owns it. */
struct listing {
    RB_ENTRY(listing) tree;
    const struct managed_row *row;
    uint32_t having; /* as managed_after takes it */
};

struct provision {
    RB_HEAD(managed_rows, managed_row) rows; /* by rank, writer and index */
    RB_HEAD(dependencies, dependency) dependencies;
    RB_HEAD(listings, listing) listings;
    size_t row_count, max_rows;
    struct tunnel_id_set tunnel_ids; /* those that rows have */
    struct row_store store;
    struct link_preview *preview;               /* while a SET that may change links is checked */
    bool links_agree;                           /* the node's links follow the rows as they are */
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

/* Works out what a row needs and has, before it is first shelved. False when out of memory. */
bool shelf_prepare(struct managed_row *row);
/* Either may be NULL. */
void shelf_replace(struct managed_row *out, struct managed_row *in);
/* The first row of any writer, and the one after a row. */
struct managed_row *shelf_first(const struct node *node);
struct managed_row *shelf_next(const struct managed_row *row);
/* Starts the clock of a volatile row that is out of service. */
void shelf_watch(struct managed_row *row);
/* For an active row that could not be installed, in a SET that can no longer be refused. */
void shelf_install_later(struct managed_row *row, const struct phrase *why);
