#include "tests/fuzz/binding.h"

#include "mib/tables/tables.h"

/* In place of a table: the name is spelled out. In place of a number: 32 bits follow. */
enum { SPELLED_OUT = 0xff };

static size_t table_count(void)
{
    size_t count = 0;

    while (mib_tables[count])
        count++;
    return count;
}

static uint32_t read_number(struct reader *data)
{
    const uint8_t first = read_u8(data);

    return first == SPELLED_OUT ? read_u32(data) : first;
}

static void write_number(struct writer *script, uint32_t number)
{
    write_u8(script, number < SPELLED_OUT ? (uint8_t)number : SPELLED_OUT);
    if (number >= SPELLED_OUT)
        write_u32(script, number);
}

/* Gives the tag of the column. */
static uint8_t read_name(struct reader *data, struct mib_oid *name)
{
    const uint8_t number = read_u8(data);
    uint8_t tag = TAG_INTEGER;

    name->length = 0;
    if (number != SPELLED_OUT) {
        const struct mib_table *table = mib_tables[number % table_count()];
        const struct mib_column *column =
            &table->columns.items[read_u8(data) % table->columns.count];
        mib_instance_oid(table, column->number, &(struct mib_index){0}, name);
        tag = (uint8_t)column->syntax.tag;
    }
    for (size_t left = read_u8(data); left > 0; left--)
        mib_oid_append(name, (const uint32_t[]){read_number(data)}, 1);
    return tag;
}

static uint8_t write_name(struct writer *script, const struct mib_oid *name)
{
    const struct mib_table *table;
    const struct mib_column *column = mib_column_at(name, &table);
    const size_t start = column ? table->arc.length + 1 : 0;
    uint8_t number = 0;

    while (column && mib_tables[number] != table)
        number++;
    write_u8(script, column ? number : SPELLED_OUT);
    if (column)
        write_u8(script, (uint8_t)(column - table->columns.items));
    write_u8(script, (uint8_t)(name->length - start));
    for (size_t i = start; i < name->length; i++)
        write_number(script, name->parts[i]);
    return (uint8_t)(column ? column->syntax.tag : TAG_INTEGER);
}

void read_binding(struct reader *data, struct mib_assignment *assignment, struct mib_oid *pointer)
{
    const uint8_t other_tag = read_u8(data);

    *assignment = (struct mib_assignment){0};
    assignment->tag = read_name(data, &assignment->name);
    if (other_tag != 0)
        assignment->tag = other_tag;
    if (assignment->tag == TAG_OCTETS) {
        assignment->octets = read_rest(data);
    } else if (assignment->tag == TAG_OID) {
        read_name(data, pointer);
        assignment->pointer = (struct mib_arc){pointer->parts, pointer->length};
    } else if (assignment->tag == TAG_INTEGER) {
        assignment->number = (int32_t)read_number(data);
    } else {
        assignment->number = read_number(data);
    }
}

void write_binding(struct writer *script, const struct mib_assignment *assignment)
{
    const size_t tag_at = script->length;
    struct mib_oid pointer = {0};

    write_u8(script, 0);
    if (write_name(script, &assignment->name) != assignment->tag && !script->failed)
        script->data[tag_at] = assignment->tag;
    if (assignment->tag == TAG_OCTETS) {
        write_span(script, assignment->octets);
    } else if (assignment->tag == TAG_OID) {
        mib_oid_append(&pointer, assignment->pointer.parts, assignment->pointer.length);
        write_name(script, &pointer);
    } else {
        write_number(script, (uint32_t)assignment->number);
    }
}
