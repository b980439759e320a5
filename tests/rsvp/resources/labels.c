/* Every kind of label from head to tail. */
#include "tests/support/story/audit.h"

static const struct kind {
    const char *link, *tunnel;
    const char *first, *second; /* the labels of two tunnels */
    uint8_t ctype;
    uint32_t words[3]; /* the start of the second one on the wire */
} kinds[] = {
    /* RFC 6205 sections 3.2 and 3.3 */
    {"channels: {spacing: 100GHz, first: 192.9THz, count: 2}",
     "switching: lsc",
     "192.9THz",
     "193THz",
     2,
     {0x2200ffff}},
    {"channels: {grid: cwdm, first: 1471nm, count: 2}",
     "switching: lsc",
     "1471nm",
     "1491nm",
     2,
     {0x42000001}},
    /* RFC 7699 section 4.1 */
    {"spectrum: {from: 193.1THz, to: 193.2THz}",
     "width: 50GHz",
     "193.125THz/50GHz",
     "193.175THz/50GHz",
     2,
     {0x6a00000c, 0x00040000}},
    /* RFC 3471 sections 3.3 and 3.2.1.1 */
    {"wavebands: {spacing: 100GHz, first: 193.1THz, size: 2, count: 2}",
     "switching: lsc",
     "band 1 (193.1THz-193.2THz)",
     "band 2 (193.3THz-193.4THz)",
     3,
     {2, 0x22000002, 0x22000003}},
    {"switching: fsc, ports: {first: 7, count: 2}", "switching: fsc", "port 7", "port 8", 2, {8}},
    /* RFC 4606 section 3 */
    {"switching: tdm, sonet: STM-4",
     "signal: VC-4-2v",
     "SUKLM 1.0.0.0.0+2.0.0.0.0",
     "SUKLM 3.0.0.0.0+4.0.0.0.0",
     2,
     {0x00030000, 0x00040000}},
    {"switching: tdm, sonet: STM-16",
     "signal: VC-4-4c",
     "SUKLM 1.0.0.0.0",
     "SUKLM 5.0.0.0.0",
     2,
     {0x00050000}},
    {"switching: tdm, sonet: OC-3",
     "signal: STS-1",
     "SUKLM 1.1.0.0.0",
     "SUKLM 1.2.0.0.0",
     2,
     {0x00012000}},
    {"labels: [0x00000001, 0x0102030405060708]",
     "switching: lsc",
     "0x00000001",
     "0x0102030405060708",
     2,
     {0x01020304, 0x05060708}},
};

static void signal_two(const struct kind *kind, const char *direction)
{
    struct story *net = story_of("a-b %s; b-c %s", kind->link, kind->link);
    const struct phrase keys = phrase("to: c, %s, %s", kind->tunnel, direction);

    signal_tunnel(net, "a", "one", keys.text);
    signal_tunnel(net, "a", "two", keys.text);
    expect_books_agree(net);
    cr_assert_str_eq(label_into(net, "c", "one").text, kind->first);
    cr_assert_str_eq(label_into(net, "c", "two").text, kind->second);

    const struct lsp *two = lsp_at(net, "c", "two");
    const struct object sent = object_in(last_sent(net, "c", "b", MESSAGE_RESV), CLASS_LABEL);
    cr_assert_eq(sent.ctype, kind->ctype);
    for (size_t i = 0; i < COUNT_OF(kind->words); i++)
        cr_assert_eq(label_word_at(&sent.label, i), kind->words[i], "%s", kind->link);
    cr_assert_eq(label_equal(LABEL_OF(&two->in.reverse), &sent.label), two->request->bidirectional);

    tunnel_delete(tunnel_named(node_in(net, "a"), "one"));
    tunnel_delete(tunnel_named(node_in(net, "a"), "two"));
    settle(net);
    expect_nothing_left(net);
    story_end(net);
}

Test(label_kinds, each_is_signalled_one_way_and_both_ways)
{
    for (size_t i = 0; i < COUNT_OF(kinds); i++) {
        signal_two(&kinds[i], "bidirectional: false");
        signal_two(&kinds[i], "bidirectional: true");
    }
}

Test(label_kinds, a_generalized_packet_lsp_gets_a_label_from_each_receiver)
{
    struct story *net = story_of("a-b switching: psc1; b-c switching: psc1;"
                                 "node a rsvp: {packet-labels: {first: 100, last: 199}};"
                                 "node b rsvp: {packet-labels: {first: 200, last: 299}}");

    signal_tunnel(net, "a", "one", "to: c, switching: psc1, bidirectional: true");
    expect_books_agree(net);
    const struct side *out = lsp_at(net, "a", "one")->out;
    cr_assert_eq(label_word(LABEL_OF(&out->forward)) / 100, 2);
    cr_assert_eq(label_word(LABEL_OF(&out->reverse)), 100);
    cr_assert_eq(object_in(last_sent(net, "b", "a", MESSAGE_RESV), CLASS_LABEL).ctype, 2);
    story_end(net);
}

Test(label_kinds, a_label_of_64_bytes_is_signalled_and_recorded)
{
    const struct phrase label = phrase("0xfe%0124dff", 0);
    struct story *net = story_of("a-b labels: [%s]; b-c labels: [%s]", label.text, label.text);

    signal_tunnel(net, "a", "long", "to: c, bidirectional: true");
    cr_assert_str_eq(label_into(net, "c", "long").text, label.text);
    cr_assert_eq(lsp_at(net, "a", "long")->recorded.route.hops[1].reverse.length, 64);
    story_end(net);
}

static const char *const directions[] = {"bidirectional: false", "bidirectional: true"};

/* The other tunnel starts at b, so a learns of it only by being refused. */
Test(label_kinds, a_signal_keeps_clear_of_one_of_another_size)
{
    static const struct {
        const char *link, *other, *own, *label, *too_large;
    } cases[] = {
        {"spectrum: {from: 193.1THz, to: 193.2THz}", "width: 37.5GHz", "width: 50GHz",
         "193.1625THz/50GHz", "width: 25GHz"},
        {"switching: tdm, sonet: STM-4", "signal: VC-12", "signal: VC-4-3v",
         "SUKLM 2.0.0.0.0+3.0.0.0.0+4.0.0.0.0", "signal: VC-4"},
    };

    for (size_t i = 0; i < 2 * COUNT_OF(cases); i++) {
        const char *way = directions[i % 2];
        struct story *net = story_of("a-b %s; b-c %s", cases[i / 2].link, cases[i / 2].link);
        signal_tunnel(net, "b", "other", phrase("to: c, %s, %s", cases[i / 2].other, way).text);
        add_tunnel(net, "a", "own", "to: c, %s, %s", cases[i / 2].own, way);
        expect_route(net, "a", "own", "a-b b-c");
        cr_assert_str_eq(label_into(net, "c", "own").text, cases[i / 2].label);
        add_tunnel(net, "a", "late", "to: c, %s, %s", cases[i / 2].too_large, way);
        expect_books_agree(net);
        cr_assert_eq(entry_at(net, "a", "late")->status, OPER_DOWN);
        story_end(net);
    }
}

/* RFC 6205 section 3.2: 193.2 THz is n = 2 at 50 GHz, and n = 1 at 100 GHz. */
Test(label_kinds, a_wavelength_continues_between_grids_however_the_route_is_found)
{
    static const char *const modes[] = {"path-computation: full",
                                        "path-computation: explicit, path: [b, c, d]",
                                        "path-computation: partial, path: [{hop: b, loose: true}]"};

    for (size_t i = 0; i < 2 * COUNT_OF(modes); i++) {
        struct story *net =
            story_of("a-b; b-c channels: {spacing: 100GHz, first: 193.1THz, count: 2}; c-d");
        signal_tunnel(net, "c", "other", "to: d, bidirectional: true");
        add_tunnel(net, "a", "own", "to: d, %s, %s", modes[i / 2], directions[i % 2]);
        expect_route(net, "a", "own", "a-b b-c c-d");
        cr_assert_eq(label_word(LABEL_OF(&lsp_at(net, "b", "own")->in.forward)), 0x24000002);
        cr_assert_eq(label_word(LABEL_OF(&lsp_at(net, "c", "own")->in.forward)), 0x22000001);
        story_end(net);
    }
}

Test(label_kinds, only_a_converter_joins_links_with_no_wavelength_in_common)
{
    const char *links = "a-b; b-c channels: {grid: cwdm, first: 1551nm, count: 2}";
    struct story *net = story_of("%s", links);

    add_tunnel(net, "a", "blue", "to: c, bidirectional: true");
    expect_down(net, "a", "blue", FAILURE_PATH_COMPUTATION, 24, 5, .help = "no common wavelength");
    story_end(net);

    net = story_of("%s; node b converts-wavelength: true", links);
    signal_tunnel(net, "a", "blue", "to: c, bidirectional: true");
    cr_assert_str_eq(label_into(net, "b", "blue").text, "193.1THz");
    cr_assert_str_eq(label_into(net, "c", "blue").text, "1551nm");
    story_end(net);
}

Test(label_kinds, a_demanded_reverse_label_holds_for_its_whole_stretch)
{
    struct story *net = story_of("a-b; b-c; c-d");

    add_tunnel(net, "a", "blue",
               "to: d, bidirectional: true, "
               "path: [b, c, {hop: d, label: 193.15THz, reverse-label: 193.25THz}]");
    expect_route(net, "a", "blue", "a-b b-c c-d");
    cr_assert_eq(label_word(LABEL_OF(&lsp_at(net, "a", "blue")->out->forward)), CHANNEL(1));
    cr_assert_eq(label_word(LABEL_OF(&lsp_at(net, "a", "blue")->out->reverse)), CHANNEL(3));
    story_end(net);
}
