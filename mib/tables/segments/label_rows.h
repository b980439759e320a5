/*
 * The rows that gmplsLabelTable has for live labels. An index spells out where its label is.
 *
 * A signalled segment of a circuit has one on its MPLS interface, with a gmplsLabelIndex from 2^31.
 * A hop's label that does not fit 32 bits has one with a gmplsLabelInterface from 2^30. All other
 * indexes are free.
 */
#pragma once

#include "mib/tables/tunnels/hop_rows.h"

#define FIRST_SEGMENT_LABEL_INDEX (UINT32_C(1) << 31)
#define FIRST_HOP_LABEL_INTERFACE (UINT32_C(1) << 30)

extern const struct mib_rows label_rows;

/* Of the record's hop. */
const struct label *hop_label(const struct mib_record *row, enum direction_variant direction);
bool label_has_row(const struct entry *entry, const struct label *label);
/* A RowPointer from a row of a hop table to the first row of that label. */
struct mib_value label_row_pointer(const struct mib_record *row, enum direction_variant direction);
/* Likewise from a segment. It is zeroDotZero for a packet label. */
struct mib_value segment_label_pointer(const struct mib_record *row);

/* Of the labels of the record's segment, or else of its hop. */
enum label_kind label_row_kind(const struct mib_record *row);
/* Whether each 32 bits of such a label are a time slot. */
bool label_row_has_time_slots(const struct mib_record *row);
/* As people read the record's own label. */
struct phrase label_row_text(const struct mib_record *row);
