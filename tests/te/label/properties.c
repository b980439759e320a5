/* What holds for every kind of label, on seeded random input. */
#include "fixtures.h"

#include <stdlib.h>
#include <string.h>

enum { HELD_MAX = 40, OFFERS_MAX = 400 };

static struct label listed[] = {{LABEL_GENERALIZED, 4, {1}}, {LABEL_GENERALIZED, 64, {2}}};

static const struct sample {
    struct label_space space;
    const char *traffic[8]; /* none for a plain rate */
} samples[] = {
    {{LABELS_PACKET, .first = 16, .count = 130}, {NULL}},
    {{LABELS_PORT, .first = UINT32_MAX - 7, .count = 8}, {NULL}},
    {{LABELS_FREEFORM, .count = 2, .listed = listed}, {NULL}},
    {{LABELS_DWDM, -35, 96, .spacing_mhz = 12500}, {NULL}},
    {{LABELS_CWDM, .first = -10, .count = 18}, {NULL}},
    {{LABELS_WAVEBAND, -7, 9, 25000, .band_size = 3}, {NULL}},
    {{LABELS_FLEXI_GRID, .first = -70, .count = 150}, {"12.5GHz", "37.5GHz", "425GHz"}},
    {{LABELS_SONET, .count = 2}, {"VC-4", "VC-3", "VC-2", "VT3", "VC-12", "VC-11", "2xVC-12-8v"}},
};

struct holding {
    struct traffic traffic;
    struct label label;
};

static unsigned seed = 6205;

static size_t below(size_t bound)
{
    return (size_t)rand_r(&seed) % bound;
}

static size_t offers(const struct sample *sample, const struct traffic *traffic, struct label *all)
{
    size_t count = 0;

    for (size_t cursor = 0;
         count < OFFERS_MAX && label_space_next(&sample->space, traffic, &cursor, &all[count]);)
        count++;
    cr_assert(count > 0 && count < OFFERS_MAX);
    return count;
}

static struct holding random_holding(const struct sample *sample)
{
    static struct label all[OFFERS_MAX];
    struct holding holding = {.traffic = any_rate};
    size_t kinds = 0;

    while (sample->traffic[kinds])
        kinds++;
    if (kinds > 0)
        holding.traffic = *named(sample->traffic[below(kinds)]);
    holding.label = all[below(offers(sample, &holding.traffic, all))];
    return holding;
}

Test(label_properties, a_label_survives_its_text_and_translation_to_its_own_space)
{
    for (const struct sample *sample = samples; sample < samples + COUNT_OF(samples); sample++) {
        const struct label_space *space = &sample->space;
        expect_text(space_fault(*space), "");
        for (int round = 0; round < 50; round++) {
            const struct holding one = random_holding(sample);
            const struct label *read =
                typed(space, &one.traffic, label_text(space->kind, &one.label).text);
            expect_label(read, &one.label);
            expect_label(translated(space, &one.label, space), &one.label);
            cr_assert_eq(read->type, one.label.type);
            cr_assert(label_in_range(space->kind, &one.label, &one.label, &one.label));
        }
    }
}

static bool overlaps_any(const struct label_space *space, const struct holding *one,
                         const struct holding *held, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (labels_overlap(space, &held[i].label, &held[i].traffic, &one->label, &one->traffic))
            return true;
    return false;
}

static bool walk_offers(const struct label_pool *pool, const struct holding *one)
{
    struct label label;

    for (size_t cursor = 0; label_pool_next_free(pool, &one->traffic, &cursor, &label);)
        if (label_equal(&label, &one->label))
            return true;
    return false;
}

static void take_and_release(const struct sample *sample)
{
    struct label_pool *pool = label_pool_new(&sample->space);
    struct holding held[HELD_MAX];
    size_t count = 0;

    for (int round = 0; round < 400; round++) {
        if (count == HELD_MAX || (count > 0 && below(3) == 0)) {
            struct holding *gone = &held[below(count)];
            label_pool_release(pool, &gone->traffic, &gone->label);
            *gone = held[--count];
        } else {
            const struct holding one = held[count] = random_holding(sample);
            const bool is_free = !overlaps_any(&sample->space, &one, held, count);
            cr_assert_eq(walk_offers(pool, &one), is_free);
            cr_assert_eq(label_pool_take(pool, &one.traffic, &one.label), is_free);
            count += is_free;
        }
        cr_assert_eq(label_pool_is_unused(pool), count == 0);
    }
    label_pool_free(pool);
}

Test(label_properties, a_pool_agrees_with_a_list_of_what_is_held)
{
    for (size_t i = 0; i < COUNT_OF(samples); i++)
        take_and_release(&samples[i]);
}

static void damage(void *bytes, size_t size)
{
    ((uint8_t *)bytes)[below(size)] = (uint8_t)(below(2) ? below(256) : below(8));
}

static void check_damaged(const struct label_space *space, struct holding one)
{
    struct label_pool *pool = label_pool_new(space);
    struct label other;
    size_t cursor = 0;

    damage(&one.label, sizeof(uint8_t[2]) + one.label.length);
    if (below(2))
        damage(&one.traffic.sonet, offsetof(struct sonet_traffic, profile));
    const bool inside = label_space_contains(space, &one.traffic, &one.label);
    const bool fits = label_space_carries(space, &one.traffic) == TRAFFIC_FITS;

    cr_assert_eq(label_pool_next_free(pool, &one.traffic, &cursor, &other), fits);
    cr_assert_eq(label_pool_take(pool, &one.traffic, &one.label), inside);
    cr_assert_eq(labels_overlap(space, &one.label, &one.traffic, &one.label, &one.traffic), inside);
    cr_assert(!inside || label_in_range(space->kind, &one.label, &one.label, &one.label));
    cr_assert_lt(strlen(label_text(space->kind, &one.label).text), TEXT_SIZE - 1);
    for (size_t i = 0; i < COUNT_OF(samples); i++)
        if (label_translate(space, &one.label, &samples[i].space, &other))
            cr_assert(label_space_contains(&samples[i].space, NULL, &other));
    label_pool_release(pool, &one.traffic, &one.label);
    cr_assert(label_pool_is_unused(pool));
    label_pool_free(pool);
}

Test(label_properties, damaged_labels_and_traffic_get_consistent_answers)
{
    for (size_t i = 0; i < COUNT_OF(samples); i++) {
        for (int round = 0; round < 40; round++) {
            const struct holding one = random_holding(&samples[i]);
            for (int variant = 0; variant < 50; variant++)
                check_damaged(&samples[i].space, one);
        }
    }
}

Test(label_properties, mistyped_text_gives_a_label_or_a_reason)
{
    static const char keys[] = "0123456789.-+/( x";

    for (int round = 0; round < 3000; round++) {
        const struct sample *sample = &samples[below(COUNT_OF(samples))];
        const struct holding one = random_holding(sample);
        struct phrase text = label_text(sample->space.kind, &one.label);
        struct phrase why = {""};
        struct label label = {0};

        text.text[below(strlen(text.text))] = keys[below(sizeof keys)];
        const bool parsed = label_parse(&sample->space, &one.traffic, text.text, &label, &why);
        cr_assert_eq(label_word_count(&label) > 0, parsed, "%s", text.text);
        cr_assert_eq(why.text[0] == '\0', parsed, "%s", text.text);
    }
}
