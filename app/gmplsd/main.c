#include "app/gmplsd/daemon.h"

#include <stdio.h>
#include <stdlib.h>

enum { NAMES_SUGGESTED = 12 };

static void report_unknown_node(const struct options *options, const struct topology *topology)
{
    /* gmplsd.service sets the variable, and makes the option of it. */
    const char *remedy =
        getenv("GMPLSD_NODE") ? "set GMPLSD_NODE in /etc/default/gmplsd to" : "give --node";

    fprintf(stderr, "gmplsd: %s has no node \"%s\"; %s one of:", options->files[0], options->node,
            remedy);
    for (size_t i = 0; i < topology->node_count && i < NAMES_SUGGESTED; i++)
        fprintf(stderr, " %s", topology->nodes[i]->name);
    fputs(topology->node_count > NAMES_SUGGESTED ? " ...\n" : "\n", stderr);
}

static int run(const struct options *options, struct network *network)
{
    const struct topology_node *self =
        options->node ? topology_node_named(network->topology, options->node) : NULL;

    if (options->node && !self) {
        report_unknown_node(options, network->topology);
        return EXIT_USAGE;
    }
    return options->check || daemon_run(options, network, self) ? EXIT_SUCCESS : EXIT_FAILURE;
}

int main(int argc, char **argv)
{
    const struct options options = read_options(argc, argv);
    struct network *network =
        network_load(options.files, options.file_count, &complain_on_standard_error);

    if (!network)
        return EXIT_USAGE;
    const int status = run(&options, network);

    network_free(network);
    return status;
}
