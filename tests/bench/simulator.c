/* Times the simulator: real nodes with default settings bring up tunnels between random pairs. */
#include "sim/sim.h"
#include "tests/support/sketch.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

enum { COLUMNS = 40, NODES = 1000, LINKS = 3000, CHANNELS = 96 };

#define PATIENCE (120 * SECOND)

static const double target_seconds = 10;

/* Each has as many tunnels as take about 1 GB. */
static const struct workload {
    const char *name;
    unsigned tunnels;
    enum switching switching;
    bool is_grid;
    bool has_target;
} workloads[] = {
    {"packet", 50000, SWITCHING_PSC1, false, true},
    {"lambda", 20000, SWITCHING_LSC, false, false},
    {"packet-grid", 15000, SWITCHING_PSC1, true, false},
};

struct bench {
    unsigned short seed[3];
    const struct workload *workload;
    struct topology *topology;
    struct sim *sim;
    struct observer observers[NODES];
    size_t packets;
};

static size_t tunnels_up;

static unsigned below(struct bench *bench, unsigned bound)
{
    return (unsigned)(erand48(bench->seed) * bound);
}

static void add_link(struct bench *bench, unsigned a, unsigned b)
{
    struct topology_link *link =
        sketch_link(bench->topology, phrase("%u-%u/%zu", a, b, bench->topology->link_count).text);

    link->metric = 10 + below(bench, 10);
    link->bandwidth = 400 * GIGA;
    if (bench->workload->switching == SWITCHING_LSC)
        sketch_channels(link, 50, -35, CHANNELS);
}

/* Every node has six links: those of three random rings, or of a grid with one diagonal. */
static bool build_mesh(struct bench *bench)
{
    unsigned ring[NODES];

    bench->topology = sketch("");
    for (unsigned node = 0; node < NODES; node++)
        sketch_node(bench->topology, phrase("%u", ring[node] = node).text);
    for (unsigned turn = 0; turn < LINKS / NODES; turn++) {
        const unsigned step = !bench->workload->is_grid || turn == 0 ? 1 : COLUMNS + turn - 1;
        for (unsigned i = 0; i < NODES; i++)
            add_link(bench, ring[i], ring[(i + step) % NODES]);
        for (unsigned i = NODES; !bench->workload->is_grid && i > 1; i--) {
            const unsigned other = below(bench, i);
            const unsigned moved = ring[other];
            ring[other] = ring[i - 1];
            ring[i - 1] = moved;
        }
    }
    return topology_finish(bench->topology, NULL, NULL);
}

static void count_status(struct observer *observer, const struct node_event *event)
{
    (void)observer;
    if (!event->entry || !entry_is_head_entry(event->entry))
        return;
    tunnels_up += event->type == EVENT_TUNNEL_UP;
    tunnels_up -= event->type == EVENT_TUNNEL_DOWN && event->previous == OPER_UP;
}

static bool count_packet(void *context, const struct topology_node *from,
                         const struct topology_node *to, const struct packet *packet)
{
    (void)from;
    (void)to;
    (void)packet;
    ((struct bench *)context)->packets++;
    return true;
}

static bool start_nodes(struct bench *bench)
{
    const struct node_settings settings = node_default_settings();
    const struct rsvp_settings rsvp = rsvp_default_settings();

    bench->sim = sim_new(bench->topology, 1,
                         &(struct sim_watcher){.context = bench, .packet = count_packet});
    for (size_t i = 0; bench->sim && i < NODES; i++) {
        struct node *node =
            sim_start(bench->sim, bench->topology->nodes[i], &settings, &rsvp, NULL);
        if (!node)
            return false;
        bench->observers[i].notice = count_status;
        node_observe(node, &bench->observers[i]);
    }
    return bench->sim != NULL;
}

static bool add_tunnels(struct bench *bench)
{
    struct tunnel_config config = tunnel_config_default((uint8_t)bench->workload->switching);
    const unsigned count = bench->workload->tunnels;
    struct phrase why;

    config.request.traffic = traffic_of_rate(GIGA / 10);
    for (unsigned i = 0; i < count; i++) {
        const unsigned head = i / (count / NODES);
        const unsigned tail = (head + 1 + below(bench, NODES - 1)) % NODES;
        config.name = phrase("t%u", i);
        config.endpoint = bench->topology->nodes[tail]->router_id;
        if (!tunnel_add(sim_node(bench->sim, bench->topology->nodes[head]), &config, &why))
            return false;
    }
    return true;
}

static double cpu_seconds(void)
{
    struct timespec now;

    clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

static bool run(const struct workload *workload)
{
    static struct bench bench = {.seed = {3473, 3209, 2961}};
    struct rusage usage;
    size_t states = 0;

    bench.workload = workload;
    if (!build_mesh(&bench) || !start_nodes(&bench) || !add_tunnels(&bench))
        return false;
    while (tunnels_up < workload->tunnels && sim_step(bench.sim, PATIENCE))
        continue;
    const double seconds = cpu_seconds();

    for (size_t i = 0; i < NODES; i++)
        states += sim_node(bench.sim, bench.topology->nodes[i])->lsp_count;
    getrusage(RUSAGE_SELF, &usage);
    printf("%-12s %7u %6zu %7.2f %9.3f %10zu %9zu %7ld\n", workload->name, workload->tunnels,
           tunnels_up, seconds, (double)sim_now(bench.sim) / SECOND, states, bench.packets,
           usage.ru_maxrss / 1024);
    return tunnels_up == workload->tunnels && (!workload->has_target || seconds < target_seconds);
}

/* Each workload has a process of its own, so that it pays for its own memory. */
static bool run_apart(const struct workload *workload)
{
    int status = 0;

    fflush(stdout);
    const pid_t child = fork();

    if (child == 0)
        exit(run(workload) ? EXIT_SUCCESS : EXIT_FAILURE);
    return child > 0 && waitpid(child, &status, 0) == child && status == 0;
}

static bool is_workload(const char *name)
{
    for (size_t i = 0; i < COUNT_OF(workloads); i++)
        if (strcmp(name, workloads[i].name) == 0)
            return true;
    return false;
}

int main(int argc, char **argv)
{
    bool met = true;

    if (argc > 1 && !is_workload(argv[1])) {
        fputs("usage: bench-simulator [packet|lambda|packet-grid]\n", stderr);
        return EXIT_FAILURE;
    }
    printf("Tunnels on %d nodes and %d links\n", NODES, LINKS);
    printf("%-12s %7s %6s %7s %9s %10s %9s %7s\n", "", "tunnels", "up", "CPU s", "virtual s",
           "LSP states", "packets", "MiB");
    for (size_t i = 0; i < COUNT_OF(workloads); i++)
        if (argc == 1 ? workloads[i].has_target : strcmp(argv[1], workloads[i].name) == 0)
            met &= run_apart(&workloads[i]);
    if (!met)
        fprintf(stderr, "bench-simulator: a tunnel stayed down, or the target of %g s was missed\n",
                target_seconds);
    return met ? EXIT_SUCCESS : EXIT_FAILURE;
}
