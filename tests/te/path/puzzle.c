/* Deals random puzzles, in which each constraint is rare enough to leave many of them a route. */
#include "tests/te/path/puzzle.h"

#include <stdlib.h>

struct dice {
    unsigned short state[3];
};

static unsigned below(struct dice *dice, unsigned bound)
{
    return (unsigned)(nrand48(dice->state) >> 8) % bound;
}

static bool one_in(struct dice *dice, unsigned odds)
{
    return below(dice, odds) == 0;
}

static struct puzzle_member deal_member(struct dice *dice, unsigned step)
{
    struct puzzle_member member = {.first = step * below(dice, 4 / step)};

    member.count = (WAVELENGTHS - member.first) / step - below(dice, 2);
    member.too_small = one_in(dice, 25);
    member.wrong_encoding = one_in(dice, 25);
    member.is_protected = !one_in(dice, 5);
    return member;
}

static struct puzzle_link deal_link(struct dice *dice, const struct puzzle *puzzle, bool crowded)
{
    struct puzzle_link link = {.nodes = {below(dice, puzzle->node_count)}};

    link.nodes[1] = (link.nodes[0] + 1 + below(dice, puzzle->node_count - 1)) % puzzle->node_count;
    link.metric = below(dice, 6);
    link.colors = one_in(dice, 3) ? below(dice, 8) : 3;
    link.srlgs = one_in(dice, 2) ? below(dice, 8) : 0;
    link.step = puzzle->layer == LAYER_FIXED_GRID && one_in(dice, 4) ? 2 : 1;
    link.unnumbered = one_in(dice, 4);
    link.wrong_layer = one_in(dice, 25);
    link.member_count = one_in(dice, 5) ? 2 : 1;
    for (unsigned i = 0; i < link.member_count; i++)
        link.members[i] = deal_member(dice, link.step);
    for (unsigned side = 0; side < 2; side++) {
        link.obstacles[side] = one_in(dice, 15) ? 1 + below(dice, 4) : OBSTACLE_NONE;
        if (puzzle->layer != LAYER_PACKET && (crowded || one_in(dice, 4)))
            link.taken[side] = below(dice, 1 << WAVELENGTHS);
    }
    return link;
}

static struct puzzle_hop deal_hop(struct dice *dice, const struct puzzle *puzzle)
{
    struct puzzle_hop hop = {.kind = one_in(dice, 3) ? AT_NODE : below(dice, 4)};

    hop.which = hop.kind == AT_NODE  ? below(dice, puzzle->node_count)
                : hop.kind == AT_END ? below(dice, puzzle->link_count)
                                     : below(dice, 2);
    hop.side = below(dice, 2);
    hop.loose = !one_in(dice, 3);
    hop.demands = puzzle->layer != LAYER_PACKET && one_in(dice, 6);
    hop.step = puzzle->layer == LAYER_FIXED_GRID && one_in(dice, 4) ? 2 : 1;
    hop.wavelength = hop.step * below(dice, WAVELENGTHS / hop.step);
    return hop;
}

static struct puzzle_ban deal_ban(struct dice *dice, const struct puzzle *puzzle)
{
    struct puzzle_ban ban = {.kind = below(dice, 4)};

    ban.which = below(dice, ban.kind == EXCLUDE_NODE   ? puzzle->node_count
                            : ban.kind == EXCLUDE_SRLG ? 3
                                                       : puzzle->link_count);
    ban.only_avoid = one_in(dice, 2);
    return ban;
}

struct puzzle puzzle_of_seed(unsigned seed)
{
    const uint64_t mixed = seed * UINT64_C(0x9e3779b97f4a7c15);
    struct dice dice = {{mixed >> 48, mixed >> 32, mixed >> 16}};
    struct puzzle puzzle = {.layer = below(&dice, 3)};
    const bool crowded = one_in(&dice, 2);

    puzzle.node_count = 4 + below(&dice, MOST_NODES - 3);
    puzzle.link_count = MOST_LINKS - below(&dice, 6);
    for (unsigned i = 0; i < puzzle.node_count; i++) {
        puzzle.converters |= one_in(&dice, 4) << i;
        puzzle.as_of[i] = below(&dice, 3);
    }
    for (unsigned i = 0; i < puzzle.link_count; i++)
        puzzle.links[i] = deal_link(&dice, &puzzle, crowded);
    puzzle.hop_count = one_in(&dice, 4) ? below(&dice, MOST_HOPS + 1) : below(&dice, 3);
    for (unsigned i = 0; i < puzzle.hop_count; i++)
        puzzle.hops[i] = deal_hop(&dice, &puzzle);
    puzzle.ban_count = one_in(&dice, 2) ? below(&dice, MOST_BANS + 1) : 0;
    for (unsigned i = 0; i < puzzle.ban_count; i++)
        puzzle.bans[i] = deal_ban(&dice, &puzzle);
    puzzle.affinities.exclude_any = one_in(&dice, 6) ? 4 : 0;
    puzzle.affinities.include_any = one_in(&dice, 6) ? below(&dice, 8) : 0;
    puzzle.affinities.include_all = one_in(&dice, 6) ? below(&dice, 4) : 0;
    puzzle.wants_protection = one_in(&dice, 6);
    puzzle.hop_limit = one_in(&dice, 3) ? 2 + below(&dice, 3) : 0;
    return puzzle;
}
