#include "mib/write/transaction.h"

#include <stdlib.h>

static int by_row(const struct step *a, const struct step *b)
{
    return managed_order(a->writer, &a->index, b->writer, &b->index);
}

RB_GENERATE_INTERNAL(steps, step, tree, by_row, __attribute__((unused)) static)

bool transaction_fail(struct transaction *transaction, enum mib_status status, size_t index,
                      const struct phrase *why)
{
    transaction->outcome = (struct mib_outcome){status, index, *why};
    return false;
}

static bool out_of_memory(struct transaction *transaction, size_t cause)
{
    return FAIL(transaction, MIB_RESOURCE_UNAVAILABLE, cause, "out of memory");
}

struct step *transaction_next(struct transaction *transaction, struct step *previous)
{
    return previous ? RB_NEXT(steps, NULL, previous) : RB_MIN(steps, &transaction->steps);
}

/* A new step leaves its row as it is. */
static struct step *step_for(struct transaction *transaction, const struct mib_writer *writer,
                             const struct mib_index *index, size_t cause)
{
    struct step wanted = {.writer = writer, .index = *index, .cause = cause};
    struct step *step = RB_FIND(steps, &transaction->steps, &wanted);

    if (step)
        return step;
    step = malloc(sizeof(*step));
    if (!step) {
        out_of_memory(transaction, cause);
        return NULL;
    }
    *step = wanted;
    step->before = (struct managed_row *)managed_find(transaction->node, writer, index);
    step->after = step->before;
    step->older = transaction->newest;
    transaction->newest = step;
    RB_INSERT(steps, &transaction->steps, step);
    return step;
}

struct step *transaction_draft(struct transaction *transaction, const struct mib_writer *writer,
                               const struct mib_index *index, size_t cause)
{
    struct step *step = step_for(transaction, writer, index, cause);

    if (!step || step->after != step->before)
        return step;
    struct managed_row *draft =
        step->before ? managed_copy(step->before) : managed_new(transaction->node, writer, index);

    if (!draft) {
        out_of_memory(transaction, cause);
        return NULL;
    }
    step->after = draft;
    if (writer->catch_up && !writer->catch_up(draft)) {
        out_of_memory(transaction, cause);
        return NULL;
    }
    return step;
}

static bool shelve(struct transaction *transaction, struct step *step)
{
    if (step->shelved || step->after == step->before)
        return true;
    if (step->after && !shelf_prepare(step->after))
        return out_of_memory(transaction, step->cause);
    shelf_replace(step->before, step->after);
    step->shelved = true;
    return true;
}

/* The active rows that need this one keep it in service, and are looked at again if it comes. */
static bool involve_dependents(struct transaction *transaction, const struct step *step)
{
    const bool leaves = managed_is_active(step->before) && !managed_is_active(step->after);
    struct mib_need need = {step->writer, step->index};

    for (; need.prefix.length > 0; need.prefix.length--) {
        const struct dependency *cursor = NULL;
        const struct managed_row *row;

        while ((row = writer_next_dependent(transaction->node, &need, &cursor))) {
            if (leaves)
                return FAIL(transaction, MIB_INCONSISTENT_VALUE, step->cause,
                            "%s is in use; take %s out of service first",
                            managed_text(step->before).text, managed_text(row).text);
            if (!step_for(transaction, row->writer, &row->index, step->cause))
                return false;
        }
    }
    return true;
}

/* RFC 4803's gmplsLabelStorageType and RFC 3813's mplsXCStorageType, applied to every need. */
static bool keep_with(struct transaction *transaction, const struct step *step,
                      const struct mib_need *need)
{
    const struct managed_row *row = NULL;

    while ((row = managed_next_under(transaction->node, need->writer, &need->prefix, row))) {
        if (row->storage == STORAGE_NON_VOLATILE)
            continue;
        struct step *needed = transaction_draft(transaction, row->writer, &row->index, step->cause);

        if (!needed)
            return false;
        if (needed->storage_at)
            return FAIL(transaction, MIB_INCONSISTENT_VALUE, needed->storage_at,
                        "%s cannot be volatile while %s, which needs it, is nonVolatile",
                        managed_text(row).text, managed_text(step->after).text);
        needed->after->storage = STORAGE_NON_VOLATILE;
        if (!shelve(transaction, needed))
            return false;
        row = needed->after;
    }
    return true;
}

static bool keep_needs(struct transaction *transaction, const struct step *step)
{
    if (!step->after || step->after->storage != STORAGE_NON_VOLATILE)
        return true;
    for (size_t i = 0; i < step->after->dependency_count; i++)
        if (!keep_with(transaction, step, &step->after->dependencies[i].need))
            return false;
    return true;
}

/* A part goes with its whole. If it has no StorageType of its own, that may change too. */
static bool involve_parts(struct transaction *transaction, const struct step *whole)
{
    const struct mib_writer *writer = whole->writer;

    /* The storage of a whole that is itself a part has yet to be worked out. */
    if (!writer->has_part || !whole->before || transaction->restoring ||
        (whole->after && !writer->storage && whole->after->storage == whole->before->storage))
        return true;
    for (const struct managed_row *row = whole->before;
         (row = shelf_next(row)) && row->writer->rank <= writer->last_rank_of_parts;) {
        if (!writer->has_part(row, whole->before) || (whole->after && !row->writer->storage))
            continue;
        struct step *part = transaction_draft(transaction, row->writer, &row->index, whole->cause);

        if (!part)
            return false;
        if (!whole->after) {
            managed_free(part->after);
            part->after = NULL;
        }
    }
    return true;
}

static void link_changes(struct transaction *transaction)
{
    struct step *first = transaction_next(transaction, NULL);

    for (struct step *step = first, *next; step; step = next) {
        next = transaction_next(transaction, step);
        step->change = (struct mib_change){
            transaction->node,           step->before,           step->after, &first->change,
            next ? &next->change : NULL, &transaction->signalled};
    }
}

static size_t blamed(const struct transaction *transaction, const struct step *step,
                     uint32_t column)
{
    for (size_t i = 0; i < transaction->target_count; i++) {
        const struct target *target = &transaction->targets[i];

        if (target->writer && target->cell.column == column &&
            managed_order(target->writer, &target->index, step->writer, &step->index) == 0)
            return i + 1;
    }
    return step->cause;
}

static bool check_step(struct transaction *transaction, const struct step *step)
{
    const struct provision *provision = transaction->node->provision;
    struct mib_refusal refusal = {.status = MIB_INCONSISTENT_VALUE};

    if (!step->before && step->after && provision->row_count > provision->max_rows)
        return FAIL(transaction, MIB_RESOURCE_UNAVAILABLE, step->cause,
                    "managers may make %zu rows in all; destroy some", provision->max_rows);
    if (!step->writer->check ||
        (!managed_is_active(step->before) && !managed_is_active(step->after)) ||
        step->writer->check(&step->change, &refusal))
        return true;
    if (refusal.culprit)
        step = CONTAINER_OF(refusal.culprit, struct step, change);
    return FAIL(transaction, refusal.status, blamed(transaction, step, refusal.column), "%s: %s",
                managed_text(step->after ? step->after : step->before).text, refusal.why.text);
}

static bool check_steps(struct transaction *transaction)
{
    struct step *step;
    bool good = true;

    RB_FOREACH(step, steps, &transaction->steps)
        good = good && check_step(transaction, step);
    RB_FOREACH(step, steps, &transaction->steps)
        if (step->writer->checked)
            step->writer->checked(transaction->node);
    return good;
}

/* Dependents rank higher and needs lower, so each walk meets the steps that it adds. */
bool transaction_check(struct transaction *transaction)
{
    struct step *step;

    RB_FOREACH(step, steps, &transaction->steps)
        if (!involve_parts(transaction, step))
            return false;
    RB_FOREACH(step, steps, &transaction->steps) {
        if (!shelve(transaction, step))
            return false;
        if (step->after && step->writer->storage && !transaction->restoring)
            step->after->storage = step->writer->storage(step->after);
    }
    RB_FOREACH(step, steps, &transaction->steps)
        if (!involve_dependents(transaction, step))
            return false;
    RB_FOREACH_REVERSE(step, steps, &transaction->steps)
        if (!transaction->restoring && !keep_needs(transaction, step))
            return false;
    link_changes(transaction);
    return check_steps(transaction);
}

static bool apply(struct transaction *transaction)
{
    struct step *step;
    struct phrase why;

    RB_FOREACH_REVERSE(step, steps, &transaction->steps)
        if (step->writer->withdraw && managed_is_active(step->before) &&
            !managed_is_active(step->after))
            step->writer->withdraw(&step->change);
    RB_FOREACH(step, steps, &transaction->steps) {
        if (!step->writer->install || !managed_is_active(step->after) ||
            step->writer->install(&step->change, &why))
            continue;
        if (!transaction->signalled)
            return FAIL(transaction, MIB_COMMIT_FAILED, step->cause, "%s: %s",
                        managed_text(step->after).text, why.text);
        shelf_install_later(step->after, &why);
    }
    return true;
}

/* Turns the transaction into the one that undoes it. */
static void reverse(struct transaction *transaction)
{
    struct step *step;

    RB_FOREACH(step, steps, &transaction->steps) {
        struct managed_row *unwanted = step->after;

        if (step->shelved)
            shelf_replace(unwanted, step->before);
        step->after = step->before;
        step->before = unwanted;
    }
    link_changes(transaction);
}

static void undo(struct transaction *transaction)
{
    const struct mib_outcome failure = transaction->outcome;

    reverse(transaction);
    const bool stored = transaction_store(transaction, true);

    if (apply(transaction) && stored)
        transaction->outcome = failure;
    else
        FAIL(transaction, MIB_UNDO_FAILED, 0, "%s; and undoing the rest failed: %s",
             failure.why.text, transaction->outcome.why.text);
}

bool transaction_commit(struct transaction *transaction)
{
    struct step *step;

    if (!transaction_store(transaction, false))
        return false;
    if (!apply(transaction))
        undo(transaction);
    RB_FOREACH(step, steps, &transaction->steps) {
        if (step->after != step->before) {
            managed_free(step->before);
            if (step->after)
                shelf_watch(step->after);
        }
        step->before = step->after;
    }
    return transaction->outcome.status == MIB_OK;
}

void transaction_end(struct transaction *transaction)
{
    struct step *step;

    while ((step = transaction->newest)) {
        transaction->newest = step->older;
        if (step->after != step->before) {
            if (step->shelved)
                shelf_replace(step->after, step->before);
            managed_free(step->after);
        }
        free(step);
    }
}
