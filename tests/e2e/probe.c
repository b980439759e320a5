/* `gmpls-lab probe` against a real daemon, with Wireshark and Python to read its reports. */
#include "tests/e2e/judges.h"
#include "tests/support/needs.h"

#include <criterion/criterion.h>
#include <signal.h>
#include <unistd.h>

#define NETWORK EXAMPLE("probe/network")
#define PROBE(...) ARGV(PROGRAM("gmpls-lab"), "probe", __VA_ARGS__)
#define QUICKLY "--patience", "10s", "--silence", "30ms", "--short-refresh", "200ms"
#define TIMERS "refresh: 250ms, hello: 400ms, linger: 0s, graceful-restart: true"

static const char *on_loopback(void)
{
    return scratch_file("loopback.yaml",
                        "defaults: {rsvp: {transport: udp, udp-address: 127.0.0.1}}\n"
                        "nodes:\n"
                        "  up: {rsvp: {udp-port: %u}}\n"
                        "  down: {rsvp: {udp-port: %u}}\n"
                        "  router: {rsvp: {udp-port: %u, " TIMERS "}}\n",
                        free_udp_port(), free_udp_port(), free_udp_port());
}

static void start_router(const char *const *prefix, const char *overlay)
{
    const char *socket = scratch_path("router.sock");

    process_start(joined(prefix, ARGV(PROGRAM("gmplsd"), "-c", NETWORK, "-c", overlay, "--node",
                                      "router", "--socket", socket)));
    WAIT_UNTIL(process_run(ARGV(PROGRAM("gmplsctl"), "--socket", socket, "show", "links")).status ==
                   0,
               "the router to start");
}

static const char *routers_tunnels(void)
{
    return process_capture(ARGV(PROGRAM("gmplsctl"), "--json", "--socket",
                                scratch_path("router.sock"), "show", "tunnels"));
}

/* What a Python expression makes of the JSON report `j`, the JUnit suite `x` and the page `h`. */
static const char *read_reports(const char *expression)
{
    return process_capture(
        ARGV("python3", "-c",
             formatted("import json, sys, xml.etree.ElementTree as e; p = sys.argv[1] + '/probe.'\n"
                       "j = json.load(open(p + 'json')); x = e.parse(p + 'xml').getroot()[0]\n"
                       "h = open(p + 'html').read(); print(%s, end='')",
                       expression),
             scratch_path("report")));
}

static const char *make_namespace(const char *role)
{
    const char *name = formatted("gmpls-probe-%d-%s", getpid(), role);

    process_capture(ARGV("ip", "netns", "add", name));
    process_at_end(ARGV("ip", "netns", "delete", name));
    return name;
}

static void configure(const char *namespace, const char *script)
{
    process_capture(
        ARGV("ip", "-n", namespace, "-batch",
             scratch_file("script", "%slink set lo up\nlink set e1 up\nlink set e2 up\n", script)));
}

/* The whole run may outlast one wait on a busy machine. */
static int follow_to_the_end(struct process *probe)
{
    while (process_exists(process_id(probe))) {
        const size_t length = strlen(process_output(probe));
        WAIT_UNTIL(strlen(process_output(probe)) > length || !process_exists(process_id(probe)),
                   "the next case");
    }
    return process_wait(probe);
}

static void expect_all_to_pass_over_raw_ip(const char *role)
{
    need_root();
    const char *host = make_namespace("host");
    const char *router = make_namespace("router");
    const char *overlay = scratch_file("timers.yaml", "nodes: {router: {rsvp: {" TIMERS "}}}");

    configure(host, formatted("link add e1 type veth peer name e1 netns %s\n"
                              "link add e2 type veth peer name e2 netns %s\n"
                              "address add 198.51.100.1/30 dev e1\n"
                              "address add 198.51.100.6/30 dev e2\n",
                              router, router));
    configure(router, "address add 198.51.100.2/30 dev e1\naddress add 198.51.100.5/30 dev e2\n");
    start_router(ARGV("ip", "netns", "exec", router), overlay);
    struct process *probe = process_start(
        joined(ARGV("ip", "netns", "exec", host), PROBE(NETWORK, overlay, QUICKLY, "--only", role,
                                                        "--report", scratch_path("report"))));
    const int status = follow_to_the_end(probe);

    cr_assert_eq(status, 0, "%s", process_output(probe));
    cr_assert_str_eq(
        read_reports("j['passed'] == j['planned'] == len(x) == h.count('\"case-') > 30"), "True",
        "%s", process_output(probe));
    WAIT_UNTIL(!*routers_tunnels(), "the router to have no tunnel");
    cr_assert_str_eq(DISSECT(scratch_path("report/probe.pcap"),
                             "ip.src in {198.51.100.1, 198.51.100.6} && "
                             "!(ip.dst in {198.51.100.2, 198.51.100.5})",
                             "ip.dst"),
                     "");
}

Test(probe, gmplsd_passes_every_tail_case_over_raw_ip_and_keeps_nothing)
{
    expect_all_to_pass_over_raw_ip("tail");
}

Test(probe, gmplsd_passes_every_transit_case_over_raw_ip_and_keeps_nothing)
{
    expect_all_to_pass_over_raw_ip("transit");
}

Test(probe, wireshark_reads_the_usual_messages_as_they_were_meant)
{
    const char *overlay = on_loopback();
    const char *capture = scratch_path("report/probe.pcap");

    start_router(ARGV("env"), overlay);
    process_capture(PROBE(NETWORK, overlay, QUICKLY, "--report", scratch_path("report"), "--only",
                          "*-err-forwarded", "--only", "resv-tear-forwarded", "--only", "rfc3477",
                          "--only", "notify-acknowledged", "--only", "label-set-range"));
    expect_sound_capture(capture);
    expect_text(DISSECT(capture, "rsvp.msg == 1 && ip.src == 198.51.100.1 && ip.opt.ra == 0",
                        "rsvp.session.ip", "rsvp.ero_rro_subobjects.ipv4_hop",
                        "rsvp.tspec.token_bucket_rate", "rsvp.session_attribute.name_length"),
                "192.0.2.3 198.51.100.2,198.51.100.6 10000 12\n");
}

Test(probe, a_failure_is_in_every_report_and_text_stays_text)
{
    const char *overlay = on_loopback();
    const char *cases = scratch_file(
        "own.case", "case markup: <i>Title\xff</i>\nrfc 3209 4.7 MUST\nlsp mpls transit\n"
                    "send Path\nSESSION_ATTRIBUTE <script>&\" 0x1b5b324a\n"
                    "expect Path\nSESSION_ATTRIBUTE plain\n");

    start_router(ARGV("env"), overlay);
    const struct outcome run =
        process_run(PROBE(NETWORK, overlay, "--cases", cases, "--only", "own.case", "--verbose",
                          "--silence", "30ms", "--report", scratch_path("report")));

    cr_assert_eq(run.status, 1);
    expect_text(run.output,
                "expected  Path downstream with SESSION_ATTRIBUTE plain\n"
                "         came      Path downstream with SESSION_ATTRIBUTE <script>&\"?[2J");
    expect_text(run.output, "0 passed, 1 failed, 0 not supported");
    cr_assert_null(strchr(run.output, '\033'));
    expect_text(read_reports("j['cases'][0]['verdict'], j['cases'][0]['checks'][0]['came']"),
                "fail Path downstream with SESSION_ATTRIBUTE <script>&\"?[2J");
    expect_text(
        read_reports("x.get('failures'), x[0].find('failure').get('message')"),
        "1 expected Path downstream with SESSION_ATTRIBUTE plain; came Path downstream with "
        "SESSION_ATTRIBUTE <script>&\"?[2J");
    cr_assert_str_eq(read_reports("'<script' in h, '<i>' in h, '&lt;script&gt;&amp;' in h"),
                     "False False True");
}

Test(probe, an_interrupt_tears_the_lsp_down_and_still_reports)
{
    const char *overlay = on_loopback();
    const char *cases = scratch_file("own.case", "case long: T\nrfc 1 1 MUST\nlsp lambda transit\n"
                                                 "do transit-setup\nwait 600s\n");

    start_router(ARGV("env"), overlay);
    struct process *probe =
        process_start(PROBE(NETWORK, overlay, QUICKLY, "--cases", cases, "--only", "long",
                            "--report", scratch_path("report")));

    WAIT_UNTIL(strcmp(field(routers_tunnels(), "status"), "up") == 0, "the case's LSP");
    cr_assert_eq(process_stop(probe, SIGINT), 1);
    expect_text(process_output(probe), "interrupted; the LSPs were torn down");
    WAIT_UNTIL(!*routers_tunnels(), "the router to have no tunnel");
    cr_assert_str_eq(read_reports("j['cases'][0]['verdict'], x.get('errors')"), "interrupted 1");
}

Test(probe, a_silent_router_ends_the_run_early)
{
    const struct outcome run = process_run(
        PROBE(NETWORK, on_loopback(), "--patience", "5ms", "--silence", "1ms", "--json"));

    cr_assert_eq(run.status, 1);
    cr_assert_eq(occurrences(run.output, "\"verdict\": \"fail\""), 2);
    expect_text(run.errors, "router (192.0.2.2) has sent nothing at all; check");
}

Test(probe, cases_are_listed_and_mistakes_refused)
{
    const char *listed = process_capture(PROBE("--list", "--json", "--only", "rfc3477", "--skip",
                                               "transit", "--skip", "*-interface"));

    cr_assert_eq(occurrences(listed, "\n"), 1);
    cr_assert_str_eq(field(listed, "name"), "unnumbered-at-tail");
    expect_text(process_capture(PROBE("--list", "--cases", (SOURCE_DIR "/examples/probe"))),
                "private-object");
    expect_refusal(PROBE("--list", "--only", "ero-emtpy"), 2, "did you mean \"ero-empty\"?");
    expect_refusal(PROBE("--list", "--cases", scratch_file("bad.case", "\nsend")), 2,
                   "bad.case:2: ");
    expect_refusal(PROBE(EXAMPLE("ring")), 2, "no node is marked `external: true`");
    expect_refusal(PROBE(NETWORK, "--router", "up"), 2, "up is not marked `external: true`");
    expect_refusal(PROBE(NETWORK, "--downstream", "nobody"), 2, "\"nobody\" is no neighbour");
    expect_refusal(PROBE(NETWORK, "--silence", "soon"), 2, "\"soon\" is not a time");
    expect_refusal(PROBE(NETWORK, "--only"), 2, "gmpls-lab: --only needs a value");
}

Test(probe, output_that_is_lost_is_a_failure)
{
    const struct outcome run =
        process_run(ARGV("sh", "-c", "\"$0\" probe --list >/dev/full", PROGRAM("gmpls-lab")));

    cr_expect_eq(run.status, 1);
    expect_text(run.errors, "cannot write the output");
}
