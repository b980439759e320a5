/* A SET, from its variable bindings to drafts of rows with the status that RFC 2579 gives them. */
#include "mib/write/reading.h"
#include "mib/write/transaction.h"

#include <stdlib.h>

static bool is_status(const struct target *target)
{
    return target->writer && target->cell.column == target->writer->status_column;
}

static bool is_storage(const struct target *target)
{
    return target->writer && target->cell.column == target->writer->storage_column;
}

/* RFC 2579 on the values that no manager may write. */
static bool check_convention(struct transaction *transaction, const struct target *target,
                             size_t at)
{
    const uint32_t value = target->cell.number;

    if (is_status(target) && value == ROW_NOT_READY)
        return FAIL(transaction, MIB_WRONG_VALUE, at, "notReady can be read, but not set");
    if (is_storage(target) && value != STORAGE_VOLATILE && value != STORAGE_NON_VOLATILE)
        return FAIL(transaction, MIB_WRONG_VALUE, at, "a manager's row is volatile or nonVolatile");
    return true;
}

static bool redirect(struct transaction *transaction, struct target *target)
{
    const struct mib_column *named = target->column;
    struct mib_need row;
    struct phrase why;

    if (!named->kept_in)
        return true;
    const enum mib_status status =
        named->kept_in(transaction->node, &target->index, named->variant, &row, &why);

    if (status != MIB_OK)
        return transaction_fail(transaction, status, target->at, &why);
    target->redirected = true;
    target->writer = row.writer;
    target->table = row.writer->table;
    target->index = row.prefix;
    target->cell.column = named->variant;
    target->column = writer_column(row.writer, named->variant);
    return true;
}

/* The head entry and the LSPs of a live tunnel count as one row. */
static int by_instance(const struct target *a, const struct target *b)
{
    if (a->column != b->column)
        return COMPARE((uintptr_t)a->column, (uintptr_t)b->column);
    if (a->tunnel || b->tunnel)
        return COMPARE((uintptr_t)a->tunnel, (uintptr_t)b->tunnel);
    return mib_arc_compare(ARC_OF(&a->index), ARC_OF(&b->index));
}

RB_HEAD(instances, target);
RB_GENERATE_INTERNAL(instances, target, tree, by_instance, __attribute__((unused)) static)

/* Whichever of two values won, the result would depend on their order. */
static bool check_repetition(struct transaction *transaction, struct instances *seen,
                             struct target *target)
{
    const struct target *other = RB_INSERT(instances, seen, target);

    return !other || cell_equal(&other->cell, &target->cell) ||
           FAIL(transaction, MIB_INCONSISTENT_VALUE, target->at, "%s is given two values",
                target->column->name);
}

static bool find_row(const struct mib_view *view, const struct mib_table *table,
                     const struct target *target, struct mib_record *row)
{
    if (!mib_find_row(view, table, target->index.parts, target->index.length, row))
        return false;
    row->variant = target->column->variant;
    return true;
}

static void find_tunnel(const struct mib_view *view, struct target *target)
{
    struct mib_record row;

    if (!target->column->foresee || !find_row(view, target->table, target, &row) || row.is_idle)
        return;
    target->tunnel = row.entry->tunnel;
    target->kept = target->tunnel && target->tunnel->kept;
}

/* Whether the assignment is to a row that a manager has made, or would make. */
static bool is_managed(const struct mib_view *view, const struct target *target)
{
    struct mib_record row;

    return target->writer && view->node->provision &&
           (!find_row(view, target->writer->table, target, &row) || row.managed);
}

static enum mib_storage storage_of(const struct mib_view *view, const struct target *target)
{
    const struct mib_writer *writer = target->writer;
    struct mib_record row;

    if (!writer || !find_row(view, writer->table, target, &row))
        return STORAGE_VOLATILE;
    if (writer->storage)
        return STORAGE_READ_ONLY;
    return (enum mib_storage)mib_column_read(writer_column(writer, writer->storage_column), &row)
        .number;
}

/* A scalar, or a row that the network file, gmplsctl or signalling has made. */
static bool check_direct(struct transaction *transaction, const struct mib_view *view,
                         const struct target *target, size_t at)
{
    const struct mib_column *column = target->column;
    const enum mib_storage storage = storage_of(view, target);
    const char *maker =
        storage >= STORAGE_PERMANENT ? "the network file" : "signalling or gmplsctl";
    struct mib_record row;
    struct phrase why;

    if (!find_row(view, target->table, target, &row))
        return FAIL(transaction, MIB_NO_CREATION, at, "%s has no such instance", column->name);
    if (is_storage(target) && storage >= STORAGE_PERMANENT)
        return FAIL(transaction, MIB_WRONG_VALUE, at, "the row belongs to %s", maker);
    if (storage == STORAGE_READ_ONLY || (!column->set && !is_status(target)))
        return FAIL(transaction, MIB_NOT_WRITABLE, at, "%s of this row belongs to %s", column->name,
                    maker);
    if (!column->set && target->cell.number != ROW_ACTIVE)
        return FAIL(transaction, MIB_INCONSISTENT_VALUE, at, "the row is in use by %s", maker);
    if (column->check && !column->check(&row, target->cell.number, &why))
        return transaction_fail(transaction, MIB_INCONSISTENT_VALUE, at, &why);
    return true;
}

static bool admit(struct transaction *transaction, const struct target *target, size_t at)
{
    const struct mib_writer *writer = target->writer;
    struct phrase why = phrase("%s has no such index", writer->table->name);
    enum mib_status status = MIB_NO_CREATION;

    if (managed_find(transaction->node, writer, &target->index))
        return true;
    if (mib_index_is_valid(writer->table, &target->index))
        status = writer->admits ? writer->admits(transaction->node, &target->index, &why) : MIB_OK;
    return status == MIB_OK || transaction_fail(transaction, status, at, &why);
}

static bool draft(struct transaction *transaction, const struct target *target, size_t at)
{
    struct step *step = transaction_draft(transaction, target->writer, &target->index, at);

    if (!step)
        return false;
    step->implied |= target->redirected;
    if (is_status(target)) {
        step->asked = (enum row_status)target->cell.number;
        step->cause = at;
    } else if (is_storage(target)) {
        step->after->storage = (enum mib_storage)target->cell.number;
        step->storage_at = at;
    } else if (!managed_put(step->after, &target->cell)) {
        return FAIL(transaction, MIB_RESOURCE_UNAVAILABLE, at, "out of memory");
    }
    /* RFC 4802: an active row cannot gain its row in the extending table. */
    const bool extends =
        target->cell.column > EXTENDED(0) && step->before && !managed_is_extended(step->before);

    if (!step->frozen_at && (target->column->write == WRITE_WHEN_IDLE || extends))
        step->frozen_at = at;
    return true;
}

/* The state table of RFC 2579. */
static bool decide_status(struct transaction *transaction, struct step *step)
{
    if (step->implied && !step->asked)
        step->asked = step->before ? ROW_ACTIVE : ROW_CREATE_AND_GO;
    const bool creates = step->asked == ROW_CREATE_AND_GO || step->asked == ROW_CREATE_AND_WAIT;
    const struct mib_column *missing = managed_missing(step->after);
    const struct phrase row = managed_text(step->after);

    if (step->asked == ROW_DESTROY) {
        managed_free(step->after);
        step->after = NULL;
        return true;
    }
    if (step->before && creates)
        return FAIL(transaction, MIB_INCONSISTENT_VALUE, step->cause, "%s exists", row.text);
    if (!step->before && !creates)
        return FAIL(transaction, step->asked ? MIB_INCONSISTENT_VALUE : MIB_INCONSISTENT_NAME,
                    step->cause, "there is no %s; set createAndGo or createAndWait", row.text);
    if (missing && step->asked && step->asked != ROW_CREATE_AND_WAIT)
        return FAIL(transaction, MIB_INCONSISTENT_VALUE, step->cause, "%s needs %s", row.text,
                    missing->name);
    if (step->asked == ROW_ACTIVE || step->asked == ROW_CREATE_AND_GO)
        step->after->status = ROW_ACTIVE;
    else if (step->asked || step->after->status != ROW_ACTIVE)
        step->after->status = missing ? ROW_NOT_READY : ROW_NOT_IN_SERVICE;
    return !step->writer->settle || step->writer->settle(step->after) ||
           FAIL(transaction, MIB_RESOURCE_UNAVAILABLE, step->cause, "out of memory");
}

static bool check_draft(struct transaction *transaction, const struct step *step)
{
    if (step->frozen_at && managed_is_active(step->before) && managed_is_active(step->after))
        return FAIL(transaction, MIB_INCONSISTENT_VALUE, step->frozen_at,
                    "%s cannot change while %s is active; set it notInService first",
                    transaction->targets[step->frozen_at - 1].column->name,
                    managed_text(step->after).text);
    if (step->storage_at && step->after && step->after->storage == STORAGE_NON_VOLATILE &&
        !transaction->node->provision->store.commit)
        return FAIL(transaction, MIB_INCONSISTENT_VALUE, step->storage_at,
                    "nothing can be nonVolatile without a store; start gmplsd with --state-dir");
    return true;
}

static bool gather(struct transaction *transaction, const struct mib_view *view,
                   const struct mib_assignment *assignments, struct target *targets)
{
    struct instances seen = RB_INITIALIZER(&seen);

    for (size_t at = 1; at <= transaction->target_count; at++) {
        struct target *target = &targets[at - 1];
        struct phrase why;
        const enum mib_status status = assignment_read(&assignments[at - 1], target, &why);

        target->at = at;
        if (status != MIB_OK)
            return transaction_fail(transaction, status, at, &why);
        find_tunnel(view, target);
        if (!redirect(transaction, target) || !check_convention(transaction, target, at) ||
            !check_repetition(transaction, &seen, target))
            return false;
        if (is_managed(view, target)) {
            if (!admit(transaction, target, at) || !draft(transaction, target, at))
                return false;
        } else if (check_direct(transaction, view, target, at)) {
            target->writer = NULL;
        } else {
            return false;
        }
    }
    for (struct step *step = NULL; (step = transaction_next(transaction, step));)
        if (!decide_status(transaction, step) || !check_draft(transaction, step))
            return false;
    return true;
}

/* By table and column, so that two columns with one effect have it in any order of varbinds. */
static int by_column(const void *left, const void *right)
{
    const struct target *a = left;
    const struct target *b = right;
    const int order = mib_arc_compare(a->table->arc, b->table->arc);

    return order != 0 ? order : COMPARE(a->column->number, b->column->number);
}

/* A row is looked for afresh, since what was set before may have ended its LSP. */
static void set_directly(const struct mib_view *view, struct target *targets, size_t count)
{
    for (const struct target *target = targets; target < targets + count; target++) {
        struct mib_record row;

        if (target->column->set && (!target->writer || target->column->follows_live) &&
            find_row(view, target->table, target, &row) && !row.is_idle)
            target->column->set(&row, target->cell.number);
    }
}

/* Nothing takes effect until all is stored. */
static void commit(struct transaction *transaction, const struct mib_view *view,
                   struct target *targets)
{
    qsort(targets, transaction->target_count, sizeof(*targets), by_column);
    if (transaction_commit(transaction))
        set_directly(view, targets, transaction->target_count);
}

struct mib_outcome mib_set(const struct mib_view *view, const struct mib_assignment *assignments,
                           size_t count)
{
    struct target *targets = calloc(count + 1, sizeof(*targets));
    struct transaction transaction = {
        .node = (struct node *)view->node, .targets = targets, .target_count = count};

    if (!targets)
        FAIL(&transaction, MIB_RESOURCE_UNAVAILABLE, 1, "out of memory");
    else if (gather(&transaction, view, assignments, targets) && transaction_check(&transaction))
        commit(&transaction, view, targets);
    transaction_end(&transaction);
    free(targets);
    if (transaction.outcome.status != MIB_OK)
        node_log(view->node, LEVEL_WARNING, "refused an SNMP SET at variable %zu: %s",
                 transaction.outcome.index, transaction.outcome.why.text);
    return transaction.outcome;
}
