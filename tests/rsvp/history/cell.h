/* One object of a node's MIB, as a GET reads it. */
#pragma once

#include "mib/engine.h"
#include "mib/tables/tables.h"

/* What is missing reads as 0, "" or zeroDotZero. */
static inline struct mib_value cell(const struct node *node, const struct mib_table *table,
                                    uint32_t column, const struct mib_index *index)
{
    struct mib_binding binding = {0};

    mib_instance_oid(table, column, index, &binding.name);
    return mib_get(&(struct mib_view){.node = node}, &binding) == MIB_OK ? binding.value
                                                                         : (struct mib_value){0};
}
