/* The life of a node's provision, and the return of stored rows to it. */
#include "mib/write/transaction.h"
#include "mib/writers/tunnel.h"

#include <stdlib.h>

bool provision_start(struct node *node, size_t max_rows)
{
    node->provision = calloc(1, sizeof(*node->provision));
    if (!node->provision)
        return false;
    node->provision->max_rows = max_rows;
    node->index_is_spoken_for = tunnel_row_has_index;
    node->resources.reserved = node->hop_lists.reserved = PROVISION_LAST_NUMBER;
    return true;
}

void provision_use_store(struct node *node, const struct row_store *store)
{
    node->provision->store = *store;
}

void provision_stop(struct node *node)
{
    if (!node->provision)
        return;
    for (struct managed_row *row; (row = shelf_first(node));) {
        shelf_replace(row, NULL);
        managed_free(row);
    }
    free(node->provision);
    node->provision = NULL;
    node->index_is_spoken_for = NULL;
}

static bool read_stored(const struct stored_row *stored, size_t at, struct target *target,
                        struct phrase *why)
{
    if (assignment_read(&stored->values[at], target, why) != MIB_OK)
        return false;
    const struct mib_table *table = target->writer ? target->writer->table : NULL;

    *why = phrase("%s does not belong to the row", target->column->name);
    return table && mib_arc_compare(stored->table, table->arc) == 0 &&
           mib_arc_compare(stored->index, ARC_OF(&target->index)) == 0 &&
           mib_index_is_valid(table, &target->index);
}

static bool fill(struct managed_row *row, const struct stored_row *stored, struct phrase *why)
{
    for (size_t i = 0; i < stored->value_count; i++) {
        struct target target;

        if (!read_stored(stored, i, &target, why))
            return false;
        *why = phrase("out of memory");
        if (target.cell.column == row->writer->status_column)
            row->resuming = target.cell.number == ROW_ACTIVE;
        else if (target.cell.column != row->writer->storage_column &&
                 !managed_put(row, &target.cell))
            return false;
    }
    row->storage = STORAGE_NON_VOLATILE;
    row->status = managed_missing(row) ? ROW_NOT_READY : ROW_NOT_IN_SERVICE;
    row->resuming &= row->status == ROW_NOT_IN_SERVICE;
    return true;
}

bool provision_restore(struct node *node, const struct stored_row *row, struct phrase *why)
{
    struct target first;

    *why = phrase("the row has no values");
    if (row->value_count == 0 || !read_stored(row, 0, &first, why))
        return false;
    if (managed_find(node, first.writer, &first.index)) {
        *why = phrase("the row is there twice");
        return false;
    }
    struct managed_row *restored = managed_new(node, first.writer, &first.index);

    *why = phrase("out of memory");
    if (!restored || !fill(restored, row, why) || !shelf_prepare(restored)) {
        managed_free(restored);
        return false;
    }
    shelf_replace(NULL, restored);
    if (restored->writer->restored)
        restored->writer->restored(restored);
    return true;
}

static void resume(struct node *node, const struct mib_writer *writer,
                   const struct mib_index *index)
{
    struct transaction transaction = {.node = node, .restoring = true};
    struct step *step = transaction_draft(&transaction, writer, index, 0);

    if (step)
        step->after->status = ROW_ACTIVE;
    if (!step || !transaction_check(&transaction) || !transaction_commit(&transaction))
        node_log(node, LEVEL_WARNING,
                 "a stored row is left notInService; mend and activate it, or destroy it: %s",
                 transaction.outcome.why.text);
    transaction_end(&transaction);
}

/* Singly, each would have all links surveyed again, and a bundle would come member by member. */
static void resume_links_together(struct node *node)
{
    struct transaction transaction = {.node = node, .restoring = true};
    bool drafted = true;

    for (const struct managed_row *row = shelf_first(node);
         drafted && row && row->writer->rank < RANK_SETTING; row = shelf_next(row)) {
        if (!row->resuming)
            continue;
        struct step *step = transaction_draft(&transaction, row->writer, &row->index, 0);

        drafted = step != NULL;
        if (step)
            step->after->status = ROW_ACTIVE;
    }
    if (drafted && transaction_check(&transaction))
        transaction_commit(&transaction);
    transaction_end(&transaction);
}

void provision_resume(struct node *node)
{
    resume_links_together(node);
    for (struct managed_row *row = shelf_first(node); row; row = shelf_next(row)) {
        const struct mib_writer *writer = row->writer;
        const struct mib_index index = row->index;

        if (!row->resuming)
            continue;
        resume(node, writer, &index);
        row = (struct managed_row *)managed_find(node, writer, &index);
        row->resuming = false;
    }
}
