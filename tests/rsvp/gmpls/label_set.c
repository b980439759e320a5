/* RFC 3473 sections 2.3, 2.5 and 2.6: how the forward label is chosen. */
#include "tests/rsvp/gmpls/peers.h"

#define EIGHT "channels: {spacing: 50GHz, first: 193.1THz, count: 8}"
/* The first word of a LABEL_SET of generalized labels. */
#define ACTION(action) ((uint32_t)(action) << 24 | 2)

struct part {
    size_t count;
    uint32_t words[4];
};

static void send_set(struct story *net, const char *to, const struct part *parts, size_t count)
{
    struct draft path = draft_path(net, "a", "a-b", to);

    for (size_t i = 0; i < count && parts[i].count > 0; i++)
        draft_add_words(&path, CLASS_LABEL_SET, 1, parts[i].words, parts[i].count);
    deliver(net, "b", &path);
}

Test(label_set, the_four_actions_combine_in_any_order)
{
    static const struct {
        struct part parts[4];
        const char *onward;
    } cases[] = {
        {{{0}}, "0 1 2 3 4 5 6 7"},
        {{{4, {ACTION(0), CHANNEL(5), CHANNEL(2), CHANNEL(30)}}}, "2 5"},
        {{{3, {ACTION(1), CHANNEL(0), CHANNEL(6)}}}, "1 2 3 4 5 7"},
        {{{3, {ACTION(2), CHANNEL(-3), CHANNEL(2)}}}, "0 1 2"},
        {{{3, {ACTION(3), CHANNEL(1), CHANNEL(6)}}}, "0 7"},
        /* RFC 3471 section 3.5.1: zero is no bound. */
        {{{3, {ACTION(2), CHANNEL(6), 0}}}, "6 7"},
        {{{3, {ACTION(3), 0, CHANNEL(4)}}}, "5 6 7"},
        {{{2, {ACTION(1), CHANNEL(2)}},
          {3, {ACTION(2), CHANNEL(1), CHANNEL(5)}},
          {3, {ACTION(3), CHANNEL(4), CHANNEL(6)}},
          {2, {ACTION(0), CHANNEL(7)}}},
         "1 3 7"},
    };

    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct story *net = b_between_peers("", EIGHT, EIGHT);

        send_set(net, "c", cases[i].parts, COUNT_OF(cases[i].parts));
        cr_assert_str_eq(
            channels_listed(last_sent(net, "b", "c", MESSAGE_PATH), CLASS_LABEL_SET).text,
            cases[i].onward, "case %zu", i);
        story_end(net);
    }
}

Test(label_set, an_empty_or_unreadable_set_is_refused)
{
    static const struct part cases[] = {
        {2, {ACTION(0), CHANNEL(9)}}, {3, {ACTION(3), 0, 0}},
        {2, {ACTION(2), CHANNEL(1)}}, {2, {ACTION(4), CHANNEL(1)}},
        {2, {9, CHANNEL(1)}},         {3, {ACTION(2), CHANNEL(3), CHANNEL(1)}},
    };

    for (size_t i = 0; i < 2 * COUNT_OF(cases); i++) {
        struct story *net = b_between_peers("", "", "");

        send_set(net, i % 2 ? "b" : "c", &cases[i / 2], 1);
        expect_routing_problem(net, "b", 11);
        story_end(net);
    }
}

Test(label_set, the_intersection_is_of_wavelengths_and_not_of_numbers)
{
    struct story *net =
        b_between_peers("", EIGHT, "channels: {spacing: 100GHz, first: 193.1THz, count: 8}");

    send_set(net, "c", &(struct part){3, {ACTION(2), CHANNEL(1), CHANNEL(6)}}, 1);
    cr_assert_str_eq(channels_listed(last_sent(net, "b", "c", MESSAGE_PATH), CLASS_LABEL_SET).text,
                     "1 2 3");
    c_reserves(net, 0x22000003);
    cr_assert_eq(label_sent(net, "b", MESSAGE_RESV, CLASS_LABEL), CHANNEL(6));
    story_end(net);
}

Test(label_set, a_converter_keeps_to_the_set_upstream_and_offers_all_downstream)
{
    struct story *net = b_between_peers("converts-wavelength: true", "", "");

    send_set(net, "c", &(struct part){2, {ACTION(0), CHANNEL(2)}}, 1);
    cr_assert_str_eq(channels_listed(last_sent(net, "b", "c", MESSAGE_PATH), CLASS_LABEL_SET).text,
                     "0 1 2 3");
    c_reserves(net, CHANNEL(3));
    cr_assert_eq(label_sent(net, "b", MESSAGE_RESV, CLASS_LABEL), CHANNEL(2));
    story_end(net);
}

Test(label_set, a_long_set_goes_as_ranges_that_the_next_node_reads)
{
    struct story *net = story_of("a-b channels: {spacing: 12.5GHz, first: 191THz, count: 400};"
                                 "b-c channels: {spacing: 12.5GHz, first: 195.9THz, count: 4}");

    signal_tunnel(net, "a", "blue", "to: c, path: [b, c], path-computation: explicit");
    const struct sent *path = first_sent(net, 0, "a", "b", MESSAGE_PATH);
    cr_assert_lt(path->message.whole.length, 400);
    cr_assert_eq(count_sent(net, 0, NULL, NULL, MESSAGE_PATH_ERR), 0);
    cr_assert_eq(label_sent(net, "b", MESSAGE_RESV, CLASS_LABEL), 0x28000000 + 2800 * 2 / 25);
    story_end(net);
}

Test(generalized_label, one_outside_the_set_or_the_grid_gets_a_resv_err)
{
    static const uint32_t labels[] = {CHANNEL(3), CHANNEL(40), 17};

    for (size_t i = 0; i < COUNT_OF(labels); i++) {
        struct story *net = b_between_peers("", "", "");

        send_set(net, "c", &(struct part){2, {ACTION(1), CHANNEL(3)}}, 1);
        c_reserves(net, labels[i]);
        const struct error_spec error =
            object_in(last_sent(net, "b", "c", MESSAGE_RESV_ERR), CLASS_ERROR_SPEC).error;
        cr_assert(error.code == 24 && error.value == 9);
        cr_assert_eq(count_sent(net, 0, "b", "a", MESSAGE_RESV), 0);
        c_reserves(net, CHANNEL(1));
        cr_assert_eq(label_sent(net, "b", MESSAGE_RESV, CLASS_LABEL), CHANNEL(1));
        story_end(net);
    }
}

Test(generalized_label, a_resv_with_both_kinds_of_label_is_malformed)
{
    struct story *net = b_between_peers("", "", "");

    send_set(net, "c", NULL, 0);
    struct draft resv = draft_resv(last_sent(net, "b", "c", MESSAGE_PATH), CHANNEL(0));
    DRAFT_WORDS(&resv, CLASS_LABEL, 1, 17);
    deliver(net, "b", &resv);
    cr_assert_eq(speaker_counters(node_in(net, "b")->speaker)->dropped[DROP_MALFORMED], 1);
    cr_assert_not(is_up(net, "b", "theirs"));
    story_end(net);
}

Test(generalized_label, every_kind_of_link_carries_a_bidirectional_lsp)
{
    static const struct {
        const char *link, *tunnel;
        uint8_t ctype;
        uint32_t first_word;
    } cases[] = {
        {"channels: {grid: cwdm, first: 1471nm, count: 8}", "", 2, 0x42000000},
        {"spectrum: {from: 193.075THz, to: 194THz}", "width: 50GHz", 2, 0x6a000000},
        {"switching: fsc, ports: {first: 5, count: 4}", "", 2, 5},
        {"switching: tdm, sonet: STM-16", "signal: VC-4", 2, 0x00010000},
        {"wavebands: {spacing: 100GHz, first: 193.1THz, size: 4, count: 8}", "", 3, 0},
        {"switching: psc1", "switching: psc1", 2, 0},
    };

    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct story *net = story_of("a-b %s; b-c %s", cases[i].link, cases[i].link);
        struct tunnel *blue = signal_tunnel(
            net, "a", "blue", phrase("to: c, bidirectional: true, %s", cases[i].tunnel).text);
        const struct object label = object_in(last_sent(net, "b", "a", MESSAGE_RESV), CLASS_LABEL);

        cr_assert_eq(label.ctype, cases[i].ctype, "%s", cases[i].link);
        cr_assert_eq(object_in(last_sent(net, "b", "c", MESSAGE_PATH), CLASS_UPSTREAM_LABEL).ctype,
                     cases[i].ctype);
        if (cases[i].first_word != 0)
            cr_assert_eq(label_word(&label.label), cases[i].first_word, "%s", cases[i].link);
        tunnel_delete(blue);
        settle(net);
        expect_nothing_left(net);
        story_end(net);
    }
}

Test(suggested_label, it_is_taken_if_it_will_do_and_otherwise_ignored)
{
    static const struct {
        uint8_t ctype;
        uint32_t suggested, given;
    } cases[] = {{2, CHANNEL(2), CHANNEL(2)}, {2, CHANNEL(3), CHANNEL(0)},
                 {2, CHANNEL(9), CHANNEL(0)}, {2, 0xffffffff, CHANNEL(0)},
                 {3, CHANNEL(2), CHANNEL(0)}, {99, CHANNEL(2), CHANNEL(0)}};

    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct story *net = b_between_peers("", "", "");
        struct draft path = draft_path(net, "a", "a-b", "b");

        DRAFT_WORDS(&path, CLASS_LABEL_SET, 1, ACTION(1), CHANNEL(3));
        DRAFT_WORDS(&path, CLASS_SUGGESTED_LABEL, cases[i].ctype, cases[i].suggested);
        deliver(net, "b", &path);
        cr_assert_eq(label_sent(net, "b", MESSAGE_RESV, CLASS_LABEL), cases[i].given, "case %zu",
                     i);
        story_end(net);
    }
}

Test(suggested_label, a_node_that_is_given_another_moves_to_it_and_frees_its_own)
{
    struct story *net = b_between_peers("", "", "");

    send_set(net, "c", NULL, 0);
    cr_assert_eq(label_sent(net, "b", MESSAGE_PATH, CLASS_SUGGESTED_LABEL), CHANNEL(0));
    c_reserves(net, CHANNEL(2));
    cr_assert_eq(label_sent(net, "b", MESSAGE_RESV, CLASS_LABEL), CHANNEL(2));
    add_tunnel(net, "b", "ours", "to: c");
    settle(net);
    cr_assert_str_eq(channels_listed(last_sent(net, "b", "c", MESSAGE_PATH), CLASS_LABEL_SET).text,
                     "0 1 3");
    story_end(net);
}
