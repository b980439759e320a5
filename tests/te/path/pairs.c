/* Disjoint pairs of routes: known traps, and random puzzles against an exhaustive search. */
#include "tests/te/path/posed.h"
#include "tests/te/path/trip.h"

#include <criterion/criterion.h>
#include <limits.h>

TestSuite(path_pairs, .fini = end_trip);

static void expect_no_pair(struct trip *trip, const char *words)
{
    const struct phrase reason = travel_in_pair(trip);

    cr_expect(strstr(reason.text, words), "got \"%s\"", reason.text);
}

Test(path_pairs, the_shortest_route_is_given_up_where_it_blocks_all_others)
{
    struct trip *trip = lambda_trip("a-b b-c c-z a-c b-z");

    trip_link(trip, "a-c")->metric = 4;
    trip_link(trip, "b-z")->metric = 3;
    expect_route(trip, "a-b b-c c-z");
    cr_expect_str_eq(travel_in_pair(trip).text, "a-b b-z and a-c c-z");
    pass(trip, "~c");
    cr_expect_str_eq(travel_in_pair(trip).text, "a-c c-z and a-b b-z");
}

Test(path_pairs, a_route_that_shares_a_duct_with_both_others_is_passed_over)
{
    struct trip *trip = packet_trip("a-z a-b b-z a-c c-z");

    sketch_srlg(trip_link(trip, "a-z"), 1);
    sketch_srlg(trip_link(trip, "a-z"), 2);
    sketch_srlg(trip_link(trip, "a-b"), 1);
    sketch_srlg(trip_link(trip, "c-z"), 2);
    trip_link(trip, "a-c")->metric = 2;
    cr_expect_str_eq(travel_in_pair(trip).text, "a-b b-z and a-c c-z");
}

Test(path_pairs, the_reason_names_what_every_route_depends_on)
{
    expect_no_pair(packet_trip("a-b a-b/2 b-z b-z/2"), "every route depends on node b");
    expect_no_pair(packet_trip("a-z"), "every route depends on link a-z");

    struct trip *trip = packet_trip("a-z a-z/2");
    sketch_srlg(trip_link(trip, "a-z"), 7);
    sketch_srlg(trip_link(trip, "a-z/2"), 7);
    expect_no_pair(trip, "every route depends on SRLG 7");

    trip = packet_trip("a-z a-z/2 a-z/3");
    for (uint32_t i = 0; i < 3; i++) {
        sketch_srlg(trip->topology->links[i], i);
        sketch_srlg(trip->topology->links[i], (i + 1) % 3);
    }
    expect_no_pair(trip, "any two share");
}

/* Three ducts at the far end leave no pair, which shows only after every way across the mesh. */
Test(path_pairs, the_work_limit_is_not_taken_for_proof_that_there_is_no_pair)
{
    enum { STAGES = 12, WIDTH = 3 };
    struct trip *trip = packet_trip("a-n0 a-n1 a-n2 n36-z n37-z n38-z");

    for (uint32_t i = 0; i < WIDTH; i++) {
        sketch_srlg(trip->topology->links[WIDTH + i], i);
        sketch_srlg(trip->topology->links[WIDTH + i], (i + 1) % WIDTH);
    }
    for (unsigned from = 0; from < STAGES * WIDTH; from++)
        for (unsigned i = 0; i < WIDTH; i++)
            sketch_link(trip->topology,
                        phrase("n%u-n%u", from, (from / WIDTH + 1) * WIDTH + i).text);
    expect_no_pair(trip, "reached its work limit, so there may be one");
}

enum { PUZZLES = 2000, MOST_ROUTES = 512 };

/* A route as its rank, and masks of the links, inner nodes and SRLGs that it uses. */
struct footprint {
    unsigned rank, links, nodes, srlgs;
};

struct census {
    const struct puzzle *puzzle;
    struct footprint routes[MOST_ROUTES];
    size_t count;
};

static struct footprint footprint_of(const struct puzzle *puzzle, const struct puzzle_route *route,
                                     const struct score *score)
{
    struct footprint footprint = {.rank = score_rank(score)};

    for (unsigned i = 0; i < route->length; i++) {
        footprint.links |= 1U << route->links[i];
        footprint.nodes |= i > 0 ? 1U << route->nodes[i] : 0;
        footprint.srlgs |= puzzle->links[route->links[i]].srlgs;
    }
    return footprint;
}

static bool are_disjoint(struct footprint a, struct footprint b)
{
    return !(a.links & b.links) && !(a.nodes & b.nodes) && !(a.srlgs & b.srlgs);
}

static void count_route(void *context, const struct puzzle_route *route, const struct score *score)
{
    struct census *census = context;

    if (census->count == MOST_ROUTES)
        cr_assert_fail("too many routes");
    census->routes[census->count++] = footprint_of(census->puzzle, route, score);
}

/* UINT_MAX if there is no pair. `trap` says that a best working route belongs to none. */
static unsigned best_pair(const struct puzzle puzzles[PAIR_SIZE], bool *trap)
{
    struct census working = {.puzzle = &puzzles[PAIR_WORKING]};
    struct census protecting = {.puzzle = &puzzles[PAIR_PROTECTING]};
    unsigned best = UINT_MAX;
    unsigned best_alone = UINT_MAX;

    puzzle_routes(working.puzzle, &(struct route_visitor){&working, count_route});
    puzzle_routes(protecting.puzzle, &(struct route_visitor){&protecting, count_route});
    for (const struct footprint *a = working.routes; a < working.routes + working.count; a++) {
        bool paired = false;
        for (size_t i = 0; i < protecting.count; i++) {
            const struct footprint b = protecting.routes[i];
            paired |= are_disjoint(*a, b);
            if (are_disjoint(*a, b) && a->rank + b.rank < best)
                best = a->rank + b.rank;
        }
        if (a->rank < best_alone) {
            best_alone = a->rank;
            *trap = !paired;
        }
    }
    return best;
}

static void check_pair(unsigned seed, const struct posed *posed,
                       const struct puzzle puzzles[PAIR_SIZE], struct path paths[PAIR_SIZE],
                       unsigned best)
{
    struct footprint found[PAIR_SIZE];

    for (size_t side = 0; side < PAIR_SIZE; side++) {
        const struct puzzle_route route = read_route(posed, &paths[side]);
        struct score score;
        cr_assert(puzzle_score(&puzzles[side], &route, &score), "seed %u breaks a rule", seed);
        found[side] = footprint_of(&puzzles[side], &route, &score);
        path_clear(&paths[side]);
    }
    cr_assert(are_disjoint(found[0], found[1]) && found[0].rank + found[1].rank == best &&
                  (puzzles->hop_count > 0 || found[0].rank <= found[1].rank),
              "seed %u: ranks %u and %u, and the best sum is %u", seed, found[0].rank,
              found[1].rank, best);
}

Test(path_pairs, a_pair_is_found_exactly_when_one_exists_and_is_the_cheapest)
{
    unsigned solvable = 0;
    unsigned traps = 0;

    for (unsigned seed = 1; seed <= PUZZLES; seed++) {
        struct puzzle puzzles[] = {puzzle_of_seed(seed), puzzle_of_seed(seed)};
        struct posed posed;
        struct path_query queries[PAIR_SIZE];
        struct path paths[PAIR_SIZE];
        struct phrase why = {"a pair was found"};
        bool trap = false;

        queries[PAIR_WORKING] = queries[PAIR_PROTECTING] = pose(&posed, puzzles);
        queries[PAIR_PROTECTING].hops = NULL;
        puzzles[PAIR_PROTECTING].hop_count = 0;

        const unsigned best = best_pair(puzzles, &trap);
        const bool found = pair_search(queries, puzzles->hop_count == 0, paths, &why);
        cr_assert_eq(found, best != UINT_MAX, "seed %u: %s", seed, why.text);
        if (found)
            check_pair(seed, &posed, puzzles, paths, best);
        solvable += found;
        traps += found && trap;
        posed_clear(&posed);
    }
    cr_assert(solvable > PUZZLES / 10 && traps > PUZZLES / 200, "%u pairs, %u traps", solvable,
              traps);
}
