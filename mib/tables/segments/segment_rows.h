/*
 * The rows that signalled LSPs have in the segment and cross-connect tables. Their MplsIndexType
 * values have five octets: the number of the LSP's cross-connect in four, and then 0 for the
 * cross-connect, 1 for a forward segment or 2 for a reverse one. All other lengths are free.
 */
#pragma once

#include "mib/tables/tables.h"
#include "te/switch/segment.h"

enum { SIGNALLED_INDEX_SIZE = 5 };

/* A segment's record has its claim, and a cross-connect's has only the LSP's entry. */
extern const struct mib_rows in_segment_rows, out_segment_rows, cross_connect_rows,
    in_segment_map_rows;

/* All that the indexes of an LSP's cross-connect rows follow from. It outlasts the LSP. */
struct cross_connect_key {
    uint32_t number;
    uint8_t slots; /* 1 << slot for each segment that it has */
};

struct cross_connect_key cross_connect_key(const struct lsp *lsp);
/* The indexes of its rows, one for each direction, in their order. Returns how many there are. */
size_t cross_connect_indexes(struct cross_connect_key key, struct mib_index indexes[2]);

/* mplsTunnelXCPointer: to the row of the forward direction. `lsp` may be NULL. */
struct mib_value cross_connect_pointer(const struct lsp *lsp);
/* The mplsXCIndex of a record's LSP, and the segment's own index. */
struct mib_value cross_connect_index(const struct mib_record *row);
struct mib_value segment_index(const struct mib_record *row);

/* Moves the record, but not its index, to the listed segment. */
void segment_enter(struct mib_record *row, const struct segment_listing *listing);
