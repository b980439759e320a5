/* Managers' rows of gmplsdTrafficTable: the traffic that a token bucket cannot describe. */
#pragma once

#include "mib/write/writer.h"

extern const struct mib_writer traffic_writer;

enum mib_status allows_signal(const struct managed_cell *value);
enum mib_status allows_traffic_pointer(const struct managed_cell *value);
/* Replaces the traffic if the row's ExtraParamsPtr, which is that column, points at some. */
bool extra_traffic(const struct managed_row *row, uint32_t column, uint8_t switching,
                   struct traffic *traffic, struct mib_refusal *refusal);
