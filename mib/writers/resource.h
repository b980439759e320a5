/* Managers' rows of mplsTunnelResourceTable: the traffic of tunnels and segments. */
#pragma once

#include "mib/write/writer.h"

extern const struct mib_writer resource_writer;

enum mib_status allows_resource_pointer(const struct managed_cell *value);
/* For a table whose low numbers are the managers', as those of resources and hop lists are. */
enum mib_status admits_low_number(const struct node *node, const struct mib_index *index,
                                  struct phrase *why);

/*
 * What a row asks of a link that switches so; NULL is best effort. The table has only rates: a
 * SONET/SDH signal is the smallest that holds the rate, and a slot is as wide as its label says.
 */
struct traffic resource_traffic(const struct managed_row *row, uint8_t switching,
                                const struct label *label);
