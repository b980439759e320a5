/* Puts a puzzle to the code under test, and reads the answer. */
#pragma once

#include "tests/te/path/puzzle.h"

/* A puzzle as a query. Its links come first in the topology, in order, and then their members. */
struct posed {
    const struct puzzle *puzzle;
    struct topology *topology;
    struct lsp_request request;
    struct route hops;
    struct exclusions exclusions;
    struct link_knowledge knowledge[2 * MOST_LINKS];
    struct label_list free_labels[2 * MOST_LINKS];
};

struct path_query pose(struct posed *posed, const struct puzzle *puzzle);
void posed_clear(struct posed *posed);
struct label label_of(const struct puzzle *puzzle, unsigned wavelength, unsigned step);
struct puzzle_route read_route(const struct posed *posed, const struct path *path);
