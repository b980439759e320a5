/*
 * The rows of gmplsLabelTable: the labels of hops that do not fit 32 bits. A row's index spells out
 * where its label is, so nothing is stored. These rows have gmplsLabelInterface values from 2^30,
 * which leaves 0 and every real ifIndex to segments and to managers.
 */
#pragma once

#include "mib/tables/hop_rows.h"

extern const struct mib_rows label_rows;

/* Of the record's hop. */
const struct label *hop_label(const struct mib_record *row, enum direction_variant direction);
bool label_has_row(const struct entry *entry, const struct label *label);
/* Whether each 32 bits of the entry's labels are a time slot, with a gmplsLabelSubindex from 1. */
bool labels_are_concatenated(const struct entry *entry);
/* A RowPointer from a row of a hop table to the first row of that label. */
struct mib_value label_row_pointer(const struct mib_record *row, enum direction_variant direction);
/* As people read a label of the record's hop. */
struct phrase hop_label_text(const struct mib_record *row, const struct label *label);
