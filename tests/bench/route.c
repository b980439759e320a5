/* Times path_search for lambda LSPs between random nodes of a large mesh. */
#include "te/path/search.h"
#include "tests/support/sketch.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { COLUMNS = 40, ROWS = 25, NODES = COLUMNS * ROWS, LINKS = 3000, CHANNELS = 96 };
enum { SEARCHES = 501, KNOWN_MOST = 2 * LINKS };

static const double target_ms = 1.0;

static const struct workload {
    const char *name;
    unsigned known_links; /* besides the head's own */
    unsigned waypoints, hop_limit;
    bool has_target;
} workloads[] = {
    {"the head's links known", 0, 0, 0, true},
    {"100 more links known", 100, 0, 0, true},
    {"every link known", LINKS, 0, 0, false},
    {"100 more known, at most 20 hops", 100, 0, 20, false},
    {"100 more known, one loose hop", 100, 1, 0, false},
    {"100 more known, three loose hops", 100, 3, 0, false},
};

struct tally {
    size_t cheapest, approximate, impossible, undecided;
};

struct bench {
    unsigned short seed[3];
    struct topology *topology;
    struct label_list free_labels[LINKS];
    struct link_knowledge knowledge[KNOWN_MOST + LINKS];
};

static unsigned below(struct bench *bench, unsigned bound)
{
    return (unsigned)nrand48(bench->seed) % bound;
}

static void add_link(struct bench *bench, unsigned a, unsigned b)
{
    struct topology_link *link =
        sketch_link(bench->topology, phrase("%u-%u/%zu", a, b, bench->topology->link_count).text);

    sketch_channels(link, 50, -35, CHANNELS);
    link->metric = 1 + below(bench, 100);
    for (int n = -35; n < CHANNELS - 35; n++) {
        const struct label label = sketch_wavelength(50, n);
        if (below(bench, 4) != 0 && !label_list_add(&bench->free_labels[link->position], &label))
            abort();
    }
}

/* A grid with diagonals and a few longer links, so routes are long, as in a fibre network. */
static bool build_mesh(struct bench *bench)
{
    bench->topology = sketch("");
    for (unsigned node = 0; node < NODES; node++) {
        const bool right = node % COLUMNS + 1 < COLUMNS;
        const bool down = node + COLUMNS < NODES;
        if (right)
            add_link(bench, node, node + 1);
        if (down)
            add_link(bench, node, node + COLUMNS);
        if (right && down)
            add_link(bench, node, node + COLUMNS + 1);
    }
    while (bench->topology->link_count < LINKS) {
        const unsigned node = below(bench, NODES - 2 * COLUMNS);
        add_link(bench, node, node + 2 * COLUMNS);
    }
    for (size_t node = 0; node < NODES; node++)
        bench->topology->nodes[node]->converts_wavelength = below(bench, 20) == 0;
    return topology_finish(bench->topology, NULL, NULL);
}

static void know(struct bench *bench, struct path_query *query, const struct link_end *end)
{
    bench->knowledge[query->knowledge_count++] =
        (struct link_knowledge){.from = end, .labels = &bench->free_labels[end->link->position]};
}

static double cpu_ms(void)
{
    struct timespec now;

    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return (double)now.tv_sec * 1e3 + (double)now.tv_nsec / 1e6;
}

static double time_search(struct bench *bench, const struct workload *workload, struct tally *tally)
{
    const struct topology *topology = bench->topology;
    const struct lsp_request request = sketch_lambda_request();
    const unsigned head = below(bench, NODES);
    const unsigned tail = (head + 1 + below(bench, NODES - 1)) % NODES;
    struct hop waypoints[3];
    struct path_query query = {.topology = topology,
                               .from = topology->nodes[head],
                               .to = hop_of_address(&topology->nodes[tail]->router_id),
                               .request = &request,
                               .hops = &(struct route){waypoints, workload->waypoints},
                               .hop_limit = workload->hop_limit,
                               .knowledge = bench->knowledge};
    struct path path;
    struct phrase why;

    for (size_t i = 0; i < workload->waypoints; i++) {
        waypoints[i] = hop_of_address(&topology->nodes[below(bench, NODES)]->router_id);
        waypoints[i].loose = true;
    }
    for (size_t i = 0; i < query.from->end_count; i++)
        know(bench, &query, query.from->ends[i]);
    for (size_t i = 0; i < workload->known_links; i++)
        for (size_t side = 0; side < 2; side++)
            know(bench, &query, &topology->links[i * LINKS / workload->known_links]->ends[side]);

    const double start = cpu_ms();
    if (path_search(&query, &path, &why))
        ++*(path.approximate ? &tally->approximate : &tally->cheapest);
    else
        ++*(strstr(why.text, "work limit") ? &tally->undecided : &tally->impossible);
    path_clear(&path);
    return cpu_ms() - start;
}

static int compare_times(const void *a, const void *b)
{
    return COMPARE(*(const double *)a, *(const double *)b);
}

static bool run(struct bench *bench, const struct workload *workload)
{
    double times[SEARCHES];
    struct tally tally = {0};

    for (size_t i = 0; i < SEARCHES; i++)
        times[i] = time_search(bench, workload, &tally);
    qsort(times, SEARCHES, sizeof *times, compare_times);
    printf("%-33s %7.2f %7.2f %7.2f %9zu %7zu %5zu %8zu\n", workload->name, times[SEARCHES / 2],
           times[SEARCHES * 99 / 100], times[SEARCHES - 1], tally.cheapest, tally.approximate,
           tally.impossible, tally.undecided);
    return !workload->has_target || (tally.cheapest == SEARCHES && times[SEARCHES / 2] < target_ms);
}

int main(void)
{
    static struct bench bench = {.seed = {3473, 4201, 4874}};
    bool met = true;

    if (!build_mesh(&bench)) {
        fputs("bench-route: the mesh is not a valid topology\n", stderr);
        return EXIT_FAILURE;
    }
    printf("%d searches each on %d nodes, %d links and %d channels; CPU time in ms\n", SEARCHES,
           NODES, LINKS, CHANNELS);
    printf("%-33s %7s %7s %7s %9s %7s %5s %8s\n", "", "median", "99%", "worst", "cheapest",
           "approx", "none", "gave up");
    for (size_t i = 0; i < COUNT_OF(workloads); i++)
        met &= run(&bench, &workloads[i]);
    for (size_t i = 0; i < LINKS; i++)
        label_list_clear(&bench.free_labels[i]);
    topology_free(bench.topology);
    if (!met)
        fprintf(stderr, "bench-route: a route was not found, or a median is above %g ms\n",
                target_ms);
    return met ? EXIT_SUCCESS : EXIT_FAILURE;
}
