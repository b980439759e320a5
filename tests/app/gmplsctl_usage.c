/* gmplsctl without a daemon. */
#include "tests/app/network_text.h"
#include "tests/support/process.h"

#include <criterion/criterion.h>
#include <stdlib.h>
#include <string.h>

#define GMPLSCTL(...) process_run(ARGV(PROGRAM("gmplsctl"), __VA_ARGS__))
#define ROUTE(...) GMPLSCTL("-c", scratch_file("net.yaml", "%s", three_nodes), "route", __VA_ARGS__)

static void use_own_lab(void)
{
    setenv("GMPLS_LAB", scratch_folder(), 1);
}

TestSuite(gmplsctl_usage, .init = use_own_lab);

static void expect_failure(struct outcome outcome, int status, const char *message)
{
    cr_expect_eq(outcome.status, status, "%s", outcome.errors);
    cr_expect_str_empty(outcome.output);
    EXPECT_HOLDS(outcome.errors, message);
}

Test(gmplsctl_usage, help_and_version)
{
    const struct outcome link = GMPLSCTL("link", "--help");

    EXPECT_HOLDS(process_capture(ARGV(PROGRAM("gmplsctl"), "--help")), "show spectrum");
    cr_expect_str_eq(GMPLSCTL("help", "link").output, link.output);
    cr_expect_str_eq(GMPLSCTL("--version").output, "gmplsctl " GMPLS_VERSION "\n");
    cr_expect(link.status == 0 && strstr(link.output, "link repair") &&
              !strstr(link.output, "show"));
    EXPECT_HOLDS(GMPLSCTL("--node", "a", "tunnel", "add", "--help").output, "key=value");
}

Test(gmplsctl_usage, wrong_usage_has_status_2_and_a_suggestion)
{
    expect_failure(GMPLSCTL("--json"), 2, "a command is needed");
    expect_failure(GMPLSCTL("--node"), 2, "--node needs a value");
    expect_failure(GMPLSCTL("--jsno"), 2, "did you mean \"--json\"?");
    expect_failure(GMPLSCTL("--node=a", "shwo", "links"), 2, "did you mean \"show links\"?");
    expect_failure(GMPLSCTL("--node=a", "tunnels"), 2, "did you mean \"show tunnels\"?");
    expect_failure(GMPLSCTL("--node=a", "show"), 2, "needs a second word");
    expect_failure(GMPLSCTL("--node=a", "link", "fail"), 2, "usage: gmplsctl link fail NAME");
    expect_failure(GMPLSCTL("--node=a", "events", "now"), 2, "one word too many");
    expect_failure(GMPLSCTL("--node=a", "show", "tunnel", "\xff"), 2, "\"?\" is not UTF-8");
    expect_failure(GMPLSCTL("--node=a", "-c", "f", "route", "a", "b"), 2, "only one of");
}

Test(gmplsctl_usage, a_daemon_that_is_not_there_has_status_1)
{
    expect_failure(GMPLSCTL("--socket", scratch_path("none"), "events"), 1,
                   "cannot reach a daemon");
    expect_failure(GMPLSCTL("--node", "paris", "events"), 1, "no lab is running");
    scratch_file("paris.sock", "%s", "");
    expect_failure(GMPLSCTL("--node", "pairs", "events"), 1, "did you mean \"paris\"?");
}

Test(gmplsctl_usage, a_route_comes_from_a_file)
{
    cr_expect_str_eq(ROUTE("a", "c").output,
                     "From        a\n"
                     "To          c\n"
                     "Switching   lsc\n"
                     "Cost        2\n"
                     "Live state  no\n"
                     "Route       NODE  LINK  HOP                    LABEL\n"
                     "            b     a-b   198.51.100.2           193.1THz\n"
                     "            c     b-c   192.0.2.3 interface 1  193.1THz\n");
    expect_failure(ROUTE("a", "c", "bandwidth", "400G"), 1, "bandwidth 400G");
    expect_failure(ROUTE("aa", "c"), 2, "did you mean \"a\"?");
    expect_failure(GMPLSCTL("route", "a", "c", "-c", scratch_file("bad", "nodes: 1")), 2,
                   "bad:1:8: ");
}

Test(gmplsctl_usage, settings_have_several_spellings)
{
    const char *hop = "{hop: b, label: 193.3THz}";
    const char *plain = ROUTE("a", "c", "bidirectional", "true", "path", hop, "--json").output;

    EXPECT_HOLDS(plain, "\"reverse_label\": \"193.3THz\"");
    cr_expect_str_eq(ROUTE("--json", "a", "c", "--bidirectional", "--path", hop).output, plain);
    cr_expect_str_eq(
        ROUTE("a", "c", "--json", formatted("PATH=[%s]", hop), "--bidirectional=yes").output,
        plain);
    expect_failure(ROUTE("a", "c", "path", "b", "path", "c"), 2, "given twice");
    expect_failure(ROUTE("a", "c", "bandwidth"), 2, "bandwidth: the value is missing");
    expect_failure(ROUTE("a", "c", "to", "b"), 2, "sets \"to\" itself");
}

Test(gmplsctl_usage, a_value_cannot_add_a_key)
{
    static const char *const descriptions[] = {"x, hop-limit: 1", "x\", \"hop-limit\": \"1",
                                               "x\\\", hop-limit: 1} #", "*alias"};

    cr_expect_eq(ROUTE("a", "c", "hop-limit", "1").status, 1);
    for (size_t i = 0; i < COUNT_OF(descriptions); i++)
        cr_expect_eq(ROUTE("a", "c", "description", descriptions[i]).status, 0);
    expect_failure(ROUTE("a", "c", "path", "b], hop-limit: [1"), 2, "path: not valid YAML");
}

Test(gmplsctl_usage, decode_and_traps_read_their_own_arguments)
{
    EXPECT_HOLDS(GMPLSCTL("decode", scratch_path("absent.pcap")).errors, "absent.pcap");
    EXPECT_HOLDS(GMPLSCTL("traps", "--help").output, "--listen");
    expect_failure(GMPLSCTL("-c", "f", "traps", "--help"), 2, "its own options go after it");
}
