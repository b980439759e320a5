#include "app/config/quantity.h"
#include "app/store/database.h"
#include "app/store/switch_table.h"

#include <arpa/inet.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#define FILE_NAME "state.db"
#define DRAFT_NAME FILE_NAME ".new"
#define JOURNAL_NAME FILE_NAME "-journal"

enum { APPLICATION_ID = 0x676d706c /* "gmpl" */, FORMAT_VERSION = 1 };

/* Somebody who reads the file holds up a write for no longer than this. */
enum { BUSY_MILLISECONDS = 100 };

static const char schema[] =
    "CREATE TABLE node (name TEXT NOT NULL, engine_id TEXT NOT NULL, high_water TEXT NOT NULL);"
    "CREATE TABLE engines (id TEXT PRIMARY KEY, boots INTEGER NOT NULL) WITHOUT ROWID;"
    "CREATE TABLE tunnels (id INTEGER PRIMARY KEY, name TEXT NOT NULL UNIQUE,"
    " settings TEXT NOT NULL);"
    "CREATE TABLE cells (entry TEXT, row_index TEXT, object TEXT, type TEXT NOT NULL,"
    " value NOT NULL, PRIMARY KEY (entry, row_index, object)) WITHOUT ROWID;";

static bool failed(const char *verb, const char *path, struct phrase *why)
{
    *why = phrase("cannot %s %s: %s", verb, path, strerror(errno));
    return false;
}

static bool lock_folder(const char *folder, int *descriptor, struct phrase *why)
{
    *descriptor = -1;
    if (mkdir(folder, 0700) != 0 && errno != EEXIST)
        return failed("make", folder, why);
    *descriptor = open(folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (*descriptor >= 0 && flock(*descriptor, LOCK_EX | LOCK_NB) == 0)
        return true;
    if (errno != EWOULDBLOCK)
        return failed("open", folder, why);
    *why = phrase("another gmplsd is using %s; give each its own directory", folder);
    return false;
}

static bool remove_file(int folder, const char *name)
{
    return unlinkat(folder, name, 0) == 0 || errno == ENOENT;
}

static bool connect_to(struct store *store, const char *path, struct phrase *why)
{
    if (sqlite3_open_v2(path, &store->database, SQLITE_OPEN_READWRITE, NULL) != SQLITE_OK)
        return failed("open", path, why);
    sqlite3_busy_timeout(store->database, BUSY_MILLISECONDS);
    return true;
}

/* It gets its name only once it is whole, so a store that is empty or cut short is damaged. */
static bool create(struct store *store, const char *node_name, struct phrase *why)
{
    const struct engine_id engine = engine_id_random();
    const int file = openat(store->folder, DRAFT_NAME,
                            O_WRONLY | O_CREAT | O_TRUNC | O_NOFOLLOW | O_CLOEXEC, 0600);
    char draft[PATH_MAX];

    if (file < 0 || close(file) != 0 || !remove_file(store->folder, JOURNAL_NAME))
        return failed("make", store->path, why);
    snprintf(draft, sizeof draft, "%s.new", store->path);
    const bool made =
        connect_to(store, draft, why) &&
        database_run(store, why,
                     "PRAGMA journal_mode = OFF; BEGIN; PRAGMA application_id = %d;"
                     "PRAGMA user_version = %d; %s INSERT INTO node VALUES (%Q, %Q, '0'); COMMIT",
                     APPLICATION_ID, FORMAT_VERSION, schema, node_name,
                     engine_id_text(&engine).text);

    sqlite3_close(store->database);
    store->database = NULL;
    return made && ((renameat(store->folder, DRAFT_NAME, store->folder, FILE_NAME) == 0 &&
                     fsync(store->folder) == 0) ||
                    failed("make", store->path, why));
}

/* Read by hand, since SQLite may write to a file as it opens it: it finishes a crash's rollback. */
static bool check_header(const struct store *store, struct phrase *why)
{
    enum { USER_VERSION_WORD = 15, APPLICATION_ID_WORD = 17, WORDS };
    const int file = openat(store->folder, FILE_NAME, O_RDWR | O_CLOEXEC);
    uint32_t header[WORDS] = {0};
    const bool readable =
        (file >= 0 && read(file, header, sizeof header) >= 0) || failed("use", store->path, why);
    const uint32_t version = ntohl(header[USER_VERSION_WORD]);

    if (file >= 0)
        close(file);
    if (!readable)
        return false;
    if (ntohl(header[APPLICATION_ID_WORD]) != APPLICATION_ID || version == 0)
        return database_damaged(store, "it is no store of gmplsd", why);
    *why = phrase("%s has format %u, and gmplsd %s reads only format %d; it was left as it is for "
                  "the later gmplsd that wrote it",
                  store->path, version, GMPLS_VERSION, FORMAT_VERSION);
    return version <= FORMAT_VERSION;
}

static bool check_pages(struct store *store, struct phrase *why)
{
    sqlite3_stmt *check = database_prepare(store, why, "PRAGMA integrity_check(1)");

    if (!check)
        return false;
    const int status = sqlite3_step(check);

    if (status != SQLITE_ROW)
        return database_finish(store, check, status, why);
    const bool sound = strcmp(database_text(check, 0), "ok") == 0;

    sqlite3_finalize(check);
    return sound || database_damaged(store, "it fails SQLite's integrity check", why);
}

static bool read_node(struct store *store, const char *node_name, struct phrase *why)
{
    sqlite3_stmt *row = database_prepare(
        store, why,
        "SELECT name, engine_id, high_water FROM node WHERE NOT EXISTS (SELECT id FROM engines"
        " WHERE typeof(boots) != 'integer' OR boots NOT BETWEEN 1 AND %d)",
        INT32_MAX);
    bool good = false;

    if (!row)
        return false;
    if (sqlite3_step(row) != SQLITE_ROW ||
        !engine_id_parse(database_text(row, 1), &store->engine) ||
        !number_parse(database_text(row, 2), &store->high_water))
        database_damaged(store, "in the node's counters", why);
    else if (!(good = strcmp(database_text(row, 0), node_name) == 0))
        *why = phrase("%s belongs to node %s; give each node its own directory", store->path,
                      printable_text(database_text(row, 0)).text);
    sqlite3_finalize(row);
    return good;
}

static bool open_file(struct store *store, const char *node_name, struct phrase *why)
{
    if (faccessat(store->folder, FILE_NAME, F_OK, AT_SYMLINK_NOFOLLOW) != 0 && errno == ENOENT &&
        !create(store, node_name, why))
        return false;
    /* A journal that keeps its blocks lets the daemon start, and delete, on a disk that is full. */
    return check_header(store, why) && connect_to(store, store->path, why) &&
           check_pages(store, why) && read_node(store, node_name, why) &&
           stored_tunnels_load(store, why) && stored_rows_load(store, why) &&
           database_run(store, why, "PRAGMA journal_mode = PERSIST; PRAGMA synchronous = FULL");
}

struct store *store_open(const char *folder, const char *node_name, struct phrase *why)
{
    struct store *store = calloc(1, sizeof *store);
    /* SQLite would take a name that starts with "file:" for a URI. */
    const char *prefix = strncmp(folder, "file:", strlen("file:")) == 0 ? "./" : "";

    *why = phrase("out of memory");
    if (!store)
        return NULL;
    store->path = sqlite3_mprintf("%s%s/" FILE_NAME, prefix, folder);
    if (lock_folder(folder, &store->folder, why) && store->path && open_file(store, node_name, why))
        return store;
    store_close(store);
    return NULL;
}

void store_close(struct store *store)
{
    if (!store)
        return;
    sqlite3_close(store->database);
    sqlite3_free(store->path);
    if (store->folder >= 0)
        close(store->folder);
    free(store);
}

bool store_discard(const char *folder, struct phrase *why)
{
    int descriptor;
    const bool gone =
        lock_folder(folder, &descriptor, why) &&
        ((remove_file(descriptor, FILE_NAME) && remove_file(descriptor, SWITCH_TABLE_FILE "-wal") &&
          remove_file(descriptor, SWITCH_TABLE_FILE)) ||
         failed("remove the store in", folder, why));

    if (descriptor >= 0)
        close(descriptor);
    return gone;
}

/* RFC 3414 section 2.2.2: the count belongs to the ID, and stays once it is at its greatest. */
bool store_count_boot(struct store *store, struct engine_id *engine, uint32_t *boots,
                      struct phrase *why)
{
    if (engine->length == 0)
        *engine = store->engine;
    sqlite3_stmt *count =
        database_prepare(store, why,
                         "INSERT INTO engines VALUES (%Q, 1) ON CONFLICT (id)"
                         " DO UPDATE SET boots = min(boots + 1, %d) RETURNING boots",
                         engine_id_text(engine).text, INT32_MAX);
    int status;

    if (!count)
        return false;
    while ((status = sqlite3_step(count)) == SQLITE_ROW)
        *boots = (uint32_t)sqlite3_column_int(count, 0);
    return database_finish(store, count, status, why);
}

bool store_attach(struct store *store, struct node *node, struct phrase *why)
{
    store->node = node;
    if (!stored_tunnels_load(store, why) || !stored_rows_load(store, why))
        return false;
    store->keeper = stored_tunnels_keeper;
    node->keeper = &store->keeper;
    provision_use_store(node, &(struct row_store){store, stored_rows_commit});
    provision_resume(node);
    return true;
}
