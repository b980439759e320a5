/* Solves a puzzle by scoring every route that visits no node twice. */
#include "tests/te/path/puzzle.h"

#include <limits.h>

/* The wavelengths of the members that could carry the LSP. */
static unsigned wavelengths_of(const struct puzzle *puzzle, const struct puzzle_link *link)
{
    unsigned mask = 0;

    for (const struct puzzle_member *member = link->members;
         member < link->members + link->member_count; member++) {
        if (member->too_small || member->wrong_encoding ||
            (puzzle->wants_protection && !member->is_protected))
            continue;
        for (unsigned i = 0; i < member->count; i++)
            mask |= 1U << (member->first + i * link->step);
    }
    return mask;
}

static bool colors_suit(const struct affinities *masks, unsigned colors)
{
    bool any = masks->include_any == 0;

    for (unsigned bit = 1; bit < 8; bit <<= 1) {
        if ((colors & bit) ? masks->exclude_any & bit : masks->include_all & bit)
            return false;
        any |= (colors & bit & masks->include_any) != 0;
    }
    return any;
}

static bool is_part_of(const struct puzzle *puzzle, unsigned node, const struct puzzle_hop *hop)
{
    switch (hop->kind) {
    case AT_NODE:
        return node == hop->which;
    case AT_END:
        return node == puzzle->links[hop->which].nodes[hop->side];
    case AT_AS:
        return puzzle->as_of[node] == hop->which;
    default:
        return (node + 1) / 4 == hop->which;
    }
}

/* Finds each hop's place on the route, and narrows usable[] to the labels that it demands. */
static bool passes_hops(const struct puzzle *puzzle, const struct puzzle_route *route,
                        unsigned *usable)
{
    unsigned at = 0;

    for (const struct puzzle_hop *hop = puzzle->hops; hop < puzzle->hops + puzzle->hop_count;
         hop++) {
        const unsigned start = at;
        for (; !is_part_of(puzzle, route->nodes[at], hop); at++) {
            const bool strays = at > start && (hop == puzzle->hops ||
                                               !is_part_of(puzzle, route->nodes[at], hop - 1));
            if (at == route->length || (strays && !hop->loose))
                return false;
        }

        int labelled = (int)at - 1;
        if (hop->kind == AT_END && at < route->length && route->links[at] == hop->which)
            labelled = (int)at;
        else if (hop->kind == AT_END && (at == 0 || route->links[at - 1] != hop->which))
            return false;
        if (hop->demands && labelled >= 0)
            usable[labelled] &= (unsigned)(puzzle->links[route->links[labelled]].step == hop->step)
                                << hop->wavelength;
    }
    return true;
}

/* How many of a link and the node that it leads to are banned in this way. */
static unsigned count_banned(const struct puzzle *puzzle, unsigned link, unsigned node,
                             bool only_avoid)
{
    const unsigned srlgs = puzzle->links[link].srlgs;
    bool link_hit = false;
    bool node_hit = false;

    for (const struct puzzle_ban *ban = puzzle->bans; ban < puzzle->bans + puzzle->ban_count;
         ban++) {
        if (ban->only_avoid != only_avoid)
            continue;
        if (ban->kind == EXCLUDE_NODE)
            node_hit |= ban->which == node;
        else if (ban->kind == EXCLUDE_INTERFACE)
            link_hit |= ban->which == link;
        else if (ban->kind == EXCLUDE_SRLG)
            link_hit |= srlgs >> ban->which & 1;
        else
            link_hit |= (srlgs & puzzle->links[ban->which].srlgs) != 0;
    }
    return link_hit + node_hit;
}

static bool can_be_lit(const struct puzzle *puzzle, const struct puzzle_route *route,
                       const unsigned *usable, struct score *score)
{
    unsigned common = UINT_MAX;

    for (unsigned i = 0; i < route->length; i++) {
        common &= usable[i];
        if (common == 0)
            return false;
        if (i + 1 < route->length && !(puzzle->converters >> route->nodes[i + 1] & 1))
            continue;
        if (score->first_stretch == 0) {
            score->first_stretch = i + 1;
            score->first_wavelengths = common;
        }
        common = UINT_MAX;
    }
    return true;
}

bool puzzle_score(const struct puzzle *puzzle, const struct puzzle_route *route,
                  struct score *score)
{
    unsigned usable[MOST_NODES];
    unsigned visited = 1;

    *score = (struct score){.length = route->length};
    if (route->nodes[route->length] != 1 ||
        (puzzle->hop_limit && route->length > puzzle->hop_limit))
        return false;
    for (unsigned i = 0; i < route->length; i++) {
        const struct puzzle_link *link = &puzzle->links[route->links[i]];
        const unsigned side = link->nodes[0] != route->nodes[i];
        const unsigned next = route->nodes[i + 1];
        usable[i] = wavelengths_of(puzzle, link) & ~link->taken[side];
        if (link->nodes[side] != route->nodes[i] || (visited >> next & 1) || usable[i] == 0 ||
            link->wrong_layer || link->obstacles[side] != OBSTACLE_NONE ||
            !colors_suit(&puzzle->affinities, link->colors) ||
            count_banned(puzzle, route->links[i], next, false) > 0)
            return false;
        visited |= 1U << next;
        score->avoided += count_banned(puzzle, route->links[i], next, true);
        score->metric += link->metric;
    }
    return passes_hops(puzzle, route, usable) &&
           (puzzle->layer == LAYER_PACKET || can_be_lit(puzzle, route, usable, score));
}

unsigned score_rank(const struct score *score)
{
    return score->avoided * 10000 + score->metric * 100 + score->length;
}

static void try_all(const struct puzzle *puzzle, struct puzzle_route route, unsigned visited,
                    const struct route_visitor *visitor)
{
    const unsigned here = route.nodes[route.length];
    struct score score;

    if (here == 1) {
        if (puzzle_score(puzzle, &route, &score))
            visitor->visit(visitor->context, &route, &score);
        return;
    }
    route.length++;
    for (unsigned i = 0; i < puzzle->link_count; i++) {
        for (unsigned side = 0; side < 2; side++) {
            const unsigned next = puzzle->links[i].nodes[!side];
            if (puzzle->links[i].nodes[side] != here || (visited >> next & 1))
                continue;
            route.links[route.length - 1] = i;
            route.nodes[route.length] = next;
            try_all(puzzle, route, visited | 1U << next, visitor);
        }
    }
}

void puzzle_routes(const struct puzzle *puzzle, const struct route_visitor *visitor)
{
    try_all(puzzle, (struct puzzle_route){0}, 1, visitor);
}

static void keep_best(void *context, const struct puzzle_route *route, const struct score *score)
{
    struct score *best = context;

    (void)route;
    if (!best->length || score_rank(score) < score_rank(best))
        *best = *score;
}

bool puzzle_best(const struct puzzle *puzzle, struct score *best)
{
    *best = (struct score){0};
    puzzle_routes(puzzle, &(struct route_visitor){best, keep_best});
    return best->length > 0;
}
