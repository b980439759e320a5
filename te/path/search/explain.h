/* Why a search gave no route, in under 200 bytes, with what to do about it. */
#pragma once

#include "te/path/search/explore.h"

struct phrase explain_failure(const struct problem *problem, enum search_result result);
/* False, with the reason, if the query's own hops rule out every route. */
bool check_stops(const struct problem *problem, struct phrase *why);
