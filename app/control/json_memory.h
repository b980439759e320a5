/*
 * When memory runs out, jansson leaves out a member, or cuts a text short, and says nothing. So its
 * allocations are watched.
 */
#pragma once

#include <jansson.h>
#include <stdint.h>

/* From here on, in the whole process. */
void json_memory_watch(void);
/* How many have failed. */
uint64_t json_memory_failures(void);
/* json_loadb, for up to 64 KiB. NULL if the text is no JSON, or if an allocation has failed. */
json_t *json_memory_parse(const char *text, size_t length);
