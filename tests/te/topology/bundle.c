#include "tests/te/topology/drawing.h"

TestSuite(topology_bundle, .fini = end_drawing);

/* RFC 4201 sections 3.5, 3.7, 3.9 and 3.10. */
Test(topology_bundle, a_bundle_takes_its_parameters_from_its_members)
{
    struct topology *topology = draw("a-b");
    const struct topology_link *bundle = topology->links[0];
    struct topology_link *small = sketch_member(topology, "a-b", "a-b/1", LINK_TE);
    struct topology_link *large = sketch_member(topology, "a-b", "a-b/2", LINK_TE);

    small->metric = large->metric = 30;
    small->colors = large->colors = 0x5;
    large->bandwidth = 40 * GIGA;
    large->secondary = true;
    small->protection = PROTECTION_ONE_PLUS_ONE;
    large->protection = PROTECTION_SHARED;
    small->mtu = 9000;
    large->mtu = 4470;
    small->descriptors[0].min_lsp_bandwidth = 2000;
    large->descriptors[0].min_lsp_bandwidth = 1000;
    assert_sound(topology);

    cr_expect(bundle->metric == 30 && bundle->colors == 0x5);
    cr_expect_eq(bundle->bandwidth, 50 * GIGA);
    cr_expect(bundle->protection == PROTECTION_SHARED && bundle->mtu == 4470);
    cr_assert_eq(bundle->descriptor_count, 1);
    cr_expect_eq(bundle->descriptors[0].min_lsp_bandwidth, 1000);
    cr_expect_eq(bundle->descriptors[0].max_lsp_bandwidth, 40 * GIGA);
}

/* The stack of RFC 4220 section 7: a bundle, over TE links, over components. */
Test(topology_bundle, parameters_rise_through_two_levels)
{
    struct topology *topology = draw("b-a/1.1 a-b/1.2 a-b/2 b-a/1 a-b");
    struct topology_link *bundle = sketch_link(topology, "a-b");
    struct topology_link *leaves[] = {sketch_member(topology, "b-a/1", "b-a/1.1", LINK_COMPONENT),
                                      sketch_member(topology, "b-a/1", "a-b/1.2", LINK_COMPONENT),
                                      sketch_member(topology, "a-b", "a-b/2", LINK_TE)};

    sketch_member(topology, "a-b", "b-a/1", LINK_TE);
    sketch_channels(bundle, 50, 0, 96);
    sketch_srlg(bundle, 9);
    for (size_t i = 0; i < COUNT_OF(leaves); i++) {
        sketch_channels(leaves[i], 50, 0, 4);
        sketch_srlg(leaves[i], 7 + i % 2);
    }
    leaves[0]->descriptors[0].encoding = ENCODING_SDH;
    assert_sound(topology);

    cr_expect_eq(bundle->bandwidth, 1200 * GIGA);
    cr_expect_eq(bundle->labels.kind, LABELS_NONE);
    cr_expect_eq(bundle->descriptor_count, 2);
    cr_expect(bundle->srlg_count == 3 && link_in_srlg(bundle, 7) && link_in_srlg(bundle, 8) &&
              link_in_srlg(bundle, 9));
    cr_expect_eq(sketch_node(topology, "a")->end_count, 5);
    for (size_t i = 0; i < topology->link_count; i++) {
        const struct link_end *end = &topology->links[i]->ends[0];
        cr_expect_str_eq(end->node->name, "a");
        cr_expect_eq(end_top(end), &bundle->ends[0]);
        cr_expect_eq(end_control_address(end), &bundle->ends[0].address);
    }
    cr_expect_str_eq(address_text(&leaves[0]->ends[0].address).text, "172.16.0.2");
}

Test(topology_bundle, a_sum_of_bandwidths_does_not_wrap)
{
    struct topology *topology = draw("a-b");

    sketch_member(topology, "a-b", "a-b/1", LINK_TE)->bandwidth = UINT64_MAX;
    sketch_member(topology, "a-b", "a-b/2", LINK_TE);
    assert_sound(topology);
    cr_expect_eq(topology->links[0]->bandwidth, UINT64_MAX);
}

/* RFC 4201 section 2.1. */
Test(topology_bundle, members_that_disagree_are_both_named)
{
    struct topology *topology = draw("a-b");

    sketch_member(topology, "a-b", "a-b/1", LINK_TE);
    sketch_channels(sketch_member(topology, "a-b", "a-b/2", LINK_TE), 50, 0, 4);
    sketch_member(topology, "a-b", "a-b/3", LINK_TE)->colors = 0x10;
    sketch_member(topology, "a-b", "a-b/4", LINK_TE)->metric = 20;
    sketch_member(topology, "a-b", "a-c", LINK_TE);
    expect_faults(
        topology,
        "a-b/2: a-b/2 has switching type lsc, but a-b/1 has psc1; all members of a-b must have the "
        "same\n"
        "a-b/3: a-b/3 has colors 0x10, but a-b/1 has 0x0; all members of a-b must have the same\n"
        "a-b/4: a-b/4 has metric 20, but a-b/1 has 1; all members of a-b must have the same\n"
        "a-c: a-c joins a and c, but a-b/1 joins a and b; all members of a-b must have the same "
        "far end\n");
}

Test(topology_bundle, a_lone_member_is_held_against_its_parent)
{
    struct topology *topology = draw("a-b");

    sketch_member(topology, "a-b", "a-c", LINK_COMPONENT);
    expect_faults(topology, "a-c: a-c joins a and c, but a-b joins a and b; all members of a-b "
                            "must have the same far end\n");
}

Test(topology_bundle, links_stack_only_one_way)
{
    struct topology *topology = draw("a-b a-c a-d a-d/2");
    struct topology_link **links = topology->links;

    links[0]->kind = LINK_COMPONENT;
    links[1]->kind = LINK_BUNDLE;
    links[2]->parent = links[3];
    links[3]->parent = links[2];
    expect_faults(topology,
                  "a-b: component a-b must be part of a TE link or a bundle\n"
                  "a-d: TE link a-d cannot be a member of TE link a-d/2: a bundle holds TE links "
                  "or components, and a TE link holds components\n"
                  "a-d/2: TE link a-d/2 cannot be a member of TE link a-d: a bundle holds TE links "
                  "or components, and a TE link holds components\n"
                  "a-c: bundle a-c has no members; give it one at least\n");
}
