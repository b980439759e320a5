/* Files as people save them, and several of them together. */
#include "app/config/quantity.h"
#include "tests/app/network_text.h"
#include "tests/support/process.h"

#include <criterion/criterion.h>
#include <string.h>

static const char *saved_as(const char *encoding, const char *text)
{
    const char *path = scratch_path("converted.yaml");

    process_capture(ARGV("iconv", "-f", "UTF-8", "-t", encoding, "-o", path,
                         scratch_file("plain.yaml", "%s", text)));
    return path;
}

Test(network_files, every_unicode_encoding_gives_the_same_network)
{
    static const char *const encodings[] = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE",
                                            "UTF-32BE"};
    static const char *const marks[] = {"", "\xef\xbb\xbf"};

    for (size_t i = 0; i < COUNT_OF(encodings) * COUNT_OF(marks); i++) {
        const char *text =
            formatted("%snodes:\r\n  東京: {router-id: 192.0.2.1}\r\n", marks[i % 2]);
        const struct network *network = accepted_files(ARGV(saved_as(encodings[i / 2], text)));
        cr_expect_str_eq(network->topology->nodes[0]->name, "東京");
    }
}

Test(network_files, a_code_page_or_an_unreadable_file_is_named)
{
    EXPECT_HOLDS(refused_files(ARGV(saved_as("LATIN1", "nodes:\n  Köln: {}\n"))),
                 "converted.yaml:2:4: this is not UTF-8 text");
    EXPECT_HOLDS(refused_files(ARGV(scratch_path("absent"))),
                 "absent:1:1: cannot read the file: No such");
    EXPECT_HOLDS(refused_files(ARGV(scratch_folder())), "Is a directory");
    EXPECT_HOLDS(refused_files(ARGV("/dev/zero")), "larger than 64 MiB");
}

Test(network_files, keys_keywords_and_units_have_any_letter_case_but_names_keep_theirs)
{
    const struct network *network =
        accepted("Nodes: {a: {Router-ID: 192.0.2.1}, A: {ROUTER-ID: 192.0.2.2, External: TRUE}}\n"
                 "LINKS: [{name: L, ends: [{node: a, id: 1}, {node: A, id: 1}], Switching: LSC,\n"
                 "  channels: {spacing: 50 ghz, first: 193.15 THZ, count: 2, rate: 100 gbps}}]\n");
    const struct topology_link *link = topology_link_named(network->topology, "L");

    cr_expect(topology_node_named(network->topology, "A")->external);
    cr_expect(link->labels.first == 1 && link->bandwidth == 200000000000);
}

Test(network_files, users_and_views_are_names_too)
{
    const struct snmp_settings *snmp =
        &accepted("nodes:\n"
                  "  <<: {B: {router-id: 192.0.2.2}}\n"
                  "  a:\n"
                  "    router-id: 192.0.2.1\n"
                  "    snmp:\n"
                  "      Views: {TE: {Include: 1.3.6.1}}\n"
                  "      USERS: {NOC: {Auth-Secret: maplesyrup, privacy: none, view: TE}}\n"
                  "      traps: [{to: 127.0.0.1, user: NOC}]\n"
                  "tunnels: [{name: t, from: a, to: B, switching: lsc}]\n")
             ->nodes[0]
             .snmp;

    cr_expect_str_eq(snmp->users[0].name, "NOC");
    cr_expect_str_eq(snmp->users[0].view->name, "TE");
}

Test(network_files, a_user_or_view_may_be_referred_to_in_another_case)
{
    const struct snmp_settings *snmp =
        &accepted("nodes: {a: {router-id: 192.0.2.1, snmp: {views: {TE: {include: 1.3.6.1}},\n"
                  "  users: {NOC: {auth-secret: maplesyrup, privacy: none, view: te}},\n"
                  "  traps: [{to: 127.0.0.1, user: noc}]}}}\n")
             ->nodes[0]
             .snmp;

    cr_expect_eq(snmp->users[0].view, &snmp->views[0]);
    cr_expect_eq(snmp->receivers[0].user, &snmp->users[0]);
}

Test(network_files, any_space_may_stand_before_a_unit)
{
    for (const char *const *space = ARGV(" ", "\u00a0", "\u2009", "\u202f"); *space; space++) {
        const struct topology_link *link =
            accepted(formatted("nodes: {a: {router-id: 192.0.2.1}, b: {router-id: 192.0.2.2}}\n"
                               "links: [{name: l, ends: [{node: a, id: 1}, {node: b, id: 1}],\n"
                               "  channels: {spacing: 50%sGHz, first: 1552.12%snm, count: 2,\n"
                               "             rate: 100%sGbits/s}}]\n",
                               *space, *space, *space))
                ->topology->links[0];
        uint64_t percent;

        cr_expect(link->labels.first == 1 && link->bandwidth == 200000000000);
        cr_expect(percentage_parse(formatted("10%s%%", *space), &percent) && percent == 10);
    }
}

Test(network_files, a_tab_may_stand_in_an_empty_line_or_before_a_comment)
{
    cr_expect_eq(
        accepted("nodes:\n\t# one\n  a: {router-id: 192.0.2.1}\n\t\n")->topology->node_count, 1);
}

Test(network_files, what_cannot_be_seen_is_shown)
{
    static const char *const cases[][2] = {
        {"nodes: {a: {router-id: 192.0.2.1\u00a0}}", "\"192.0.2.1\\u00a0\" is not"},
        {"nodes: {Zürich: {router-id: 192.0.2.1}}\n"
         "tunnels: [{name: t, from: Zu\u0308rich, to: 192.0.2.2}]",
         "\"Zu\\u0308rich\" is not a node of this network; did you mean \"Zürich\"?"},
        {"nodes: {Zu\u0308rich: {router-id: 192.0.2.1}}\n"
         "tunnels: [{name: t, from: Zürich, to: 192.0.2.2}]",
         "did you mean \"Zu\\u0308rich\"?"},
        {"nodes: {Köln: {router-id: 192.0.2.1}}\ntunnels: [{from: Ko\u0308ln}]",
         "did you mean \"Köln\"?"},
        {"defaults:\n  rsvp:\n    hello:\u00a01s\nnodes: {a: {}}", "net:3:5: a no-break space"},
        {"```yaml\nnodes: {a: {}}\n```\n", "net:3:1: this is a code fence"},
        {"nodes:\n  a: {}\n\ufefflinks: []", "net:3:1: a byte-order mark is left here"},
        {"nodes:\n  a: {}\n\u3000b: {}\n  c: {}", "net:3:1: YAML takes this ideographic space"},
        {"nodes:\r  a: {}\r\tb: {}", "net:3:1: a tab cannot indent"},
        {"nodes: {a: {rsvp: {refresh: 1,5s}}}", "net:1:31: a comma ends the value before \"5s\""},
    };

    for (size_t i = 0; i < COUNT_OF(cases); i++)
        EXPECT_HOLDS(refused(cases[i][0]), cases[i][1]);
}

Test(network_files, a_code_page_hides_no_other_mistake_and_a_taken_router_id_makes_none_up)
{
    const char *path =
        saved_as("CP1251", "nodes:\n"
                           "  Тула: {router-id: 192.0.2.1}\n"
                           "  Омск: {router-id: 192.0.2.1}\n"
                           "tunnels: [{name: t, from: Тула, to: Омск, switching: lsc}]\n");
    const char *complaints = refused_files(ARGV(path));

    EXPECT_HOLDS(complaints, ":2:3: this is not UTF-8 text");
    EXPECT_HOLDS(complaints, "address 192.0.2.1 is already used");
    cr_expect_null(strstr(complaints, ".yaml:4:"), "%s", complaints);
}

Test(network_files, a_duplicate_key_hides_no_mistake_of_a_scenario)
{
    const char *path = scratch_file(
        "scenario.yaml", "%sscenario: {seed: 1, seed: 2, events: [{loss: 5 %%}, {cut: x-y}]}",
        three_nodes);
    const char *errors = process_run(ARGV(PROGRAM("gmpls-lab"), "sim", path)).errors;

    EXPECT_HOLDS(errors, "duplicate key \"seed\"");
    EXPECT_HOLDS(errors, "\"x-y\" is not a link");
    cr_expect_null(strstr(errors, "percentage"), "%s", errors);
}

Test(network_files, quantities_are_exact_or_refused)
{
    static const char *const bad_rates[] = {
        "", "G", "-1G", "1.5", "1e9", "1..5G", "1 GHz", "9999999T", "99999999999999999999999"};
    uint64_t rate;
    usec duration;

    cr_expect(rate_parse("155.52M", &rate) && rate == 155520000);
    cr_expect(rate_parse("2.5\u00a0Gbit/s", &rate) && rate == 2500000000);
    cr_expect(rate_parse("9600", &rate) && rate == 9600);
    for (size_t i = 0; i < COUNT_OF(bad_rates); i++)
        cr_expect_not(rate_parse(bad_rates[i], &rate), "%s", bad_rates[i]);
    cr_expect(duration_parse("2 MS", &duration) && duration == 2000);
    cr_expect(duration_parse("2m", &duration) && duration == 120000000);
}

Test(network_files, a_merge_key_gives_way_to_the_mapping_and_to_earlier_sources)
{
    const struct network *network =
        accepted("nodes:\n"
                 "  a: &a {router-id: 192.0.2.1, as-number: 1}\n"
                 "  b: &b {router-id: 192.0.2.2, as-number: 2, external: true}\n"
                 "  c: {router-id: 192.0.2.3, <<: [*a, *b]}\n");
    const struct topology_node *c = network->topology->nodes[2];

    cr_expect(c->as_number == 1 && c->external);
    cr_expect_str_eq(address_text(&c->router_id).text, "192.0.2.3");
}

Test(network_files, later_files_add_to_earlier_ones)
{
    const char *first =
        scratch_file("first.yaml",
                     "%stunnels: [{name: t, from: a, to: c}, {name: t, from: c, to: a},\n"
                     "  {name: u, from: a, to: c}]",
                     three_nodes);
    const char *second = scratch_file(
        "second.yaml",
        "nodes: {a: {snmp: {read-community: x}}}\n"
        "links: [{name: b-c, channels: {count: 5}}]\n"
        "tunnels: [{name: t, from: c, id: 7}, {name: u, id: 8}, {name: u, from: b, to: c}]");
    const struct network *network =
        accepted_files(ARGV(first, scratch_file("empty.yaml", "#"), second));
    const struct label_space *labels = &network->topology->links[1]->labels;

    cr_expect_str_eq(network->nodes[0].snmp.read_community, "x");
    cr_expect(labels->count == 5 && labels->spacing_mhz == 100000);
    cr_expect(network->nodes[0].tunnels[0].id == 1 && network->nodes[0].tunnels[1].id == 8);
    cr_expect(network->nodes[1].tunnel_count == 1 && network->nodes[2].tunnels[0].id == 7);
    EXPECT_HOLDS(
        refused_files(ARGV(first, scratch_file("third.yaml", "\nlinks: [{name: a-b, mtu: 1}]"))),
        "third.yaml:2:26: mtu: ");
}
