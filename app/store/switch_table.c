/*
 * The changes of one turn of the loop are one transaction in a write-ahead log. That outlasts the
 * process at once, and reaches the disk at a checkpoint: a power cut can lose the last changes, as
 * it would in a real switch, but cannot damage the file.
 */
#include "app/store/switch_table.h"

#include "app/store/database.h"
#include "app/switch/messages.h"

#include <stdlib.h>
#include <string.h>

enum { FORMAT_VERSION = 1 };

struct switch_table {
    struct store file; /* only its path and database */
    struct node *node;
    struct timer commit;
    bool failing;
};

/* Logs the first of a run of failures. */
static bool note(struct switch_table *table, bool good, const struct phrase *why)
{
    if (!good && !table->failing)
        node_log(table->node, LEVEL_ERROR, "cannot keep the cross-connects: %s", why->text);
    table->failing |= !good;
    return good;
}

static void commit(struct timer *timer)
{
    struct switch_table *table = CONTAINER_OF(timer, struct switch_table, commit);
    struct phrase why;

    if (!sqlite3_get_autocommit(table->file.database) &&
        note(table, database_run(&table->file, &why, "COMMIT"), &why))
        table->failing = false;
}

static bool begin(struct switch_table *table, struct phrase *why)
{
    if (!timer_is_running(&table->commit))
        node_start_timer(table->node, &table->commit, 0, commit);
    return !sqlite3_get_autocommit(table->file.database) ||
           database_run(&table->file, why, "BEGIN");
}

static enum switch_answer keep(void *context, const struct cross_connect *cross_connect)
{
    struct switch_table *table = context;
    json_t *message = cross_connect_message("connect", cross_connect, NULL);
    char *text = json_dumps(message, JSON_COMPACT);
    struct phrase why = {"out of memory"};
    const bool kept =
        text && begin(table, &why) &&
        database_run(&table->file, &why, "REPLACE INTO cross_connects VALUES (%u, %Q)",
                     cross_connect->number, text);

    free(text);
    json_decref(message);
    return note(table, kept, &why) ? SWITCH_CONNECTED : SWITCH_REFUSED;
}

static void forget(void *context, uint32_t number)
{
    struct switch_table *table = context;
    struct phrase why;

    note(table,
         begin(table, &why) &&
             database_run(&table->file, &why, "DELETE FROM cross_connects WHERE id = %u", number),
         &why);
}

/* The one that was selected before is in the same session. */
static void keep_selection(void *context, uint32_t number)
{
    const struct switch_table *table = context;
    const struct lsp *lsp;

    LIST_FOREACH(lsp, &cross_connect_from(table->node, number)->session->lsps, in_session) {
        const struct cross_connect cross_connect = cross_connect_of(lsp);
        if (cross_connect.number != 0)
            keep(context, &cross_connect);
    }
}

static bool read_number(struct store *file, const char *query, int *number, struct phrase *why)
{
    sqlite3_stmt *statement = database_prepare(file, why, "%s", query);
    int status;

    if (!statement)
        return false;
    while ((status = sqlite3_step(statement)) == SQLITE_ROW)
        *number = sqlite3_column_int(statement, 0);
    return database_finish(file, statement, status, why);
}

static bool open_file(struct store *file, struct phrase *why)
{
    int version = 0;

    if (sqlite3_open(file->path, &file->database) != SQLITE_OK) {
        *why = phrase("cannot open %s: %s", file->path, sqlite3_errmsg(file->database));
        return false;
    }
    if (!read_number(file, "PRAGMA user_version", &version, why))
        return false;
    *why = phrase("%s has format %d, and gmplsd %s reads only format %d; it was left as it is for "
                  "the later gmplsd that wrote it",
                  file->path, version, GMPLS_VERSION, FORMAT_VERSION);
    return version <= FORMAT_VERSION &&
           database_run(file, why,
                        "PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL;"
                        "CREATE TABLE IF NOT EXISTS cross_connects (id INTEGER PRIMARY KEY,"
                        " message TEXT NOT NULL); PRAGMA user_version = %d",
                        FORMAT_VERSION);
}

struct switch_table *switch_table_open(const struct store *store, struct node *node,
                                       struct phrase *why)
{
    struct switch_table *table = calloc(1, sizeof *table);
    const int folder_length = (int)(strrchr(store->path, '/') - store->path);

    *why = phrase("out of memory");
    if (!table)
        return NULL;
    table->node = node;
    table->file.path = sqlite3_mprintf("%.*s/" SWITCH_TABLE_FILE, folder_length, store->path);
    if (!table->file.path || !open_file(&table->file, why)) {
        switch_table_close(table);
        return NULL;
    }
    node->driver = (struct switch_driver){.context = table,
                                          .connect = keep,
                                          .disconnect = forget,
                                          .select = keep_selection,
                                          .lists = true};
    node->switch_listed = false;
    return table;
}

static bool read_rows(struct store *file, struct cross_connect *listed, size_t count,
                      struct phrase *why)
{
    sqlite3_stmt *rows = database_prepare(file, why, "SELECT message FROM cross_connects");
    int status;

    if (!rows)
        return false;
    for (size_t i = 0; (status = sqlite3_step(rows)) == SQLITE_ROW; i++) {
        json_t *message = json_loads(database_text(rows, 0), 0, NULL);
        const bool understood = i < count && read_cross_connect(message, &listed[i]);
        json_decref(message);
        if (!understood) {
            sqlite3_finalize(rows);
            return database_damaged(file, "in a cross-connect", why);
        }
    }
    return database_finish(file, rows, status, why);
}

bool switch_table_list(struct switch_table *table, struct phrase *why)
{
    int count = 0;

    if (!begin(table, why) ||
        !read_number(&table->file, "SELECT count(*) FROM cross_connects", &count, why))
        return false;
    struct cross_connect *listed = calloc((size_t)count + 1, sizeof *listed);

    *why = phrase("out of memory");
    const bool good = listed && read_rows(&table->file, listed, (size_t)count, why);

    if (good)
        switch_listed(table->node, listed, (size_t)count);
    free(listed);
    return good;
}

void switch_table_close(struct switch_table *table)
{
    if (!table)
        return;
    node_stop_timer(table->node, &table->commit);
    if (table->file.database)
        commit(&table->commit);
    table->node->driver = (struct switch_driver){0};
    sqlite3_close(table->file.database);
    sqlite3_free(table->file.path);
    free(table);
}
