/* What becomes of a store that cannot be used. */
#include "tests/app/network_text.h"
#include "tests/app/store/attached.h"
#include "tests/support/process.h"
#include "tests/support/sql.h"

#include <string.h>

static const char *fingerprint(const char *folder)
{
    return process_capture(ARGV("sh", "-c", "cd \"$0\" && cksum *", folder));
}

static void expect_left_alone(const char *folder, const char *complaint)
{
    const char *before = fingerprint(folder);
    struct phrase why;

    cr_assert_null(store_open(folder, "a", &why), "%s", folder);
    EXPECT_HOLDS(why.text, formatted("%s/state.db ", folder));
    EXPECT_HOLDS(why.text, complaint);
    cr_expect_str_eq(fingerprint(folder), before);
}

Test(store, one_with_contents_that_are_not_understood_is_left_as_it_is)
{
    static const char *const cases[][2] = {
        {"PRAGMA user_version = 2",
         "has format 2, and gmplsd " GMPLS_VERSION " reads only format 1"},
        {"PRAGMA application_id = 0", "is damaged (it is no store of gmplsd)"},
        {"UPDATE node SET name = 'b'", "belongs to node b"},
        {"DROP TABLE cells", "is damaged (no such table: cells)"},
        {"DELETE FROM node", "is damaged (in the node's counters)"},
        {"UPDATE node SET high_water = '-7'", "is damaged (in the node's counters)"},
        {"UPDATE engines SET boots = 'many'", "is damaged (in the node's counters)"},
        {"UPDATE tunnels SET settings = '{' WHERE id = 8", "is damaged (in tunnel 8)"},
        {"UPDATE tunnels SET settings = replace(settings, 'pinned', 'nailed')", "(in tunnel 8)"},
        {"UPDATE tunnels SET settings = replace(settings, '150', '256')", "(in tunnel 7)"},
        {"UPDATE tunnels SET settings = replace(settings, '24000002', '24')", "(in tunnel 7)"},
        {"UPDATE tunnels SET id = 65536 WHERE id = 9", "(in tunnel 65536)"},
        {"UPDATE cells SET value = 'fast' WHERE value = 2000", "is damaged (in row 5)"},
        {"UPDATE cells SET type = 'float' WHERE value = 2000", "is damaged (in row 5)"},
    };

    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const char *folder = store_from("version1.sql", formatted("%zu", i));

        run_sql(folder, cases[i][0]);
        expect_left_alone(folder, cases[i][1]);
    }
}

Test(store, a_damaged_file_is_left_as_it_is)
{
    static const char *const damage[] = {
        ": > state.db",
        "echo a letter > state.db",
        "truncate -s 5000 state.db",
        "dd if=/dev/zero of=state.db bs=4096 seek=4 count=1 conv=notrunc",
    };

    for (size_t i = 0; i < COUNT_OF(damage); i++) {
        const char *folder = store_from("version1.sql", formatted("%zu", i));

        process_capture(ARGV("sh", "-c", formatted("cd \"$0\" && %s", damage[i]), folder));
        expect_left_alone(folder, "is damaged");
    }
}
