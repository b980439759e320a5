/* Managers' rows of the segment tables (RFC 3813, RFC 4803). An active one holds its label. */
#pragma once

#include "mib/write/writer.h"

extern const struct mib_writer in_segment_writer, out_segment_writer;

/* The row with its index, or NULL. */
const struct managed_row *segment_row(const struct static_segment *segment);
/* What an active row says. */
bool segment_row_read(const struct managed_row *row, struct static_segment_config *config,
                      struct mib_refusal *refusal);
/* The active in-segment at or after an index of mplsInSegmentMapTable, which moves to its own. */
const struct managed_row *segment_row_mapped_from(const struct node *node, struct mib_index *index);
