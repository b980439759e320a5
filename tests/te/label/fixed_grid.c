#include "fixtures.h"

static const struct label_space fifty = {LABELS_DWDM, -4, 40, .spacing_mhz = 50000};
static const struct label_space hundred = {LABELS_DWDM, -2, 10, .spacing_mhz = 100000};
static const struct label_space coarse = {LABELS_CWDM, .first = -10, .count = 18};

Test(dwdm, the_example_of_rfc_6205_appendix_a)
{
    expect_label(typed(&fifty, &any_rate, "193.35THz"), WORDS(0x24000005));
    expect_text(label_text(LABELS_DWDM, WORDS(0x24000005)), "193.35THz");
    cr_expect_eq(typed(&fifty, &any_rate, "193.35THz")->type, LABEL_GENERALIZED);
}

Test(dwdm, n_is_signed_at_every_spacing)
{
    expect_text(label_text(LABELS_DWDM, WORDS(0x2200ffff)), "193THz");
    expect_text(label_text(LABELS_DWDM, WORDS(0x2400ffff)), "193.05THz");
    expect_text(label_text(LABELS_DWDM, WORDS(0x2600ffff)), "193.075THz");
    expect_text(label_text(LABELS_DWDM, WORDS(0x2800ffff)), "193.0875THz");
    expect_label(typed(&fifty, &any_rate, "192.9THz"), WORDS(0x2400fffc));
}

Test(dwdm, what_is_no_channel_reads_as_hexadecimal)
{
    expect_text(label_text(LABELS_DWDM, WORDS(0x2a000001)), "0x2a000001");
    expect_text(label_text(LABELS_DWDM, WORDS(0x42000001)), "0x42000001");
    expect_text(label_text(LABELS_DWDM, WORDS(0x22008000)), "0x22008000");
    expect_text(label_text(LABELS_DWDM, WORDS(0x24000005, 0)), "0x2400000500000000");
}

Test(dwdm, a_channel_can_be_typed_in_many_ways)
{
    const char *const ways[] = {"193.15THz", "193.150 thz", "193150GHZ",  " 1552.12 NM ",
                                "1552.1nm",  "1552.122nm",  "0x24000001", "603979777"};

    for (size_t i = 0; i < COUNT_OF(ways); i++)
        expect_label(typed(&fifty, &any_rate, ways[i]), WORDS(0x24000001));
}

Test(dwdm, a_refusal_names_the_nearest_channels)
{
    expect_text(refusal(&fifty, &any_rate, "1552.13nm"),
                "1552.13nm is not on the 50GHz grid: the nearest are 193.1THz (1552.52nm) and "
                "193.15THz (1552.12nm)");
    expect_text(refusal(&hundred, &any_rate, "193.05THz"),
                "193.05THz is not on the 100GHz grid: the nearest are 193THz (1553.33nm) and "
                "193.1THz (1552.52nm)");
    expect_text(refusal(&fifty, &any_rate, "1552nm"),
                "1552nm has too few digits for the 50GHz grid: the nearest are 193.15THz "
                "(1552.12nm) and 193.2THz (1551.72nm)");
    expect_text(refusal(&fifty, &any_rate, "194.9THz"),
                "\"194.9THz\" is not on the link, which has 40 channels of 50GHz from 192.9THz");
    expect_text(refusal(&fifty, &any_rate, "193.15\n"),
                "\"193.15?\" is not a label here: write one like 193.1THz or 1552.52nm");
}

Test(dwdm, the_identifier_is_ignored)
{
    const struct label *marked = WORDS(0x25ff0005);
    const struct label *plain = WORDS(0x24000005);
    struct label_pool *pool = label_pool_new(&fifty);

    cr_expect(labels_overlap(&fifty, marked, &any_rate, plain, &any_rate));
    cr_expect(label_in_range(LABELS_DWDM, marked, plain, plain));
    expect_label(translated(&fifty, marked, &fifty), plain);
    cr_expect(label_pool_take(pool, &any_rate, marked));
    cr_expect_not(label_pool_is_free(pool, &any_rate, plain));
    label_pool_release(pool, &any_rate, plain);
    cr_expect(label_pool_is_unused(pool));
    label_pool_free(pool);
}

Test(dwdm, a_label_of_another_spacing_names_the_same_frequency)
{
    cr_expect(labels_overlap(&fifty, WORDS(0x22000001), &any_rate, WORDS(0x24000002), &any_rate));
    cr_expect_not(label_space_contains(&fifty, &any_rate, WORDS(0x26000001)));
}

Test(dwdm, translation_keeps_the_frequency)
{
    expect_label(translated(&fifty, WORDS(0x2400fffc), &hundred), WORDS(0x2200fffe));
    expect_label(translated(&hundred, WORDS(0x22010003), &fifty), WORDS(0x24000006));
    expect_label(translated(&fifty, WORDS(0x22010003), &fifty), WORDS(0x24000006));
    cr_expect_not(label_is_set(translated(&fifty, WORDS(0x24000001), &hundred)));
    cr_expect_not(label_is_set(translated(&fifty, WORDS(0x24000010), &hundred)));
    cr_expect_not(label_is_set(translated(&fifty, WORDS(0x24000000), &coarse)));
    cr_expect_not(label_is_set(translated(&coarse, WORDS(0x42000000), &fifty)));
}

Test(dwdm, a_range_runs_through_zero_and_may_be_open)
{
    const struct label *low = WORDS(0x2400fffe);
    const struct label *high = WORDS(0x24000002);

    cr_expect(label_in_range(LABELS_DWDM, WORDS(0x2400ffff), low, high));
    cr_expect(label_in_range(LABELS_DWDM, WORDS(0x24000000), low, high));
    cr_expect_not(label_in_range(LABELS_DWDM, WORDS(0x2400fffd), low, high));
    cr_expect_not(label_in_range(LABELS_DWDM, WORDS(0x22000002), low, high));
    cr_expect(label_in_range(LABELS_DWDM, WORDS(0x2400fffd), WORDS(0), high));
    cr_expect(label_in_range(LABELS_DWDM, WORDS(0x24000003), low, WORDS(0)));
    cr_expect_not(label_in_range(LABELS_DWDM, low, WORDS(7), high));
}

Test(dwdm, carries_rates_and_slots_as_wide_as_its_spacing)
{
    cr_expect_eq(label_space_carries(&fifty, &any_rate), TRAFFIC_FITS);
    cr_expect_eq(label_space_carries(&fifty, named("50GHz")), TRAFFIC_FITS);
    cr_expect_eq(label_space_carries(&fifty, named("37.5GHz")), TRAFFIC_UNSUPPORTED);
    cr_expect_eq(label_space_carries(&fifty, named("VC-4")), TRAFFIC_UNSUPPORTED);
    cr_expect_eq(label_space_carries(&coarse, named("50GHz")), TRAFFIC_UNSUPPORTED);
}

Test(dwdm, a_space_is_read_and_checked)
{
    struct label_space space = {LABELS_DWDM, .count = 96, .spacing_mhz = 50000};
    struct phrase why;

    cr_assert(label_space_parse_first(&space, "191.35THz", &why));
    cr_expect_eq(space.first, -35);
    expect_text(space_fault(space), "");
    expect_text(label_space_text(&space), "96 channels of 50GHz from 191.35THz");
    cr_expect_not(label_space_parse_first(&space, "193.1THz!", &why));
    expect_text(why, "\"193.1THz!\" cannot be the first channel: write one like 193.1THz");
    cr_expect_eq(space.first, -35);

    space.first = INT16_MAX - 94;
    expect_text(space_fault(space),
                "the spectrum goes beyond what a label can name: move its start, or narrow it");
    space.spacing_mhz = 75000;
    expect_text(space_fault(space),
                "the spacing must be 100GHz, 50GHz, 25GHz or 12.5GHz, not 75GHz");
    cr_expect_not(label_space_parse_first(&space, "193.1THz", &why));
    space.count = 0;
    expect_text(space_fault(space), "the number of channels must be from 1 to 4096, not 0");
}

Test(cwdm, the_example_of_rfc_6205_appendix_b)
{
    expect_label(typed(&coarse, &any_rate, "1331nm"), WORDS(0x4200fff9));
    expect_text(label_text(LABELS_CWDM, WORDS(0x4200fff9)), "1331nm");
    expect_label(translated(&coarse, WORDS(0x4203fff9), &coarse), WORDS(0x4200fff9));
    expect_text(label_space_text(&coarse), "18 channels of 20nm from 1271nm");
    expect_text(refusal(&coarse, &any_rate, "1550nm"),
                "1550nm is not on the CWDM grid: the nearest are 1531nm and 1551nm");
}
