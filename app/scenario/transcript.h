/* The records of a run, for a terminal or as lines of JSON. */
#pragma once

#include <jansson.h>
#include <stdbool.h>
#include <stdio.h>

void transcript_write(FILE *stream, const json_t *record, bool json);
