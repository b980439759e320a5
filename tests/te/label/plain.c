#include "fixtures.h"

#include <string.h>

static const struct label_space packets = {LABELS_PACKET, .first = 16, .count = (1 << 20) - 16};
static const struct label_space ports = {LABELS_PORT, .first = 5, .count = 3};

Test(packet_labels, the_reserved_ones_are_outside_every_space)
{
    cr_expect_not(label_space_contains(&packets, &any_rate, WORDS(LABEL_IMPLICIT_NULL)));
    cr_expect(label_space_contains(&packets, &any_rate, WORDS(0xfffff)));
    cr_expect_not(label_space_contains(&packets, &any_rate, WORDS(0x100000)));
    expect_text(space_fault(packets), "");
    expect_text(space_fault((struct label_space){LABELS_PACKET, .first = 15, .count = 10}),
                "10 labels from 15 must lie between 16 and 1048575");
}

Test(packet_labels, read_as_decimal_numbers)
{
    expect_text(label_text(LABELS_PACKET, WORDS(1000)), "1000");
    expect_text(label_text(LABELS_PACKET, WORDS(0x100000)), "0x00100000");
    expect_label(typed(&packets, &any_rate, "010"), WORDS(10));
    cr_expect_eq(typed(&packets, &any_rate, "1000")->type, LABEL_MPLS);
}

Test(packet_labels, a_full_pool_offers_the_lowest_that_comes_back)
{
    struct label_pool *pool = label_pool_new(&packets);
    struct label label;
    size_t cursor = 0;

    for (uint32_t word = 16; word <= 0xfffff; word++)
        if (!label_pool_take(pool, &any_rate, WORDS(word)))
            cr_assert_fail("%u was refused", word);
    cr_expect_not(label_pool_next_free(pool, &any_rate, &cursor, &label));

    label_pool_release(pool, &any_rate, WORDS(0xfffff));
    label_pool_release(pool, &any_rate, WORDS(4112));
    label_pool_release(pool, &any_rate, WORDS(79));
    expect_text(free_labels(pool, LABELS_PACKET, &any_rate), "79, 4112, 1048575");
    cursor = 0;
    cr_assert(label_pool_next_free(pool, &any_rate, &cursor, &label));
    cr_expect_eq(label.type, LABEL_MPLS);
    label_pool_free(pool);
}

Test(packet_labels, releasing_one_that_was_never_taken_changes_nothing)
{
    struct label_pool *pool = label_pool_new(&packets);

    label_pool_release(pool, &any_rate, WORDS(500000));
    cr_expect(label_pool_is_unused(pool));
    cr_expect(label_pool_take(pool, &any_rate, WORDS(16)));
    cr_expect_not(label_pool_take(pool, &any_rate, WORDS(16)));
    label_pool_release(pool, &any_rate, WORDS(17));
    cr_expect_not(label_pool_is_unused(pool));
    label_pool_free(pool);
}

Test(port_labels, are_numbers_in_a_range)
{
    struct label_pool *pool = label_pool_new(&ports);

    cr_expect(label_pool_take(pool, &any_rate, typed(&ports, &any_rate, "Port 6")));
    expect_text(free_labels(pool, LABELS_PORT, &any_rate), "port 5, port 7");
    expect_text(refusal(&ports, &any_rate, "port 8"),
                "\"port 8\" is not on the link, which has 3 ports from 5");
    expect_text(space_fault((struct label_space){LABELS_PORT, .first = UINT32_MAX, .count = 2}),
                "2 ports from 4294967295 must lie between 0 and 4294967295");
    label_pool_free(pool);
}

Test(freeform_labels, are_those_of_the_list)
{
    struct label listed[] = {*WORDS(7), *WORDS(7, 0),
                             *WORDS(1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16)};
    const struct label_space space = {LABELS_FREEFORM, .count = 3, .listed = listed};
    struct label_pool *pool = label_pool_new(&space);

    expect_text(space_fault(space), "");
    cr_expect_not(label_space_contains(&space, &any_rate, WORDS(8)));
    cr_expect(label_pool_take(pool, &any_rate, &listed[2]));
    expect_text(free_labels(pool, LABELS_FREEFORM, &any_rate), "0x00000007, 0x0000000700000000");
    label_pool_free(pool);

    listed[2] = listed[0];
    expect_text(space_fault(space), "0x00000007 is listed twice: remove one");
    listed[1].length = 6;
    expect_text(space_fault(space), "label 2 of the list must have 4 to 64 bytes, in whole words");
}

Test(raw_labels, parse_for_every_kind)
{
    for (enum label_kind kind = LABELS_NONE; kind <= LABELS_FREEFORM; kind++) {
        const struct label_space space = {.kind = kind};
        expect_label(typed(&space, &any_rate, "0X2a"), WORDS(42));
        expect_label(typed(&space, &any_rate, "4294967295"), WORDS(0xffffffff));
        expect_label(typed(&space, &any_rate, "0xDEADbeef00000001"), WORDS(0xdeadbeef, 1));
    }
}

Test(raw_labels, have_whole_words_and_at_most_64_bytes)
{
    const char *const wrong[] = {"", "0x", "0x123456789", "0x12g", "-1", "4294967296", "1 2"};
    char longest[2 + 136 + 1] = "0x";

    for (size_t i = 0; i < COUNT_OF(wrong); i++)
        cr_expect_not_null(strstr(refusal(&ports, &any_rate, wrong[i]).text, "write"));
    memset(longest + 2, 'f', 128);
    cr_expect_eq(typed(&ports, &any_rate, longest)->length, 64);
    memset(longest + 2, 'f', 136);
    cr_expect_not_null(strstr(refusal(&ports, &any_rate, longest).text, "up to 16 words"));
}
