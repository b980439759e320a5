/* GETNEXT over every table, against a list of instances that is made without any search. */
#include "mib/engine.h"
#include "mib/tables/tables.h"
#include "te/link/claim.h"
#include "tests/mib/fixture.h"
#include "tests/mib/made_rows.h"
#include "tests/mib/order.h"

#include <stdlib.h>

enum { MOST_NAMES = 30000, MOST_LSPS = 12 };

static uint64_t seed;

TestSuite(getnext, .init = view_start, .fini = view_stop);

static uint32_t below(uint32_t bound)
{
    seed = seed * 6364136223846793005U + 1442695040888963407U;
    return (uint32_t)(seed >> 33) % bound;
}

static uint32_t edge_number(void)
{
    static const uint32_t edges[] = {0,   1,     2,        3,         5,         255,
                                     256, 65535, 1U << 30, INT32_MAX, UINT32_MAX};

    return edges[below(COUNT_OF(edges))];
}

static int by_oid(const void *first, const void *second)
{
    const struct mib_oid *a = first, *b = second;

    return OID_ORDER(a, b);
}

static size_t neighbor_count;
static const struct message_counters no_messages;

static const struct message_counters *counters(const struct speaker *speaker)
{
    (void)speaker;
    return &no_messages;
}

static size_t channel_count(const struct speaker *speaker)
{
    (void)speaker;
    return neighbor_count;
}

static struct channel_status channel(const struct speaker *speaker, size_t position)
{
    cr_assert_lt(position, neighbor_count);
    return (struct channel_status){.neighbor = fixture.node->self, .counters = counters(speaker)};
}

static usec no_hellos(const struct link *link)
{
    (void)link;
    return 0;
}

static usec none_configured(const struct speaker *speaker, const struct link *link)
{
    (void)speaker;
    return no_hellos(link);
}

/* Enough of a protocol to be read. */
static const struct protocol neighbors = {.hello_period = no_hellos,
                                          .configured_hello_period = none_configured,
                                          .counters = counters,
                                          .channel_count = channel_count,
                                          .channel = channel};

/* Every instance that there should be, listed from te/ and the columns without any search. */
static struct mib_oid dump[MOST_NAMES];
static size_t dump_count;

static void expect_rows(const struct mib_table *table, struct mib_index index)
{
    for (size_t i = 0; i < table->columns.count; i++) {
        cr_assert_lt(dump_count, MOST_NAMES);
        mib_instance_oid(table, table->columns.items[i].number, &index, &dump[dump_count++]);
    }
}

static void expect_label_rows(uint32_t interface, uint32_t number, const struct label *label,
                              bool concatenated)
{
    const uint32_t last = concatenated && label->length > 4 ? label->length / 4 : 0;

    for (uint32_t part = last > 0; part <= last; part++)
        expect_rows(&label_table, (struct mib_index){{interface, number, part}, 3});
}

/* By the rule of docs/mib.md. */
static void expect_label(uint64_t kind, uint64_t list, uint64_t hop, uint64_t direction,
                         const struct label *label, bool concatenated)
{
    uint64_t key = 1ULL << 62 | kind << 53 | list << 22 | 1 << 17 | hop << 1 | direction;

    if (label->length > 4)
        expect_label_rows(key >> 32, (uint32_t)key, label, concatenated);
}

static void expect_route(const struct lsp *lsp, enum route_kind kind, uint32_t list,
                         const struct route *route)
{
    static const struct mib_table *const tables[][2] = {
        {&mpls_hop_table, &gmpls_hop_table},
        {&mpls_recorded_hop_table, &gmpls_recorded_hop_table},
        {&mpls_computed_hop_table, &gmpls_computed_hop_table},
    };
    const bool concatenated = lsp->request->traffic.kind == TRAFFIC_SONET;

    for (uint32_t hop = 1; hop <= route->count; hop++) {
        struct mib_index index = kind == ROUTE_GIVEN ? (struct mib_index){{list, 1, hop}, 3}
                                                     : (struct mib_index){{list, hop}, 2};

        expect_rows(tables[kind][0], index);
        expect_rows(tables[kind][1], index);
        expect_label(kind, list, hop, 0, &route->hops[hop - 1].forward, concatenated);
        expect_label(kind, list, hop, 1, &route->hops[hop - 1].reverse, concatenated);
    }
}

static void add_index(struct mib_index *index, const struct lsp *lsp, bool exists, uint32_t last)
{
    index->parts[index->length++] = exists ? 5 : 1;
    for (int shift = 24; exists && shift >= 0; shift -= 8)
        index->parts[index->length++] = lsp->cross_connect.number >> shift & 0xff;
    index->parts[index->length++] = exists ? last : 0;
}

static void expect_segment(const struct lsp *lsp, const struct claim *claim, uint32_t slot)
{
    static const struct mib_table *const tables[][3] = {
        {&in_segment_table, &in_segment_performance_table, &gmpls_in_segment_table},
        {&out_segment_table, &out_segment_performance_table, &gmpls_out_segment_table},
    };
    const uint32_t interface = 1001 + 10 * claim->fibre->link->position;
    const uint32_t number = (1U << 31) + 4 * lsp->cross_connect.number + slot;
    const bool concatenated = lsp->request->traffic.kind == TRAFFIC_SONET;
    struct mib_index index = {0}, map = {{interface, label_word(LABEL_OF(claim)), 2, 0, 0}, 5};

    add_index(&index, lsp, true, 1 + slot / 2);
    for (size_t i = 0; i < 3; i++)
        expect_rows(tables[slot % 2][i], index);
    if (lsp->request->generalized) {
        expect_label_rows(interface, number, LABEL_OF(claim), concatenated);
        map = (struct mib_index){{interface, 0, 16, GMPLS_LABEL_MIB, 1, 2, 1, 4, interface, number,
                                  concatenated && LABEL_OF(claim)->length > 4},
                                 19};
    }
    if (slot % 2 == 0)
        expect_rows(&in_segment_map_table, map);
}

static void expect_direction(const struct lsp *lsp, const struct claim *in, const struct claim *out,
                             uint32_t reverse)
{
    struct mib_index index = {0};

    add_index(&index, lsp, true, 0);
    add_index(&index, lsp, in->fibre, 1 + reverse);
    add_index(&index, lsp, out->fibre, 1 + reverse);
    if (in->fibre || out->fibre)
        expect_rows(&cross_connect_table, index);
    if (in->fibre)
        expect_segment(lsp, in, 2 * reverse);
    if (out->fibre)
        expect_segment(lsp, out, 2 * reverse + 1);
}

static void expect_interface(uint32_t if_index, uint32_t below_it)
{
    expect_rows(&interface_table, (struct mib_index){{if_index}, 1});
    expect_rows(&interface_extension_table, (struct mib_index){{if_index}, 1});
    expect_rows(&interface_stack_table, (struct mib_index){{if_index, below_it}, 2});
}

static void expect_link(const struct link *link)
{
    static const struct {
        const struct mib_table *table;
        uint32_t layer, first, count; /* of the second index */
    } tables[] = {
        {&mpls_interface_table, 0, 0, 0},      {&mpls_interface_performance_table, 0, 0, 0},
        {&gmpls_interface_table, 0, 0, 0},     {&te_link_table, 1, 0, 0},
        {&te_link_extension_table, 1, 0, 0},   {&te_link_descriptor_table, 1, 1, 1},
        {&te_link_bandwidth_table, 1, 0, 8},   {&component_table, 2, 0, 0},
        {&component_extension_table, 2, 0, 0}, {&component_descriptor_table, 2, 1, 1},
        {&component_bandwidth_table, 2, 0, 8},
    };
    const uint32_t top = 1001 + 10 * link->position;

    for (uint32_t layer = 0; layer < 3; layer++)
        expect_interface(top + layer, layer < 2 ? top + layer + 1 : 0);
    if (link->tunnels_above == 0)
        expect_rows(&interface_stack_table, (struct mib_index){{0, top}, 2});
    for (size_t i = 0; i < link->config->srlg_count; i++)
        expect_rows(&srlg_table, (struct mib_index){{top + 1, link->config->srlgs[i]}, 2});
    for (size_t i = 0; i < COUNT_OF(tables); i++)
        for (uint32_t n = 0; n == 0 || n < tables[i].count; n++)
            expect_rows(tables[i].table,
                        (struct mib_index){{top + tables[i].layer, tables[i].first + n},
                                           tables[i].count ? 2 : 1});
}

static void expect_lsp(const struct lsp *lsp)
{
    const struct entry_index *at = &lsp->entry.index;
    const struct mib_index index = {{at->tunnel_id, at->instance, at->ingress, at->egress}, 4};

    expect_rows(&mpls_tunnel_table, index);
    expect_rows(&performance_table, index);
    expect_rows(&error_table, index);
    if (lsp->request->generalized) {
        expect_rows(&gmpls_tunnel_table, index);
        expect_rows(&reverse_performance_table, index);
        expect_rows(&tunnel_extension_table, index);
    }
    expect_rows(&resource_table, (struct mib_index){{lsp->entry.resource.number}, 1});
    expect_route(lsp, ROUTE_GIVEN, lsp->entry.hop_list.number, &lsp->given);
    expect_route(lsp, ROUTE_RECORDED, lsp->recorded.listed.number, &lsp->recorded.route);
    expect_route(lsp, ROUTE_COMPUTED, lsp->computed->listed.number, &lsp->computed->route);
    if (lsp->connected) {
        expect_direction(lsp, &lsp->in.forward, &lsp->out->forward, 0);
        expect_direction(lsp, &lsp->out->reverse, &lsp->in.reverse, 1);
    }
    const struct interface *interface = &session_extras(lsp->session)->interface;
    if (interface->listed.number) {
        expect_interface(interface->listed.number,
                         interface->link ? link_mpls_index(interface->link) : 0);
        expect_rows(&interface_stack_table, (struct mib_index){{0, interface->listed.number}, 2});
    }
}

static void take_dump(struct lsp *const *lsps)
{
    dump_count = 0;
    for (const struct mib_table *const *table = mib_tables; *table; table++)
        if ((*table)->rows == &mib_scalar_row)
            expect_rows(*table, (struct mib_index){{0}, 1});
    for (uint32_t module = 1; module <= 9; module++)
        expect_rows(&system_modules_table, (struct mib_index){{module}, 1});
    for (const uint32_t *type =
             (uint32_t[]){1, 2, 3, 4, 5, 6, 7, 12, 13, 15, 20, 21, 25, 26, 256, 0};
         *type; type++)
        expect_rows(&message_table, (struct mib_index){{*type}, 1});
    expect_rows(&mpls_interface_table, (struct mib_index){{0}, 1});
    expect_rows(&mpls_interface_performance_table, (struct mib_index){{0}, 1});
    expect_rows(&gmpls_interface_table, (struct mib_index){{0}, 1});
    for (uint32_t neighbor = 1; neighbor <= neighbor_count; neighbor++)
        expect_rows(&neighbor_table, (struct mib_index){{neighbor}, 1});
    dump_count += made_instances(dump + dump_count);
    for (size_t i = 0; i < fixture.node->link_count; i++)
        expect_link(fixture.node->links[i]);
    for (size_t i = 0; i < MOST_LSPS; i++)
        if (lsps[i])
            expect_lsp(lsps[i]);
    qsort(dump, dump_count, sizeof(*dump), by_oid);
}

static struct route *random_route(struct route *route, bool may_be_long)
{
    static const uint32_t words[] = {1, 2, 3};

    *route = (struct route){0};
    for (uint32_t hops = below(3); hops > 0; hops--) {
        struct hop hop = hop_to("192.0.2.3");

        hop.forward = label_of(LABEL_GENERALIZED, words, below(may_be_long ? 4 : 2));
        hop.reverse = label_of(LABEL_GENERALIZED, words, below(may_be_long ? 4 : 2));
        route_append(route, &hop);
    }
    return route;
}

/* Past the pools, which need not agree to any of this. */
static void claim_at_random(struct lsp *lsp, struct claim *claim, bool incoming)
{
    struct link *link = fixture.node->links[below(fixture.node->link_count)];

    claim_bandwidth(claim, lsp, incoming ? &link->receive : &link->transmit);
    const struct label label = lsp->request->generalized
                                   ? label_of(LABEL_GENERALIZED, (uint32_t[]){1, 2}, 1 + below(2))
                                   : label_from_word(LABEL_MPLS, 3 + 100 * below(3));
    label_pack(&claim->packed, &label);
}

static void connect_at_random(struct lsp *lsp)
{
    const bool has_in = lsp->role == ROLE_TAIL || below(3), has_out = lsp->role != ROLE_TAIL;
    const bool bidirectional = below(2);

    if (has_in)
        claim_at_random(lsp, &lsp->in.forward, true);
    if (has_in && bidirectional)
        claim_at_random(lsp, &lsp->in.reverse, false);
    if (has_out)
        claim_at_random(lsp, &lsp->out->forward, false);
    if (has_out && bidirectional)
        claim_at_random(lsp, &lsp->out->reverse, true);
    switch_connect(lsp);
}

static struct lsp *random_lsp(uint16_t lsp_id)
{
    const struct session_key key = {address_from_ipv4(edge_number()), ip("192.0.2.1"),
                                    (uint16_t)edge_number()};
    const struct sender sender = {address_from_ipv4(edge_number()), lsp_id};
    const bool circuit = below(3) > 0;
    struct lsp_request request =
        tunnel_config_default(circuit ? SWITCHING_TDM : SWITCHING_MPLS).request;
    struct lsp *lsp;
    struct route route;

    request.traffic.kind = circuit && below(2) ? TRAFFIC_SONET : TRAFFIC_TOKEN_BUCKET;
    request.unnumbered = below(2);
    lsp = lsp_new(fixture.node, &key, &sender, below(3) ? ROLE_TRANSIT : ROLE_TAIL, &request);
    if (below(4))
        connect_at_random(lsp);
    lsp_set_given(lsp, random_route(&route, circuit));
    lsp_set_recorded(lsp, random_route(&route, circuit));
    lsp_set_computed(lsp, random_route(&route, circuit));
    return lsp;
}

/* An instance that is cut short, made longer, or changed in some places. */
static struct mib_oid random_name(void)
{
    struct mib_oid name = dump[below(dump_count)];

    if (below(3) == 0)
        name.length = below(name.length + 1);
    for (uint32_t more = below(4) ? 0 : below(2) ? 1 : MIB_MAX_OID; more > 0; more--)
        mib_oid_append(&name, (uint32_t[]){edge_number()}, 1);
    for (uint32_t changes = below(4); changes > 0 && name.length > 0; changes--) {
        uint32_t *part =
            &name.parts[name.length - 1 -
                        below(name.length < 20 && below(2) ? name.length : 1 + name.length / 3)];

        *part = below(2) ? edge_number() : *part + below(3) - 1;
    }
    return name;
}

static void check_against_dump(const struct mib_oid *name)
{
    struct mib_binding next = {*name, NULL, {0}}, exact = next;
    const enum mib_status status = mib_get_next(&fixture.view, &next);
    size_t low = 0, high = dump_count;
    bool exists;

    while (low < high) {
        size_t middle = (low + high) / 2;

        if (by_oid(&dump[middle], name) <= 0)
            low = middle + 1;
        else
            high = middle;
    }
    exists = low > 0 && by_oid(&dump[low - 1], name) == 0;
    if (low == dump_count ? status != MIB_END_OF_VIEW
                          : status != MIB_OK || by_oid(&next.name, &dump[low]) != 0)
        cr_assert_fail("GETNEXT of %s gave %s", mib_dotted(name->parts, name->length).text,
                       mib_dotted(next.name.parts, next.name.length).text);
    if ((mib_get(&fixture.view, &exact) == MIB_OK) != exists)
        cr_assert_fail("GET of %s is wrong", mib_dotted(name->parts, name->length).text);
}

Test(getnext, from_any_oid_agrees_with_a_sorted_dump_while_rows_come_and_go)
{
    struct lsp *lsps[MOST_LSPS] = {0};

    seed = 3473;
    /* So that the numbers of lists wrap on the way. */
    fixture.node->hop_lists.last_given = fixture.node->resources.last_given = INDEX_MAX - 10;
    fixture.node->cross_connects.last_given = CROSS_CONNECT_MAX - 10;
    for (uint16_t round = 0; round < 20; round++) {
        neighbor_count = below(4);
        fixture.node->protocol = &neighbors;
        take_dump(lsps);
        for (size_t i = 0; i < dump_count; i++)
            check_against_dump(&dump[i]);
        for (size_t i = 0; i < 2000; i++)
            check_against_dump((struct mib_oid[]){random_name()});
        fixture.node->protocol = NULL;
        change_made_rows(below);
        for (size_t i = 0; i < MOST_LSPS; i++) {
            if (below(2))
                continue;
            if (lsps[i])
                lsp_free(lsps[i]);
            lsps[i] = below(5) ? random_lsp(UINT16_MAX - i) : NULL;
        }
    }
}
