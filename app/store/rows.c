/* The table "cells": the nonVolatile rows of managers, as the values that a SET would give them. */
#include "app/config/arena.h"
#include "app/store/database.h"

#include <stdio.h>
#include <string.h>

static const struct keyword type_names[] = {{"integer", TAG_INTEGER}, {"unsigned", TAG_UNSIGNED},
                                            {"ticks", TAG_TICKS},     {"octets", TAG_OCTETS},
                                            {"oid", TAG_OID},         {0}};

/* Long enough for any OID, which a phrase is not. */
struct dotted {
    char text[MIB_MAX_OID * sizeof "4294967295"];
};

static struct dotted dotted(const uint32_t *parts, size_t count)
{
    struct dotted result = {""};
    size_t used = 0;

    for (size_t i = 0; i < count && i < MIB_MAX_OID; i++)
        used += (size_t)snprintf(result.text + used, sizeof result.text - used, "%s%u",
                                 i ? "." : "", parts[i]);
    return result;
}

static int bind_value(sqlite3_stmt *insert, const struct mib_assignment *value)
{
    if (value->tag == TAG_OID)
        return sqlite3_bind_text(insert, 1,
                                 dotted(value->pointer.parts, value->pointer.length).text, -1,
                                 SQLITE_TRANSIENT);
    if (value->tag != TAG_OCTETS)
        return sqlite3_bind_int64(insert, 1, value->number);
    return value->octets.length ? sqlite3_bind_blob(insert, 1, value->octets.data,
                                                    (int)value->octets.length, SQLITE_STATIC)
                                : sqlite3_bind_zeroblob(insert, 1, 0);
}

static bool replace(struct store *store, const struct stored_row *row, struct phrase *why)
{
    const struct dotted entry = dotted(row->table.parts, row->table.length);
    const struct dotted index = dotted(row->index.parts, row->index.length);

    if (!database_run(store, why, "DELETE FROM cells WHERE entry = %Q AND row_index = %Q",
                      entry.text, index.text))
        return false;
    for (size_t i = 0; i < row->value_count; i++) {
        const struct mib_assignment *value = &row->values[i];
        sqlite3_stmt *insert = database_prepare(
            store, why, "INSERT INTO cells VALUES (%Q, %Q, %Q, %Q, ?)", entry.text, index.text,
            dotted(value->name.parts, value->name.length - row->index.length).text,
            keyword_name(type_names, value->tag));

        if (!insert)
            return false;
        const int status = bind_value(insert, value);

        if (!database_finish(store, insert, status == SQLITE_OK ? sqlite3_step(insert) : status,
                             why))
            return false;
    }
    return true;
}

bool stored_rows_commit(void *context, const struct stored_change *change, struct phrase *why)
{
    struct store *store = context;
    bool good = database_run(store, why, "BEGIN IMMEDIATE");

    for (size_t i = 0; good && i < change->tunnel_count; i++)
        good = stored_tunnel_replace(store, &change->tunnels[i], why);
    for (size_t i = 0; good && i < change->row_count; i++)
        good = replace(store, &change->rows[i], why);
    if (good && database_run(store, why, "COMMIT"))
        return true;
    /* This fails if SQLite has rolled back by itself. */
    database_run(store, &(struct phrase){0}, "ROLLBACK");
    return false;
}

enum { CELL_ENTRY, CELL_INDEX, CELL_OBJECT, CELL_TYPE, CELL_VALUE, CELLS_IN_ROW };

/* The row whose cells are being read. */
struct gathering {
    struct mib_oid entry, index;
    struct mib_assignment *values;
    size_t count;
    struct arena memory;
};

/* The arena notes a failure. */
static void *copy_of(struct arena *memory, const void *bytes, size_t size)
{
    void *copy = size ? arena_allocate(memory, size, 1) : NULL;

    return copy ? memcpy(copy, bytes, size) : NULL;
}

static bool read_value(sqlite3_stmt *cell, struct arena *memory, struct mib_assignment *value)
{
    const int class = sqlite3_column_type(cell, CELL_VALUE);
    struct mib_oid pointer;

    if (value->tag == TAG_OCTETS) {
        const void *octets = sqlite3_column_blob(cell, CELL_VALUE);
        const size_t length = (size_t)sqlite3_column_bytes(cell, CELL_VALUE);

        value->octets = (struct span){copy_of(memory, octets, length), length};
        return class == SQLITE_BLOB;
    }
    if (value->tag != TAG_OID) {
        value->number = sqlite3_column_int64(cell, CELL_VALUE);
        return class == SQLITE_INTEGER;
    }
    if (!mib_oid_parse(database_text(cell, CELL_VALUE), &pointer, NULL))
        return false;
    value->pointer = (struct mib_arc){
        copy_of(memory, pointer.parts, pointer.length * sizeof *pointer.parts), pointer.length};
    return true;
}

static bool gather(struct gathering *row, sqlite3_stmt *cell, size_t cells_in_row)
{
    uint32_t tag;

    if (row->count == 0) {
        row->values = arena_allocate(&row->memory, cells_in_row, sizeof *row->values);
        if (!row->values || !mib_oid_parse(database_text(cell, CELL_ENTRY), &row->entry, NULL) ||
            !mib_oid_parse(database_text(cell, CELL_INDEX), &row->index, NULL))
            return false;
    }
    struct mib_assignment *value = &row->values[row->count++];

    if (!mib_oid_parse(database_text(cell, CELL_OBJECT), &value->name, NULL) ||
        !keyword_value(type_names, database_text(cell, CELL_TYPE), &tag))
        return false;
    mib_oid_append(&value->name, row->index.parts, row->index.length);
    value->tag = (uint8_t)tag;
    return read_value(cell, &row->memory, value) && !row->memory.exhausted;
}

static void restore(struct node *node, const struct gathering *row)
{
    const struct stored_row whole = {{row->entry.parts, row->entry.length},
                                     {row->index.parts, row->index.length},
                                     row->values,
                                     row->count};
    struct phrase why;

    if (!provision_restore(node, &whole, &why))
        node_log(node, LEVEL_WARNING, "the row %s of %s stays stored, but is set aside: %s",
                 mib_dotted(row->index.parts, row->index.length).text,
                 mib_dotted(row->entry.parts, row->entry.length).text, why.text);
}

bool stored_rows_load(struct store *store, struct phrase *why)
{
    sqlite3_stmt *cells = database_prepare(
        store, why,
        "SELECT entry, row_index, object, type, value,"
        " count(*) OVER (PARTITION BY entry, row_index) FROM cells ORDER BY entry, row_index");
    struct gathering row = {0};
    int status;

    if (!cells)
        return false;
    while ((status = sqlite3_step(cells)) == SQLITE_ROW) {
        const size_t cells_in_row = (size_t)sqlite3_column_int64(cells, CELLS_IN_ROW);

        if (!gather(&row, cells, cells_in_row))
            break;
        if (row.count < cells_in_row)
            continue;
        if (store->node)
            restore(store->node, &row);
        arena_clear(&row.memory);
        row.count = 0;
    }
    const bool unreadable = status == SQLITE_ROW && !row.memory.exhausted;
    const struct phrase place =
        phrase("in row %s", unreadable ? database_text(cells, CELL_INDEX) : "");

    arena_clear(&row.memory);
    return database_finish(store, cells, status == SQLITE_ROW ? SQLITE_NOMEM : status, why) ||
           (unreadable && database_damaged(store, place.text, why));
}
