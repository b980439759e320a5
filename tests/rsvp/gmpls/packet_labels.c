/* RFC 3473 sections 2.5, 2.6, 3 and 5 on packet links, whose labels are the node's own. */
#include "tests/rsvp/gmpls/peers.h"

static struct story *packet_links(const char *b)
{
    return b_between_peers(b, "switching: psc1", "switching: psc1");
}

static struct draft packet_path(const struct story *net, const char *to, uint32_t upstream_label)
{
    struct draft path = two_way_path(net, to, upstream_label);

    DRAFT_SET(&path, CLASS_LABEL_REQUEST,
              .label_request = {true, ENCODING_PACKET, SWITCHING_PSC1, PAYLOAD_IPV4});
    return path;
}

Test(generalized_packet_labels, the_set_and_the_suggestion_decide)
{
    static const struct {
        uint32_t action, low, high, suggested;
        uint32_t given; /* 0 if there is none to give */
    } cases[] = {
        {LABEL_SET_INCLUDE, 700, 900, 900, 900},
        {LABEL_SET_INCLUDE, 700, 900, 800, 700},
        {LABEL_SET_INCLUDE_RANGE, 500000, 500010, 3, 500000},
        {LABEL_SET_EXCLUDE_RANGE, 0, 99999, 16, 100000},
        {LABEL_SET_INCLUDE_RANGE, 1, 15, 3, 0},
        {LABEL_SET_EXCLUDE_RANGE, 0, 0, 16, 0},
    };

    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct story *net = packet_links("");
        struct draft path = packet_path(net, "b", 99);

        DRAFT_WORDS(&path, CLASS_LABEL_SET, 1, cases[i].action << 24 | 2, cases[i].low,
                    cases[i].high);
        DRAFT_WORDS(&path, CLASS_SUGGESTED_LABEL, 2, cases[i].suggested);
        deliver(net, "b", &path);
        if (cases[i].given == 0)
            expect_routing_problem(net, "b", 11);
        else
            cr_assert_eq(label_sent(net, "b", MESSAGE_RESV, CLASS_LABEL), cases[i].given,
                         "case %zu", i);
        story_end(net);
    }
}

Test(generalized_packet_labels, an_upstream_label_must_have_20_bits_and_needs_one_of_ours)
{
    struct story *net = packet_links("rsvp: {packet-labels: {first: 16, last: 16}}");
    struct draft path = packet_path(net, "c", 0x100000);

    deliver(net, "b", &path);
    expect_routing_problem(net, "b", 6);
    path = packet_path(net, "c", 99);
    deliver(net, "b", &path);
    expect_routing_problem(net, "b", 9);
    story_end(net);
}

Test(generalized_packet_labels, explicit_ones_go_on_and_the_forward_label_keeps_clear_of_them)
{
    struct story *net = packet_links("");
    struct draft path = packet_path(net, "c", 99);

    draft_set_route(&path, CLASS_EXPLICIT_ROUTE, "192.0.2.2 198.51.100.6 label=21 upstream=16");
    deliver(net, "b", &path);
    cr_assert_str_eq(channels_listed(last_sent(net, "b", "c", MESSAGE_PATH), CLASS_LABEL_SET).text,
                     "21");
    cr_assert_eq(label_sent(net, "b", MESSAGE_PATH, CLASS_UPSTREAM_LABEL), 16);
    c_reserves(net, 21);
    cr_assert_eq(label_sent(net, "b", MESSAGE_RESV, CLASS_LABEL), 17);
    story_end(net);
}
