#include "sim/probe/bench.h"

#include "te/label/pool.h"

enum { PACKET_RATE = 80000, LAMBDA_RATE = 1000000000, FIRST_PACKET_LABEL = 1001 };

const struct keyword lsp_kind_names[] = {
    {"any", LSP_ANY},       {"gmpls", LSP_GMPLS},   {"mpls", LSP_MPLS},
    {"packet", LSP_PACKET}, {"lambda", LSP_LAMBDA}, {NULL, 0},
};

bool is_routers(const struct probe_target *target, const struct address *address)
{
    return topology_node_at(target->topology, address) == target->router;
}

static const struct descriptor *descriptor_for(const struct topology_link *link, enum lsp_kind kind)
{
    for (size_t i = 0; i < link->descriptor_count; i++) {
        const uint8_t switching = link->descriptors[i].switching;
        if (kind == LSP_LAMBDA ? switching == SWITCHING_LSC : switching_is_packet(switching))
            return &link->descriptors[i];
    }
    return NULL;
}

static bool is_usable(const struct link_end *end, enum lsp_kind kind)
{
    return !end->link->parent && end->link->member_count == 0 && descriptor_for(end->link, kind) &&
           end_hop(end).address.family == ADDRESS_IPV4 &&
           end_control_address(end)->family == ADDRESS_IPV4;
}

/* The probe's end of the first link that will do, a numbered one if it may be. */
static const struct link_end *find_end(const struct probe_target *target, enum probe_side side,
                                       enum lsp_kind kind, bool unnumbered)
{
    const struct topology_node *neighbor = target->neighbors[side];
    const struct link_end *found = NULL;

    for (size_t i = 0; neighbor && i < neighbor->end_count; i++) {
        const struct link_end *end = neighbor->ends[i];
        if (far_end(end)->node != target->router || !is_usable(end, kind))
            continue;
        if ((end->id != 0) == unnumbered)
            return end;
        if (!found && !unnumbered)
            found = end;
    }
    return found;
}

static struct bench_link describe_link(const struct link_end *end, enum lsp_kind kind)
{
    return (struct bench_link){
        .name = end->link->name,
        .neighbor_id = end->node->router_id,
        .near = end_hop(end),
        .far = end_hop(far_end(end)),
        .local = *end_control_address(end),
        .remote = *end_control_address(far_end(end)),
        .identified = kind == LSP_LAMBDA || end->id != 0 || address_is_set(&end->control),
    };
}

static bool choose_wavelengths(struct bench *bench, const struct label_space *up,
                               const struct label_space *down)
{
    const struct traffic traffic = traffic_of_rate(bench->rate);
    struct label label;
    size_t count = 0;

    for (size_t at = 0; count < BENCH_LABELS && label_space_next(up, &traffic, &at, &label);)
        if (label_word_count(&label) == 1 && label_space_contains(down, &traffic, &label))
            bench->labels[count++] = label_word(&label);
    if (count < BENCH_LABELS)
        return false;
    bench->bad_label = bench->labels[BENCH_LABELS - 1];
    do
        label = label_from_word(LABEL_GENERALIZED, ++bench->bad_label);
    while (label_space_contains(up, NULL, &label) || label_space_contains(down, NULL, &label));
    return true;
}

static bool choose_links(const struct probe_target *target, const struct lsp_demand *demand,
                         enum lsp_kind kind, struct bench *bench)
{
    const struct link_end *up = find_end(target, SIDE_UP, kind, demand->unnumbered);
    const struct link_end *down =
        demand->transit ? find_end(target, SIDE_DOWN, kind, demand->unnumbered) : up;

    if (!up || !down)
        return false;
    const struct descriptor *descriptor = descriptor_for(up->link, kind);

    bench->kind = kind;
    bench->links[SIDE_UP] = describe_link(up, kind);
    if (demand->transit)
        bench->links[SIDE_DOWN] = describe_link(down, kind);
    bench->switching = descriptor->switching;
    bench->encoding = descriptor->encoding;
    if (kind == LSP_LAMBDA) {
        bench->rate = descriptor->max_lsp_bandwidth ? descriptor->max_lsp_bandwidth : LAMBDA_RATE;
        return choose_wavelengths(bench, &up->link->labels, &down->link->labels);
    }
    bench->rate = PACKET_RATE;
    for (uint32_t i = 0; i < BENCH_LABELS; i++)
        bench->labels[i] = FIRST_PACKET_LABEL + i;
    bench->bad_label = 2 * LABEL_LAST_PACKET;
    return true;
}

/* Downwards from the end of 203.0.113.0/24, which is set aside for documents (RFC 5737). */
static struct address unused_address(const struct topology *topology)
{
    struct address address = address_from_ipv4(0xcb0071fe);

    while (topology_node_at(topology, &address))
        address = address_from_ipv4(address_id(&address) - 1);
    return address;
}

bool bench_choose(const struct probe_target *target, const struct lsp_demand *demand,
                  struct bench *bench, struct phrase *why)
{
    static const struct {
        enum lsp_kind first, second;
        const char *link;
    } choices[] = {
        [LSP_ANY] = {LSP_MPLS, LSP_LAMBDA, "packet or lambda link"},
        [LSP_GMPLS] = {LSP_LAMBDA, LSP_PACKET, "lambda or packet link"},
        [LSP_MPLS] = {LSP_MPLS, LSP_MPLS, "packet link"},
        [LSP_PACKET] = {LSP_PACKET, LSP_PACKET, "packet link"},
        [LSP_LAMBDA] = {LSP_LAMBDA, LSP_LAMBDA, "lambda link of four or more channels"},
    };

    *bench = (struct bench){.transit = demand->transit,
                            .router_id = target->router->router_id,
                            .nowhere = unused_address(target->topology)};
    if (choose_links(target, demand, choices[demand->kind].first, bench) ||
        choose_links(target, demand, choices[demand->kind].second, bench))
        return true;
    *why = phrase("the network file gives the router no %s%s %s",
                  demand->unnumbered ? "unnumbered " : "", choices[demand->kind].link,
                  demand->transit ? "on both sides" : "upstream");
    return false;
}
