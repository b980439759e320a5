#include "mib/write/reading.h"

#include "mib/write/shelf.h"

static bool has_row_in(const struct mib_table *table, const struct managed_row *row)
{
    return !table->rows->sparse || managed_is_extended(row);
}

/* A live row under one that is out of service is another's, or on its way out. */
static void overlay(const struct mib_view *view, const struct managed_row *managed, bool is_live,
                    struct mib_record *row)
{
    if (!is_live || !managed_is_active(managed))
        *row = (struct mib_record){.view = view, .index = managed->index, .is_idle = true};
    row->managed = managed;
}

static const struct managed_row *managed_at(const struct mib_view *view,
                                            const struct mib_table *table, const uint32_t *index,
                                            size_t length)
{
    const struct mib_writer *writer = table->rows->writer;
    struct mib_index wanted = {.length = length};

    if (!writer || length > MIB_MAX_INDEX)
        return NULL;
    for (size_t i = 0; i < length; i++)
        wanted.parts[i] = index[i];
    return managed_find(view->node, writer, &wanted);
}

bool mib_find_row(const struct mib_view *view, const struct mib_table *table, const uint32_t *index,
                  size_t length, struct mib_record *row)
{
    const bool is_live = mib_table_row(view, table, index, length, row);
    const struct managed_row *managed = managed_at(view, table, index, length);

    if (!managed || (!is_live && !has_row_in(table, managed)))
        return is_live;
    overlay(view, managed, is_live, row);
    return true;
}

bool mib_find_row_after(const struct mib_view *view, const struct mib_table *table,
                        const uint32_t *index, size_t length, struct mib_record *row)
{
    const struct mib_writer *writer = table->rows->writer;
    const bool is_live = mib_table_row_after(view, table, index, length, row);
    const struct managed_row *same = managed_at(view, table, index, length);
    const struct managed_row *managed = NULL;

    if (writer)
        managed = same ? managed_next(same) : managed_from(view->node, writer, index, length);
    for (; managed; managed = managed_next(managed)) {
        const int order =
            is_live ? managed_order(writer, &managed->index, writer, &row->index) : -1;

        if (order > 0)
            break;
        if (order == 0 || has_row_in(table, managed)) {
            overlay(view, managed, order == 0, row);
            return true;
        }
    }
    return is_live;
}

bool mib_row_has_column(const struct mib_record *row, const struct mib_column *column)
{
    return !row->managed || !column->required || managed_cell(row->managed, column->number);
}

bool managed_read(const struct mib_column *column, const struct mib_record *row,
                  struct mib_value *value)
{
    if (!row->managed || (!row->is_idle && (!column->write || column->follows_live)))
        return false;
    if (!column->write)
        *value = column->idle ? column->idle(row) : mib_number(column->constant);
    else if (writer_column(row->managed->writer, column->number) == column)
        *value = managed_value(row->managed, column->number);
    else
        *value = managed_value(row->managed, EXTENDED(column->number));
    /* BITS are spelt anew from their number. */
    if (column->syntax.form == FORM_BITS)
        *value = mib_number(value->number);
    return true;
}
