/* A table as managers see it: its live rows, and among them those that managers have made. */
#pragma once

#include "mib/table.h"

/* As mib_table_row and mib_table_row_after, which find only the live ones. */
bool mib_find_row(const struct mib_view *view, const struct mib_table *table, const uint32_t *index,
                  size_t length, struct mib_record *row);
bool mib_find_row_after(const struct mib_view *view, const struct mib_table *table,
                        const uint32_t *index, size_t length, struct mib_record *row);
/* Likewise, among the rows that have the column. */
bool mib_find_cell_after(const struct mib_view *view, const struct mib_table *table,
                         const struct mib_column *column, struct mib_arc index,
                         struct mib_record *row);

/* False for a column that a notReady row still needs (RFC 2579, interaction 3). */
bool mib_row_has_column(const struct mib_record *row, const struct mib_column *column);
/* False if the value is the live row's to give. */
bool managed_read(const struct mib_column *column, const struct mib_record *row,
                  struct mib_value *value);
