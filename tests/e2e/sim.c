/* `gmpls-lab sim` as its users run it. */
#include "tests/e2e/lab.h"

#include <criterion/criterion.h>
#include <jansson.h>
#include <stdlib.h>
#include <string.h>

#define SIM(...) process_run(ARGV(PROGRAM("gmpls-lab"), "sim", __VA_ARGS__))
#define SCENARIO(name) EXAMPLE("scenarios/" name)

/* Its first event is on line 3. */
static const char *events(const char *text)
{
    return scratch_file("s.yaml", "scenario:\n  events:\n%s\n", text);
}

/* The first record of --json with that value for the key. */
static json_t *record_with(const char *output, const char *key, const char *value)
{
    const char *line = strstr(output, formatted("\"%s\": \"%s\"", key, value));

    cr_assert_not_null(line, "no %s is %s in:\n%s", key, value, output);
    while (line > output && line[-1] != '\n')
        line--;
    return json_loads(line, JSON_DISABLE_EOF_CHECK, NULL);
}

Test(sim, the_example_scenarios_meet_their_expectations)
{
    const struct outcome runs[] = {SIM(EXAMPLE("ring"), SCENARIO("ring-cut")),
                                   SIM(EXAMPLE("backbone"), SCENARIO("backbone-storm")),
                                   SIM(SCENARIO("restart"))};

    for (size_t i = 0; i < COUNT_OF(runs); i++) {
        cr_expect_eq(runs[i].status, 0, "%s%s", runs[i].output, runs[i].errors);
        expect_text(runs[i].output, "expectations met");
    }
}

Test(sim, a_stopped_node_says_why_and_comes_back)
{
    const struct outcome run = SIM(
        EXAMPLE("ring"),
        events(
            "  - {at: 1s, stop: b}\n"
            "  - {at: 9s, expect: {trap: gmplsTunnelDown, tunnel: blue, cause: 25/8, count: 1}}\n"
            "  - {expect: {tunnel: blue, node: b, status: absent}}\n"
            "  - {at: 30s, start: b}\n"
            "  - {at: 40s, duplication: 20%}\n"
            "  - {reordering: 20%}\n"
            "  - {add: {name: red, from: b, to: c}}\n"
            "  - {after: 1s, restart: b}\n"
            "  - {after: 30s, expect: {tunnel: red, status: up, route: b-c}}"));

    cr_assert_eq(run.status, 0, "%s%s", run.output, run.errors);
}

Test(sim, a_failed_expectation_says_what_was_expected_and_what_was_found)
{
    static const char *const cases[][3] = {
        {"tunnel: blue, status: down", "status down", "status up"},
        {"tunnel: blue, route: [a, b, c, d]", "route a b c d", "route a d"},
        {"tunnel: blue, route: [a-b]", "route a-b", "route d-a"},
        {"tunnel: blue, wavelength: 193.2THz", "wavelength 193.2THz", "wavelength 193.1THz"},
        {"tunnel: blue, cause: 2/5", "cause 2/5", "cause 25/11 (protocol)"},
        {"tunnel: blue, reporter: d, link: c-d", "reporter d, link c-d", "reporter b, link b-c"},
        {"trap: gmplsTunnelDown, tunnel: blue, count: 2", "2 gmplsTunnelDown since 1s",
         "1, beside mplsTunnelUp, mplsTunnelRerouted"},
        {"trap: gmplsTunnelDown, node: b, link: a-b",
         "at least 1 gmplsTunnelDown on link a-b since 1s",
         "0, beside gmplsTunnelDown with cause 25/11 (protocol) reported by b on link b-c"},
    };
    const char *text = "  - {at: 1s, cut: b-c}";

    for (size_t i = 0; i < COUNT_OF(cases); i++)
        text = formatted("%s\n  - {at: 2s, expect: {%s}}", text, cases[i][0]);
    const struct outcome run = SIM(EXAMPLE("ring"), events(text));

    cr_expect_eq(run.status, 1);
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        expect_text(run.output, formatted("s.yaml:%zu:5: ", i + 4));
        expect_text(run.output, formatted("expected:   %s\n%21sfound:      %s\n", cases[i][1], "",
                                          cases[i][2]));
    }
    expect_text(run.output, "8 of 8 expectations FAILED");
}

Test(sim, each_mistake_has_its_place)
{
    static const char *const cases[][2] = {
        {"{at: 9s, cut: b-x}", "19: cut: \"b-x\" is not a link of this network; did you mean"},
        {"{at: 1s, cut: b-c}", "10: at: the event before this one is at 9s"},
        {"{cutt: b-c}", "6: unknown key \"cutt\" in an event; did you mean \"cut\"?"},
        {"{at: 10s}", "5: an event needs something to do"},
        {"{cut: a-b, kill: a}", "22: \"kill\" cannot go with \"cut\""},
        {"{start: a}", "13: start: a is running then"},
        {"{loss: 0.1}", "12: loss: \"0.1\" is not a whole percentage"},
        {"{add: {name: blue, from: a, to: c}}", "11: a has a tunnel \"blue\" then"},
        {"{add: {name: red, id: 1, from: a, to: c}}", "27: tunnel \"blue\" has id 1"},
        {"{change: {name: blue, to: c}}", "31: change: a tunnel keeps its \"to\""},
        {"{delete: bleu}", "14: delete: \"bleu\" is not a tunnel of the file or of an earlier"},
        {"{expect: {tunnel: blue}}", "14: expect: say what to expect"},
        {"{expect: {tunnel: blue, cause: 25}}", "36: cause: \"25\" is neither an RSVP error"},
        {"{expect: {tunnel: blue, route: [a, q]}}", "40: route: \"q\" is not a node"},
        {"{expect: {tunnel: blue, wavelength: pink}}", "41: wavelength: "},
        {"{expect: {trap: gmplsTunnelDwn}}", "21: trap: \"gmplsTunnelDwn\""},
        {"{expect: {tunnel: blue, status: up, count: 1}}", "48: expect: \"count\" needs \"trap\""},
    };
    const char *page = scratch_file("kept.html", "kept");
    const char *text = "";

    for (size_t i = 0; i < COUNT_OF(cases); i++)
        text = formatted("%s  - %s\n", text, cases[i][0]);
    const struct outcome run = SIM(EXAMPLE("ring"), events(text), "--html", page);

    cr_expect_eq(run.status, 2);
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        expect_text(run.errors, formatted("s.yaml:%zu:%s", i + 3, cases[i][1]));
    cr_expect_str_eq(file_text(page), "kept");
}

Test(sim, an_output_never_replaces_an_input_and_one_that_cannot_be_written_fails)
{
    const char *file = events("  - {cut: a-b}");

    cr_expect_eq(SIM(EXAMPLE("ring"), file, "--pcap", file).status, 2);
    expect_text(file_text(file), "cut: a-b");
    cr_expect_eq(SIM(EXAMPLE("ring"), "--html", scratch_path("no/such.html")).status, 1);
}

Test(sim, json_has_the_real_traps_and_tshark_reads_the_pcap)
{
    const char *pcap = scratch_path("ring.pcap");
    const struct outcome run = SIM("--json", EXAMPLE("ring"), SCENARIO("ring-cut"), "--pcap", pcap);
    json_t *trap = record_with(run.output, "notification", "gmplsTunnelDown");
    json_t *summary = record_with(run.output, "record", "summary");
    const char *oid;
    const char *link;
    double time;
    int code, subcode, packets;

    cr_assert_eq(json_unpack(trap, "{sf ss s{si si ss}}", "time", &time, "oid", &oid, "error",
                             "code", &code, "subcode", &subcode, "link", &link),
                 0);
    cr_expect(time == 5 && code == 25 && subcode == 11 && strcmp(link, "b-c") == 0);
    cr_expect_str_eq(oid, "1.3.6.1.2.1.10.166.13.0.1");
    cr_assert_eq(json_unpack(summary, "{si}", "packets", &packets), 0);

    const char *frames = process_capture(ARGV("tshark", "-r", pcap, "-Y", "rsvp && !_ws.malformed",
                                              "-T", "fields", "-e", "frame.time_epoch", "-e",
                                              "rsvp.msg", "-e", "rsvp.error.error_code"));

    cr_expect_eq(occurrences(frames, "\n"), (size_t)packets);
    expect_text(frames, "1893456005.000000000\t3\t25\n");
    json_decref(trap);
    json_decref(summary);
}

/* All that a run prints and writes. */
static const char *bytes_from(const char *seed)
{
    const char *pcap = scratch_path("storm.pcap");
    const char *page = scratch_path("storm.html");
    const struct outcome run = SIM(EXAMPLE("backbone"), SCENARIO("backbone-storm"), "--json",
                                   "--seed", seed, "--pcap", pcap, "--html", page);

    return formatted("%s%s", process_capture(ARGV("sha256sum", pcap, page)), run.output);
}

Test(sim, the_same_seed_gives_the_same_bytes)
{
    const char *first = bytes_from("3");

    cr_expect(strcmp(first, bytes_from("3")) == 0);
    cr_expect(strncmp(first, bytes_from("4"), 64) != 0, "another seed gave the same pcap");
}

Test(sim, the_page_shows_each_moment_and_markup_in_a_name_stays_text)
{
    const char *path = scratch_path("page.html");
    const struct outcome run =
        SIM(EXAMPLE("ring"), "--html", path,
            events("  - {at: 1s, add: {name: &n '<script>x(\"&\")</script>', from: a, to: c}}\n"
                   "  - {at: 2s, cut: b-c}\n"
                   "  - {at: 3s, expect: {tunnel: *n, status: down}}"));
    const char *page = file_text(path);

    cr_assert_eq(run.status, 1, "%s", run.errors);
    cr_expect_eq(occurrences(page, "<script") + occurrences(page, "</script"), 0);
    expect_text(page, "&lt;script&gt;x(\"&amp;\")&lt;/script&gt;");
    cr_expect_eq(occurrences(page, "class=\"map\""), 3);
    cr_expect_eq(occurrences(page, "class=\"fibre cut\""), 1);
    expect_text(page, "<title>blue on b-c 193.1THz</title>");
    expect_text(page, "<title>blue on d-a 193.1");
    expect_text(page, "Found status up");
    expect_text(page, "reported by b on link b-c");
    expect_text(page, "PathErr");
}
