#include "app/store/database.h"

#include <stdarg.h>
#include <string.h>

bool database_damaged(const struct store *store, const char *what, struct phrase *why)
{
    *why = phrase("%s is damaged (%s) and was left as it is; restore a copy, or move it away to "
                  "start with nothing",
                  store->path, printable_text(what).text);
    return false;
}

static bool explain(const struct store *store, int status, struct phrase *why)
{
    const int error = sqlite3_system_errno(store->database);

    if (status == SQLITE_FULL)
        *why = phrase("the disk of %s is full, so nothing was changed; make room and try again",
                      store->path);
    else if (status == SQLITE_BUSY)
        *why = phrase("another program has locked %s, so nothing was changed; end it and try again",
                      store->path);
    else if (status == SQLITE_CORRUPT || status == SQLITE_NOTADB || status == SQLITE_ERROR)
        database_damaged(store, sqlite3_errmsg(store->database), why);
    else
        *why = phrase("cannot use %s: %s", store->path,
                      (status == SQLITE_IOERR || status == SQLITE_CANTOPEN) && error
                          ? strerror(error)
                          : sqlite3_errstr(status));
    return false;
}

sqlite3_stmt *database_prepare(struct store *store, struct phrase *why, const char *format, ...)
{
    sqlite3_stmt *statement = NULL;
    va_list arguments;

    va_start(arguments, format);
    char *text = sqlite3_vmprintf(format, arguments);
    va_end(arguments);
    const int status =
        text ? sqlite3_prepare_v2(store->database, text, -1, &statement, NULL) : SQLITE_NOMEM;

    sqlite3_free(text);
    if (status != SQLITE_OK)
        explain(store, status, why);
    return statement;
}

bool database_run(struct store *store, struct phrase *why, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    char *text = sqlite3_vmprintf(format, arguments);
    va_end(arguments);
    const int status = text ? sqlite3_exec(store->database, text, NULL, NULL, NULL) : SQLITE_NOMEM;

    sqlite3_free(text);
    return status == SQLITE_OK || explain(store, status, why);
}

bool database_finish(struct store *store, sqlite3_stmt *statement, int status, struct phrase *why)
{
    const bool ended = status == SQLITE_DONE || explain(store, status, why);

    sqlite3_finalize(statement);
    return ended;
}

const char *database_text(sqlite3_stmt *statement, int column)
{
    const unsigned char *text = sqlite3_column_text(statement, column);

    return text ? (const char *)text : "";
}
