/* What a user's command finds in its environment. */
#pragma once

#include <jansson.h>

/*
 * A variable for each fact, and those few of our own that are no secret. The list ends with NULL,
 * and is one block for the caller to free. NULL when out of memory.
 */
char **environment_of(json_t *facts);
