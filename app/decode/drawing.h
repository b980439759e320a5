/* A recording as a ladder. */
#pragma once

#include "app/decode/routers.h"
#include "app/report/ladder.h"

enum { DRAWN_MAX_ROWS = 2000 };

/* Its routers must have been found. Times run from its first message. NULL when out of memory. */
struct ladder *draw_recording(const struct recording *recording, const struct routers *routers);
