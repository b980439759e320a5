#include "mib/write/assignment.h"

#include <stdlib.h>
#include <string.h>

static enum mib_status read_number(const struct mib_column *column, int64_t number,
                                   struct managed_cell *cell)
{
    if (number < column->least || (uint64_t)number > column->syntax.max)
        return MIB_WRONG_VALUE;
    cell->number = (uint32_t)number;
    if (column->syntax.form == FORM_ENUM && !keyword_name(column->syntax.names, cell->number))
        return MIB_WRONG_VALUE;
    return MIB_OK;
}

/* RFC 3417 section 8: bit 0 is the top bit of the first octet. Any may be left off the end. */
static enum mib_status read_bits(const struct mib_column *column, struct span octets,
                                 struct managed_cell *cell)
{
    uint32_t last_named = 0;

    for (const struct keyword *bit = column->syntax.names; bit->name; bit++)
        last_named = bit->value;
    for (uint32_t bit = 0; bit < octets.length * 8; bit++) {
        const bool is_padding = bit > last_named && bit / 8 == last_named / 8;

        if (is_padding || !(octets.data[bit / 8] & 0x80 >> bit % 8))
            continue;
        if (!keyword_name(column->syntax.names, bit))
            return MIB_WRONG_VALUE;
        cell->number |= UINT32_C(1) << bit;
    }
    cell->octets = octets;
    return MIB_OK;
}

static enum mib_status read_octets(const struct mib_column *column, struct span octets,
                                   struct managed_cell *cell)
{
    if (octets.length < column->least || octets.length > column->syntax.max)
        return MIB_WRONG_LENGTH;
    if (column->syntax.form == FORM_BITS)
        return read_bits(column, octets, cell);
    cell->octets = octets;
    if (column->syntax.form != FORM_TEXT || octets.length == 0)
        return MIB_OK;
    const struct phrase text = printable(octets);

    return strlen(text.text) == octets.length && memcmp(text.text, octets.data, octets.length) == 0
               ? MIB_OK
               : MIB_WRONG_VALUE;
}

static enum mib_status read_pointer(struct mib_arc pointer, struct managed_cell *cell)
{
    if (pointer.length < 2 || pointer.length > MIB_MAX_OID)
        return MIB_WRONG_LENGTH;
    if (pointer.length > 2 || pointer.parts[0] != 0 || pointer.parts[1] != 0)
        cell->pointer = pointer;
    return MIB_OK;
}

static enum mib_status read_value(const struct mib_assignment *assignment, struct target *target)
{
    const struct mib_column *column = target->column;

    if (assignment->tag != column->syntax.tag)
        return MIB_WRONG_TYPE;
    if (assignment->tag == TAG_OCTETS)
        return read_octets(column, assignment->octets, &target->cell);
    if (assignment->tag == TAG_OID)
        return read_pointer(assignment->pointer, &target->cell);
    return read_number(column, assignment->number, &target->cell);
}

static const char *fault_text(enum mib_status status, bool is_bad_text)
{
    if (status == MIB_WRONG_TYPE)
        return "has another type";
    if (status == MIB_WRONG_LENGTH)
        return "cannot have that length";
    return is_bad_text ? "must be UTF-8 without control characters" : "cannot have that value here";
}

enum mib_status assignment_read(const struct mib_assignment *assignment, struct target *target,
                                struct phrase *why)
{
    const struct mib_oid *name = &assignment->name;

    *target = (struct target){0};
    target->column = mib_column_at(name, &target->table);
    if (!target->column || !mib_column_is_writable(target->column)) {
        *why = phrase("%s cannot be written", target->column ? target->column->name : "it");
        return MIB_NOT_WRITABLE;
    }
    const size_t start = target->table->arc.length + 1;

    if (name->length - start <= MIB_MAX_INDEX)
        for (size_t i = start; i < name->length; i++)
            target->index.parts[target->index.length++] = name->parts[i];
    target->cell.column = target->column->number;
    target->writer = target->column->write ? target->table->rows->writer : NULL;
    if (target->writer)
        target->cell.column = writer_column_number(target->writer, target->column);
    enum mib_status status = read_value(assignment, target);
    const bool is_bad_text = status != MIB_OK && target->column->syntax.form == FORM_TEXT;

    if (status == MIB_OK && target->column->allows)
        status = target->column->allows(&target->cell);
    if (status != MIB_OK)
        *why = phrase("%s %s", target->column->name, fault_text(status, is_bad_text));
    return status;
}

bool cell_equal(const struct managed_cell *a, const struct managed_cell *b)
{
    return a->number == b->number && mib_arc_compare(a->pointer, b->pointer) == 0 &&
           a->octets.length == b->octets.length &&
           (a->octets.length == 0 || memcmp(a->octets.data, b->octets.data, a->octets.length) == 0);
}

static void spell(const struct managed_row *row, const struct managed_cell *cell,
                  struct mib_assignment *assignment)
{
    static const uint32_t zero_dot_zero[] = {0, 0};
    const struct mib_column *column = writer_column(row->writer, cell->column);
    const struct mib_table *table = writer_table(row->writer, cell->column);

    mib_instance_oid(table, column->number, &row->index, &assignment->name);
    assignment->tag = (uint8_t)column->syntax.tag;
    if (assignment->tag == TAG_OCTETS)
        assignment->octets = cell->octets;
    else if (assignment->tag != TAG_OID)
        assignment->number = cell->number;
    else if (cell->pointer.length > 0)
        assignment->pointer = cell->pointer;
    else
        assignment->pointer = (struct mib_arc){zero_dot_zero, COUNT_OF(zero_dot_zero)};
}

bool stored_row_fill(struct stored_row *stored, const struct managed_row *row)
{
    const struct mib_writer *writer = row->writer;
    struct mib_assignment *values = calloc(row->cell_count + 2, sizeof(*values));

    if (!values)
        return false;
    size_t count = 0;

    spell(row, &(struct managed_cell){writer->status_column, .number = row->status},
          &values[count++]);
    if (writer->storage_column)
        spell(row, &(struct managed_cell){writer->storage_column, .number = row->storage},
              &values[count++]);
    for (size_t i = 0; i < row->cell_count; i++)
        spell(row, &row->cells[i], &values[count++]);
    stored->values = values;
    stored->value_count = count;
    return true;
}

void stored_row_clear(struct stored_row *stored)
{
    free((void *)stored->values);
}
