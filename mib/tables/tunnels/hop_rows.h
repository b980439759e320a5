/* The three kinds of route that have a row per hop. The GMPLS tables extend every one of them. */
#pragma once

#include "mib/tables/tables.h"

/* Each counts from 1. A recorded or computed route is its list's only option. */
struct hop_place {
    uint32_t list, option, hop;
};

extern const struct mib_rows given_hop_rows, recorded_hop_rows, computed_hop_rows;

/* Moves the place to the first hop at or after it, and the record's entry and hop with it. */
bool hop_seek(struct mib_record *row, enum route_kind kind, struct hop_place *place);
/* Of a row of one of the three. */
struct hop_place hop_row_place(const struct mib_record *row);

/* mplsTunnelHopListIndex of the entry's own list, or 0 if it has no rows. */
uint32_t hop_list_number(const struct entry *entry);
