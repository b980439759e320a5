#include "app/output/output.h"
#include "tests/support/process.h"

#include <criterion/criterion.h>
#include <pty.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const struct column inner[] = {{"HOP", .key = "hop"}, {0}};
static const struct column columns[] = {
    {"NAME", .key = "name"},
    {"STATE", "state", .format = FORMAT_STATE},
    {"RATE", "link.rate", .format = FORMAT_RATE},
    {"FOR", "for", .format = FORMAT_SECONDS},
    {"MAP", "map", .format = FORMAT_CELLS},
    {"ROUTE", "route", .columns = inner},
    {0},
};

static void write_all(FILE *stream, enum layout layout, bool json, const char *records)
{
    const struct view view = {layout, columns, "Nothing."};
    struct output *output = output_open(stream, &view, json);
    json_t *all = json_loads(records, 0, NULL);

    cr_assert_not_null(all);
    for (size_t i = 0; i < json_array_size(all); i++)
        output_record(output, json_array_get(all, i));
    json_decref(all);
    cr_assert(output_close(output, true));
}

static const char *written(enum layout layout, bool json, const char *records)
{
    FILE *file = fopen(scratch_path("output"), "we");

    write_all(file, layout, json, records);
    fclose(file);
    return file_text(scratch_path("output"));
}

Test(output, a_table_is_aligned_by_width_on_the_screen_and_drops_empty_columns)
{
    cr_expect_str_eq(
        written(LAYOUT_TABLE, false,
                "[{\"name\": \"東京東\", \"state\": \"up\", \"for\": 3725.5},"
                " {\"name\": \"Köln\", \"link\": {\"rate\": 2500000000}, \"for\": 0.25}]"),
        "NAME    STATE  RATE  FOR\n"
        "東京東  up     -     1h02m\n"
        "Köln    -      2.5G  0.2s\n");
}

Test(output, details_hold_tables_and_drawings)
{
    cr_expect_str_eq(
        written(LAYOUT_DETAILS, false,
                "[{\"map\": \"#.........#.\", \"route\": [{\"hop\": 1}, {\"hop\": 2}]},"
                " {\"name\": [\"x\", \"y\"], \"route\": []}]"),
        "MAP    #......... #.\n"
        "ROUTE  HOP\n"
        "       1\n"
        "       2\n"
        "\n"
        "NAME   x, y\n");
}

Test(output, text_from_elsewhere_stays_text)
{
    static const char record[] = "[{\"name\": \"a\\u001b[2J\\nb\"}]";

    cr_expect_str_eq(written(LAYOUT_LINES, false, record), "a?[2J?b\n");
    cr_expect_str_eq(written(LAYOUT_TABLE, true, record), "{\"name\": \"a\\u001B[2J\\nb\"}\n");
}

Test(output, only_people_are_told_that_there_is_nothing)
{
    cr_expect_str_eq(written(LAYOUT_TABLE, false, "[]"), "Nothing.\n");
    cr_expect_str_eq(written(LAYOUT_TABLE, true, "[]"), "");
}

Test(output, a_terminal_gets_colour)
{
    int screen;
    int terminal;
    char seen[64] = "";

    unsetenv("NO_COLOR");
    unsetenv("TERM");
    cr_assert_eq(openpty(&screen, &terminal, NULL, NULL, NULL), 0);
    FILE *stream = fdopen(terminal, "w");
    write_all(stream, LAYOUT_LINES, false, "[{\"state\": \"down\"}]");
    cr_assert_gt(read(screen, seen, sizeof seen - 1), 0);
    cr_expect_not_null(strstr(seen, "\033[31mdown\033[0m"));
    fclose(stream);
    close(screen);
}
