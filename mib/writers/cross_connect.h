/* Managers' rows of mplsXCTable and mplsLabelStackTable (RFC 3813). */
#pragma once

#include "mib/write/writer.h"

extern const struct mib_writer cross_connect_writer, label_stack_writer;

/* The mplsXCIndex of the active cross-connects that name a manager's segment, if there are any. */
struct static_name cross_connect_of_segment(const struct managed_row *segment);
