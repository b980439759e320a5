#include "tests/te/topology/drawing.h"

TestSuite(topology_fit, .fini = end_drawing);

Test(topology_fit, plain_mpls_takes_any_packet_link_and_gmpls_its_own_kind)
{
    struct topology_link *link = draw("a-b")->links[0];
    struct lsp_request request = sketch_packet_request(GIGA);

    link->descriptors[0].switching = SWITCHING_PSC3;
    cr_expect_eq(link_fit(link, &request), LINK_FITS);
    request.generalized = true;
    cr_expect_eq(link_fit(link, &request), MISFIT_SWITCHING);
    request.switching = SWITCHING_PSC1;
    cr_expect_eq(link_fit(link, &request), MISFIT_SWITCHING);
    request.switching = SWITCHING_PSC3;
    cr_expect_eq(link_fit(link, &request), MISFIT_ENCODING);
    request.encoding = ENCODING_PACKET;
    cr_expect_eq(link_fit(link, &request), LINK_FITS);
    request.traffic = (struct traffic){.kind = TRAFFIC_FLEXI_GRID, .slot_width = 1};
    cr_expect_eq(link_fit(link, &request), MISFIT_TRAFFIC);

    request = sketch_packet_request(0);
    sketch_channels(link, 50, 0, 4);
    cr_expect_eq(link_fit(link, &request), MISFIT_SWITCHING);
}

static enum link_misfit fit_of_rate(const struct topology_link *link, uint64_t rate)
{
    const struct lsp_request request = sketch_packet_request(rate);

    return link_fit(link, &request);
}

Test(topology_fit, bandwidth_lies_within_the_descriptor_and_the_link_or_is_zero)
{
    struct topology_link *link = draw("a-b")->links[0];

    cr_expect_eq(fit_of_rate(link, 10 * GIGA), LINK_FITS);
    cr_expect_eq(fit_of_rate(link, 10 * GIGA + 1), MISFIT_BANDWIDTH);
    link->descriptors[0].min_lsp_bandwidth = GIGA;
    link->descriptors[0].max_lsp_bandwidth = 2 * GIGA;
    cr_expect_eq(fit_of_rate(link, 0), LINK_FITS);
    cr_expect_eq(fit_of_rate(link, GIGA - 1), MISFIT_BANDWIDTH);
    cr_expect_eq(fit_of_rate(link, GIGA), LINK_FITS);
    cr_expect_eq(fit_of_rate(link, 2 * GIGA), LINK_FITS);
    cr_expect_eq(fit_of_rate(link, 2 * GIGA + 1), MISFIT_BANDWIDTH);
}

/* RFC 4201 section 4. */
Test(topology_fit, an_lsp_must_fit_in_one_member)
{
    struct topology *topology = draw("a-b");

    sketch_member(topology, "a-b", "a-b/1", LINK_TE);
    sketch_member(topology, "a-b", "a-b/2", LINK_TE)->bandwidth = 40 * GIGA;
    assert_sound(topology);
    cr_expect_eq(fit_of_rate(topology->links[0], 40 * GIGA), LINK_FITS);
    cr_expect_eq(fit_of_rate(topology->links[0], 41 * GIGA), MISFIT_BANDWIDTH);
}

/* RFC 3471 section 7.1: the flags are a list, so better protection than was asked is no match. */
Test(topology_fit, protection_is_one_of_those_listed)
{
    struct topology_link *link = draw("a-b")->links[0];
    struct lsp_request request = sketch_packet_request(0);

    link->protection = PROTECTION_ONE_PLUS_ONE;
    cr_expect_eq(link_fit(link, &request), LINK_FITS);
    request.protection = PROTECTION_SHARED;
    cr_expect_eq(link_fit(link, &request), MISFIT_PROTECTION);
    request.protection |= PROTECTION_ONE_PLUS_ONE;
    cr_expect_eq(link_fit(link, &request), LINK_FITS);
}

static bool hits(const struct topology *topology, enum exclusion_kind kind, struct hop hop,
                 const char *name)
{
    const struct exclusion exclusion = {.kind = kind, .hop = hop};
    const struct topology_link *link = topology_link_named(topology, name);
    bool marks[8] = {false};

    if (!link)
        return exclusion_hits_node(&exclusion, topology_node_named(topology, name));
    cr_assert(exclusion_mark_links(topology, &exclusion, marks));
    cr_expect_eq(exclusion_hits_link(topology, &exclusion, link), marks[link->position]);
    return marks[link->position];
}

/* RFC 4874 sections 3.1.1 and 3.1.3. */
Test(topology_fit, the_attribute_says_what_an_excluded_address_stands_for)
{
    struct topology *topology = draw("a-b b-c c-d");
    const struct hop end = end_hop(&topology->links[0]->ends[1]);
    const struct hop two_links = {.address = ip("172.16.0.0"), .prefix_length = 29};
    const struct hop no_such_interface = {HOP_UNNUMBERED, 99, .address = ip("10.0.0.2")};
    const struct hop as = {HOP_AS_NUMBER, .number = 64500};

    sketch_srlg(topology->links[0], 7);
    sketch_srlg(topology->links[1], 8);
    sketch_srlg(topology->links[2], 7);
    topology->nodes[3]->as_number = 64500;
    assert_sound(topology);

    cr_expect(hits(topology, EXCLUDE_INTERFACE, end, "a-b"));
    cr_expect_not(hits(topology, EXCLUDE_INTERFACE, end, "b-c"));
    cr_expect_not(hits(topology, EXCLUDE_INTERFACE, end, "b"));
    cr_expect(hits(topology, EXCLUDE_INTERFACE, two_links, "b-c"));
    cr_expect_not(hits(topology, EXCLUDE_INTERFACE, two_links, "c-d"));
    cr_expect(hits(topology, EXCLUDE_NODE, end, "b"));
    cr_expect_not(hits(topology, EXCLUDE_NODE, end, "a"));
    cr_expect(hits(topology, EXCLUDE_NODE, no_such_interface, "b"));
    cr_expect(hits(topology, EXCLUDE_SRLGS_OF_INTERFACE, end, "c-d"));
    cr_expect_not(hits(topology, EXCLUDE_SRLGS_OF_INTERFACE, end, "b-c"));
    cr_expect(hits(topology, EXCLUDE_INTERFACE, as, "d"));
}

Test(topology_fit, an_excluded_link_takes_those_above_and_below_it_along)
{
    struct topology *topology = draw("a-b");
    const struct hop bundle = end_hop(&topology->links[0]->ends[0]);
    const struct hop member = end_hop(&sketch_member(topology, "a-b", "a-b/1", LINK_TE)->ends[1]);

    sketch_member(topology, "a-b", "a-b/2", LINK_TE);
    assert_sound(topology);
    cr_expect(hits(topology, EXCLUDE_INTERFACE, bundle, "a-b/2"));
    cr_expect(hits(topology, EXCLUDE_INTERFACE, member, "a-b"));
    cr_expect_not(hits(topology, EXCLUDE_INTERFACE, member, "a-b/2"));
}
