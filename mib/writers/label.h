/* Managers' rows of gmplsLabelTable, and the pairs of columns that give a label or point at one. */
#pragma once

#include "mib/write/writer.h"

extern const struct mib_writer label_writer;

enum mib_status allows_label_pointer(const struct managed_cell *value);

/* In every table, the pointer's column follows that of the value, which these three take. */

bool label_is_given(const struct managed_row *row, uint32_t column);
/* Every row of the label, as it may be a concatenation. False for zeroDotZero. */
bool label_need(const struct managed_row *row, uint32_t column, struct mib_need *need);
/* Of type generalized or waveband. It is no label if neither column was set. */
bool managed_label(const struct managed_row *row, uint32_t column, struct label *label,
                   struct mib_refusal *refusal);
/* For gmplsLabelIndexNext: one that no interface uses. It takes a step for each interface. */
uint32_t label_free_index(const struct node *node);
