/* Network files. A line of "#FILE" starts a second one, which lies over the first. */
#include "tests/fuzz/scene.h"

#include <string.h>

/* What passes the check must also start. */
static void start_nodes(const struct network *network)
{
    const struct topology *topology = network->topology;
    struct sim *sim = sim_new(topology, 1, NULL);

    for (size_t i = 0; i < topology->node_count; i++) {
        const struct node_config *config = &network->nodes[i];
        struct node *node = sim_start(sim, topology->nodes[i], &config->node, &config->rsvp, NULL);
        struct phrase why;

        REQUIRE(node, "%s did not start", topology->nodes[i]->name);
        require_printable(node->self->name);
        for (size_t k = 0; k < config->tunnel_count; k++)
            REQUIRE(tunnel_add(node, &config->tunnels[k], &why), "%s", why.text);
    }
    sim_run_for(sim, 2 * MILLISECOND);
    sim_free(sim);
}

void fuzz_run(struct span input)
{
    static const char divider[] = "\n#FILE\n";
    const uint8_t *second = memmem(input.data, input.length, divider, strlen(divider));
    const size_t first_length = second ? (size_t)(second - input.data) : input.length;
    const char *const paths[] = {
        file_holding(0, (struct span){input.data, first_length}),
        second ? file_holding(1, (struct span){second, input.length - first_length}) : NULL};
    size_t complaints = 0;
    struct network *network =
        network_load(paths, second ? 2 : 1, &(struct complaints){&complaints, count_complaint});

    REQUIRE(!network == (complaints > 0), "the outcome does not match %zu complaints", complaints);
    if (network)
        start_nodes(network);
    network_free(network);
}

void fuzz_make_seeds(void)
{
    read_files("docs/network-file.md", seed_words_of);
    read_files("examples/*.yaml", seed);
    read_files("tests/fuzz/scene.yaml", seed);
    read_files("tests/fuzz/seeds/network/*", seed);
}

void fuzz_prepare(void)
{
}
