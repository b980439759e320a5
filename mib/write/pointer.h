/* RowPointers in managers' rows. One names its row's first accessible column (RFC 2579). */
#pragma once

#include "mib/write/writer.h"

/* For a column's `allows`: zeroDotZero, or a pointer to a row of this table. */
enum mib_status allows_pointer_into(const struct managed_cell *value,
                                    const struct mib_table *table);

/* The row that a column with such an `allows` points at. False for zeroDotZero. */
bool pointer_need(const struct managed_row *row, uint32_t column, const struct mib_writer *writer,
                  struct mib_need *need);
/* That row, which must be a manager's and active. *target is NULL for zeroDotZero. */
bool pointer_follow(const struct managed_row *row, uint32_t column, const struct mib_writer *writer,
                    const struct managed_row **target, struct mib_refusal *refusal);
