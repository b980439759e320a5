/* All that is known of a notification. Its words and a command's environment are made from this. */
#pragma once

#include "app/traps/directory.h"

#include <jansson.h>

/* What --json prints. The caller owns it. NULL when out of memory. */
json_t *trap_facts(const struct trap *trap, const struct directory *directory);
