/* How a head comes by its route: constraints, the three modes, path options, and what it knows. */
#include "tests/support/story/audit.h"

#include <string.h>

Test(computation, each_constraint_is_gone_round_or_named_in_the_error_row)
{
    static const struct {
        const char *link, *tunnel, *help;
    } cases[] = {
        {"switching: psc1", "switching: lsc", "b-c lacks switching type lsc"},
        {"encoding: sdh", "switching: lsc", "b-c lacks encoding lambda"},
        {"bandwidth: 10G", "bandwidth: 40G", "b-c takes no LSP of bandwidth 40G"},
        {"protection: shared", "protection: unprotected", "b-c has the wrong protection"},
        {"colors: 0x7", "exclude-colors: 0x4", "b-c has colors 0x7, against exclude-any 0x4"},
        {"colors: 0x4", "include-any-colors: 0x3", "b-c has colors 0x4, against include-any 0x3"},
        {"colors: 0x1", "include-all-colors: 0x3", "b-c has colors 0x1, against include-all 0x3"},
        {"srlgs: [7]", "exclude: [{srlg: 7}]", "b-c is in excluded SRLG 7"},
        {"", "exclude: [b-c]", "b-c is excluded"},
    };

    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct story *net = story_of("a-b colors: 0x3; b-c %s", cases[i].link);
        add_tunnel(net, "a", "blue", "to: c, %s", cases[i].tunnel);
        expect_down(net, "a", "blue", FAILURE_PATH_COMPUTATION, 24, 5, .help = cases[i].help);
        cr_assert_eq(count_sent(net, 0, NULL, NULL, MESSAGE_PATH), 0);
        story_end(net);

        net = story_of("a-b colors: 0x3; b-c %s; a-c colors: 0x3, metric: 9", cases[i].link);
        add_tunnel(net, "a", "blue", "to: c, %s", cases[i].tunnel);
        expect_route(net, "a", "blue", "a-c");
        story_end(net);
    }
}

Test(computation, hops_and_what_the_head_has_used_up_are_named_too)
{
    static const struct {
        const char *earlier, *tunnel, *help;
    } cases[] = {
        {"bandwidth: 0", "hop-limit: 1", "hop limit of 1"},
        {"bandwidth: 0", "path: [c]", "strict hop c is not adjacent to a"},
        {"bandwidth: 0", "exclude: [b]", "excluded node b"},
        {"bandwidth: 100G", "bandwidth: 100G", "a-b lacks bandwidth for 100G at priority 7"},
        {"bandwidth: 0", "path: [b, {hop: c, label: 193.1THz}]", "193.1THz is taken"},
    };

    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct story *net = story_of("a-b bandwidth: 150G; b-c");
        signal_tunnel(net, "a", "earlier", phrase("to: c, %s", cases[i].earlier).text);
        add_tunnel(net, "a", "blue", "to: c, %s", cases[i].tunnel);
        expect_down(net, "a", "blue", FAILURE_PATH_COMPUTATION, 24, 5, .help = cases[i].help);
        story_end(net);
    }
}

Test(computation, the_mode_decides_which_nodes_fill_in_the_route)
{
    static const struct {
        const char *mode, *at_a, *at_c;
    } cases[] = {
        {"full", "a-b b-c c-d d-e", ""},
        {"partial", "a-b b-c 192.0.2.5", "c-d d-e"},
        {"explicit", "192.0.2.2 192.0.2.3 192.0.2.5", "c-d d-e"},
    };

    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct story *net = story_of("a-b; b-c; c-d; d-e");
        add_tunnel(net, "a", "blue",
                   "to: e, path: [b, {hop: c, loose: true}, {hop: e, loose: true}], "
                   "path-computation: %s",
                   cases[i].mode);
        expect_route(net, "a", "blue", "a-b b-c c-d d-e");
        cr_assert_str_eq(links_of(net, &lsp_at(net, "a", "blue")->computed->route).text,
                         cases[i].at_a);
        cr_assert_str_eq(links_of(net, &lsp_at(net, "c", "blue")->computed->route).text,
                         cases[i].at_c);
        story_end(net);
    }
}

Test(computation, path_options_are_tried_in_order_without_going_down_between_them)
{
    for (const char *const *mode = (const char *[]){"full", "explicit", NULL}; *mode; mode++) {
        struct story *net = story_of("a-b; b-z; a-c; c-z; a-d; d-z; a-z");
        cut(net, "a-b");
        cut(net, "c-z");
        add_tunnel(net, "a", "blue",
                   "to: z, paths: [[b, z], [c, z], [d, z], [z]], "
                   "path-computation: %s",
                   *mode);
        expect_route(net, "a", "blue", "a-d d-z");
        cr_assert_eq(lsp_at(net, "a", "blue")->computed->path_option, 3);
        cr_assert_eq(count_noticed(net, 0, "a", "blue", EVENT_TUNNEL_DOWN), 0);
        story_end(net);
    }
}

Test(computation, the_wavelengths_that_one_option_lacks_are_left_to_the_next)
{
    struct story *net =
        story_of("a-b; b-c channels: {spacing: 50GHz, first: 193.25THz, count: 1}; c-z;"
                 "a-z channels: {spacing: 50GHz, first: 193.1THz, count: 1}");

    cut(net, "c-z");
    add_tunnel(net, "a", "blue",
               "to: z, bidirectional: true, paths: [[b, c, z], [z]], path-computation: explicit");
    expect_route(net, "a", "blue", "a-z");
    story_end(net);
}

/* RFC 4874 section 3.2. */
Test(computation, exclusions_travel_to_the_node_that_expands_a_loose_hop)
{
    static const char *const exclusions[] = {"exclude: [c]", "exclude: [c-z]",
                                             "exclude: [{srlg: 7}]", "avoid: [c]"};

    for (size_t i = 0; i < COUNT_OF(exclusions); i++) {
        struct story *net = story_of("a-b; b-c; c-z srlgs: [7]; b-d metric: 5; d-z");
        add_tunnel(net, "a", "blue", "to: z, path: [b], path-computation: explicit, %s",
                   exclusions[i]);
        expect_route(net, "a", "blue", "a-b b-d d-z");
        cut(net, "b-d");
        run_for(net, 5 * SECOND);
        cr_assert_eq(is_up(net, "a", "blue"), strstr(exclusions[i], "avoid") != NULL);
        story_end(net);
    }
}

Test(computation, an_exclusion_that_leaves_no_way_is_reported_as_such)
{
    static const char *const paths[] = {"[b]", "[b, c, z]"};

    for (size_t i = 0; i < COUNT_OF(paths); i++) {
        struct story *net = story_of("a-b; b-c; c-z");
        add_tunnel(net, "a", "blue", "to: z, path-computation: explicit, exclude: [c], path: %s",
                   paths[i]);
        expect_down(net, "a", "blue", .code = 24, .value = 67);
        story_end(net);
    }
}

/* "seen" starts at a or passes through it. Its way back is lit on c-b, where "own" goes. */
Test(computation, a_node_avoids_what_its_lsps_have_lit_on_other_links)
{
    for (const char *const *head = (const char *[]){"a", "x", NULL}; *head; head++) {
        struct story *net = story_of("x-a; a-b; b-c; a-d; d-c metric: 5");
        struct tunnel *seen = signal_tunnel(net, *head, "seen", "to: c, bidirectional: true");
        add_tunnel(net, "a", "own", "to: b, path: [d, c, b]");
        expect_route(net, "a", "own", "a-d d-c b-c");
        cr_assert_eq(count_sent(net, 0, NULL, NULL, MESSAGE_PATH_ERR), 0);
        const struct object suggested =
            object_in(first_sent(net, 0, "a", "d", MESSAGE_PATH), CLASS_SUGGESTED_LABEL);
        cr_assert_eq(label_word(&suggested.label), CHANNEL(1));

        tunnel_delete(seen);
        settle(net);
        signal_tunnel(net, "a", "later", "to: b, path: [d, c, b]");
        cr_assert_str_eq(label_into(net, "b", "later").text, "193.1THz");
        story_end(net);
    }
}
