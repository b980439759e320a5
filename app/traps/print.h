/* A notification as a few lines of words, or as one of JSON. */
#pragma once

#include "app/traps/directory.h"
#include "app/traps/trap.h"

#include <jansson.h>
#include <stdio.h>

/* What --json prints. NULL when out of memory. */
json_t *trap_facts(const struct trap *trap, const struct directory *directory);
/* Flushes. False if it could not be written. */
bool trap_print(FILE *file, const struct trap *trap, const struct directory *directory);
