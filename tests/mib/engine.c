/* GET, GETNEXT and SET as RFC 3416 section 4.2 has them. */
#include "mib/tables/tables.h"
#include "mib/write/provision.h"
#include "tests/mib/fixture.h"

#include <stdlib.h>

enum { MOST_NAMES = 30000, MOST_LSPS = 12 };

static struct notifier notifier;
static struct mib_view view;
static uint64_t seed;

static void start(void)
{
    static const struct snmp_settings settings;

    fixture_start();
    notifier_start(&notifier, fixture.node, NULL);
    view = (struct mib_view){fixture.node, &settings, &notifier};
}

static void stop(void)
{
    notifier_stop(&notifier);
    fixture_stop();
}

TestSuite(engine, .init = start, .fini = stop);

static uint32_t below(uint32_t bound)
{
    seed = seed * 6364136223846793005U + 1442695040888963407U;
    return (uint32_t)(seed >> 33) % bound;
}

static uint32_t edge_number(void)
{
    static const uint32_t edges[] = {0, 1, 2, 3, 65535, 1U << 30, INT32_MAX, UINT32_MAX};

    return edges[below(COUNT_OF(edges))];
}

static int by_oid(const void *first, const void *second)
{
    const struct mib_oid *a = first, *b = second;

    for (size_t i = 0; i < a->length && i < b->length; i++)
        if (a->parts[i] != b->parts[i])
            return COMPARE(a->parts[i], b->parts[i]);
    return COMPARE(a->length, b->length);
}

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

/* By the rule of docs/snmp.md. */
static void expect_label(uint64_t kind, uint64_t list, uint64_t hop, uint64_t direction,
                         const struct label *label, bool concatenated)
{
    uint64_t key = 1ULL << 62 | kind << 53 | list << 22 | 1 << 17 | hop << 1 | direction;
    uint32_t last = concatenated ? label->length / 4 : 0;

    for (uint32_t part = concatenated; label->length > 4 && part <= last; part++)
        expect_rows(&label_table, (struct mib_index){{key >> 32, (uint32_t)key, part}, 3});
}

static void expect_route(const struct lsp *lsp, enum route_kind kind, uint32_t list,
                         const struct route *route)
{
    static const struct mib_table *const tables[][2] = {
        {&mpls_hop_table, &gmpls_hop_table},
        {&mpls_recorded_hop_table, &gmpls_recorded_hop_table},
        {&mpls_computed_hop_table, &gmpls_computed_hop_table},
    };
    const bool concatenated = lsp->request.traffic.kind == TRAFFIC_SONET;

    for (uint32_t hop = 1; hop <= route->count; hop++) {
        struct mib_index index = kind == ROUTE_GIVEN ? (struct mib_index){{list, 1, hop}, 3}
                                                     : (struct mib_index){{list, hop}, 2};

        expect_rows(tables[kind][0], index);
        expect_rows(tables[kind][1], index);
        expect_label(kind, list, hop, 0, &route->hops[hop - 1].forward, concatenated);
        expect_label(kind, list, hop, 1, &route->hops[hop - 1].reverse, concatenated);
    }
}

static void expect_lsp(const struct lsp *lsp)
{
    const struct entry_index *at = &lsp->entry.index;
    const struct mib_index index = {{at->tunnel_id, at->instance, at->ingress, at->egress}, 4};

    expect_rows(&mpls_tunnel_table, index);
    expect_rows(&performance_table, index);
    expect_rows(&error_table, index);
    if (lsp->request.generalized) {
        expect_rows(&gmpls_tunnel_table, index);
        expect_rows(&reverse_performance_table, index);
    }
    expect_rows(&resource_table, (struct mib_index){{lsp->entry.resource.number}, 1});
    expect_route(lsp, ROUTE_GIVEN, lsp->entry.hop_list.number, &lsp->given);
    expect_route(lsp, ROUTE_RECORDED, lsp->recorded.listed.number, &lsp->recorded.route);
    expect_route(lsp, ROUTE_COMPUTED, lsp->computed.listed.number, &lsp->computed.route);
}

static void take_dump(struct lsp *const *lsps)
{
    dump_count = 0;
    for (const struct mib_table *const *table = mib_tables; *table; table++)
        if ((*table)->rows == &mib_scalar_row)
            expect_rows(*table, (struct mib_index){{0}, 1});
    for (uint32_t module = 1; module <= 4; module++)
        expect_rows(&system_modules_table, (struct mib_index){{module}, 1});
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
    lsp = lsp_new(fixture.node, &key, &sender, ROLE_TRANSIT, &request);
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
        uint32_t *part = &name.parts[name.length - 1 - below(name.length < 7 ? name.length : 7)];

        *part = below(2) ? edge_number() : *part + below(3) - 1;
    }
    return name;
}

static void check_against_dump(const struct mib_oid *name)
{
    struct mib_binding next = {*name, NULL, {0}}, exact = next;
    const enum mib_status status = mib_get_next(&view, &next);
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
    if ((mib_get(&view, &exact) == MIB_OK) != exists)
        cr_assert_fail("GET of %s is wrong", mib_dotted(name->parts, name->length).text);
}

Test(engine, getnext_from_any_oid_agrees_with_a_sorted_dump_while_rows_come_and_go)
{
    struct lsp *lsps[MOST_LSPS] = {0};

    seed = 3473;
    /* So that the numbers of lists wrap on the way. */
    fixture.node->hop_lists.last_given = fixture.node->resources.last_given = INDEX_MAX - 10;
    for (uint16_t round = 0; round < 20; round++) {
        take_dump(lsps);
        for (size_t i = 0; i < dump_count; i++)
            check_against_dump(&dump[i]);
        for (size_t i = 0; i < 2000; i++)
            check_against_dump((struct mib_oid[]){random_name()});
        for (size_t i = 0; i < MOST_LSPS; i++) {
            if (below(2))
                continue;
            if (lsps[i])
                lsp_free(lsps[i]);
            lsps[i] = below(5) ? random_lsp(UINT16_MAX - i) : NULL;
        }
    }
}

Test(engine, get_tells_a_missing_object_from_a_missing_instance)
{
    struct mib_binding no_row = {.name = MIB_OID(MPLS_TE_MIB, 2, 2, 1, 5, 1, 0, 1, 1)};
    struct mib_binding no_zero = {.name = MIB_OID(MPLS_TE_MIB, 1, 1)};
    struct mib_binding index = {.name = MIB_OID(MPLS_TE_MIB, 2, 2, 1, 1, 1, 0, 1, 1)};
    struct mib_binding cr_ldp = {.name = MIB_OID(MPLS_TE_MIB, 2, 10, 1, 1, 1)};

    cr_expect_eq(mib_get(&view, &no_row), MIB_NO_SUCH_INSTANCE);
    cr_expect_eq(mib_get(&view, &no_zero), MIB_NO_SUCH_INSTANCE);
    cr_expect_eq(mib_get(&view, &index), MIB_NO_SUCH_OBJECT);
    cr_expect_eq(mib_get(&view, &cr_ldp), MIB_NO_SUCH_OBJECT);
}

Test(engine, a_set_is_refused_with_the_first_error_that_applies)
{
    static const struct {
        struct mib_assignment assignment;
        enum mib_status status;
    } cases[] = {
        {{MIB_OID(MPLS_TE_MIB, 2, 11, 0), TAG_INTEGER, .number = 1}, MIB_OK},
        {{MIB_OID(MPLS_TE_MIB, 1, 5, 0), TAG_UNSIGNED, .number = UINT32_MAX}, MIB_OK},
        {{MIB_OID(MPLS_TE_MIB, 1, 4, 0), TAG_OCTETS, .number = 0}, MIB_NOT_WRITABLE},
        {{MIB_OID(MPLS_TE_MIB, 2, 11, 1), TAG_UNSIGNED, .number = 3}, MIB_WRONG_TYPE},
        {{MIB_OID(MPLS_TE_MIB, 2, 11, 1), TAG_INTEGER, .number = 3}, MIB_WRONG_VALUE},
        {{MIB_OID(MPLS_TE_MIB, 2, 11, 0), TAG_INTEGER, .number = -1}, MIB_WRONG_VALUE},
        {{MIB_OID(MPLS_TE_MIB, 2, 11, 1), TAG_INTEGER, .number = 1}, MIB_NO_CREATION},
    };

    for (size_t i = 0; i < COUNT_OF(cases); i++)
        cr_expect_eq(mib_set(&view, &cases[i].assignment, 1).status, cases[i].status, "case %zu",
                     i);
}
