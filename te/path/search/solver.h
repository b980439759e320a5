/* A query with all that a search needs of it, for the files of this folder. */
#pragma once

#include "te/path/search/explore.h"

/* Its problem points into it, so it must not move. */
struct solver {
    struct graph graph;
    struct itinerary itinerary;
    struct problem problem;
};

/* False, with the reason, if the query cannot be searched. Close it in either case. */
bool solver_open(struct solver *solver, const struct path_query *query, struct phrase *why);
void solver_close(struct solver *solver);
/* Writes a walk that was found into an empty path. False when out of memory. */
bool write_path(const struct problem *problem, const struct walk *walk, struct path *path);
