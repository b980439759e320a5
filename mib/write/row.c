#include "mib/write/shelf.h"

#include <stdlib.h>
#include <string.h>

const struct mib_table *writer_table(const struct mib_writer *writer, uint32_t column)
{
    return column < EXTENDED(0) ? writer->table : writer->extensions[column >= EXTENDED_AGAIN(0)];
}

const struct mib_column *writer_column(const struct mib_writer *writer, uint32_t column)
{
    const struct mib_table *table = writer_table(writer, column);

    return table ? mib_table_column(table, column % EXTENDED(0)) : NULL;
}

uint32_t writer_column_number(const struct mib_writer *writer, const struct mib_column *column)
{
    uint32_t number = column->number;

    while (writer_column(writer, number) != column)
        number += EXTENDED(0);
    return number;
}

bool change_is_start(const struct mib_change *change)
{
    return !change->before || (change->before->status != ROW_ACTIVE && !change->before->resuming);
}

bool refuse_for_memory(struct mib_refusal *refusal)
{
    refusal->status = MIB_RESOURCE_UNAVAILABLE;
    return REFUSE(refusal, 0, "out of memory");
}

struct managed_row *managed_new(struct node *node, const struct mib_writer *writer,
                                const struct mib_index *index)
{
    struct managed_row *row = malloc(sizeof(*row));

    if (row)
        *row = (struct managed_row){.writer = writer,
                                    .index = *index,
                                    .status = ROW_NOT_READY,
                                    .storage = STORAGE_VOLATILE,
                                    .node = node};
    return row;
}

struct managed_row *managed_copy(const struct managed_row *row)
{
    struct managed_row *copy = managed_new(row->node, row->writer, &row->index);

    if (!copy)
        return NULL;
    copy->status = row->status;
    copy->storage = row->storage;
    for (size_t i = 0; i < row->cell_count; i++) {
        if (!managed_put(copy, &row->cells[i])) {
            managed_free(copy);
            return NULL;
        }
    }
    return copy;
}

static void release_cell(const struct managed_cell *cell)
{
    free((void *)cell->octets.data);
    free((void *)cell->pointer.parts);
}

void managed_free(struct managed_row *row)
{
    if (!row)
        return;
    node_stop_timer(row->node, &row->idle);
    for (size_t i = 0; i < row->cell_count; i++)
        release_cell(&row->cells[i]);
    free(row->cells);
    free(row->dependencies);
    free(row->listings);
    free(row);
}

static void *duplicate(const void *data, size_t size)
{
    void *copy = size ? malloc(size) : NULL;

    return copy ? memcpy(copy, data, size) : NULL;
}

static struct managed_cell *place_for(struct managed_row *row, uint32_t column)
{
    struct managed_cell *cells = (struct managed_cell *)managed_cell(row, column);

    if (cells)
        return cells;
    cells = realloc(row->cells, (row->cell_count + 1) * sizeof(*cells));
    if (!cells)
        return NULL;
    row->cells = cells;
    cells[row->cell_count] = (struct managed_cell){.column = column};
    return &cells[row->cell_count++];
}

bool managed_put(struct managed_row *row, const struct managed_cell *cell)
{
    struct managed_cell *place = place_for(row, cell->column);

    if (!place)
        return false;
    release_cell(place);
    *place = *cell;
    place->octets.data = duplicate(cell->octets.data, cell->octets.length);
    place->pointer.parts = duplicate(cell->pointer.parts, cell->pointer.length * sizeof(uint32_t));
    return (place->octets.data || cell->octets.length == 0) &&
           (place->pointer.parts || cell->pointer.length == 0);
}

const struct managed_cell *managed_cell(const struct managed_row *row, uint32_t column)
{
    for (size_t i = 0; i < row->cell_count; i++)
        if (row->cells[i].column == column)
            return &row->cells[i];
    return NULL;
}

struct mib_value managed_value(const struct managed_row *row, uint32_t column)
{
    const struct managed_cell *cell = managed_cell(row, column);

    if (column == row->writer->status_column)
        return mib_number(row->status);
    if (column == row->writer->storage_column)
        return mib_number(row->storage);
    if (cell)
        return (struct mib_value){.number = cell->number,
                                  .borrowed = cell->octets.data,
                                  .length = cell->octets.length,
                                  .identifier = cell->pointer.length ? &cell->pointer : NULL};
    const struct mib_column *definition = writer_column(row->writer, column);
    const struct mib_view view = {.node = row->node};
    const struct mib_record record = {
        .view = &view, .index = row->index, .variant = definition->variant, .managed = row};

    return definition->idle ? definition->idle(&record) : mib_number(definition->constant);
}

uint32_t managed_number(const struct managed_row *row, uint32_t column)
{
    return (uint32_t)managed_value(row, column).number;
}

struct address managed_address(const struct managed_row *row, uint32_t column)
{
    const struct mib_value value = managed_value(row, column);

    return address_from_bytes(mib_value_octets(&value).data, value.length);
}

bool managed_is_extended(const struct managed_row *row)
{
    for (size_t i = 0; i < row->cell_count; i++)
        if (row->cells[i].column > EXTENDED(0))
            return true;
    return false;
}

const struct mib_column *managed_missing(const struct managed_row *row)
{
    const struct mib_columns *columns = &row->writer->table->columns;

    for (size_t i = 0; i < columns->count; i++)
        if (columns->items[i].required && !managed_cell(row, columns->items[i].number))
            return &columns->items[i];
    return NULL;
}

struct phrase managed_text(const struct managed_row *row)
{
    return phrase("%s row %s", row->writer->table->name,
                  mib_dotted(row->index.parts, row->index.length).text);
}
