/* A setup that is blocked downstream (RFC 4920 sections 3.5 and 6.4). */
#include "tests/support/story/audit.h"

#define ONE_CHANNEL "channels: {spacing: 50GHz, first: 193.1THz, count: 1}"
#define TWO_CHANNELS "channels: {spacing: 50GHz, first: 193.1THz, count: 2}"

static const char *const directions[] = {"bidirectional: false", "bidirectional: true"};

static void occupy(struct story *net, const char *from, const char *to, const char *wavelength)
{
    signal_tunnel(
        net, from, phrase("%s%s%s", from, to, wavelength).text,
        phrase("to: %s, bidirectional: true, path: [{hop: %s, label: %s}]", to, to, wavelength)
            .text);
}

static void expect_first_round_takes(struct story *net, const char *links)
{
    expect_route(net, "a", "blue", links);
    cr_assert_eq(count_noticed(net, 0, "a", "blue", EVENT_TUNNEL_DOWN), 0);
    story_end(net);
}

Test(crankback, a_full_link_is_gone_round_by_the_head_or_by_the_node_that_expands)
{
    static const char *const modes[] = {"path-computation: full",
                                        "path-computation: explicit, path: [b]",
                                        "path-computation: partial, path: [{hop: b, loose: true}]"};

    for (size_t i = 0; i < 2 * COUNT_OF(modes); i++) {
        struct story *net = story_of("a-b; b-c; c-z " ONE_CHANNEL "; b-d metric: 5; d-z");
        occupy(net, "c", "z", "193.1THz");
        add_tunnel(net, "a", "blue", "to: z, %s, %s", modes[i / 2], directions[i % 2]);
        expect_first_round_takes(net, "a-b b-d d-z");
    }
}

Test(crankback, a_link_without_bandwidth_is_gone_round)
{
    struct story *net = story_of("a-b switching: psc1; b-z switching: psc1;"
                                 "a-z switching: psc1, metric: 5");

    signal_tunnel(net, "b", "other", "to: z, bandwidth: 8G");
    add_tunnel(net, "a", "blue", "to: z, switching: mpls, bandwidth: 3G");
    expect_first_round_takes(net, "a-z");
}

Test(crankback, a_node_with_no_room_is_gone_round)
{
    struct story *net = story_of("a-b; b-z; a-z metric: 5; node b rsvp: {max-lsps: 1}");

    signal_tunnel(net, "b", "other", "to: z");
    add_tunnel(net, "a", "blue", "to: z");
    expect_first_round_takes(net, "a-z");
}

Test(crankback, each_refusal_narrows_the_wavelength_on_the_same_route)
{
    struct story *net = story_of("a-b; b-c; c-d; d-z; a-z metric: 9");

    occupy(net, "b", "c", "193.1THz");
    occupy(net, "c", "d", "193.15THz");
    occupy(net, "d", "z", "193.2THz");
    signal_tunnel(net, "a", "blue", "to: z, bidirectional: true");
    cr_assert_str_eq(label_into(net, "z", "blue").text, "193.25THz");
    expect_first_round_takes(net, "a-b b-c c-d d-z");
}

/* c names c-z, which every route needs. It is b-c that has to be left. */
Test(crankback, wavelengths_that_do_not_meet_rule_out_neither_link_by_itself)
{
    for (size_t i = 0; i < COUNT_OF(directions); i++) {
        struct story *net =
            story_of("a-b; b-c " TWO_CHANNELS "; c-z " TWO_CHANNELS "; a-d metric: 5; d-c");
        occupy(net, "b", "c", "193.15THz");
        occupy(net, "c", "z", "193.1THz");
        add_tunnel(net, "a", "blue", "to: z, %s", directions[i]);
        expect_first_round_takes(net, "a-d d-c c-z");
    }
}

Test(crankback, a_refusal_past_a_converter_is_not_put_down_to_the_heads_wavelength)
{
    for (size_t i = 0; i < COUNT_OF(directions); i++) {
        struct story *net = story_of("a-b; b-c " ONE_CHANNEL "; c-z " TWO_CHANNELS ";"
                                     "a-z metric: 9; node b converts-wavelength: true");
        occupy(net, "c", "z", "193.1THz");
        add_tunnel(net, "a", "blue", "to: z, %s", directions[i]);
        settle(net);
        cr_assert_eq(count_sent(net, 0, "a", "b", MESSAGE_PATH), 1);
        expect_first_round_takes(net, "a-z");
    }
}

Test(crankback, the_retries_of_a_round_are_bounded_and_the_last_refusal_is_the_cause)
{
    struct story *net = story_of("defaults rsvp: {crankback-attempts: 2};"
                                 "a-b; b-z; b-z/2 metric: 2; b-z/3 metric: 3; b-z/4 metric: 4");

    cut(net, "b-z");
    cut(net, "b-z/2");
    cut(net, "b-z/3");
    add_tunnel(net, "a", "blue", "to: z");
    expect_down(net, "a", "blue", .code = 24, .value = 5, .reporter = "b", .link = "b-z/3");
    cr_assert_eq(count_sent(net, 0, "a", "b", MESSAGE_PATH), 3);
    story_end(net);
}

#define STM(n) "switching: tdm, sonet: STM-" #n

/* No node before e can help by choosing another time slot on its own link. */
Test(crankback, a_link_with_no_time_slot_is_gone_round_without_retries_before_it)
{
    struct story *net = story_of("a-b %s; b-c %s; c-d %s; d-e %s; e-z %s; b-z %s, metric: 9",
                                 STM(1), STM(4), STM(4), STM(4), STM(1), STM(1));

    signal_tunnel(net, "z", "other", "to: e, signal: VC-3");
    const size_t since = net->sent_count;
    add_tunnel(net, "a", "blue", "to: z, signal: VC-4, bidirectional: true");
    settle(net);
    cr_assert_eq(count_sent(net, since, "d", "e", MESSAGE_PATH), 1);
    expect_first_round_takes(net, "a-b b-z");
}
