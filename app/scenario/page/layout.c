/*
 * Stress minimisation by stochastic gradient descent: again and again, two random nodes are moved
 * towards the distance that lies between them in the network. A small network is laid out several
 * times, and the picture with the fewest crossings and near misses is kept.
 */
#include "app/scenario/page/layout.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { ROUNDS = 40, MOST_TRIES = 60, MOVES_IN_ALL = 4000000, MOST_MOVES_A_ROUND = 300000 };

struct sketch {
    const struct topology *topology;
    size_t count;
    float *distances; /* count by count */
    double furthest;
    unsigned short random[3];
};

static size_t end_at(const struct topology_link *link, size_t side)
{
    return link->ends[side].node->position;
}

/* Metrics often stand for distance, and as often for policy, so they count only a little. */
static float length_of(const struct topology_link *link, double mean_logarithm)
{
    return (float)fmin(fmax(exp((log(link->metric + 1.0) - mean_logarithm) / 2), 0.85), 1.3);
}

static bool shorten(float *row, size_t from, size_t to, float length)
{
    if (row[from] + length >= row[to])
        return false;
    row[to] = row[from] + length;
    return true;
}

static void measure_from(const struct sketch *sketch, size_t source, const float *lengths)
{
    const struct topology *topology = sketch->topology;
    float *row = sketch->distances + source * sketch->count;

    for (size_t i = 0; i < sketch->count; i++)
        row[i] = i == source ? 0 : INFINITY;
    for (bool changed = true; changed;) {
        changed = false;
        for (size_t i = 0; i < topology->link_count; i++)
            for (size_t side = 0; side < 2; side++)
                changed |= shorten(row, end_at(topology->links[i], side),
                                   end_at(topology->links[i], !side), lengths[i]);
    }
}

/* Parts that no link joins lie a little further apart than any two nodes that are joined. */
static void measure(struct sketch *sketch, float *lengths)
{
    const struct topology *topology = sketch->topology;
    const size_t pairs = sketch->count * sketch->count;
    double mean = 0;

    for (size_t i = 0; i < topology->link_count; i++)
        mean += log(topology->links[i]->metric + 1.0) / (double)topology->link_count;
    for (size_t i = 0; i < topology->link_count; i++)
        lengths[i] = length_of(topology->links[i], mean);
    for (size_t i = 0; i < sketch->count; i++)
        measure_from(sketch, i, lengths);
    for (size_t i = 0; i < pairs; i++)
        if (isfinite(sketch->distances[i]))
            sketch->furthest = fmax(sketch->furthest, sketch->distances[i]);
    sketch->furthest++;
    for (size_t i = 0; i < pairs; i++)
        sketch->distances[i] = fminf(sketch->distances[i], (float)sketch->furthest);
}

static void move_pair(struct point *a, struct point *b, double wanted, double step)
{
    const struct point apart = {a->x - b->x, a->y - b->y};
    const double length = fmax(sqrt(apart.x * apart.x + apart.y * apart.y), 1e-9);
    const double share = fmin(step / (wanted * wanted), 1) * (length - wanted) / (2 * length);

    *a = (struct point){a->x - share * apart.x, a->y - share * apart.y};
    *b = (struct point){b->x + share * apart.x, b->y + share * apart.y};
}

static void descend(struct sketch *sketch, struct point *points, size_t moves)
{
    const double first_step = sketch->furthest * sketch->furthest;

    for (size_t i = 0; i < sketch->count; i++) {
        points[i].x = erand48(sketch->random);
        points[i].y = erand48(sketch->random);
    }
    for (unsigned round = 0; round < ROUNDS; round++) {
        const double step = first_step * pow(0.005 / first_step, round / (ROUNDS - 1.0));
        for (size_t i = 0; i < moves; i++) {
            const size_t a = (size_t)nrand48(sketch->random) % sketch->count;
            const size_t b = (size_t)nrand48(sketch->random) % sketch->count;
            if (a != b)
                move_pair(&points[a], &points[b], sketch->distances[a * sketch->count + b], step);
        }
    }
}

static double turn(struct point a, struct point b, struct point c)
{
    return (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x);
}

static bool passes_by(struct point a, struct point b, struct point node)
{
    const double square = (b.x - a.x) * (b.x - a.x) + (b.y - a.y) * (b.y - a.y);
    const double along = (node.x - a.x) * (b.x - a.x) + (node.y - a.y) * (b.y - a.y);

    return along > 0 && along < square && fabs(turn(a, b, node)) < 0.25 * sqrt(square);
}

/* A link that runs through a node misleads more than one that crosses another. */
static size_t count_blemishes(const struct topology *topology, const struct point *points)
{
    size_t count = 0;

    for (size_t i = 0; i < topology->link_count; i++) {
        const size_t ends[] = {end_at(topology->links[i], 0), end_at(topology->links[i], 1)};
        const struct point a = points[ends[0]];
        const struct point b = points[ends[1]];
        for (size_t k = 0; k < i; k++) {
            const struct point c = points[end_at(topology->links[k], 0)];
            const struct point d = points[end_at(topology->links[k], 1)];
            count += turn(a, b, c) * turn(a, b, d) < -1e-9 && turn(c, d, a) * turn(c, d, b) < -1e-9;
        }
        for (size_t k = 0; k < topology->node_count; k++)
            count += k != ends[0] && k != ends[1] && passes_by(a, b, points[k]) ? 3 : 0;
    }
    return count;
}

static struct point rotated(struct point point, double angle)
{
    return (struct point){point.x * cos(angle) - point.y * sin(angle),
                          point.x * sin(angle) + point.y * cos(angle)};
}

/* The lowest corner and the size of the picture, were it turned by that angle. */
static struct point bound(const struct point *points, size_t count, double angle, struct point *low)
{
    struct point high = *low = rotated(points[0], angle);

    for (size_t i = 1; i < count; i++) {
        const struct point point = rotated(points[i], angle);
        *low = (struct point){fmin(low->x, point.x), fmin(low->y, point.y)};
        high = (struct point){fmax(high.x, point.x), fmax(high.y, point.y)};
    }
    return (struct point){high.x - low->x, high.y - low->y};
}

/* Lays it as flat as it goes, with the first node at the upper left. */
static void straighten(struct plane *plane, size_t count)
{
    struct point low;
    double best = 0;
    double height = INFINITY;

    for (unsigned degrees = 0; degrees < 180; degrees++) {
        const struct point size = bound(plane->points, count, degrees * M_PI / 180, &low);
        if (size.y < height) {
            height = size.y;
            best = degrees * M_PI / 180;
        }
    }
    plane->size = bound(plane->points, count, best, &low);
    const struct point first = rotated(plane->points[0], best);

    for (size_t i = 0; i < count; i++) {
        const struct point point = rotated(plane->points[i], best);
        plane->points[i].x =
            first.x - low.x > plane->size.x / 2 ? low.x + plane->size.x - point.x : point.x - low.x;
        plane->points[i].y =
            first.y - low.y > plane->size.y / 2 ? low.y + plane->size.y - point.y : point.y - low.y;
    }
}

static void keep_best(struct sketch *sketch, struct point *best, struct point *trial)
{
    const size_t pairs = 4 * sketch->count * sketch->count;
    const size_t moves = pairs < MOST_MOVES_A_ROUND ? pairs : MOST_MOVES_A_ROUND;
    size_t fewest = SIZE_MAX;

    for (size_t i = 0; fewest > 0 && i < MOST_TRIES && i * moves * ROUNDS < MOVES_IN_ALL; i++) {
        descend(sketch, trial, moves);
        const size_t blemishes = count_blemishes(sketch->topology, trial);
        if (blemishes < fewest) {
            fewest = blemishes;
            memcpy(best, trial, sketch->count * sizeof *best);
        }
    }
}

bool plane_lay_out(struct plane *plane, const struct topology *topology)
{
    const size_t count = topology->node_count;
    struct sketch sketch = {.topology = topology,
                            .count = count,
                            .distances = calloc(count * count, sizeof(float)),
                            .random = {3473, 3209, 2205}};
    float *lengths = calloc(topology->link_count + 1, sizeof *lengths);
    struct point *trial = calloc(count, sizeof *trial);

    *plane = (struct plane){.points = calloc(count, sizeof *plane->points)};
    const bool good = sketch.distances && lengths && trial && plane->points;

    if (good) {
        measure(&sketch, lengths);
        keep_best(&sketch, plane->points, trial);
        straighten(plane, count);
    }
    free(sketch.distances);
    free(lengths);
    free(trial);
    return good;
}
