/*
 * A SET in words, for tests and fuzzers. A word that makes no sense ends the program.
 *
 *   @1.1.2                    the index of the names that follow
 *   mplsTunnelHopType=loose   a value as people read it, or as 0x and hexadecimal octets
 *
 * BITS have commas between their names, and a RowPointer is 0.0 or a column's name and an index.
 */
#pragma once

#include "mib/write/provision.h"

enum { MOST_ASSIGNMENTS = 64, MOST_OCTETS = 256, MOST_TEXT = 4096 };

struct request {
    struct mib_assignment assignments[MOST_ASSIGNMENTS];
    size_t count;
    uint8_t octets[MOST_ASSIGNMENTS][MOST_OCTETS];
    struct mib_oid pointers[MOST_ASSIGNMENTS];
};

/* Valid until the next call. */
struct request *request_of(const char *words);
/* Of a name, with or without an index. */
const struct mib_column *instance_named(const char *text, struct mib_oid *oid);

/* A hash of the instances and values of every column that can be written. */
uint64_t writable_digest(const struct mib_view *view);
