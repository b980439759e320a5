#include "tests/te/path/trip.h"

#include <criterion/criterion.h>

TestSuite(path_routes, .fini = end_trip);

Test(path_routes, the_lowest_metric_wins_then_the_fewest_hops_then_the_first_link)
{
    struct trip *trip = packet_trip("a-b b-z a-z a-z/2");

    trip_link(trip, "a-z")->metric = trip_link(trip, "a-z/2")->metric = 3;
    expect_route(trip, "a-b b-z");
    cr_expect_eq(trip->path.cost, 2);

    trip = packet_trip("a-b b-z a-z a-z/2");
    trip_link(trip, "a-z")->metric = trip_link(trip, "a-z/2")->metric = 2;
    expect_route(trip, "a-z");
}

Test(path_routes, the_largest_metrics_do_not_wrap)
{
    struct trip *trip = packet_trip("a-b b-z");

    trip_link(trip, "a-b")->metric = trip_link(trip, "b-z")->metric = UINT32_MAX;
    expect_route(trip, "a-b b-z");
    cr_expect_eq(trip->path.cost, 2 * (uint64_t)UINT32_MAX);
}

Test(path_routes, each_hop_is_the_far_end_of_its_link)
{
    struct trip *trip = packet_trip("a-b z-b");

    sketch_unnumbered(trip_link(trip, "z-b"), 7, 8);
    expect_route(trip, "a-b z-b");
    cr_expect_str_eq(hop_text(&trip->path.route.hops[0]).text, "172.16.0.2");
    cr_expect_str_eq(hop_text(&trip->path.route.hops[1]).text, "10.0.0.3 interface 7");
}

Test(path_routes, a_link_address_as_destination_is_reached_by_any_link)
{
    struct trip *trip = packet_trip("a-z a-b b-z");

    trip->query.to = trip_hop(trip, "z@b-z");
    expect_route(trip, "a-z");
}

Test(path_routes, a_link_is_named_by_either_end_or_both)
{
    struct trip *trip = packet_trip("a-b a-b/2 b-z b-z/2");
    static const char *const ways[] = {"b@a-b/2 z@b-z/2", "a@a-b/2 b@b-z/2",
                                       "a a@a-b/2 b@a-b/2 b b@b-z/2 z@b-z/2 z"};

    for (size_t i = 0; i < COUNT_OF(ways); i++) {
        pass(trip, ways[i]);
        expect_route(trip, "a-b/2 b-z/2");
    }
}

Test(path_routes, a_router_id_that_is_also_a_link_address_means_the_node)
{
    struct trip *trip = packet_trip("a-b a-b/2 b-z");
    struct link_end *end = &trip_link(trip, "a-b/2")->ends[1];

    end->address = end->node->router_id;
    pass(trip, "b");
    expect_route(trip, "a-b b-z");
}

Test(path_routes, a_hop_that_names_a_member_means_its_bundle)
{
    struct trip *trip = packet_trip("a-z a-z/bundle");

    sketch_member(trip->topology, "a-z/bundle", "z-a/1", LINK_TE);
    pass(trip, "z@z-a/1");
    expect_route(trip, "a-z/bundle");
}

Test(path_routes, a_waypoint_is_left_by_another_way_than_it_was_reached)
{
    struct trip *trip = packet_trip("a-b b-z b-w w-c c-d d-z");

    trip_link(trip, "c-d")->metric = 50;
    pass(trip, "~w");
    expect_route(trip, "a-b b-w w-c c-d d-z");
}

Test(path_routes, the_first_leg_gives_way_where_the_second_has_no_choice)
{
    struct trip *trip = packet_trip("a-b b-w b-z a-c c-d d-w");

    pass(trip, "~w");
    expect_route(trip, "a-c c-d d-w b-w b-z");
}

/* RFC 3209 section 4.3.3.1. */
Test(path_routes, the_way_to_a_strict_hop_stays_within_the_abstract_node_before_it)
{
    struct trip *trip = packet_trip("a-b b-x x-z b-c c-d d-z");

    for (const char *name = "bcd"; *name; name++)
        sketch_node(trip->topology, phrase("%c", *name).text)->as_number = 64500;
    pass(trip, "AS64500 z");
    expect_route(trip, "a-b b-c c-d d-z");
    pass(trip, "AS64500 ~z");
    expect_route(trip, "a-b b-x x-z");
}

Test(path_routes, a_hop_limit_takes_a_dearer_route)
{
    struct trip *trip = packet_trip("a-b b-c c-z a-c");

    trip_link(trip, "a-c")->metric = 10;
    expect_route(trip, "a-b b-c c-z");
    trip->query.hop_limit = 2;
    expect_route(trip, "a-c c-z");
}

Test(path_routes, a_hop_limit_is_spent_where_it_saves_most)
{
    struct trip *trip = packet_trip("a-b b-m a-m m-c c-z m-z");

    trip_link(trip, "a-m")->metric = 5;
    trip_link(trip, "m-z")->metric = 100;
    trip->query.hop_limit = 3;
    expect_route(trip, "a-m m-c c-z");
}

/* RFC 4874 section 3.2, rule 4. */
Test(path_routes, what_is_only_to_be_avoided_is_used_as_a_last_resort)
{
    struct trip *trip = packet_trip("a-b b-z a-c c-z");

    trip_link(trip, "a-c")->metric = 1000;
    exclude(trip, (struct exclusion){EXCLUDE_NODE, .only_avoid = true, .hop = trip_hop(trip, "b")});
    expect_route(trip, "a-c c-z");
    obstruct(trip, "c-z", OBSTACLE_DOWN);
    expect_route(trip, "a-b b-z");
}

Test(path_routes, knowledge_is_of_one_direction)
{
    struct trip *trip = packet_trip("z-a a-b b-z");

    obstruct(trip, "z-a", OBSTACLE_BANDWIDTH);
    expect_route(trip, "z-a");
}

static struct phrase rest_of(const struct path *path)
{
    struct phrase text = {""};

    for (size_t i = path->link_count; i < path->route.count; i++)
        text = phrase("%s %s%s", text.text, path->route.hops[i].loose ? "~" : "",
                      hop_text(&path->route.hops[i]).text);
    return text;
}

Test(path_routes, a_partial_route_reaches_the_first_loose_hop)
{
    struct trip *trip = packet_trip("a-b b-c c-d d-e e-z");

    trip->query.partial = true;
    pass(trip, "~a b ~d e");
    expect_route(trip, "a-b b-c c-d");
    cr_expect_str_eq(rest_of(&trip->path).text, " 10.0.0.5 ~10.0.0.6");
    pass(trip, "~c ~z");
    expect_route(trip, "a-b b-c");
    cr_expect_str_eq(rest_of(&trip->path).text, " ~10.0.0.6");
    pass(trip, "b");
    expect_route(trip, "a-b b-c c-d d-e e-z");
    cr_expect_str_eq(rest_of(&trip->path).text, "");
}

Test(path_routes, a_partial_route_ends_where_the_network_file_does)
{
    struct trip *trip = packet_trip("a-b b-z");

    trip->query.partial = true;
    trip->query.to = trip_hop(trip, "192.0.2.9");
    pass(trip, "b 192.0.2.8");
    expect_route(trip, "a-b");
    cr_expect_str_eq(rest_of(&trip->path).text, " 192.0.2.8 ~192.0.2.9");
    pass(trip, "a@a-b 192.0.2.8");
    expect_route(trip, "a-b");
    pass(trip, "192.0.2.8");
    expect_reason(trip, "hop 192.0.2.8 is not in the network file");
    expect_reason(trip, "start the path with a neighbour");
}

Test(path_routes, a_partial_route_keeps_off_the_hops_that_are_still_to_come)
{
    struct trip *trip = packet_trip("a-z z-w a-b b-c c-w");

    trip->query.partial = true;
    pass(trip, "~w");
    expect_route(trip, "a-b b-c c-w");
}

static struct phrase grid_node(unsigned size, unsigned row, unsigned column)
{
    if (row == 0 && column == 0)
        return phrase("a");
    return row == 0 && column == size - 1 ? phrase("z") : phrase("r%uc%u", row, column);
}

/* A square grid, with a and z at the ends of its first row. */
static struct trip *grid_trip(unsigned size)
{
    struct trip *trip = packet_trip("");

    for (unsigned i = 0; i < size; i++) {
        for (unsigned j = 0; j + 1 < size; j++) {
            sketch_link(
                trip->topology,
                phrase("%s-%s", grid_node(size, i, j).text, grid_node(size, i, j + 1).text).text);
            sketch_link(
                trip->topology,
                phrase("%s-%s", grid_node(size, j, i).text, grid_node(size, j + 1, i).text).text);
        }
    }
    return trip;
}

/*
 * The two diagonals of a square must cross, which the search could prove only by trying them all.
 */
Test(path_routes, a_search_that_reaches_its_work_limit_does_not_claim_that_there_is_no_route)
{
    struct trip *trip = grid_trip(12);

    pass(trip, "~r11c11 ~r11c0");
    expect_reason(trip, "reached its work limit, though there may be one");
}

Test(path_routes, a_search_that_reaches_its_work_limit_settles_for_a_route)
{
    struct trip *trip = grid_trip(12);

    sketch_link(trip->topology, "r11c0-z")->metric = 1000;
    pass(trip, "~r11c11 ~r11c0");
    travel(trip);
    cr_assert(trip->path.approximate && trip->path.link_count > 0);

    bool visited[12 * 12] = {true};
    for (size_t i = 0; i < trip->path.link_count; i++) {
        const size_t node =
            topology_end_at(trip->topology, &trip->path.route.hops[i])->node->position;
        cr_assert_not(visited[node]);
        visited[node] = true;
    }
    cr_expect(visited[sketch_node(trip->topology, "r11c11")->position]);
    cr_expect_gt(trip->path.cost, 1000);
}
