/* The removal of rows that a manager has forgotten (RFC 2579, interaction 4). */
#include "mib/write/transaction.h"

static bool is_needed(const struct managed_row *row)
{
    struct mib_need need = {row->writer, row->index};

    for (; need.prefix.length > 0; need.prefix.length--)
        if (writer_next_dependent(row->node, &need, &(const struct dependency *){NULL}))
            return true;
    return false;
}

/* As a manager would, so that its parts go with it. */
static bool destroy(const struct managed_row *row)
{
    struct transaction transaction = {.node = row->node};
    struct step *step = transaction_draft(&transaction, row->writer, &row->index, 0);

    if (step) {
        managed_free(step->after);
        step->after = NULL;
    }
    const bool done = step && transaction_check(&transaction) && transaction_commit(&transaction);

    transaction_end(&transaction);
    return done;
}

/* A row that an active one waits for stays: without it, the other might start on half a route. */
static void expire_idle_row(struct timer *timer)
{
    struct managed_row *row = CONTAINER_OF(timer, struct managed_row, idle);
    const struct node *node = row->node;
    const struct phrase name = managed_text(row);

    if (is_needed(row) || !destroy(row)) {
        shelf_watch(row);
        return;
    }
    node_log(node, LEVEL_WARNING,
             "removed %s, which was left out of service for %d minutes; make a row nonVolatile to "
             "keep it so",
             name.text, (int)(PROVISION_IDLE_LIMIT / (60 * SECOND)));
}

void shelf_watch(struct managed_row *row)
{
    if (row->status != ROW_ACTIVE && row->storage == STORAGE_VOLATILE)
        node_start_timer(row->node, &row->idle, PROVISION_IDLE_LIMIT, expire_idle_row);
}
