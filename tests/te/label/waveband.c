#include "fixtures.h"

static const struct label_space bands = {LABELS_WAVEBAND, -4, 3, 50000, .band_size = 4};

Test(waveband, a_label_is_an_id_a_start_and_an_end)
{
    const char *const ways[] = {"band 2", "193.1THz-193.25THz", "Band 2 (193.1THz - 1551.32nm)"};

    for (size_t i = 0; i < COUNT_OF(ways); i++) {
        expect_label(typed(&bands, &any_rate, ways[i]), WORDS(2, 0x24000000, 0x24000003));
        cr_expect_eq(typed(&bands, &any_rate, ways[i])->type, LABEL_WAVEBAND);
    }
    expect_text(label_text(LABELS_WAVEBAND, WORDS(1, 0x2400fffc, 0x2400ffff)),
                "band 1 (192.9THz-193.05THz)");
}

Test(waveband, a_peer_chooses_the_id_and_may_mirror_the_band)
{
    const struct label *mirrored = WORDS(77, 0x24010003, 0x24010000);
    struct label_pool *pool = label_pool_new(&bands);

    cr_expect(label_pool_take(pool, &any_rate, mirrored));
    expect_text(free_labels(pool, LABELS_WAVEBAND, &any_rate),
                "band 1 (192.9THz-193.05THz), band 3 (193.3THz-193.45THz)");
    expect_label(translated(&bands, mirrored, &bands), WORDS(77, 0x24000003, 0x24000000));
    label_pool_free(pool);
}

Test(waveband, only_whole_bands_of_the_link_are_labels)
{
    cr_expect_not(label_space_contains(&bands, &any_rate, WORDS(1, 0x24000001, 0x24000004)));
    cr_expect_not(label_space_contains(&bands, &any_rate, WORDS(1, 0x24000000, 0x24000007)));
    cr_expect_not(label_space_contains(&bands, &any_rate, WORDS(1, 0x2400fff8, 0x2400fffb)));
    expect_text(refusal(&bands, &any_rate, "band 16385"),
                "\"band 16385\" is not on the link, which has 3 bands of 4 channels of 50GHz from "
                "192.9THz");
}

Test(waveband, another_link_numbers_the_same_band_its_own_way)
{
    const struct label_space later = {LABELS_WAVEBAND, 0, 2, 50000, .band_size = 4};
    const struct label_space wider = {LABELS_WAVEBAND, -4, 2, 50000, .band_size = 8};
    const struct label *second = typed(&bands, &any_rate, "band 2");

    expect_label(translated(&bands, second, &later), WORDS(1, 0x24000000, 0x24000003));
    cr_expect_not(label_is_set(translated(&bands, second, &wider)));
}

Test(waveband, a_range_goes_by_frequency_and_not_by_id)
{
    const struct label *low = WORDS(9, 0x2400fffc, 0x2400ffff);
    const struct label *high = WORDS(1, 0x24000003, 0x24000000);

    cr_expect(label_in_range(LABELS_WAVEBAND, WORDS(20, 0x24000000, 0x24000003), low, high));
    cr_expect_not(label_in_range(LABELS_WAVEBAND, WORDS(5, 0x24000004, 0x24000007), low, high));
}

Test(waveband, a_band_needs_channels)
{
    expect_text(space_fault((struct label_space){LABELS_WAVEBAND, 0, 3, .spacing_mhz = 50000}),
                "a band must have at least 1 channel");
}
