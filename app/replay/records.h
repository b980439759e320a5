/* A replay's records, as docs/replay.md lists them, and how they are shown to people. */
#pragma once

#include "app/report/ladder.h"

#include <jansson.h>

/* Those without a time first, and the rest by it. False when out of memory. */
bool records_sort(json_t *records);

/* "" if it has no such text. */
const char *record_text(const json_t *record, const char *key);
bool record_is(const json_t *record, const char *key, const char *text);
long long record_number(const json_t *record, const char *key);
/* "12.345s", or "-" if it has no such time. */
struct phrase record_time(const json_t *record, const char *key);
/* "up 0.102s, down 273.010s", of an LSP's `captured` or `ours`. */
struct phrase lifetime_text(const json_t *lifetime);
/* "frame 4 of file 2", of an answer's `captured`. */
struct phrase record_frame(const json_t *captured);
/* Of an answer, an LSP or an object: "only in the capture". */
const char *record_verdict_text(const json_t *record);
enum mark record_verdict_mark(const json_t *record);
/* The sentence about the nodes that were simulated besides ours. Empty if there were none. */
struct phrase simulated_text(const json_t *replay);

void print_records(FILE *stream, const json_t *records);
/* False if it could not be written. */
bool write_replay_page(FILE *stream, const char *capture, const json_t *records,
                       const struct ladder *captured, const struct ladder *replayed);
