/*
 * In the simulator: how long 50,000 tunnels take to come up against z, a router that takes 200
 * packets a second and drops the rest, and whether they stay up for an hour.
 */
#include "app/config/network.h"
#include "sim/sim.h"
#include "tests/support/story/policer.h"

#include <stdio.h>
#include <stdlib.h>

#define LONGEST_WAIT (3600 * SECOND)
#define STAY (3600 * SECOND)

enum { TUNNELS = 50000, RATE = 200, BURST = 20, ROWS = 4 };

static const char network_text[] =
    "nodes:\n"
    "  a: {router-id: 192.0.2.1}\n"
    "  b: {router-id: 192.0.2.2}\n"
    "  z: {router-id: 192.0.2.3, rsvp: {refresh-reduction: %s}}\n"
    "links:\n"
    "  - {name: a-b, switching: psc1, bandwidth: 10G,\n"
    "     ends: [{node: a, address: 198.51.100.1}, {node: b, address: 198.51.100.2}]}\n"
    "  - {name: b-z, switching: psc1, bandwidth: 10G,\n"
    "     ends: [{node: b, address: 198.51.100.5}, {node: z, address: 198.51.100.6}]}\n";

struct trial {
    struct network *network;
    struct sim *sim;
    struct policer policer;
    struct observer observer;
    size_t downs;
};

static bool passes(void *context, const struct topology_node *from, const struct topology_node *to,
                   const struct packet *packet)
{
    struct trial *trial = context;

    (void)from, (void)packet;
    return !to || to->name[0] != 'z' || policer_takes(&trial->policer, sim_now(trial->sim));
}

static void notice(struct observer *observer, const struct node_event *event)
{
    struct trial *trial = CONTAINER_OF(observer, struct trial, observer);

    if (event->type != EVENT_TUNNEL_DOWN && event->type != EVENT_LINK_DOWN)
        return;
    if (trial->downs++ == 0)
        fprintf(stderr, "first down at %.1f s: %s\n", (double)sim_now(trial->sim) / SECOND,
                event->type == EVENT_TUNNEL_DOWN ? event->entry->failure->help.text : "a link");
}

static bool add_tunnels(const struct trial *trial, struct node *head)
{
    for (unsigned id = 1; id <= TUNNELS; id++) {
        struct tunnel_config config = {0};
        struct phrase why;
        const bool added =
            network_parse_tunnel(trial->network->topology, head->self,
                                 phrase("{name: t%u, id: %u, to: z, switching: mpls}", id, id).text,
                                 &config, &complain_on_standard_error) &&
            tunnel_add(head, &config, &why);
        tunnel_config_clear(&config);
        if (!added)
            return false;
    }
    return true;
}

static bool start(struct trial *trial, bool acknowledges)
{
    char text[sizeof network_text + sizeof "false"];

    snprintf(text, sizeof text, network_text, acknowledges ? "true" : "false");
    trial->network = network_parse("network", text, &complain_on_standard_error);
    if (!trial->network)
        return false;
    const struct topology *topology = trial->network->topology;

    trial->sim = sim_new(topology, 1, &(struct sim_watcher){.context = trial, .packet = passes});
    for (size_t i = 0; trial->sim && i < topology->node_count; i++)
        if (!sim_start(trial->sim, topology->nodes[i], &trial->network->nodes[i].node,
                       &trial->network->nodes[i].rsvp, NULL))
            return false;
    return trial->sim != NULL;
}

static bool converges(const char *head_name, bool acknowledges)
{
    struct trial trial = {.policer = {.rate = RATE, .burst = BURST}, .observer.notice = notice};

    if (!start(&trial, acknowledges))
        return false;
    struct node *head =
        sim_node(trial.sim, topology_node_named(trial.network->topology, head_name));

    node_observe(head, &trial.observer);
    if (!add_tunnels(&trial, head))
        return false;
    while (head->all_tunnels.active < TUNNELS && sim_step(trial.sim, LONGEST_WAIT))
        continue;
    const usec took = sim_now(trial.sim);
    const struct policer then = trial.policer;

    sim_run_for(trial.sim, STAY);
    const bool stayed = head->all_tunnels.active == TUNNELS && trial.downs == 0;

    printf("%-8s %-13s %7.0f s %9zu %9zu %12zu %6zu\n", *head_name == 'a' ? "transit" : "head",
           acknowledges ? "yes" : "no", (double)took / SECOND, then.taken, then.dropped,
           trial.policer.dropped - then.dropped, trial.downs);
    node_unobserve(&trial.observer);
    sim_free(trial.sim);
    network_free(trial.network);
    return stayed;
}

int main(int argc, char **argv)
{
    const unsigned long row = argc > 1 ? strtoul(argv[1], NULL, 10) : 0;
    bool good = true;

    if (argc > 2 || (argc > 1 && (row < 1 || row > ROWS))) {
        fprintf(stderr, "usage: bench-converge [ROW], where ROW is from 1 to %d\n", ROWS);
        return EXIT_FAILURE;
    }
    printf("%-8s %-13s %9s %9s %9s %12s %6s\n", "role", "acknowledges", "all up", "taken",
           "dropped", "dropped later", "downs");
    for (unsigned i = 0; i < ROWS; i++)
        if (row == 0 || row == i + 1)
            good = converges(i < 2 ? "b" : "a", i % 2 == 0) && good;
    return good ? EXIT_SUCCESS : EXIT_FAILURE;
}
