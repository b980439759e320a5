#include "fixtures.h"

/* From 193THz to 193.2THz. */
static const struct label_space band = {LABELS_FLEXI_GRID, .first = -16, .count = 32};

Test(flexi_grid, the_example_of_rfc_7699_appendix_a)
{
    const struct label *slot = WORDS(0x6a00fff8, 0x00040000);

    expect_label(typed(&band, named("50GHz"), "193.05THz"), slot);
    expect_label(typed(&band, named("50GHz"), "193.05 THz / 50 ghz"), slot);
    expect_text(label_text(LABELS_FLEXI_GRID, slot), "193.05THz/50GHz");
    expect_text(label_space_text(&band), "32 slices of 6.25GHz from 193THz");
}

Test(flexi_grid, a_slot_is_as_wide_as_its_traffic_and_inside_the_band)
{
    cr_expect(label_space_contains(&band, named("50GHz"), WORDS(0x6a00fff4, 0x00040000)));
    cr_expect(label_space_contains(&band, named("50GHz"), WORDS(0x6a00000c, 0x00040000)));
    cr_expect_not(label_space_contains(&band, named("50GHz"), WORDS(0x6a00fff3, 0x00040000)));
    cr_expect_not(label_space_contains(&band, named("50GHz"), WORDS(0x6a00000d, 0x00040000)));
    cr_expect_not(label_space_contains(&band, named("25GHz"), WORDS(0x6a000000, 0x00040000)));
    expect_text(
        refusal(&band, named("25GHz"), "193.1THz/50GHz"),
        "\"193.1THz/50GHz\" cannot carry 25GHz: choose another label, or change the traffic");
}

Test(flexi_grid, needs_a_width_that_the_band_can_hold)
{
    const struct traffic no_width = {.kind = TRAFFIC_FLEXI_GRID};

    cr_expect_eq(label_space_carries(&band, named("200GHz")), TRAFFIC_FITS);
    cr_expect_eq(label_space_carries(&band, named("212.5GHz")), TRAFFIC_UNSUPPORTED);
    cr_expect_eq(label_space_carries(&band, &any_rate), TRAFFIC_UNSUPPORTED);
    cr_expect_eq(label_space_carries(&band, &no_width), TRAFFIC_MALFORMED);
}

Test(flexi_grid, the_identifier_and_reserved_bits_are_ignored)
{
    expect_label(translated(&band, WORDS(0x6b230001, 0x0004beef), &band),
                 WORDS(0x6a000001, 0x00040000));
}

Test(flexi_grid, a_compound_label_is_refused)
{
    const struct label *compound = WORDS(0x6a000000, 0x00020000, 0x6a000004, 0x00020000);

    cr_expect_not(label_space_contains(&band, named("25GHz"), compound));
    cr_expect_not(label_space_contains(&band, named("50GHz"), compound));
    expect_text(label_text(LABELS_FLEXI_GRID, compound), "0x6a000000000200006a00000400020000");
}

Test(flexi_grid, slots_may_touch_but_not_share_a_slice)
{
    const struct traffic *wide = named("50GHz");
    const struct traffic *narrow = named("12.5GHz");
    const struct label *slot = typed(&band, wide, "193.1THz");

    cr_expect(labels_overlap(&band, slot, wide, typed(&band, narrow, "193.125THz"), narrow));
    cr_expect_not(labels_overlap(&band, slot, wide, typed(&band, narrow, "193.13125THz"), narrow));
    cr_expect(labels_overlap(&band, slot, wide, typed(&band, narrow, "193.075THz"), narrow));
    cr_expect_not(labels_overlap(&band, slot, wide, typed(&band, narrow, "193.06875THz"), narrow));
}

Test(flexi_grid, the_walk_offers_every_gap_that_is_wide_enough)
{
    struct label_pool *pool = label_pool_new(&band);

    cr_assert(label_pool_take(pool, named("50GHz"), typed(&band, named("50GHz"), "193.10625THz")));
    expect_text(free_labels(pool, LABELS_FLEXI_GRID, named("75GHz")),
                "193.0375THz/75GHz, 193.04375THz/75GHz");
    expect_text(free_labels(pool, LABELS_FLEXI_GRID, named("87.5GHz")), "");
    label_pool_free(pool);
}

Test(flexi_grid, a_fixed_channel_is_a_slot_as_wide_as_its_spacing)
{
    const struct label_space fixed = {LABELS_DWDM, 0, 4, .spacing_mhz = 50000};

    expect_label(translated(&fixed, WORDS(0x24000001), &band), WORDS(0x6a000008, 0x00040000));
    expect_label(translated(&band, WORDS(0x6a000008, 0x00040000), &fixed), WORDS(0x24000001));
    cr_expect_not(label_is_set(translated(&band, WORDS(0x6a000008, 0x00030000), &fixed)));
    cr_expect_not(label_is_set(translated(&fixed, WORDS(0x24000002), &band)));
}
