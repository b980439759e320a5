/* A mistake of YAML hides no other mistake, and makes none up. */
#include "tests/app/network_text.h"
#include "tests/support/process.h"

#include <criterion/criterion.h>
#include <stdlib.h>
#include <string.h>

#define RING SOURCE_DIR "/examples/ring.yaml"

/* The lines that complaints name, as "3 7". */
static const char *lines_in(const char *complaints)
{
    const char *lines = "";

    for (; *complaints; complaints = strchr(complaints, '\n') + 1)
        lines = formatted("%s%s%lu", lines, *lines ? " " : "",
                          strtoul(strchr(complaints, ':') + 1, NULL, 10));
    return lines;
}

static const char *expect_lines(const char *complaints, const char *lines)
{
    cr_expect_str_eq(lines_in(complaints), lines, "expected lines %s in:\n%s", lines, complaints);
    return complaints;
}

Test(network_salvage, a_file_indented_with_tabs_is_checked_to_its_end)
{
    const char *heard = expect_lines(refused("nodes:\n"
                                             "\ta:\n"
                                             "\t\trouter-id: 192.0.2.1\n"
                                             "\tb: {router-id: 192.0.2.1}\n"
                                             "links:\n"
                                             "\t- name: l\n"
                                             "\t\tends: [{node: a, id: 1}, {node: b, id: 1}]\n"
                                             "\t\tmtu: 1\n"),
                                     "2 3 4 4 6 7 8 8");

    EXPECT_HOLDS(heard, "net:4:17: address 192.0.2.1 is already used");
    EXPECT_HOLDS(heard, "net:8:8: mtu: ");
}

Test(network_salvage, so_is_one_pasted_from_a_web_page)
{
    expect_lines(refused("nodes:\n\u00a0 a:\n\u00a0 \u00a0 router-id: 192.0.2\n"), "2 3 3");
}

Test(network_salvage, an_entry_that_depends_on_the_width_of_a_tab_is_left_out)
{
    expect_lines(refused("nodes:\n"
                         "  a:\n"
                         "\trouter-id: 192.0.2.1\n"
                         "  b: {router-id: 192.0.2}\n"
                         "tunnels: [{name: t, from: a, to: b}]\n"),
                 "3 4");
}

Test(network_salvage, each_entry_has_its_own_syntax_error_and_the_rest_is_checked)
{
    const char *heard = expect_lines(
        refused("nodes:\n"
                "  a: {router-id: 192.0.2.1\n"
                "  b: {router-id: 192.0.2.2,\n"
                "  external: maybe}\n"
                "  c: {router-id: \"192.0.2.3}\n"
                "  d: {router-id: 192.0.2.4}\n"
                "links:\n"
                "- name: a-b\n"
                "  channels: &band {spacing: 50GHz, first: 193.1THz, count: 4}\n"
                "   ends: [{node: a, id: 1}, {node: b, id: 1}]\n"
                "- {name: b-d, ends: [{node: b, id: 2}, {node: d, id: 2}], channels: *band}\n"
                "- {name: c-d, ends: [{node: c, id: 3}, {node: d, id: 3}], channels: *bnad}\n"
                "- {name: d-e, ends: [{node: d, id: 4}, {node: e, id: 4}]}\n"
                "- {name: d-a, ends: [{node: d, id: 5}, {node: a, id: 5}]}\n"
                "tunnels:\n"
                "  - {name: t, from: d, to: c, exclude: [a-b, b-d, c-d, d-a]}\n"
                "  - {name: u, from: d, to: 192.0.2.1, switching: lsc, recovery: 1+1}\n"
                "  - {name: v, from: d, to: b, exclude: x-y}\n"),
        "2 4 5 10 12 13 18");

    EXPECT_HOLDS(heard, "net:2:6: not valid YAML: did not find expected ',' or '}'");
}

Test(network_salvage, nothing_is_guessed_from_what_could_change_every_entry)
{
    expect_lines(refused("defaults: {router-id: 192.0.2.1\nnodes:\n  a:\nlinks: [}\n"), "1 4");
    expect_lines(refused(formatted("%s tunnels:\n  - {name: t, from: a, to: c}\n", three_nodes)),
                 "14");
    expect_lines(refused(formatted("%s\ttunnels:\n  - {name: t, from: a, to: c}\n", three_nodes)),
                 "14");
    expect_lines(refused("{\n\t\"nodes\": {}\n\t\"links\": []\n}\n"), "3");
    expect_lines(refused_files(ARGV(scratch_file("1", "nodes:\n  a: {\n  b: {router-id: '::1'}\n"),
                                    scratch_file("2", "nodes:\n  a: {external: true}\n"))),
                 "2");
}

Test(network_salvage, one_slip_of_syntax_anywhere_in_the_example_gets_one_complaint)
{
    const char *ring = file_text(RING);
    size_t slips = 0;

    for (const char *at = strstr(ring, "defaults:"); *at; at++) {
        const int before = (int)(at - ring);
        const char *heard = "";

        if (strchr("{}[]\",", *at))
            heard = complaints_of(formatted("%.*s%s", before, ring, at + 1));
        else if (at[-1] == '\n' && *at != '\n')
            heard = complaints_of(formatted("%.*s %s", before, ring, at));
        if (!strstr(heard, "not valid YAML"))
            continue;
        slips++;
        cr_expect_eq(strchr(heard, '\n')[1], '\0', "at byte %d:\n%s", before, heard);
    }
    cr_expect_gt(slips, 80);
}

static const char *refused_by_simulator(const char *network, const char *scenario)
{
    const struct outcome run = process_run(
        ARGV(PROGRAM("gmpls-lab"), "sim", network, scratch_file("scenario.yaml", "%s", scenario)));

    cr_expect_eq(run.status, 2, "%s", run.output);
    return run.errors;
}

Test(network_salvage, a_scenario_is_checked_beside_the_mistakes_of_its_network)
{
    const char *network =
        scratch_file("network.yaml",
                     "%s    mtu: 1\n"
                     "tunnels:\n"
                     "  - {name: t, from: a, to: c, switching: lsc, hop-limit: x}\n"
                     "  - {name: u, from: a, to: c, switching: lsc}\n",
                     three_nodes);

    expect_lines(refused_by_simulator(
                     network, "scenario:\n"
                              "  events:\n"
                              "    - {cut: b-c}\n"
                              "    - {cut: b-x}\n"
                              "    - {expect: {tunnel: t, route: [b-c, a-b]}}\n"
                              "    - {expect: {tunnel: u, wavelength: 193.1THz, status: pu}}\n"
                              "    - {delete: u}\n"
                              "    - {add: {name: u, id: 2, from: a, to: c, switching: lsc}}\n"
                              "    - {delete: v}\n"),
                 "14 16 4 6 9");
    expect_lines(refused_by_simulator(network, "scenario:\n"
                                               "  events:\n"
                                               "    - {kill: a\n"
                                               "    - {start: a}\n"
                                               "    - {cut: [a-b}\n"),
                 "14 16 3 5");
}

Test(network_salvage, an_empty_scenario_is_a_mistake_but_a_network_may_run_without_one)
{
    for (const char *const *text = ARGV("# to do\n", "scenario:\n", "scenario: {events: []}\n");
         *text; text++)
        EXPECT_HOLDS(refused_by_simulator(RING, *text), "is empty");
    cr_expect_eq(process_run(ARGV(PROGRAM("gmpls-lab"), "sim", RING)).status, 0);
}
