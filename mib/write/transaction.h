/*
 * The rows of one SET, from their drafts to their effect: they are shelved, checked together,
 * stored, and only then applied. For mib/write/ alone.
 */
#pragma once

#include "mib/write/assignment.h"

struct step {
    struct mib_change change;
    RB_ENTRY(step) tree;
    struct step *older;
    const struct mib_writer *writer;
    struct mib_index index;
    struct managed_row *before, *after;
    bool shelved; /* `after` has taken the place of `before` */

    /* Assignments, counted from 1. 0 for none. */
    size_t cause;          /* the one to blame for the row: its RowStatus, or else its first */
    size_t frozen_at;      /* the first to a column that cannot change while the row is active */
    size_t storage_at;     /* to its StorageType */
    enum row_status asked; /* 0 if its RowStatus is not set */
    bool implied;          /* an assignment to another table wants it active */
};

/* Zeroed but for the node, it is empty. */
struct transaction {
    struct node *node;
    RB_HEAD(steps, step) steps;
    struct step *newest;          /* owns them, in the order of making */
    const struct target *targets; /* to find the assignment of a column that is blamed */
    size_t target_count;
    bool restoring; /* the store is left alone */
    bool signalled; /* see struct mib_change */
    struct mib_outcome outcome;
};

/* Records the outcome, and returns false, as all of these do when they fail. */
bool transaction_fail(struct transaction *transaction, enum mib_status status, size_t index,
                      const struct phrase *why);
#define FAIL(transaction, status, index, ...)                                                      \
    transaction_fail(transaction, status, index, (struct phrase[]){phrase(__VA_ARGS__)})

/* The step of a row, new if need be, whose `after` is a draft to fill in. NULL on failure. */
struct step *transaction_draft(struct transaction *transaction, const struct mib_writer *writer,
                               const struct mib_index *index, size_t cause);
/* By rank and index. Start with NULL. */
struct step *transaction_next(struct transaction *transaction, struct step *previous);

/* Once every draft has its status. */
bool transaction_check(struct transaction *transaction);
/* A part of committing. To undo, the steps are reversed first, and tunnels stored as they are. */
bool transaction_store(struct transaction *transaction, bool undoing);
bool transaction_commit(struct transaction *transaction);
/* Unless it was committed, the rows are again as they were. */
void transaction_end(struct transaction *transaction);
