#include "tests/support/sketch.h"

#include <stdlib.h>
#include <string.h>

/* The benchmarks use this too, so it cannot fail by Criterion's means. */
static void *allocated(void *memory)
{
    if (!memory)
        abort();
    return memory;
}

struct topology_node *sketch_node(struct topology *topology, const char *name)
{
    const struct topology_node *existing = topology_node_named(topology, name);

    if (existing)
        return topology->nodes[existing->position];

    struct topology_node *node = allocated(topology_add_node(topology, name));
    node->router_id = address_from_ipv4(0x0a000000 + (uint32_t)topology->node_count);
    return node;
}

struct topology_link *sketch_link(struct topology *topology, const char *name)
{
    const struct topology_link *existing = topology_link_named(topology, name);

    if (existing)
        return topology->links[existing->position];

    struct topology_link *link = allocated(topology_add_link(topology, name));
    struct phrase text = phrase("%s", name);
    char *rest = text.text;
    for (uint32_t side = 0; side < 2; side++) {
        link->ends[side].node = sketch_node(topology, strsep(&rest, "-/"));
        link->ends[side].address =
            address_from_ipv4(0xac100000 + 4 * (uint32_t)link->position + side + 1);
    }
    link->bandwidth = 10 * GIGA;
    link->descriptors = allocated(malloc(sizeof *link->descriptors));
    link->descriptors[link->descriptor_count++] =
        (struct descriptor){.switching = SWITCHING_PSC1, .encoding = ENCODING_PACKET};
    return link;
}

struct topology *sketch(const char *links)
{
    struct topology *topology = allocated(topology_new());
    char *copy = allocated(strdup(links));
    char *rest = NULL;

    for (char *name = strtok_r(copy, " ", &rest); name; name = strtok_r(NULL, " ", &rest))
        sketch_link(topology, name);
    free(copy);
    return topology;
}

struct topology_link *sketch_member(struct topology *topology, const char *parent, const char *name,
                                    enum link_kind kind)
{
    struct topology_link *above = sketch_link(topology, parent);
    struct topology_link *member = sketch_link(topology, name);

    member->parent = above;
    member->kind = kind;
    if (kind == LINK_TE)
        above->kind = LINK_BUNDLE;
    return member;
}

void sketch_channels(struct topology_link *link, uint32_t spacing_ghz, int first, uint32_t count)
{
    link->descriptors[0] = (struct descriptor){
        .switching = SWITCHING_LSC, .encoding = ENCODING_LAMBDA, .max_lsp_bandwidth = 100 * GIGA};
    link->bandwidth = 100 * GIGA * count;
    link->labels = (struct label_space){
        .kind = LABELS_DWDM, .first = first, .count = count, .spacing_mhz = 1000 * spacing_ghz};
}

void sketch_unnumbered(struct topology_link *link, uint32_t near_id, uint32_t far_id)
{
    link->ends[0].address = link->ends[1].address = (struct address){0};
    link->ends[0].id = near_id;
    link->ends[1].id = far_id;
}

void sketch_srlg(struct topology_link *link, uint32_t srlg)
{
    link->srlgs = allocated(reallocarray(link->srlgs, link->srlg_count + 1, sizeof *link->srlgs));
    link->srlgs[link->srlg_count++] = srlg;
}

static struct label lambda_label(uint32_t grid, uint32_t spacing, int n)
{
    return label_from_word(LABEL_GENERALIZED, grid << 29 | spacing << 25 | (uint16_t)n);
}

struct label sketch_wavelength(uint32_t spacing_ghz, int n)
{
    return lambda_label(1, spacing_ghz == 100 ? 1 : 2, n);
}

struct label sketch_slot(int n, uint8_t m)
{
    struct label label = lambda_label(3, 5, n);

    label.length = 8;
    label.bytes[5] = m;
    return label;
}

struct lsp_request sketch_packet_request(uint64_t rate)
{
    return (struct lsp_request){.setup_priority = PRIORITY_LOWEST,
                                .holding_priority = PRIORITY_LOWEST,
                                .traffic = traffic_of_rate(rate)};
}

struct lsp_request sketch_lambda_request(void)
{
    struct lsp_request request = sketch_packet_request(100 * GIGA);

    request.generalized = true;
    request.switching = SWITCHING_LSC;
    request.encoding = ENCODING_LAMBDA;
    return request;
}
