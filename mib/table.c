#include "mib/table.h"

#include "mib/index.h"
#include "mib/write/reading.h"

#include <string.h>

static bool seek_scalar(struct mib_record *row)
{
    return row->index.parts[0] == 0;
}

const struct mib_rows mib_scalar_row = {.seek = seek_scalar};

bool mib_seek_nothing(struct mib_record *row)
{
    (void)row;
    return false;
}

/* A record whose index is the given one, cut or filled with zeros to a fixed length. */
static void start_at(const struct mib_view *view, const struct mib_table *table,
                     const uint32_t *index, size_t length, struct mib_record *row)
{
    size_t wanted = table->rows->index.count ? table->rows->index.count : 1;

    if (mib_index_varies(table->rows))
        wanted = length < MIB_MAX_INDEX ? length : MIB_MAX_INDEX;
    *row = (struct mib_record){.view = view, .index.length = wanted};
    for (size_t i = 0; i < length && i < wanted; i++)
        row->index.parts[i] = index[i];
}

/* False if it was the greatest. */
static bool increment(struct mib_index *index)
{
    for (size_t i = index->length; i-- > 0;)
        if (++index->parts[i] != 0)
            return true;
    return false;
}

bool mib_table_row(const struct mib_view *view, const struct mib_table *table,
                   const uint32_t *index, size_t length, struct mib_record *row)
{
    start_at(view, table, index, length, row);
    return length == row->index.length && table->rows->seek(row) && length == row->index.length &&
           memcmp(row->index.parts, index, length * sizeof(*index)) == 0;
}

bool mib_table_row_after(const struct mib_view *view, const struct mib_table *table,
                         const uint32_t *index, size_t length, struct mib_record *row)
{
    start_at(view, table, index, length, row);
    /*
     * A short index comes before all that it begins, and a long one after the row that begins it.
     */
    if (mib_index_varies(table->rows))
        mib_index_add_number(&row->index, 0);
    else if (length >= row->index.length && !increment(&row->index))
        return false;
    return table->rows->seek(row);
}

static bool object_is_valid(const struct mib_column *object, struct mib_arc parts)
{
    const bool is_string = object->syntax.tag == TAG_OCTETS;
    const uint64_t size =
        is_string || object->syntax.tag == TAG_OID ? parts.length : parts.parts[0];

    for (size_t i = 0; is_string && i < parts.length; i++)
        if (parts.parts[i] > UINT8_MAX)
            return false;
    return size >= object->least && size <= object->syntax.max;
}

bool mib_index_is_valid(const struct mib_table *table, const struct mib_index *index)
{
    const struct mib_columns *objects = &table->rows->index;
    struct mib_arc parts = {index->parts, 0};

    for (size_t i = 0; i < objects->count; i++)
        if (!mib_index_object(table->rows, index, i, &parts) ||
            !object_is_valid(&objects->items[i], parts))
            return false;
    return parts.parts + parts.length == index->parts + index->length;
}

const struct mib_column *mib_table_column(const struct mib_table *table, uint32_t number)
{
    for (size_t i = 0; i < table->columns.count; i++)
        if (table->columns.items[i].number == number)
            return &table->columns.items[i];
    return NULL;
}

struct mib_value mib_column_read(const struct mib_column *column, struct mib_record *row)
{
    struct mib_value value;

    row->variant = column->variant;
    if (!managed_read(column, row, &value))
        value = column->get ? column->get(row) : mib_number(column->constant);
    mib_value_fit(&value, &column->syntax);
    return value;
}

void mib_instance_oid(const struct mib_table *table, uint32_t column, const struct mib_index *index,
                      struct mib_oid *oid)
{
    oid->length = 0;
    mib_oid_append(oid, table->arc.parts, table->arc.length);
    mib_oid_append(oid, &column, 1);
    mib_oid_append(oid, index->parts, index->length);
}

void mib_value_oid(const struct mib_value *value, struct mib_oid *oid)
{
    static const uint32_t zero_dot_zero[] = {0, 0};

    oid->length = 0;
    if (value->table)
        mib_instance_oid(value->table, value->table->columns.items[0].number, &value->index, oid);
    else if (value->identifier)
        mib_oid_append(oid, value->identifier->parts, value->identifier->length);
    else
        mib_oid_append(oid, zero_dot_zero, COUNT_OF(zero_dot_zero));
}

struct mib_value mib_timestamp(const struct node *node, usec time)
{
    return mib_ticks(time - node->started);
}
