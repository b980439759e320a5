/* What an operator is told when there is no route. */
#include "tests/te/path/trip.h"

#include <criterion/criterion.h>

TestSuite(path_reasons, .fini = end_trip);

#define NAME "0123456789012345678901234567890123456789012345678901234567890123"
/* Names this long show whether a reason keeps within 200 bytes, which travel checks. */
#define LONG_LINK "a-z/" NAME

Test(path_reasons, a_link_that_is_down_is_named_with_the_remedy)
{
    struct trip *trip = packet_trip("a-b b-z");

    obstruct(trip, "b-z", OBSTACLE_BANDWIDTH);
    obstruct(trip, "b-z", OBSTACLE_DOWN);
    expect_reason(trip, "no route: link b-z is down, and there is no way round; repair it");
}

Test(path_reasons, a_failure_is_blamed_before_a_way_round_that_was_never_fit)
{
    struct trip *trip = lambda_trip("a-b b-z");

    sketch_link(trip->topology, "a-z");
    obstruct(trip, "a-b", OBSTACLE_DOWN);
    expect_reason(trip, "link a-b is down");
}

Test(path_reasons, a_link_with_a_way_round_is_not_blamed)
{
    struct trip *trip = packet_trip("a-b a-b/2 b-z");

    obstruct(trip, "a-b", OBSTACLE_DOWN);
    obstruct(trip, "b-z", OBSTACLE_REFUSED);
    expect_reason(trip, "link b-z refused an earlier attempt");
}

Test(path_reasons, bandwidth_is_given_with_its_priority)
{
    struct trip *trip = packet_trip(LONG_LINK);

    trip->request.setup_priority = 5;
    obstruct(trip, LONG_LINK, OBSTACLE_BANDWIDTH);
    expect_reason(trip, "lacks bandwidth for 1G at priority 5");
    trip->request.traffic = traffic_of_rate(123456789012);
    expect_reason(trip, "takes no LSP of bandwidth 123.456789G, even when idle");
}

Test(path_reasons, what_the_link_cannot_do_is_named)
{
    struct trip *trip = lambda_trip(LONG_LINK);

    trip->request.protection = PROTECTION_ONE_PLUS_ONE;
    expect_reason(trip, "has the wrong protection (unprotected)");
    trip->request.traffic = (struct traffic){.kind = TRAFFIC_FLEXI_GRID, .slot_width = 3};
    expect_reason(trip, "cannot carry traffic 37.5GHz");
    trip->request.traffic.slot_width = 0;
    expect_reason(trip, "finds the traffic parameters invalid");
    trip->request.encoding = ENCODING_DIGITAL_WRAPPER;
    expect_reason(trip, "lacks encoding digital-wrapper");
    trip->request.switching = SWITCHING_TDM;
    expect_reason(trip, "lacks switching type tdm");
    trip->request.switching = 77;
    expect_reason(trip, "lacks switching type 77");
}

Test(path_reasons, the_affinity_mask_at_fault_is_named)
{
    struct trip *trip = packet_trip(LONG_LINK);

    trip_link(trip, LONG_LINK)->colors = 0x80000003;
    trip->request.affinities = (struct affinities){0x80000000, 0x1, 0x3};
    expect_reason(trip, "has colors 0x80000003, against exclude-any 0x80000000");
    trip->request.affinities = (struct affinities){0x4, 0x8, 0x3};
    expect_reason(trip, "against include-any 0x8");
    trip->request.affinities = (struct affinities){0x4, 0x1, 0x9};
    expect_reason(trip, "against include-all 0x9");
}

Test(path_reasons, the_exclusion_at_fault_is_named)
{
    struct trip *trip = packet_trip("a-" NAME " " NAME "-z");

    sketch_srlg(trip_link(trip, NAME "-z"), 7);
    exclude(trip, (struct exclusion){EXCLUDE_INTERFACE, .hop = trip_hop(trip, "z@" NAME "-z")});
    expect_reason(trip, "is excluded, and there is no way round; drop that exclusion");
    exclude(trip, (struct exclusion){EXCLUDE_SRLG, .srlg = 7});
    expect_reason(trip, "is in excluded SRLG 7");
    exclude(trip, (struct exclusion){EXCLUDE_NODE, .hop = trip_hop(trip, NAME)});
    expect_reason(trip, "leads to excluded node 0123");
}

Test(path_reasons, the_hop_at_fault_is_named)
{
    struct trip *trip = packet_trip("a-b b-c c-d d-z b-spur x-y " NAME "-x x" NAME "-a");

    pass(trip, "b d z");
    expect_reason(trip, "strict hop d is not adjacent to b");
    pass(trip, "c");
    expect_reason(trip, "strict hop c is not adjacent to a");
    pass(trip, "~spur ~d");
    expect_reason(trip, "from hop spur to d without passing a node twice");
    pass(trip, "~x");
    expect_reason(trip, "no links lead from a to x");
    pass(trip, "b ~AS64500");
    expect_reason(trip, "hop AS 64500 is not in the network file");
    pass(trip, "x" NAME " " NAME);
    expect_reason(trip, "is not adjacent to x0123");
    pass(trip, "x" NAME " ~" NAME);
    expect_reason(trip, "without passing a node twice");
}

Test(path_reasons, a_strict_hop_over_an_unfit_link_blames_the_link)
{
    struct trip *trip = lambda_trip("a-z b-z");

    sketch_link(trip->topology, "a-b");
    pass(trip, "b");
    expect_reason(trip, "link a-b lacks switching type lsc");
}

Test(path_reasons, the_destination_must_be_another_node_of_the_network)
{
    struct trip *trip = packet_trip("a-b");

    expect_reason(trip, "no links lead from a to z");
    trip->query.to = trip_hop(trip, "a@a-b");
    expect_reason(trip, "the destination is a itself");
    trip->query.to = trip_hop(trip, "2001:db8:1111:2222:3333:4444:5555:6666");
    expect_reason(trip, "the destination 2001:db8:1111:2222:3333:4444:5555:6666 is not in");
}

Test(path_reasons, the_hop_limit_is_set_against_the_route_that_it_forbids)
{
    struct trip *trip = packet_trip("a-b b-c c-z");

    trip->query.hop_limit = 2;
    expect_reason(trip, "hop limit of 2: the cheapest has 3 hops; raise the limit");
}

Test(path_reasons, no_route_is_longer_than_the_mib_allows)
{
    struct trip *trip = packet_trip("a-1 128-z");

    for (int i = 1; i < ROUTE_MAX_HOPS; i++)
        sketch_link(trip->topology, phrase("%d-%d", i, i + 1).text);
    expect_reason(trip, "hop limit of 128: the cheapest has 129 hops");
    trip->query.to = trip_hop(trip, "128");
    travel(trip);
    cr_expect_eq(trip->path.link_count, 128);
}

Test(path_reasons, too_many_hops_are_refused)
{
    struct trip *trip = packet_trip("a-z");
    const struct hop hop = trip_hop(trip, "~z");

    while (trip->hops.count < 384)
        cr_assert(route_append(&trip->hops, &hop));
    expect_route(trip, "a-z");
    cr_assert(route_append(&trip->hops, &hop));
    expect_reason(trip, "385 hops were given; give at most 384");
}

Test(path_reasons, the_stretch_without_a_common_wavelength_is_named)
{
    struct trip *trip = lambda_trip("a-" NAME " " NAME "-c c-z/" NAME);

    sketch_node(trip->topology, NAME)->converts_wavelength = true;
    leave_free(trip, NAME "-c", 0x3);
    leave_free(trip, "c-z/" NAME, 0xc);
    expect_reason(trip, "no common wavelength is free from 0123");
    expect_reason(trip, "through link c-z/");
    leave_free(trip, "c-z/" NAME, 0);
    expect_reason(trip, "has no free wavelength");
}

Test(path_reasons, a_demanded_label_is_shown_as_people_read_it)
{
    struct trip *trip = lambda_trip(LONG_LINK);

    leave_free(trip, LONG_LINK, 0xd);
    pass(trip, "a@" LONG_LINK " z");
    demand(trip, 1, sketch_wavelength(50, 1));
    expect_reason(trip, "the demanded label 193.15THz is taken or missing on link a-z/");
    demand(trip, 1, (struct label){.type = LABEL_GENERALIZED, .length = LABEL_MAX_SIZE});
    expect_reason(trip, "is taken or missing");
    demand(trip, 0, sketch_wavelength(50, 0));
    expect_reason(trip, "two hops demand different labels");
}
