#include "fixtures.h"

#include <string.h>

static const struct label_space stm1 = {LABELS_SONET, .count = 1};
static const struct label_space stm4 = {LABELS_SONET, .count = 4};
static const struct label_space stm16 = {LABELS_SONET, .count = 16};

Test(sonet, the_example_labels_of_rfc_4606_section_3)
{
    const struct {
        const char *signal, *text;
        uint32_t word;
    } examples[] = {
        {"VC-4", "SUKLM 2.0.0.0.0", 0x00020000},   {"VC-3", "SUKLM 2.0.3.0.0", 0x00020300},
        {"STS-1", "SUKLM 2.1.0.0.0", 0x00021000},  {"VT6", "SUKLM 2.1.0.7.0", 0x00021070},
        {"VT1.5", "SUKLM 16.3.0.4.8", 0x00103048}, {"STS-12c", "SUKLM 9.0.0.0.0", 0x00090000},
    };

    for (size_t i = 0; i < COUNT_OF(examples); i++) {
        const struct label *label = WORDS(examples[i].word);
        expect_label(typed(&stm16, named(examples[i].signal), examples[i].text), label);
        expect_text(label_text(LABELS_SONET, label), examples[i].text);
    }
}

Test(sonet, a_label_must_name_a_place_for_its_signal)
{
    const struct {
        const char *signal;
        uint32_t word;
    } wrong[] = {
        {"VC-4", 0x00000000},      {"VC-4", 0x00110000},  {"VC-4-4c", 0x00020000},
        {"VC-4-16c", 0x00050000},  {"VC-3", 0x00010000},  {"VC-3", 0x00014000},
        {"VC-3/AU-3", 0x00010100}, {"VC-2", 0x00011000},  {"VC-2", 0x00011080},
        {"VC-12", 0x00011012},     {"VC-12", 0x00011016}, {"VC-11", 0x00011015},
        {"VC-11", 0x0001101a},     {"VT3", 0x00010111},   {"VT3", 0x00011013},
        {"VC-4-2v", 0x00010000},
    };

    for (size_t i = 0; i < COUNT_OF(wrong); i++)
        cr_expect_not(label_space_contains(&stm16, named(wrong[i].signal), WORDS(wrong[i].word)),
                      "%s at %08x", wrong[i].signal, wrong[i].word);
}

Test(sonet, fields_that_do_not_matter_are_ignored_on_receipt)
{
    const struct traffic *vc3 = named("VC-3");

    cr_expect(label_space_contains(&stm4, named("VC-4"), WORDS(0x0001ffff)));
    cr_expect(labels_overlap(&stm4, WORDS(0x00012fff), vc3, WORDS(0x00012000), vc3));
    expect_label(translated(&stm4, WORDS(0x0001ffff), &stm4), WORDS(0x0001ffff));
}

Test(sonet, signals_overlap_as_the_multiplex_dictates)
{
    const struct {
        const char *a, *a_slot, *b, *b_slot;
        bool overlap;
    } pairs[] = {
        {"VC-4", "1.0.0.0.0", "VC-4", "2.0.0.0.0", false},
        {"VC-4-4c", "5.0.0.0.0", "VC-12", "8.0.3.7.5", true},
        {"VC-4-4c", "5.0.0.0.0", "VC-12", "9.0.1.1.3", false},
        {"VC-4", "1.0.0.0.0", "VC-3", "1.3.0.0.0", true},
        {"VC-3", "1.1.0.0.0", "VC-3", "1.2.0.0.0", false},
        {"VC-3", "1.1.0.0.0", "VC-3", "1.0.2.0.0", true}, /* AU-3s or a VC-4, never both */
        {"VC-3", "1.0.1.0.0", "VC-12", "1.0.1.7.5", true},
        {"VC-3", "1.0.1.0.0", "VC-12", "1.0.2.1.3", false},
        {"VC-2", "1.1.0.2.0", "VC-11", "1.1.0.2.9", true},
        {"VC-12", "1.1.0.2.3", "VC-12", "1.1.0.2.4", false},
        {"VC-12", "1.1.0.2.3", "VC-11", "1.1.0.2.9", true}, /* a group has one size */
        {"VT3", "1.1.0.2.1", "VC-12", "1.1.0.2.5", true},
        {"VC-12", "1.1.0.2.3", "VC-11", "1.1.0.3.6", false},
        {"VC-4-2v", "7.0.0.0.0+3.0.0.0.0", "VC-3", "3.1.0.0.0", true},
        {"VC-4-2v", "7.0.0.0.0+3.0.0.0.0", "VC-3", "5.1.0.0.0", false},
    };

    for (size_t i = 0; i < COUNT_OF(pairs); i++) {
        const struct traffic *a = named(pairs[i].a);
        const struct traffic *b = named(pairs[i].b);
        const struct label *at_a = typed(&stm16, a, pairs[i].a_slot);
        const struct label *at_b = typed(&stm16, b, pairs[i].b_slot);
        cr_expect_eq(labels_overlap(&stm16, at_a, a, at_b, b), pairs[i].overlap, "pair %zu", i);
        cr_expect_eq(labels_overlap(&stm16, at_b, b, at_a, a), pairs[i].overlap, "pair %zu", i);
    }
}

Test(sonet, an_stm_4_holds_as_many_signals_as_the_multiplex_has_places)
{
    const struct keyword capacities[] = {
        {"VC-4-4c", 1}, {"VC-4", 4},    {"VC-3", 12},  {"VC-2", 84},   {"VT3", 168},
        {"VC-12", 252}, {"VC-11", 336}, {"2xVC-4", 2}, {"VC-3-5v", 2}, {"VC-12-16v", 15},
    };

    for (size_t i = 0; i < COUNT_OF(capacities); i++) {
        struct label_pool *pool = label_pool_new(&stm4);
        cr_expect_eq(fill(pool, named(capacities[i].name)), capacities[i].value, "%s",
                     capacities[i].name);
        label_pool_free(pool);
    }
}

Test(sonet, one_tributary_fixes_the_structure_above_it_until_it_leaves)
{
    struct label_pool *pool = label_pool_new(&stm1);
    const struct label *tributary = typed(&stm1, named("VC-12"), "1.0.2.1.3");

    cr_assert(label_pool_take(pool, named("VC-12"), tributary));
    expect_text(free_labels(pool, LABELS_SONET, named("VC-4")), "");
    expect_text(free_labels(pool, LABELS_SONET, named("VC-3")), "SUKLM 1.0.1.0.0, SUKLM 1.0.3.0.0");
    label_pool_release(pool, named("VC-12"), tributary);
    expect_text(free_labels(pool, LABELS_SONET, named("VC-4")), "SUKLM 1.0.0.0.0");
    label_pool_free(pool);
}

Test(sonet, only_a_virtual_concatenation_goes_round_a_busy_slot)
{
    struct label_pool *pool = label_pool_new(&stm4);

    cr_assert(label_pool_take(pool, named("VC-4"), WORDS(0x00020000)));
    expect_text(free_labels(pool, LABELS_SONET, named("VC-4-4c")), "");
    expect_text(free_labels(pool, LABELS_SONET, named("VC-4-2v")),
                "SUKLM 1.0.0.0.0+3.0.0.0.0, SUKLM 3.0.0.0.0+4.0.0.0.0");
    cr_expect_not(label_pool_take(pool, named("VC-4-2v"), WORDS(0x00010000, 0x00020000)));
    cr_expect_not(label_pool_take(pool, named("VC-4-2v"), WORDS(0x00010000, 0x00010000)));
    cr_expect_eq(fill(pool, named("VC-4")), 3);
    label_pool_free(pool);
}

Test(sonet, traffic_is_judged_as_rfc_4606_section_2_says)
{
    const struct {
        struct sonet_traffic sonet;
        enum traffic_verdict verdict;
    } cases[] = {
        {{6, 1, 16, 0, 1, 0, 0}, TRAFFIC_FITS},
        {{6, 1, 1, 9, 1, 0, 0}, TRAFFIC_FITS},
        {{6, 0, 99, 0, 1, 0xfffffffc, 7}, TRAFFIC_FITS}, /* NCC, reserved flags and the profile */
        {{6, 3, 4, 0, 4, 0, 0}, TRAFFIC_FITS},
        {{6, 0, 0, 0, 0, 0, 0}, TRAFFIC_MALFORMED},
        {{6, 1, 0, 0, 1, 0, 0}, TRAFFIC_MALFORMED},
        {{10, 0, 0, 0, 1, 0, 0}, TRAFFIC_MALFORMED},
        {{10, 0, 0, 0, 1, 2, 0}, TRAFFIC_UNSUPPORTED},
        {{6, 0, 0, 0, 1, 1, 0}, TRAFFIC_UNSUPPORTED},
        {{6, 2, 4, 0, 1, 0, 0}, TRAFFIC_UNSUPPORTED},
        {{6, 1, 3, 0, 1, 0, 0}, TRAFFIC_UNSUPPORTED},
        {{6, 1, 64, 0, 1, 0, 0}, TRAFFIC_UNSUPPORTED},
        {{6, 1, 4, 2, 1, 0, 0}, TRAFFIC_UNSUPPORTED},
        {{5, 1, 3, 0, 1, 0, 0}, TRAFFIC_UNSUPPORTED},
        {{2, 0, 0, 17, 1, 0, 0}, TRAFFIC_UNSUPPORTED},
        {{0, 0, 0, 0, 1, 0, 0}, TRAFFIC_UNSUPPORTED},
        {{13, 0, 0, 0, 1, 0, 0}, TRAFFIC_UNSUPPORTED},
        {{255, 0, 0, 0, 1, 0, 0}, TRAFFIC_UNSUPPORTED},
    };

    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const struct traffic traffic = {TRAFFIC_SONET, .sonet = cases[i].sonet};
        cr_expect_eq(label_space_carries(&stm16, &traffic), cases[i].verdict, "case %zu", i);
    }
    cr_expect_eq(label_space_carries(&stm16, &any_rate), TRAFFIC_UNSUPPORTED);
}

Test(sonet, a_refusal_says_what_is_wrong)
{
    struct label_space space = stm4;
    struct phrase why;

    expect_text(refusal(&stm4, named("VC-4"), "5.0.0.0.0"),
                "\"5.0.0.0.0\" is not on the link, which has 4 AUG-1s (STM-4, STS-12)");
    expect_text(refusal(&stm16, named("VC-4-4c"), "2.0.0.0.0"),
                "\"2.0.0.0.0\" cannot carry VC-4-4c: choose another label, or change the traffic");
    cr_expect_not_null(strstr(refusal(&stm4, named("VC-3"), "1.17.0.0.0").text, "U and K up to 3"));
    cr_expect_not(label_space_parse_first(&space, "1", &why));
    expect_text(why, "AUG-1s have no first one to choose: leave it out");
}
