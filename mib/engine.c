#include "mib/engine.h"

#include "mib/tables/tables.h"
#include "mib/write/reading.h"

const struct mib_column *mib_column_at(const struct mib_oid *name, const struct mib_table **table)
{
    for (const struct mib_table *const *each = mib_tables; *each; each++) {
        const struct mib_column *column;

        if (!mib_oid_is_below(name, &(*each)->arc))
            continue;
        column = mib_table_column(*each, name->parts[(*each)->arc.length]);
        if (column) {
            *table = *each;
            return column;
        }
    }
    return NULL;
}

static bool row_named(const struct mib_view *view, const struct mib_table *table,
                      const struct mib_oid *name, struct mib_record *row)
{
    size_t start = table->arc.length + 1;

    return mib_find_row(view, table, name->parts + start, name->length - start, row);
}

enum mib_status mib_get(const struct mib_view *view, struct mib_binding *binding)
{
    const struct mib_table *table;
    const struct mib_column *column = mib_column_at(&binding->name, &table);
    struct mib_record row;

    if (!column)
        return MIB_NO_SUCH_OBJECT;
    if (!row_named(view, table, &binding->name, &row) || !mib_row_has_column(&row, column))
        return MIB_NO_SUCH_INSTANCE;
    binding->column = column;
    binding->value = mib_column_read(column, &row);
    return MIB_OK;
}

static bool is_past(const struct mib_oid *name, const struct mib_arc *arc)
{
    for (size_t i = 0; i < name->length && i < arc->length; i++)
        if (name->parts[i] != arc->parts[i])
            return name->parts[i] > arc->parts[i];
    return false;
}

/* The rest of the name's own column, or else the first row of the column after it. */
static const struct mib_column *next_in_table(const struct mib_view *view,
                                              const struct mib_table *table,
                                              const struct mib_oid *name, struct mib_record *row)
{
    size_t start = table->arc.length + 1;
    uint32_t from = mib_oid_is_below(name, &table->arc) ? name->parts[start - 1] : 0;

    for (size_t i = 0; i < table->columns.count; i++) {
        const struct mib_column *column = &table->columns.items[i];
        const struct mib_arc index = {name->parts + start,
                                      column->number == from ? name->length - start : 0};

        if (column->number < from)
            continue;
        if (mib_find_cell_after(view, table, column, index, row))
            return column;
        if (index.length == 0 && !column->required) /* the table is empty */
            return NULL;
    }
    return NULL;
}

enum mib_status mib_get_next(const struct mib_view *view, struct mib_binding *binding)
{
    for (const struct mib_table *const *table = mib_tables; *table; table++) {
        const struct mib_column *column;
        struct mib_record row;

        if (is_past(&binding->name, &(*table)->arc))
            continue;
        column = next_in_table(view, *table, &binding->name, &row);
        if (column) {
            mib_instance_oid(*table, column->number, &row.index, &binding->name);
            binding->column = column;
            binding->value = mib_column_read(column, &row);
            return MIB_OK;
        }
    }
    return MIB_END_OF_VIEW;
}
