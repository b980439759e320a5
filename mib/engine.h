/* GET and GETNEXT (RFC 3416 section 4.2) over every table, with no network in sight. */
#pragma once

#include "mib/table.h"

struct mib_binding {
    struct mib_oid name;
    const struct mib_column *column;
    struct mib_value value;
};

/* Each starts from binding->name, and fills in the binding only if it answers MIB_OK. */
enum mib_status mib_get(const struct mib_view *view, struct mib_binding *binding);
enum mib_status mib_get_next(const struct mib_view *view, struct mib_binding *binding);

/* The column or scalar that an OID is an instance of, and its table. NULL if we serve none. */
const struct mib_column *mib_column_at(const struct mib_oid *name, const struct mib_table **table);
