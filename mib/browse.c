#include "mib/browse.h"

#include "mib/engine.h"
#include "mib/index.h"
#include "mib/tables/tables.h"
#include "mib/write/reading.h"

#include <inttypes.h>
#include <strings.h>

const char *mib_table_name(size_t position)
{
    for (const struct mib_table *const *table = mib_tables; *table; table++)
        if ((*table)->name && position-- == 0)
            return (*table)->name;
    return NULL;
}

const struct mib_table *mib_table_named(const char *name)
{
    for (const struct mib_table *const *table = mib_tables; *table; table++)
        if ((*table)->name && strcasecmp((*table)->name, name) == 0)
            return *table;
    return NULL;
}

static struct phrase bits_words(const struct keyword *names, uint64_t bits)
{
    struct phrase text = {0};

    for (const struct keyword *bit = names; bit->name; bit++)
        if (bits >> bit->value & 1)
            text = phrase("%s%s%s", text.text, text.text[0] ? "," : "", bit->name);
    return text.text[0] ? text : phrase("none");
}

static struct phrase address_words(const struct mib_syntax *syntax, const struct mib_value *value)
{
    struct span octets = mib_value_octets(value);
    struct address address = syntax->tag == TAG_OCTETS
                                 ? address_from_bytes(octets.data, octets.length)
                                 : address_from_ipv4((uint32_t)value->number);

    return address_text(&address);
}

static struct phrase bytes_words(struct span octets)
{
    enum { MOST_SHOWN = (TEXT_SIZE - sizeof("0x...")) / 2 };
    const struct span shown = {octets.data,
                               octets.length < MOST_SHOWN ? octets.length : MOST_SHOWN};

    if (octets.length == 0)
        return phrase("none");
    return phrase("0x%s%s", hexadecimal_text(shown).text,
                  shown.length < octets.length ? "..." : "");
}

static struct phrase pointer_words(const struct mib_value *value)
{
    if (value->table)
        return phrase("%s.%s", value->table->columns.items[0].name,
                      mib_dotted(value->index.parts, value->index.length).text);
    if (!value->identifier)
        return phrase("zeroDotZero");
    const struct mib_table *table;
    struct mib_oid oid;

    mib_value_oid(value, &oid);
    const struct mib_column *column = mib_column_at(&oid, &table);

    if (!column)
        return mib_dotted(oid.parts, oid.length);
    const size_t start = table->arc.length + 1;

    return phrase("%s.%s", column->name, mib_dotted(oid.parts + start, oid.length - start).text);
}

struct phrase mib_value_words(const struct mib_syntax *syntax, const struct mib_value *value)
{
    const char *name;
    uint64_t rate;

    switch (syntax->form) {
    case FORM_BITS:
        return bits_words(syntax->names, value->number);
    case FORM_TEXT:
        return printable(mib_value_octets(value));
    case FORM_ADDRESS:
        return address_words(syntax, value);
    case FORM_BYTES:
        return bytes_words(mib_value_octets(value));
    case FORM_BANDWIDTH:
        return mib_bandwidth_read(mib_value_octets(value), &rate) ? rate_text(rate)
                                                                  : phrase("unlimited");
    case FORM_OID:
        return pointer_words(value);
    case FORM_ENUM:
        name = keyword_name(syntax->names, (uint32_t)value->number);
        if (name)
            return phrase("%s", name);
        break;
    case FORM_NUMBER:
        break;
    }
    return phrase("%" PRIu64, value->number);
}

static void add_cell(struct mib_row *row, const struct mib_column *column,
                     const struct mib_record *record, const struct mib_value *value)
{
    struct mib_cell *cell = &row->cells[row->count++];

    *cell = (struct mib_cell){.name = column->name, .number = value->number};
    if (column->words && !record->is_idle)
        cell->text = column->words(record);
    if (cell->text.text[0] == '\0') {
        cell->is_number = column->syntax.form == FORM_NUMBER;
        cell->text = mib_value_words(&column->syntax, value);
    }
}

static void add_index_cell(struct mib_row *row, const struct mib_rows *rows, size_t position,
                           const struct mib_record *record)
{
    const struct mib_column *object = &rows->index.items[position];
    uint8_t octets[MIB_MAX_INDEX];
    struct mib_arc parts = {0};

    mib_index_object(rows, &record->index, position, &parts);
    for (size_t i = 0; i < parts.length; i++)
        octets[i] = (uint8_t)parts.parts[i];
    const struct mib_value value = {.number = parts.length == 1 ? parts.parts[0] : 0,
                                    .borrowed = octets,
                                    .length = parts.length,
                                    .identifier = &parts};
    add_cell(row, object, record, &value);
}

bool mib_read_row(const struct node *node, const struct mib_table *table, struct mib_index *cursor,
                  struct mib_row *row)
{
    const struct mib_view view = {.node = node};
    struct mib_record record;

    if (!mib_find_row_after(&view, table, cursor->parts, cursor->length, &record))
        return false;
    *cursor = record.index;
    row->count = 0;
    row->index_count = table->rows->index.count;
    for (size_t i = 0; i < row->index_count; i++)
        add_index_cell(row, table->rows, i, &record);
    for (size_t i = 0; i < table->columns.count; i++) {
        struct mib_value value = mib_column_read(&table->columns.items[i], &record);

        add_cell(row, &table->columns.items[i], &record, &value);
    }
    return true;
}
