#include "mib/write/reading.h"

#include "mib/index.h"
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

/* What a manager's row must have to be worth finding. */
static uint32_t needed_of_rows(const struct mib_table *table, const struct mib_column *column)
{
    if (column && column->required)
        return column->number;
    return table->rows->sparse ? EXTENDED(0) : 0;
}

static bool find_after(const struct mib_view *view, const struct mib_table *table,
                       const struct mib_column *column, struct mib_arc index,
                       struct mib_record *row)
{
    const struct mib_writer *writer = table->rows->writer;
    const bool is_live = mib_table_row_after(view, table, index.parts, index.length, row);
    const struct managed_row *managed =
        writer ? managed_after(view->node, writer, needed_of_rows(table, column), index) : NULL;
    const bool is_live_first =
        is_live && (!managed || mib_index_compare(&row->index, &managed->index) <= 0);

    if (is_live_first && writer)
        managed = managed_find(view->node, writer, &row->index);
    if (managed)
        overlay(view, managed, is_live_first, row);
    return is_live || managed;
}

bool mib_find_row_after(const struct mib_view *view, const struct mib_table *table,
                        const uint32_t *index, size_t length, struct mib_record *row)
{
    return find_after(view, table, NULL, (struct mib_arc){index, length}, row);
}

bool mib_find_cell_after(const struct mib_view *view, const struct mib_table *table,
                         const struct mib_column *column, struct mib_arc index,
                         struct mib_record *row)
{
    bool found = find_after(view, table, column, index, row);

    /* Only where a notReady row stands over a live one, as a link's descriptors can. */
    while (found && !mib_row_has_column(row, column)) {
        const struct mib_index past = row->index;

        found = find_after(view, table, column, (struct mib_arc){past.parts, past.length}, row);
    }
    return found;
}

bool mib_row_has_column(const struct mib_record *row, const struct mib_column *column)
{
    return !row->managed || !column->required || managed_cell(row->managed, column->number);
}

static bool leads_to_a_row(const struct mib_view *view, const struct mib_arc *pointer)
{
    struct mib_binding target = {0};

    mib_oid_append(&target.name, pointer->parts, pointer->length);
    return mib_get(view, &target) == MIB_OK;
}

bool managed_read(const struct mib_column *column, const struct mib_record *row,
                  struct mib_value *value)
{
    if (!row->managed || (!row->is_idle && (!column->write || column->follows_live)))
        return false;
    if (!column->write)
        *value = column->idle ? column->idle(row) : mib_number(column->constant);
    else
        *value = managed_value(row->managed, writer_column_number(row->managed->writer, column));
    /* A row that is out of service holds none in place, and its pointer waits for one unseen. */
    if (value->identifier && !managed_is_active(row->managed) &&
        !leads_to_a_row(row->view, value->identifier))
        value->identifier = NULL;
    /* BITS are spelt anew from their number. */
    if (column->syntax.form == FORM_BITS)
        *value = mib_number(value->number);
    return true;
}
