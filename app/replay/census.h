/* The routers of a capture, for the user to choose from. */
#pragma once

#include "app/decode/routers.h"

#include <stdio.h>

enum { CENSUS_MAX_ROUTERS = 100 };

/* Lists the first so many. False if it could not be written. */
bool print_census(FILE *stream, const struct recording *recording, const struct routers *routers,
                  bool json);
