/* The machine's two clocks. */
#pragma once

#include "te/base/timer.h"

usec monotonic_time(void);
/* The same, a few milliseconds behind, at a fraction of the cost. */
usec coarse_time(void);
/* Since 1970. */
usec time_of_day(void);
