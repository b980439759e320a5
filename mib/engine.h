/* GET, GETNEXT and SET (RFC 3416 section 4.2) over every table, with no network in sight. */
#pragma once

#include "mib/table.h"

struct mib_binding {
    struct mib_oid name;
    const struct mib_column *column;
    struct mib_value value;
};

/* The error-status values of RFC 3416 section 3, and its exceptions. */
enum mib_status {
    MIB_OK = 0,
    MIB_WRONG_TYPE = 7,
    MIB_WRONG_VALUE = 10,
    MIB_NO_CREATION = 11,
    MIB_NOT_WRITABLE = 17,
    MIB_NO_SUCH_OBJECT = 0x80,
    MIB_NO_SUCH_INSTANCE = 0x81,
    MIB_END_OF_VIEW = 0x82,
};

/* Each starts from binding->name, and fills in the binding only if it answers MIB_OK. */
enum mib_status mib_get(const struct mib_view *view, struct mib_binding *binding);
enum mib_status mib_get_next(const struct mib_view *view, struct mib_binding *binding);

/* What a SET asks for one object. */
struct mib_assignment {
    struct mib_oid name;
    uint8_t tag;
    int64_t number;
};

/* A SET checks all of its assignments first. Making one that has passed cannot fail. */
enum mib_status mib_check_set(const struct mib_view *view, const struct mib_assignment *assignment);
void mib_set(const struct mib_view *view, const struct mib_assignment *assignment);

/* The column or scalar that an OID is an instance of, and its table. NULL if we serve none. */
const struct mib_column *mib_column_at(const struct mib_oid *name, const struct mib_table **table);
