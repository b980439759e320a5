/*
 * Reading a node's tables as `gmplsctl mib` does. An index is dotted: "1.0.3221225985.3221225987".
 */
#pragma once

#include "mib/browse.h"

/* The row and the column must exist. */
struct mib_cell cell_at(const struct node *node, const char *table, const char *index,
                        const char *column);
/* Every row's index, or every row's value in one column, with spaces between. */
const char *indexes_of(const struct node *node, const char *table);
const char *column_of(const struct node *node, const char *table, const char *column);

/* Takes pairs of a column's name and its words. */
#define expect_row(node, table, index, ...)                                                        \
    expect_cells(node, table, index, (const char *const[]){__VA_ARGS__, NULL})
void expect_cells(const struct node *node, const char *table, const char *index,
                  const char *const *pairs);
#define expect_column(node, table, column, words)                                                  \
    cr_expect_str_eq(column_of(node, table, column), words, "%s is \"%s\", not \"%s\"", column,    \
                     column_of(node, table, column), words)
#define expect_indexes(node, table, words)                                                         \
    cr_expect_str_eq(indexes_of(node, table), words, "%s has \"%s\", not \"%s\"", table,           \
                     indexes_of(node, table), words)
