/* The tables that an ifIndex begins. A record of theirs has its interface, unless that is idle. */
#pragma once

#include "mib/tables/conventions.h"
#include "mib/tables/tables.h"

#define IF_INDEX_OBJECT                                                                            \
    {                                                                                              \
        .number = 1, "ifIndex", MIB_IF_INDEX, .least = 1                                           \
    }

/* Moves the record to the first interface of a link, in that layer, at or after its ifIndex. */
bool seek_link_interface(struct mib_record *row, enum interface_layer layer);
/*
 * Likewise for a table with a second index. `first_from` gives the lowest that a link has at or
 * above a number, or false.
 */
bool seek_link_part(struct mib_record *row, enum interface_layer layer,
                    bool (*first_from)(const struct link *link, uint32_t *number));

/* The StorageType of the rows of the record's link, as far as no manager has made them. */
struct mib_value link_storage(const struct mib_record *row);
