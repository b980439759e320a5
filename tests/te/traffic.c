#include "tests/te/label/fixtures.h"

Test(traffic, the_signals_of_rfc_4606_annex_1)
{
    const struct {
        const char *typed, *shown;
        struct sonet_traffic sonet;
    } examples[] = {
        {"VC-4", "VC-4", {6, 0, 0, 0, 1, 0, 0}},
        {"VC-4-7v", "VC-4-7v", {6, 0, 0, 7, 1, 0, 0}},
        {"vc-4-16C", "VC-4-16c", {6, 1, 16, 0, 1, 0, 0}},
        {"STS-1 SPE", "VC-3", {5, 0, 0, 0, 1, 0, 0}},
        {"STS-3c SPE", "STS-3c", {6, 1, 1, 0, 1, 0, 0}},
        {"STS-48c SPE", "VC-4-16c", {6, 1, 16, 0, 1, 0, 0}},
        {"STS-1-3v SPE", "VC-3-3v", {5, 0, 0, 3, 1, 0, 0}},
        {"STS-3c-9v SPE", "STS-3c-9v", {6, 1, 1, 9, 1, 0, 0}},
        {"3 x STS-768c SPE", "3xVC-4-256c", {6, 1, 256, 0, 3, 0, 0}},
        {"5 x VC-4-13v", "5xVC-4-13v", {6, 0, 0, 13, 5, 0, 0}},
    };
    const struct traffic frame = {TRAFFIC_SONET, .sonet = {10, 0, 0, 0, 1, 2, 0}};

    for (size_t i = 0; i < COUNT_OF(examples); i++) {
        const struct traffic *traffic = named(examples[i].typed);
        cr_expect_eq(traffic->kind, TRAFFIC_SONET);
        cr_expect_arr_eq(&traffic->sonet, &examples[i].sonet, sizeof traffic->sonet, "%s",
                         examples[i].typed);
        expect_text(traffic_text(traffic), examples[i].shown);
    }
    expect_text(traffic_text(&frame), "STM-16 transparent");
}

Test(traffic, other_names_are_no_signals)
{
    const char *const wrong[] = {"",      "VC-5",    "VC-41",  "STS-4c",      "STS-12",
                                 "STM-1", "VC-4-0v", "0xVC-4", "VC-4-65536v", "VC-4-2v-4c",
                                 "VC-4-"};
    struct traffic traffic;

    for (size_t i = 0; i < COUNT_OF(wrong); i++)
        cr_expect_not(traffic_parse_signal(wrong[i], &traffic), "%s", wrong[i]);
}

Test(traffic, a_signal_reserves_its_share_of_the_line_rates_of_rfc_3471)
{
    const struct traffic largest = {TRAFFIC_SONET, .sonet = {6, 1, 65535, 65535, 65535, 0, 0}};

    cr_expect_eq(traffic_bandwidth(named("STS-1"), true), 51840000);
    cr_expect_eq(traffic_bandwidth(named("VC-4"), true), 155520000);
    cr_expect_eq(traffic_bandwidth(named("STS-12c"), true), 622080000);
    cr_expect_eq(traffic_bandwidth(named("2xVC-4-8v"), true), 2488320000);
    cr_expect_eq(traffic_bandwidth(named("VC-4-256c"), true), 39813120000);
    cr_expect_eq(traffic_bandwidth(&largest, true), RATE_UNLIMITED);
}

Test(traffic, every_way_to_fill_a_tributary_group_reserves_the_same)
{
    const char *const groups[] = {"4xVC-11", "3xVC-12", "2xVT3", "VC-2"};

    for (size_t i = 0; i < COUNT_OF(groups); i++)
        cr_expect_eq(traffic_bandwidth(named(groups[i]), true), 6912000, "%s", groups[i]);
}

Test(traffic, a_generalized_lsp_reserves_its_peak_if_it_has_one)
{
    struct traffic traffic = traffic_of_rate(100000000000);

    expect_text(traffic_text(&traffic), "100G");
    traffic.bucket.rate = 5;
    cr_expect_eq(traffic_bandwidth(&traffic, true), 100000000000);
    cr_expect_eq(traffic_bandwidth(&traffic, false), 5);
    traffic.bucket.peak = RATE_UNLIMITED;
    cr_expect_eq(traffic_bandwidth(&traffic, true), 5);
    traffic.bucket.peak = 0;
    cr_expect_eq(traffic_bandwidth(&traffic, true), 5);
}

Test(traffic, a_width_is_a_multiple_of_12_5_ghz)
{
    const char *const wrong[] = {"0GHz", "40GHz", "37.5", "37.5001GHz", "819.2THz", "50GHz wide"};
    struct traffic traffic;

    cr_expect_eq(named("37.5 ghz")->slot_width, 3);
    cr_expect_eq(traffic_bandwidth(named("37.5GHz"), true), 0);
    expect_text(traffic_text(named("0.1THz")), "100GHz");
    for (size_t i = 0; i < COUNT_OF(wrong); i++)
        cr_expect_not(traffic_parse_width(wrong[i], &traffic), "%s", wrong[i]);
}

Test(traffic, equality_leaves_out_what_a_receiver_ignores)
{
    const struct traffic noisy = {TRAFFIC_SONET, .sonet = {6, 0, 9, 0, 1, 4, 1}};
    const struct traffic rate = traffic_of_rate(1000);
    struct traffic other = rate;

    cr_expect(traffic_equal(named("VC-4"), &noisy));
    cr_expect(traffic_equal(named("VC-4"), named("STS-3c")));
    cr_expect_not(traffic_equal(named("VC-4-4c"), named("VC-4-4v")));
    cr_expect_not(traffic_equal(named("50GHz"), named("25GHz")));
    cr_expect_not(traffic_equal(named("50GHz"), &rate));
    cr_expect(traffic_equal(&rate, &other));
    other.bucket.max_packet_size++;
    cr_expect_not(traffic_equal(&rate, &other));
}
