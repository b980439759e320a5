/* What a SET changes in the store: nonVolatile rows and the tunnels of gmplsctl, in one commit. */
#include "mib/write/transaction.h"

#include <stdlib.h>

static bool is_kept(const struct managed_row *row)
{
    return row && row->storage == STORAGE_NON_VOLATILE;
}

static bool concerns_store(const struct step *step)
{
    return step->after != step->before && (is_kept(step->before) || is_kept(step->after));
}

static bool fill_rows(struct transaction *transaction, struct stored_row *row)
{
    for (struct step *step = NULL; (step = transaction_next(transaction, step));) {
        if (!concerns_store(step))
            continue;
        *row = (struct stored_row){.table = step->writer->table->arc,
                                   .index = {step->index.parts, step->index.length}};
        if (is_kept(step->after) && !stored_row_fill(row, step->after))
            return false;
        row++;
    }
    return true;
}

/* Each tunnel once, as all the targets together leave it. Returns how many. */
static size_t fill_tunnels(const struct transaction *transaction, bool undoing,
                           struct tunnel_future *futures)
{
    size_t count = 0;

    for (size_t i = 0; i < transaction->target_count; i++) {
        const struct target *target = &transaction->targets[i];
        size_t at = 0;

        if (!target->kept)
            continue;
        while (at < count && futures[at].config.id != target->tunnel->config.id)
            at++;
        if (at == count)
            futures[count++] = (struct tunnel_future){.config = target->tunnel->config};
        if (!undoing)
            target->column->foresee(&futures[at], target->cell.number);
    }
    return count;
}

/* Room enough for what is to be stored, and the assignment to blame if it cannot be. */
struct extent {
    size_t rows, tunnels;
    size_t cause;
};

static struct extent extent_of(struct transaction *transaction)
{
    struct extent extent = {0};

    for (struct step *step = NULL; (step = transaction_next(transaction, step));)
        if (concerns_store(step) && extent.rows++ == 0)
            extent.cause = step->cause;
    for (size_t i = 0; i < transaction->target_count; i++)
        if (transaction->targets[i].kept && extent.tunnels++ == 0 && extent.rows == 0)
            extent.cause = transaction->targets[i].at;
    return extent;
}

bool transaction_store(struct transaction *transaction, bool undoing)
{
    const struct extent extent = extent_of(transaction);

    if (extent.rows + extent.tunnels == 0 || transaction->restoring)
        return true;
    const struct row_store *store = &transaction->node->provision->store;
    struct stored_row *rows = calloc(extent.rows + 1, sizeof(*rows));
    struct tunnel_future *tunnels = calloc(extent.tunnels + 1, sizeof(*tunnels));
    struct phrase why = phrase("out of memory");
    bool stored = rows && tunnels && fill_rows(transaction, rows);

    if (stored) {
        const struct stored_change change = {rows, extent.rows, tunnels,
                                             fill_tunnels(transaction, undoing, tunnels)};

        stored = store->commit(store->context, &change, &why);
    }
    for (size_t i = 0; rows && i < extent.rows; i++)
        stored_row_clear(&rows[i]);
    free(rows);
    free(tunnels);
    return stored || transaction_fail(transaction, MIB_RESOURCE_UNAVAILABLE, extent.cause, &why);
}
