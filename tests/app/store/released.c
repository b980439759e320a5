/* A store that gmplsd 0.1.0 wrote, with a row of every table that it could keep. */
#include "mib/write/provision.h"
#include "tests/app/store/attached.h"
#include "tests/support/process.h"

#include <sqlite3.h>
#include <string.h>

static void attach(void)
{
    attach_store("released.sql", "a-b; a-c switching: psc1");
}

TestSuite(released_store, .init = attach, .fini = detach_store);

static bool reads_as_stored(const struct mib_binding *binding, sqlite3_stmt *cell, int column)
{
    const struct span octets = mib_value_octets(&binding->value);
    struct mib_oid pointer;

    if (binding->column->syntax.tag == TAG_OCTETS)
        return octets.length == (size_t)sqlite3_column_bytes(cell, column) &&
               (!octets.length ||
                memcmp(octets.data, sqlite3_column_blob(cell, column), octets.length) == 0);
    if (binding->column->syntax.tag != TAG_OID)
        return binding->value.number == (uint64_t)sqlite3_column_int64(cell, column);
    mib_value_oid(&binding->value, &pointer);
    return strcmp(mib_dotted(pointer.parts, pointer.length).text,
                  (const char *)sqlite3_column_text(cell, column)) == 0;
}

Test(released_store, every_value_comes_back_and_every_row_has_its_status)
{
    sqlite3 *database;
    sqlite3_stmt *cell;
    size_t count = 0;

    cr_assert_eq(sqlite3_open(scratch_path("state/state.db"), &database), SQLITE_OK);
    cr_assert_eq(sqlite3_prepare_v2(database, "SELECT object || '.' || row_index, value FROM cells",
                                    -1, &cell, NULL),
                 SQLITE_OK);
    for (; sqlite3_step(cell) == SQLITE_ROW; count++) {
        const char *name = (const char *)sqlite3_column_text(cell, 0);
        struct mib_binding binding;

        cr_assert(mib_oid_parse(name, &binding.name, NULL));
        cr_assert_eq(mib_get(&(struct mib_view){.node = attached.node}, &binding), MIB_OK, "%s\n%s",
                     name, attached.story->log);
        cr_expect(reads_as_stored(&binding, cell, 1), "%s\n%s", name, attached.story->log);
    }
    sqlite3_finalize(cell);
    sqlite3_close(database);
    cr_expect_eq(count, 74);
}

Test(released_store, its_tunnels_and_links_are_in_effect)
{
    struct story *story = attached.story;

    WAIT_FOR(story, SECOND, is_up(story, "b", "blue") && is_up(story, "b", "red"));
    cr_expect(is_up(story, "a", "manual"));
    cr_expect(link_is_up(link_at(story, "a", "if-2")));
}
