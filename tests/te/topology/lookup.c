#include "tests/te/topology/drawing.h"

#include <stdlib.h>

TestSuite(topology_lookup, .fini = end_drawing);

static struct hop prefix(const char *address, uint8_t length)
{
    return (struct hop){.address = ip(address), .prefix_length = length};
}

static struct hop interface(const char *router_id, uint32_t id)
{
    return (struct hop){.kind = HOP_UNNUMBERED, .address = ip(router_id), .number = id};
}

/* Node b has a further address, a numbered link, and an unnumbered one with a control channel. */
static struct topology *chain(void)
{
    struct topology *topology = draw("a-b b-c");
    struct topology_node *b = sketch_node(topology, "b");
    struct topology_link *link = sketch_link(topology, "b-c");

    b->as_number = 64500;
    b->addresses = malloc(sizeof *b->addresses);
    b->addresses[b->address_count++] = ip("2001:db8::2");
    sketch_unnumbered(link, 2, 1);
    link->ends[0].control = ip("203.0.113.2");
    assert_sound(topology);
    return topology;
}

Test(topology_lookup, things_are_found_by_their_exact_names)
{
    const struct topology *topology = chain();

    cr_expect_eq(topology_node_named(topology, "b"), topology->nodes[1]);
    cr_expect_eq(topology_link_named(topology, "b-c"), topology->links[1]);
    cr_expect_null(topology_node_named(topology, "B"));
    cr_expect_null(topology_link_named(topology, "b"));
}

Test(topology_lookup, a_node_is_found_by_any_of_its_addresses)
{
    const struct topology *topology = chain();
    const struct address own[] = {ip("10.0.0.2"), ip("2001:db8::2"), ip("172.16.0.2"),
                                  ip("203.0.113.2")};
    const struct address foreign[] = {ip("10.0.0.9"), {.family = ADDRESS_NONE}};

    for (size_t i = 0; i < COUNT_OF(own); i++) {
        const struct hop hop = hop_of_address(&own[i]);
        cr_expect_eq(topology_node_at(topology, &own[i]), topology->nodes[1]);
        cr_expect(topology_node_in(topology->nodes[1], &hop));
        cr_expect_not(topology_node_in(topology->nodes[0], &hop));
    }
    for (size_t i = 0; i < COUNT_OF(foreign); i++)
        cr_expect_null(topology_node_at(topology, &foreign[i]));
}

Test(topology_lookup, only_a_whole_link_address_or_an_interface_names_an_end)
{
    const struct topology *topology = chain();
    const struct {
        struct hop hop;
        const struct link_end *end;
    } cases[] = {
        {prefix("172.16.0.2", 32), &topology->links[0]->ends[1]},
        {interface("10.0.0.2", 2), &topology->links[1]->ends[0]},
        {interface("10.0.0.3", 1), &topology->links[1]->ends[1]},
        {prefix("172.16.0.2", 31), NULL},
        {prefix("10.0.0.2", 32), NULL},
        {prefix("203.0.113.2", 32), NULL},
        {interface("10.0.0.2", 1), NULL},
        {interface("10.0.0.2", 0), NULL},
        {interface("172.16.0.2", 2), NULL},
    };

    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        cr_expect_eq(topology_end_at(topology, &cases[i].hop), cases[i].end, "case %zu", i);
        if (!cases[i].end)
            continue;

        const struct hop named = end_hop(cases[i].end);
        cr_expect(hop_same_place(&named, &cases[i].hop), "case %zu", i);
    }
}

/* RFC 3209 section 4.3.2, and RFC 3477 section 4.2, which wants the interface to exist. */
Test(topology_lookup, a_node_is_part_of_the_abstract_nodes_that_hold_it)
{
    const struct topology *topology = chain();
    const struct hop holding[] = {prefix("172.16.0.0", 12),
                                  prefix("2001:db8::", 32),
                                  interface("10.0.0.2", 2),
                                  {HOP_AS_NUMBER, .number = 64500}};
    const struct hop others[] = {prefix("172.32.0.0", 12),
                                 interface("10.0.0.2", 1),
                                 interface("10.0.0.2", 0),
                                 {HOP_AS_NUMBER, .number = 64501}};

    for (size_t i = 0; i < COUNT_OF(holding); i++) {
        cr_expect(topology_node_in(topology->nodes[1], &holding[i]), "case %zu", i);
        cr_expect_not(topology_node_in(topology->nodes[1], &others[i]), "case %zu", i);
    }
    cr_expect_not(topology_node_in(topology->nodes[0], &(struct hop){.kind = HOP_AS_NUMBER}));
}

Test(topology_lookup, a_node_has_an_address_of_a_family_if_any_of_them_is)
{
    const struct topology *topology = chain();
    const struct topology_node *b = topology->nodes[1];

    cr_expect_str_eq(address_text(topology_node_address(b, ADDRESS_IPV4)).text, "10.0.0.2");
    cr_expect_str_eq(address_text(topology_node_address(b, ADDRESS_IPV6)).text, "2001:db8::2");
    cr_expect_null(topology_node_address(topology->nodes[0], ADDRESS_IPV6));

    struct topology *other = draw("a-b");
    other->links[0]->ends[0].address = ip("2001:db8::a");
    other->links[0]->ends[1].address = ip("2001:db8::b");
    assert_sound(other);
    cr_expect_str_eq(address_text(topology_node_address(other->nodes[0], ADDRESS_IPV6)).text,
                     "2001:db8::a");
}

Test(topology_lookup, control_messages_go_to_the_control_address_else_the_link_else_the_router)
{
    const struct topology *topology = chain();
    const struct link_end *unnumbered = &topology->links[1]->ends[0];

    cr_expect_str_eq(address_text(end_control_address(unnumbered)).text, "203.0.113.2");
    cr_expect_str_eq(address_text(end_control_address(&topology->links[0]->ends[1])).text,
                     "172.16.0.2");
    cr_expect_str_eq(address_text(end_control_address(far_end(unnumbered))).text, "10.0.0.3");
}
