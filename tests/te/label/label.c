#include "fixtures.h"

Test(label, words_stand_in_network_order_up_to_64_bytes)
{
    struct label label = label_from_word(LABEL_MPLS, 0x01020304);

    cr_expect_arr_eq(label.bytes, "\1\2\3\4", 4);
    for (uint32_t word = 1; word <= 20; word++)
        label_append(&label, word);
    cr_expect_eq(label.length, 64);
    cr_expect_eq(label_word_at(&label, 15), 15);
    cr_expect_eq(label_word_at(&label, 16), 0);
}

Test(label, the_order_is_by_length_and_bytes_but_not_type)
{
    const struct label packet = label_from_word(LABEL_MPLS, 16);

    cr_expect(label_equal(&packet, WORDS(16)));
    cr_expect_lt(label_compare(WORDS(0xff), WORDS(0x100)), 0);
    cr_expect_gt(label_compare(WORDS(0, 0), WORDS(0xffffffff)), 0);
}

Test(label, a_list_keeps_what_it_is_given_as_it_grows)
{
    struct label_list list = {0};

    for (uint32_t word = 0; word < 100; word += 2)
        cr_assert(label_list_add(&list, WORDS(word)));
    for (uint32_t word = 0; word < 100; word++)
        cr_expect_eq(label_list_has(&list, WORDS(word)), word % 2 == 0);
    label_list_clear(&list);
    cr_expect_eq(list.count, 0);
}
