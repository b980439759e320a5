#include "tests/te/path/trip.h"

#include <criterion/criterion.h>

TestSuite(path_wavelengths, .fini = end_trip);

static struct phrase offered(const struct trip *trip)
{
    struct phrase text = {""};

    for (size_t i = 0; i < trip->path.first_labels.count; i++)
        phrase_add(&text, " ", label_text(LABELS_DWDM, &trip->path.first_labels.labels[i]).text);
    return text;
}

static uint32_t label_at(const struct trip *trip, size_t hop)
{
    return label_word(&trip->path.route.hops[hop].forward);
}

Test(path_wavelengths, the_route_keeps_one_wavelength_and_expects_the_lowest)
{
    struct trip *trip = lambda_trip("a-b b-z b-c c-z");

    trip->request.bidirectional = true;
    leave_free(trip, "a-b", 0xe);
    leave_free(trip, "b-z", 0x1);
    leave_free(trip, "c-z", 0xb);
    expect_route(trip, "a-b b-c c-z");
    cr_expect_str_eq(offered(trip).text, "193.15THz 193.25THz");
    for (size_t i = 0; i < 3; i++) {
        const struct hop *hop = &trip->path.route.hops[i];
        cr_expect_eq(label_at(trip, i), 0x24000001);
        cr_expect(label_equal(&hop->reverse, &hop->forward) && !hop->explicit_labels);
    }
}

Test(path_wavelengths, a_converter_starts_a_new_stretch)
{
    struct trip *trip = lambda_trip("a-b b-z");

    sketch_node(trip->topology, "b")->converts_wavelength = true;
    leave_free(trip, "a-b", 0x2);
    leave_free(trip, "b-z", 0x1);
    expect_route(trip, "a-b b-z");
    cr_expect_str_eq(offered(trip).text, "193.15THz");
    cr_expect_not(label_is_set(&trip->path.route.hops[1].forward));
}

Test(path_wavelengths, a_converter_on_a_spur_is_of_no_use)
{
    struct trip *trip = lambda_trip("a-b b-z b-c a-z");

    sketch_node(trip->topology, "c")->converts_wavelength = true;
    trip_link(trip, "a-z")->metric = 100;
    leave_free(trip, "a-b", 0x2);
    leave_free(trip, "b-z", 0x1);
    expect_route(trip, "a-z");
}

/* RFC 6205 section 3.2: 193.2 THz is n = 2 at 50 GHz, and n = 1 at 100 GHz. */
Test(path_wavelengths, each_grid_has_its_own_name_for_the_wavelength)
{
    struct trip *trip = lambda_trip("a-b b-z");

    sketch_channels(trip_link(trip, "b-z"), 100, 1, 4);
    expect_route(trip, "a-b b-z");
    cr_expect_eq(label_at(trip, 0), 0x24000002);
    cr_expect_eq(label_at(trip, 1), 0x22000001);
}

Test(path_wavelengths, a_wavelength_beyond_the_first_sixty_four_is_found)
{
    struct trip *trip = lambda_trip("a-b b-z");

    sketch_channels(trip_link(trip, "a-b"), 50, 0, 200);
    sketch_channels(trip_link(trip, "b-z"), 50, 199, 8);
    expect_route(trip, "a-b b-z");
    cr_expect_str_eq(offered(trip).text, "203.05THz");
}

Test(path_wavelengths, a_bundle_offers_the_labels_of_all_its_members_in_order)
{
    struct trip *trip = lambda_trip("a-z");

    sketch_channels(sketch_member(trip->topology, "a-z", "a-z/1", LINK_COMPONENT), 50, 1, 2);
    sketch_channels(sketch_member(trip->topology, "a-z", "a-z/2", LINK_COMPONENT), 100, -1, 2);
    sketch_channels(sketch_member(trip->topology, "a-z", "a-z/3", LINK_COMPONENT), 50, 2, 2);
    expect_route(trip, "a-z");
    cr_expect_str_eq(offered(trip).text, "193THz 193.1THz 193.15THz 193.2THz 193.25THz");
}

Test(path_wavelengths, a_flexi_grid_slot_must_lie_within_every_band)
{
    struct trip *trip = lambda_trip("a-b b-z");
    const struct label only = sketch_slot(7, 3);

    trip_link(trip, "a-b")->labels =
        (struct label_space){LABELS_FLEXI_GRID, .first = 0, .count = 10};
    trip_link(trip, "b-z")->labels =
        (struct label_space){LABELS_FLEXI_GRID, .first = 4, .count = 10};
    trip->request.traffic = (struct traffic){.kind = TRAFFIC_FLEXI_GRID, .slot_width = 3};
    expect_route(trip, "a-b b-z");
    cr_assert_eq(trip->path.first_labels.count, 1);
    cr_expect(label_equal(&trip->path.first_labels.labels[0], &only));
    trip->request.traffic.slot_width = 4;
    expect_reason(trip, "no common wavelength");
}

Test(path_wavelengths, a_label_demanded_downstream_fixes_the_whole_stretch)
{
    struct trip *trip = lambda_trip("a-b b-c c-z");
    static const char *const ways[] = {"b c", "b c@b-c", "b b@b-c"};

    for (size_t i = 0; i < COUNT_OF(ways); i++) {
        pass(trip, ways[i]);
        demand(trip, 1, sketch_wavelength(50, 2));
        expect_route(trip, "a-b b-c c-z");
        cr_expect_str_eq(offered(trip).text, "193.2THz");
        for (size_t hop = 0; hop < 3; hop++) {
            cr_expect_eq(label_at(trip, hop), 0x24000002);
            cr_expect_eq(trip->path.route.hops[hop].explicit_labels, hop == 1, "%s", ways[i]);
        }
    }
}

Test(path_wavelengths, a_demanded_upstream_label_is_asked_for_downstream_too)
{
    struct trip *trip = lambda_trip("a-z");

    trip->request.bidirectional = true;
    pass(trip, "z");
    trip->hops.hops[0].explicit_labels = true;
    trip->hops.hops[0].reverse = sketch_wavelength(50, 3);
    expect_route(trip, "a-z");
    cr_expect_str_eq(offered(trip).text, "193.25THz");
    cr_expect_eq(label_word(&trip->path.route.hops[0].reverse), 0x24000003);
}

Test(path_wavelengths, a_demanded_packet_label_is_passed_on)
{
    struct trip *trip = packet_trip("a-b b-z");

    pass(trip, "b");
    demand(trip, 0, label_from_word(LABEL_MPLS, 1000));
    expect_route(trip, "a-b b-z");
    cr_expect(label_at(trip, 0) == 1000 && trip->path.route.hops[0].explicit_labels);
    cr_expect_eq(trip->path.first_labels.count, 0);
}
