#include "mib/write/pointer.h"

#include <string.h>

static bool read_index(struct mib_arc pointer, const struct mib_table *table,
                       struct mib_index *index)
{
    const size_t start = table->arc.length + 1;

    if (pointer.length <= start || pointer.length - start > MIB_MAX_INDEX ||
        memcmp(pointer.parts, table->arc.parts, table->arc.length * sizeof(uint32_t)) != 0 ||
        pointer.parts[start - 1] != table->columns.items[0].number)
        return false;
    index->length = pointer.length - start;
    memcpy(index->parts, pointer.parts + start, index->length * sizeof(uint32_t));
    return mib_index_is_valid(table, index);
}

enum mib_status allows_pointer_into(const struct managed_cell *value, const struct mib_table *table)
{
    struct mib_index index;

    return value->pointer.length == 0 || read_index(value->pointer, table, &index)
               ? MIB_OK
               : MIB_WRONG_VALUE;
}

bool pointer_need(const struct managed_row *row, uint32_t column, const struct mib_writer *writer,
                  struct mib_need *need)
{
    const struct managed_cell *cell = managed_cell(row, column);

    need->writer = writer;
    return cell && read_index(cell->pointer, writer->table, &need->prefix);
}

bool pointer_follow(const struct managed_row *row, uint32_t column, const struct mib_writer *writer,
                    const struct managed_row **target, struct mib_refusal *refusal)
{
    struct mib_need need;

    *target = NULL;
    if (!pointer_need(row, column, writer, &need))
        return true;
    *target = managed_find(row->node, writer, &need.prefix);
    return managed_is_active(*target) ||
           REFUSE(refusal, column, "%s points at %s row %s, which %s",
                  writer_column(row->writer, column)->name, writer->table->name,
                  mib_dotted(need.prefix.parts, need.prefix.length).text,
                  *target ? "is not active" : "no manager has made");
}
