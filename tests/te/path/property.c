/* Poses random puzzles to path_search, and holds its answers against an exhaustive search. */
#include "tests/te/path/posed.h"

#include <criterion/criterion.h>
#include <string.h>

enum { PUZZLES = 6000 };

static bool labels_are_right(const struct puzzle *puzzle, const struct path *path,
                             const struct puzzle_route *route, const struct score *score)
{
    size_t count = 0;

    for (unsigned wavelength = 0; wavelength < WAVELENGTHS; wavelength++) {
        const struct label label =
            label_of(puzzle, wavelength, puzzle->links[route->links[0]].step);
        if ((score->first_wavelengths >> wavelength & 1) &&
            (count == path->first_labels.count ||
             !label_equal(&path->first_labels.labels[count++], &label)))
            return false;
    }
    for (unsigned i = 0; i < score->first_stretch; i++) {
        const struct label lowest = label_of(puzzle, __builtin_ctz(score->first_wavelengths),
                                             puzzle->links[route->links[i]].step);
        if (!label_equal(&path->route.hops[i].forward, &lowest))
            return false;
    }
    return count == path->first_labels.count;
}

static void check_route(unsigned seed, const struct posed *posed, const struct path *path,
                        const struct score *best)
{
    const struct puzzle_route route = read_route(posed, path);
    struct score score;

    cr_assert(puzzle_score(posed->puzzle, &route, &score), "seed %u: the route breaks a rule",
              seed);
    cr_assert(score.avoided == best->avoided && score.metric == best->metric &&
                  score.length == best->length && path->cost == best->metric,
              "seed %u: %u avoided, metric %u, %u links; the best has %u, %u, %u", seed,
              score.avoided, score.metric, score.length, best->avoided, best->metric, best->length);
    cr_assert(labels_are_right(posed->puzzle, path, &route, &score), "seed %u: wrong labels", seed);
}

Test(path_property, a_route_is_found_exactly_when_one_exists_and_is_the_cheapest)
{
    unsigned solvable = 0;

    for (unsigned seed = 1; seed <= PUZZLES; seed++) {
        const struct puzzle puzzle = puzzle_of_seed(seed);
        struct posed posed;
        const struct path_query query = pose(&posed, &puzzle);
        struct phrase why = {"a route was found"};
        struct score best;
        struct path path;

        const bool exists = puzzle_best(&puzzle, &best);
        cr_assert_eq(path_search(&query, &path, &why), exists, "seed %u: %s", seed, why.text);
        if (exists)
            check_route(seed, &posed, &path, &best);
        else /* Only the hop limit's message starts otherwise, and it is the last resort. */
            cr_assert(strstr(why.text, "no route: ") == why.text ||
                          (puzzle.hop_limit && strstr(why.text, "hop limit")),
                      "seed %u: %s", seed, why.text);
        solvable += exists;
        path_clear(&path);
        posed_clear(&posed);
    }
    cr_assert(solvable > PUZZLES / 4 && solvable < PUZZLES * 3 / 4, "%u have a route", solvable);
}
