/*
 * Times GETNEXT in every table of a simulated node with 10,000 tunnels, and with 100,000. It calls
 * the MIB engine, so it leaves out what net-snmp and the socket add to every value alike.
 */
#include "app/config/network.h"
#include "mib/agent.h"
#include "mib/notifier.h"
#include "mib/tables/tables.h"
#include "mib/write/provision.h"
#include "sim/sim.h"

#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum {
    FEW = 10000,
    MANY = 100000,
    MOST_TABLES = 100,
    LEAST_STEPS = 100000,
    TURN = 2000,
    BATCH = 500
};

static const double target_ratio = 1.3, target_step_ms = 1.0;

/* One head has too few tunnel IDs, so m is the head of some, and transit node or tail of the rest.
 */
static const char network_file[] =
    "defaults: {rsvp: {hello: 0s, max-lsps: 250000}}\n"
    "nodes:\n"
    "  a: {router-id: 192.0.2.1}\n"
    "  m: {router-id: 192.0.2.2}\n"
    "  z: {router-id: 192.0.2.3}\n"
    "links:\n"
    "  - {name: a-m, switching: psc1, bandwidth: 100G,\n"
    "     ends: [{node: a, address: 198.51.100.1}, {node: m, address: 198.51.100.2}]}\n"
    "  - {name: m-z, switching: psc1, bandwidth: 100G,\n"
    "     ends: [{node: m, address: 198.51.100.5}, {node: z, address: 198.51.100.6}]}\n";

enum { NODE_A, NODE_M, NODE_Z, NODES };

static const struct kind {
    size_t head;
    const char *keys;
} kinds[] = {
    {NODE_A, "to: z, switching: psc1, bidirectional: true"},
    {NODE_M, "to: z, switching: psc1, path: [z], is-interface: true"},
    {NODE_Z, "to: a, switching: mpls"},
    {NODE_A, "to: m, switching: mpls"},
};

struct world {
    struct network *network;
    struct sim *sim;
    struct node *nodes[NODES];
    struct notifier notifier;
    struct mib_view view;
};

/* A walk that goes round and round one table. */
struct cost {
    struct mib_binding at;
    size_t steps, laps;
    size_t values; /* in the table, once there has been a lap */
    double seconds, longest_ms;
};

static double seconds_of(clockid_t clock)
{
    struct timespec now;

    clock_gettime(clock, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

static void fail(const char *why)
{
    fprintf(stderr, "bench-snmp: %s\n", why);
    exit(1);
}

static void add_tunnel(struct node *head, const char *keys, uint32_t number)
{
    struct tunnel_config config = {0};
    struct phrase why = phrase("cannot read a tunnel");

    if (!network_parse_tunnel(head->topology, head->self,
                              phrase("{name: t%u, %s}", number, keys).text, &config,
                              &complain_on_standard_error) ||
        !tunnel_add(head, &config, &why))
        fail(why.text);
    tunnel_config_clear(&config);
}

static void create_row(const struct mib_view *view, const struct mib_table *table, uint32_t column,
                       const struct mib_index *index)
{
    struct mib_assignment status = {.tag = TAG_INTEGER, .number = ROW_CREATE_AND_WAIT};

    mib_instance_oid(table, column, index, &status.name);
    const struct mib_outcome outcome = mib_set(view, &status, 1);

    if (outcome.status != MIB_OK)
        fail(outcome.why.text);
}

/* Rows that a search must pass over: plain MPLS ones, and labels that have no type yet. */
static void add_idle_rows(const struct mib_view *view, uint32_t number)
{
    enum { TUNNEL_ROW_STATUS = 36, LABEL_ROW_STATUS = 17 };

    create_row(view, &mpls_tunnel_table, TUNNEL_ROW_STATUS,
               &(struct mib_index){{UINT16_MAX - number, 1, 1, 2}, 4});
    create_row(view, &label_table, LABEL_ROW_STATUS, &(struct mib_index){{0, number, 0}, 3});
}

static void grow(struct sim *sim, struct node *const *nodes, const struct mib_view *view,
                 uint32_t to)
{
    for (uint32_t number = 0; number < to; number++) {
        const struct kind *kind = &kinds[number % COUNT_OF(kinds)];

        add_tunnel(nodes[kind->head], kind->keys, number);
        if (kind == kinds)
            add_idle_rows(view, number / (uint32_t)COUNT_OF(kinds));
        if (number % BATCH == 0)
            sim_run_for(sim, 10 * MILLISECOND);
    }
    for (unsigned waited = 0; nodes[NODE_M]->all_tunnels.active < to; waited++) {
        if (waited == 600)
            fail("the tunnels do not come up");
        sim_run_for(sim, SECOND);
    }
}

static double step_ms(const struct mib_view *view, struct mib_binding *binding, bool *found)
{
    const double start = seconds_of(CLOCK_MONOTONIC);

    *found = mib_get_next(view, binding) == MIB_OK;
    return (seconds_of(CLOCK_MONOTONIC) - start) * 1e3;
}

static void start_lap(const struct mib_table *table, struct cost *cost)
{
    mib_instance_oid(table, table->columns.items[0].number, &(struct mib_index){0}, &cost->at.name);
}

/* A lap ends with the step that leaves the table. */
static void step(const struct mib_view *view, const struct mib_table *table, struct cost *cost)
{
    const struct mib_oid from = cost->at.name;
    const struct mib_table *reached = table;
    bool found;
    double ms = step_ms(view, &cost->at, &found);

    /* A step that was slow only because the process was put aside is quick when repeated. */
    for (unsigned again = 0; again < 2 && ms > cost->longest_ms; again++) {
        cost->at.name = from;
        const double repeated = step_ms(view, &cost->at, &found);

        ms = repeated < ms ? repeated : ms;
    }
    cost->longest_ms = ms > cost->longest_ms ? ms : cost->longest_ms;
    mib_column_at(&cost->at.name, &reached);
    if (!found || reached != table) {
        if (cost->laps++ == 0)
            cost->values = cost->steps;
        start_lap(table, cost);
    }
    cost->steps++;
}

static void take_turn(const struct world *world, const struct mib_table *table, struct cost *cost)
{
    const double start = seconds_of(CLOCK_PROCESS_CPUTIME_ID);

    for (unsigned i = 0; i < TURN; i++)
        step(&world->view, table, cost);
    cost->seconds += seconds_of(CLOCK_PROCESS_CPUTIME_ID) - start;
}

/* The two sizes take short turns, so that a change in the machine's speed falls on both alike. */
static void measure(const struct world worlds[2], const struct mib_table *table, struct cost *few,
                    struct cost *many)
{
    start_lap(table, few);
    start_lap(table, many);
    while (many->laps == 0 || many->steps < LEAST_STEPS) {
        take_turn(&worlds[0], table, few);
        take_turn(&worlds[1], table, many);
    }
}

static double nanoseconds(const struct cost *cost)
{
    return cost->seconds * 1e9 / (double)cost->steps;
}

static bool report(const struct cost *few, const struct cost *many)
{
    double ratio = 0, longest_ms = 0;

    printf("%-32s %18s %18s\n", "", "10,000 tunnels", "100,000 tunnels");
    printf("%-32s %9s %8s %9s %8s %6s %11s\n", "Table, or its first scalar", "values", "ns each",
           "values", "ns each", "ratio", "longest ms");
    for (size_t i = 0; mib_tables[i]; i++) {
        const struct mib_table *table = mib_tables[i];
        const double own = nanoseconds(&many[i]) / nanoseconds(&few[i]);

        printf("%-32s %9zu %8.0f %9zu %8.0f %6.2f %11.3f\n",
               table->name ? table->name : table->columns.items[0].name, few[i].values,
               nanoseconds(&few[i]), many[i].values, nanoseconds(&many[i]), own,
               many[i].longest_ms);
        ratio = own > ratio ? own : ratio;
        longest_ms = many[i].longest_ms > longest_ms ? many[i].longest_ms : longest_ms;
    }
    printf("Greatest ratio %.2f (target %.1f); longest step %.3f ms (target %.0f ms)\n", ratio,
           target_ratio, longest_ms, target_step_ms);
    return ratio <= target_ratio && longest_ms <= target_step_ms;
}

static void build(struct world *world, uint32_t tunnels)
{
    static const struct snmp_settings settings;
    struct network *network = network_parse("bench", network_file, &complain_on_standard_error);
    struct sim *sim = network ? sim_new(network->topology, 1, &(struct sim_watcher){0}) : NULL;

    for (size_t i = 0; i < NODES; i++) {
        world->nodes[i] = sim ? sim_start(sim, network->topology->nodes[i], &network->nodes[i].node,
                                          &network->nodes[i].rsvp, NULL)
                              : NULL;
        if (!world->nodes[i])
            fail("cannot start the network");
    }
    world->network = network;
    world->sim = sim;
    world->view = (struct mib_view){world->nodes[NODE_M], &settings, &world->notifier};
    if (!provision_start(world->nodes[NODE_M], PROVISION_MAX_ROWS))
        fail("out of memory");
    grow(sim, world->nodes, &world->view, tunnels);
}

int main(void)
{
    static struct cost few[MOST_TABLES], many[MOST_TABLES];
    static struct world worlds[2];

    build(&worlds[0], FEW);
    build(&worlds[1], MANY);
    for (size_t i = 0; mib_tables[i]; i++)
        measure(worlds, mib_tables[i], &few[i], &many[i]);
    const bool met = report(few, many);

    for (size_t i = 0; i < COUNT_OF(worlds); i++) {
        provision_stop(worlds[i].nodes[NODE_M]);
        sim_free(worlds[i].sim);
        network_free(worlds[i].network);
    }
    return !met;
}
