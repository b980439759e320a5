#include "tests/support/sql.h"

#include "tests/support/process.h"

#include <criterion/criterion.h>
#include <sqlite3.h>
#include <sys/stat.h>

void run_sql(const char *folder, const char *statements)
{
    sqlite3 *database;

    mkdir(folder, 0700);
    cr_assert_eq(sqlite3_open(formatted("%s/state.db", folder), &database), SQLITE_OK);
    sqlite3_exec(database, "PRAGMA synchronous = OFF", NULL, NULL, NULL);
    cr_assert_eq(sqlite3_exec(database, statements, NULL, NULL, NULL), SQLITE_OK, "%s",
                 sqlite3_errmsg(database));
    sqlite3_close(database);
}
