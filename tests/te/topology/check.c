#include "tests/te/topology/drawing.h"

TestSuite(topology_check, .fini = end_drawing);

Test(topology_check, an_empty_network_is_sound)
{
    assert_sound(draw(""));
}

Test(topology_check, every_duplicate_is_reported_at_its_second_use)
{
    struct topology *topology = draw("a-b b-c a-c a-c/2 a-c/3");

    topology_add_node(topology, "a")->router_id = ip("10.0.0.2");
    sketch_link(topology, "b-c")->ends[0].address = ip("172.16.0.2");
    sketch_link(topology, "a-c")->ends[1].control = ip("10.0.0.1");
    sketch_unnumbered(sketch_link(topology, "a-c/2"), 1, 1);
    sketch_unnumbered(sketch_link(topology, "a-c/3"), 2, 1);
    expect_faults(
        topology,
        "a: there is already a node named a; rename one\n"
        "a: address 10.0.0.2 is already used by node b; choose another\n"
        "b-c: address 172.16.0.2 is already used by node b on link a-b; choose another\n"
        "a-c: address 10.0.0.1 is already used by node a; choose another\n"
        "a-c/3: interface ID 1 of node c is already used by link a-c/2; choose another\n");
}

Test(topology_check, a_link_name_is_used_once)
{
    struct topology *topology = draw("a-b");
    struct topology_link *twin = topology_add_link(topology, "a-b");

    twin->ends[0].node = topology->nodes[0];
    twin->ends[1].node = topology->nodes[1];
    sketch_unnumbered(twin, 1, 1);
    expect_faults(topology, "a-b: there is already a link named a-b; rename one\n"
                            "a-b: link a-b has no switching type; give it one\n");
}

Test(topology_check, a_node_may_use_one_address_in_several_roles)
{
    struct topology *topology = draw("a-b a-b/2 a-b/3 a-b/4");

    topology->links[0]->ends[0].control = topology->links[1]->ends[0].control = ip("203.0.113.1");
    topology->links[0]->ends[1].control = topology->nodes[1]->router_id;
    topology->links[1]->ends[1].control = topology->links[2]->ends[1].address;
    topology->links[3]->ends[0].address = topology->nodes[0]->router_id;
    assert_sound(topology);

    const struct hop hop = end_hop(&topology->links[2]->ends[1]);
    cr_expect_eq(topology_end_at(topology, &hop), &topology->links[2]->ends[1]);
}

Test(topology_check, a_link_joins_two_nodes_that_have_router_ids)
{
    struct topology *topology = draw("a-a a-b");

    topology_add_link(topology, "loose");
    topology->nodes[1]->router_id = (struct address){0};
    expect_faults(topology, "b: node b has no router ID; give it one\n"
                            "a-a: link a-a must join two different nodes; check its ends\n"
                            "loose: link loose must join two different nodes; check its ends\n");
}

Test(topology_check, both_ends_are_addressed_alike)
{
    struct topology *topology = draw("a-b a-c a-d a-e a-f a-g");
    struct topology_link **links = topology->links;

    links[0]->ends[1].id = 1;
    links[1]->ends[1].address = links[2]->ends[1].address = (struct address){0};
    links[2]->ends[1].id = 1;
    links[3]->ends[1].address = ip("2001:db8::e");
    sketch_unnumbered(links[4], 1, 1);
    sketch_node(topology, "f")->router_id = ip("2001:db8::f");
    links[5]->ends[1].control = ip("2001:db8::7");
    expect_faults(
        topology,
        "a-b: link a-b needs either an address or an interface ID at node b, and has both\n"
        "a-c: link a-c needs either an address or an interface ID at node c, and has neither\n"
        "a-d: link a-d is numbered at one end only; give two addresses or two interface IDs\n"
        "a-e: link a-e has an IPv4 and an IPv6 end; give two addresses of one family\n"
        "a-f: link a-f is unnumbered, which needs an IPv4 router ID at node f; give it one, or "
        "number the link\n"
        "a-g: the control channel of link a-g would run from 172.16.0.21 to 2001:db8::7; give "
        "control addresses of one family\n");
}

Test(topology_check, labels_suit_the_switching_type)
{
    struct topology *topology = draw("a-b a-c a-d a-e a-f a-g");
    struct topology_link **links = topology->links;

    for (size_t i = 0; i < topology->link_count; i++)
        sketch_channels(links[i], 50, 0, 4);
    links[0]->labels = (struct label_space){0};
    links[1]->descriptors[0].switching = SWITCHING_TDM;
    links[2]->descriptors[0].switching = SWITCHING_FSC;
    links[3]->descriptors[0].switching = SWITCHING_PSC2;
    links[4]->descriptors[0].switching = 77;
    links[5]->descriptors[0].min_lsp_bandwidth = 400 * GIGA;
    expect_faults(topology,
                  "a-b: link a-b switches lsc, so it needs DWDM, CWDM, flexi-grid, waveband, port "
                  "or freeform labels\n"
                  "a-c: link a-c switches tdm, so it needs SONET/SDH or freeform labels\n"
                  "a-d: link a-d switches fsc, so it needs port or freeform labels\n"
                  "a-e: link a-e switches only packets, whose labels belong to the node; remove "
                  "its labels, or change its switching type\n"
                  "a-f: link a-f has the unknown switching type 77\n"
                  "a-g: link a-g can carry no LSP: its minimum LSP bandwidth 400G is above its "
                  "maximum 100G\n");
}

Test(topology_check, an_impossible_label_space_is_refused)
{
    struct topology *topology = draw("a-b");

    sketch_channels(topology->links[0], 50, 0, 0);
    cr_expect_not_null(strstr(faults_of(topology), "a-b: link a-b: the number of channels"));
}
