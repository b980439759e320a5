/*
 * A small routing problem in plain numbers and bit masks, so that it can be solved by trying every
 * route, with none of the code under test.
 */
#pragma once

#include "te/path/search.h"

enum { MOST_NODES = 8, MOST_LINKS = 14, MOST_HOPS = 4, MOST_BANS = 3 };

/* Wavelength W is bit W of a mask: 193.1 THz + (W - CENTRE) steps of 50 GHz, or of 6.25 GHz. */
enum { WAVELENGTHS = 8, CENTRE = 4, SLOT_WIDTH = 2 };

enum puzzle_layer { LAYER_PACKET, LAYER_FIXED_GRID, LAYER_FLEXI_GRID };

struct puzzle_member {
    unsigned first, count; /* wavelengths */
    bool too_small, wrong_encoding, is_protected;
};

struct puzzle_link {
    unsigned nodes[2];
    unsigned metric, colors, srlgs;
    unsigned step; /* between its wavelengths: 2 on a 100 GHz grid, else 1 */
    bool unnumbered, wrong_layer;
    struct puzzle_member members[2];
    unsigned member_count; /* 1 is a plain link */
    /* By the side that it is left from. */
    enum link_obstacle obstacles[2];
    unsigned taken[2];
};

struct puzzle_hop {
    enum { AT_NODE, AT_END, AT_AS, AT_PREFIX } kind;
    unsigned which, side;
    bool loose, demands;
    unsigned wavelength, step;
};

struct puzzle_ban {
    enum exclusion_kind kind;
    unsigned which; /* a node, a link or an SRLG */
    bool only_avoid;
};

/* The route is from node 0 to node 1. */
struct puzzle {
    enum puzzle_layer layer;
    unsigned node_count, link_count, hop_count, ban_count;
    unsigned converters;
    unsigned as_of[MOST_NODES];
    struct puzzle_link links[MOST_LINKS];
    struct puzzle_hop hops[MOST_HOPS];
    struct puzzle_ban bans[MOST_BANS];
    struct affinities affinities;
    bool wants_protection;
    unsigned hop_limit;
};

struct puzzle_route {
    unsigned length;
    unsigned links[MOST_NODES], nodes[MOST_NODES + 1];
};

struct score {
    unsigned avoided, metric, length;
    unsigned first_stretch, first_wavelengths;
};

struct puzzle puzzle_of_seed(unsigned seed);

/* False if the route breaks a rule. */
bool puzzle_score(const struct puzzle *puzzle, const struct puzzle_route *route,
                  struct score *score);
/* Lower is better. The ranks of two routes may be added. */
unsigned score_rank(const struct score *score);

struct route_visitor {
    void *context;
    void (*visit)(void *context, const struct puzzle_route *route, const struct score *score);
};

/* Visits every route that breaks no rule. */
void puzzle_routes(const struct puzzle *puzzle, const struct route_visitor *visitor);
/* Tries every route. False if there is none. */
bool puzzle_best(const struct puzzle *puzzle, struct score *best);
