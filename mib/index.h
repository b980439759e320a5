/* The sub-identifiers of a row's INDEX (RFC 2578 section 7.7). No object of ours is IMPLIED. */
#pragma once

#include "mib/table.h"

/* In the order of OIDs. */
int mib_index_compare(const struct mib_index *a, const struct mib_index *b);
/* Moves the record to a row's index, unless that lies before its own. For `seek`. */
bool mib_index_reach(struct mib_record *row, const struct mib_index *index);

/* Parts that do not fit are left off. A string or an OID is preceded by its length. */
void mib_index_add_number(struct mib_index *index, uint32_t number);
void mib_index_add_octets(struct mib_index *index, struct span octets);
void mib_index_add_oid(struct mib_index *index, const struct mib_oid *oid);

/* Whether a string or an OID among the objects makes indexes differ in length. */
bool mib_index_varies(const struct mib_rows *rows);
/*
 * The sub-identifiers of the object at that position of the INDEX, without a leading length. False
 * if the index ends before they do.
 */
bool mib_index_object(const struct mib_rows *rows, const struct mib_index *index, size_t position,
                      struct mib_arc *parts);
