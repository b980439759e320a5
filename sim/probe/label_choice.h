/* The label with which the downstream neighbour answers a Path, unless a case names another. */
#pragma once

#include "sim/probe/bench.h"

/* The suggested one, else the lowest of the bench's, else any, within the Path's label set. */
uint32_t label_to_answer(const struct bench *bench, struct span path);
