#include "tests/te/path/posed.h"

#include "tests/support/sketch.h"

#include <criterion/criterion.h>

enum { FIRST_AS = 64500 };

struct label label_of(const struct puzzle *puzzle, unsigned wavelength, unsigned step)
{
    const int n = (int)wavelength - CENTRE;

    return puzzle->layer == LAYER_FLEXI_GRID ? sketch_slot(n, SLOT_WIDTH)
                                             : sketch_wavelength(50 * step, n / (int)step);
}

static void pose_member(const struct puzzle *puzzle, const struct puzzle_link *model,
                        const struct puzzle_member *member, struct topology_link *link)
{
    const int first = (int)member->first - CENTRE;

    if ((puzzle->layer != LAYER_PACKET) != model->wrong_layer)
        sketch_channels(link, 50 * model->step, first / (int)model->step, member->count);
    /* A slot of width m reaches m slices to either side of its centre (RFC 7699 section 4.1). */
    if (puzzle->layer == LAYER_FLEXI_GRID && !model->wrong_layer)
        link->labels = (struct label_space){.kind = LABELS_FLEXI_GRID,
                                            .first = first - SLOT_WIDTH,
                                            .count = member->count - 1 + 2 * SLOT_WIDTH};
    if (member->too_small && puzzle->layer == LAYER_FLEXI_GRID && !model->wrong_layer)
        link->labels.count = 2 * SLOT_WIDTH - 1;
    else if (member->too_small)
        link->descriptors[0].max_lsp_bandwidth = 1000;
    if (member->wrong_encoding)
        link->descriptors[0].encoding = ENCODING_SDH;
    if (member->is_protected)
        link->protection = PROTECTION_SHARED;
    link->metric = model->metric;
    link->colors = model->colors;
}

static struct phrase link_name(const struct puzzle *puzzle, unsigned link, unsigned member)
{
    const unsigned *nodes = puzzle->links[link].nodes;
    const bool reversed = member == 2;

    return phrase("%u-%u/%u.%u", nodes[reversed], nodes[!reversed], link, member);
}

static void pose_topology(struct posed *posed)
{
    const struct puzzle *puzzle = posed->puzzle;
    struct topology *topology = posed->topology = sketch("");

    for (unsigned i = 0; i < puzzle->node_count; i++) {
        struct topology_node *node = sketch_node(topology, phrase("%u", i).text);
        node->converts_wavelength = puzzle->converters >> i & 1;
        node->as_number = FIRST_AS + puzzle->as_of[i];
    }
    for (unsigned i = 0; i < puzzle->link_count; i++)
        sketch_link(topology, link_name(puzzle, i, 0).text);
    for (unsigned i = 0; i < puzzle->link_count; i++) {
        const struct puzzle_link *model = &puzzle->links[i];
        struct topology_link *link = topology->links[i];
        if (model->unnumbered)
            sketch_unnumbered(link, i + 1, i + 1);
        for (unsigned srlg = 0; srlg < 3; srlg++)
            if (model->srlgs >> srlg & 1)
                sketch_srlg(link, srlg);
        for (unsigned member = 0; member < model->member_count; member++)
            pose_member(puzzle, model, &model->members[member],
                        model->member_count == 1
                            ? link
                            : sketch_member(topology, link->name,
                                            link_name(puzzle, i, member + 1).text, LINK_COMPONENT));
    }
    cr_assert(topology_finish(topology, NULL, NULL));
}

static struct hop pose_hop(const struct posed *posed, const struct puzzle_hop *model)
{
    struct hop hop = {.kind = HOP_AS_NUMBER, .number = FIRST_AS + model->which};

    if (model->kind == AT_NODE) {
        hop = hop_of_address(&posed->topology->nodes[model->which]->router_id);
    } else if (model->kind == AT_END) {
        const struct topology_link *link = posed->topology->links[model->which];
        hop = end_hop(&(link->member_count ? link->members[1] : link)->ends[model->side]);
    } else if (model->kind == AT_PREFIX) {
        hop = (struct hop){.address = address_from_ipv4(0x0a000000 + 4 * model->which),
                           .prefix_length = 30};
    }
    hop.loose = model->loose;
    hop.explicit_labels = model->demands;
    hop.forward = label_of(posed->puzzle, model->wavelength, model->step);
    return hop;
}

static struct exclusion pose_ban(const struct posed *posed, const struct puzzle_ban *ban)
{
    struct exclusion exclusion = {.kind = ban->kind, .only_avoid = ban->only_avoid};

    if (ban->kind == EXCLUDE_SRLG)
        exclusion.srlg = ban->which;
    else if (ban->kind == EXCLUDE_NODE)
        exclusion.hop = hop_of_address(&posed->topology->nodes[ban->which]->router_id);
    else
        exclusion.hop = end_hop(&posed->topology->links[ban->which]->ends[ban->which % 2]);
    return exclusion;
}

static void pose_knowledge(struct posed *posed, unsigned link, unsigned side)
{
    const struct puzzle_link *model = &posed->puzzle->links[link];
    struct label_list *labels = &posed->free_labels[2 * link + side];

    for (unsigned wavelength = 0; wavelength < WAVELENGTHS; wavelength += model->step) {
        const struct label label = label_of(posed->puzzle, wavelength, model->step);
        if (!(model->taken[side] >> wavelength & 1) && !label_list_add(labels, &label))
            cr_assert_fail("out of memory");
    }
    posed->knowledge[2 * link + side] =
        (struct link_knowledge){.from = &posed->topology->links[link]->ends[side],
                                .obstacle = model->obstacles[side],
                                .labels = model->taken[side] ? labels : NULL};
}

static struct lsp_request pose_request(const struct puzzle *puzzle)
{
    struct lsp_request request = sketch_lambda_request();

    if (puzzle->layer == LAYER_PACKET) {
        request.switching = SWITCHING_PSC1;
        request.encoding = ENCODING_PACKET;
        request.traffic = traffic_of_rate(GIGA);
    } else if (puzzle->layer == LAYER_FLEXI_GRID) {
        request.traffic = (struct traffic){.kind = TRAFFIC_FLEXI_GRID, .slot_width = SLOT_WIDTH};
    }
    request.affinities = puzzle->affinities;
    request.protection = puzzle->wants_protection ? PROTECTION_SHARED | PROTECTION_ENHANCED : 0;
    return request;
}

struct path_query pose(struct posed *posed, const struct puzzle *puzzle)
{
    bool allocated = true;

    *posed = (struct posed){.puzzle = puzzle, .request = pose_request(puzzle)};
    pose_topology(posed);
    for (unsigned i = 0; i < puzzle->hop_count; i++) {
        const struct hop hop = pose_hop(posed, &puzzle->hops[i]);
        allocated &= route_append(&posed->hops, &hop);
    }
    for (unsigned i = 0; i < puzzle->ban_count; i++) {
        const struct exclusion exclusion = pose_ban(posed, &puzzle->bans[i]);
        allocated &= exclusions_append(&posed->exclusions, &exclusion);
    }
    cr_assert(allocated);
    for (unsigned i = 0; i < 2 * puzzle->link_count; i++)
        pose_knowledge(posed, i / 2, i % 2);
    return (struct path_query){.topology = posed->topology,
                               .from = posed->topology->nodes[0],
                               .to = hop_of_address(&posed->topology->nodes[1]->router_id),
                               .request = &posed->request,
                               .hops = &posed->hops,
                               .exclusions = &posed->exclusions,
                               .hop_limit = puzzle->hop_limit,
                               .knowledge = posed->knowledge,
                               .knowledge_count = (size_t)2 * puzzle->link_count};
}

void posed_clear(struct posed *posed)
{
    for (size_t i = 0; i < COUNT_OF(posed->free_labels); i++)
        label_list_clear(&posed->free_labels[i]);
    route_clear(&posed->hops);
    exclusions_clear(&posed->exclusions);
    topology_free(posed->topology);
}

struct puzzle_route read_route(const struct posed *posed, const struct path *path)
{
    struct puzzle_route route = {.length = path->link_count};

    cr_assert(path->link_count == path->route.count && path->link_count < MOST_NODES);
    for (unsigned i = 0; i < route.length; i++) {
        const struct link_end *end = topology_end_at(posed->topology, &path->route.hops[i]);
        cr_assert(end && !end->link->parent && !path->route.hops[i].loose);
        route.links[i] = end->link->position;
        route.nodes[i + 1] = end->node->position;
    }
    return route;
}
