#include "te/path/atlas.h"
#include "tests/support/sketch.h"

#include <criterion/criterion.h>
#include <stdlib.h>

enum { SIDE = 6, NODES = SIDE * SIDE, SEARCHES = 600 };

/* Few metrics, so that many routes tie. */
static struct topology *grid(unsigned short *seed)
{
    struct topology *topology = sketch("");

    for (unsigned i = 0; i < 2 * NODES; i++) {
        const unsigned node = i / 2;
        struct topology_link *link =
            sketch_link(topology, phrase("%u-%u", node, (node + (i % 2 ? SIDE : 1)) % NODES).text);
        sketch_channels(link, 50, (int)(erand48(seed) * 3), 3);
        link->metric = 1 + (erand48(seed) < 0.3);
        link->colors = erand48(seed) < 0.2;
    }
    cr_assert(topology_finish(topology, NULL, NULL));
    return topology;
}

Test(atlas, changes_no_route_and_no_reason)
{
    unsigned short seed[3] = {1, 2, 3};
    struct topology *topology = grid(seed);
    struct atlas *atlas = atlas_new(topology);
    struct lsp_request request = sketch_lambda_request();
    size_t found = 0;

    for (size_t i = 0; i < SEARCHES; i++) {
        struct link_knowledge knowledge[40];
        struct path paths[2];
        struct phrase whys[2] = {{""}, {""}};
        const size_t head = (size_t)(erand48(seed) * NODES);
        const size_t tail = (head + 1 + (size_t)(erand48(seed) * (NODES - 1))) % NODES;
        struct path_query query = {.topology = topology,
                                   .from = topology->nodes[head],
                                   .to = hop_of_address(&topology->nodes[tail]->router_id),
                                   .request = &request,
                                   .knowledge = knowledge,
                                   .knowledge_count = i % COUNT_OF(knowledge)};

        request.affinities.exclude_any = i / 100 % 2;
        request.setup_priority = i / 50 % 2;
        for (size_t k = 0; k < query.knowledge_count; k++)
            knowledge[k] = (struct link_knowledge){
                .from = &topology->links[(size_t)(erand48(seed) * 2 * NODES)]->ends[k % 2],
                .obstacle = OBSTACLE_DOWN};
        found += path_search(&query, &paths[0], &whys[0]);
        query.atlas = atlas;
        path_search(&query, &paths[1], &whys[1]);
        cr_assert(route_equal(&paths[0].route, &paths[1].route), "search %zu", i);
        cr_assert_str_eq(whys[0].text, whys[1].text);
        path_clear(&paths[0]);
        path_clear(&paths[1]);
    }
    cr_assert(found > SEARCHES / 2 && found < SEARCHES, "%zu had a route", found);
    atlas_free(atlas);
    topology_free(topology);
}
