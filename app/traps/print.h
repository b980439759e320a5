/* A notification as a few lines of words, or as one of JSON. */
#pragma once

#include "app/traps/directory.h"

#include <stdio.h>

/* Flushes. False if it could not be written. */
bool trap_print(FILE *file, const struct trap *trap, const struct directory *directory);
