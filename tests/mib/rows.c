#include "tests/mib/rows.h"

#include "tests/support/process.h"

#include <criterion/criterion.h>
#include <string.h>

static bool next_row(const struct node *node, const char *name, struct mib_index *cursor,
                     struct mib_row *row)
{
    const struct mib_table *table = mib_table_named(name);

    cr_assert_not_null(table, "there is no table %s", name);
    return mib_read_row(node, table, cursor, row);
}

static struct mib_cell cell_named(const struct mib_row *row, const char *column)
{
    size_t i = 0;

    while (i < row->count && strcmp(row->cells[i].name, column) != 0)
        i++;
    cr_assert_lt(i, row->count, "there is no column %s", column);
    return row->cells[i];
}

struct mib_cell cell_at(const struct node *node, const char *table, const char *index,
                        const char *column)
{
    struct mib_index cursor = {0};
    struct mib_row row;

    do
        cr_assert(next_row(node, table, &cursor, &row), "%s has no row %s, only \"%s\"", table,
                  index, indexes_of(node, table));
    while (strcmp(mib_dotted(cursor.parts, cursor.length).text, index) != 0);
    return cell_named(&row, column);
}

const char *column_of(const struct node *node, const char *table, const char *column)
{
    struct mib_index cursor = {0};
    const char *all = NULL;

    for (struct mib_row row; next_row(node, table, &cursor, &row);) {
        const struct phrase words =
            column ? cell_named(&row, column).text : mib_dotted(cursor.parts, cursor.length);

        all = all ? formatted("%s %s", all, words.text) : formatted("%s", words.text);
    }
    return all ? all : "";
}

const char *indexes_of(const struct node *node, const char *table)
{
    return column_of(node, table, NULL);
}

void expect_cells(const struct node *node, const char *table, const char *index,
                  const char *const *pairs)
{
    for (; *pairs; pairs += 2) {
        const struct mib_cell cell = cell_at(node, table, index, pairs[0]);

        cr_expect_str_eq(cell.text.text, pairs[1], "%s.%s at %s is \"%s\", not \"%s\"", pairs[0],
                         index, node->self->name, cell.text.text, pairs[1]);
    }
}
