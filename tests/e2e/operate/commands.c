/* gmplsctl, as somebody uses it who wants to know what is wrong. */
#include "tests/e2e/reload/edit.h"
#include "tests/support/sql.h"

#include <criterion/criterion.h>
#include <jansson.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <unistd.h>

#define TRY(node, ...) process_run(ARGV(PROGRAM("gmplsctl"), "--node", node, __VA_ARGS__))

TestSuite(operate, .init = triangle_start);

static void expect_json_lines(const char *command, const char *output)
{
    cr_assert_str_not_empty(output, "%s printed nothing", command);
    for (const char *line = output; *line; line = strchr(line, '\n') + 1) {
        json_t *record = json_loadb(line, strcspn(line, "\n"), 0, NULL);

        cr_assert(json_is_object(record), "%s printed %s", command, output);
        json_decref(record);
    }
}

/* What is typed after each command that needs more than its name, and is not tried elsewhere. */
static const char *arguments_for(const char *name, const char *usage)
{
    if (strcmp(name, "tunnel add") == 0)
        return "green to b";
    if (strcmp(name, "tunnel set") == 0)
        return "green description x";
    if (strcmp(name, "tunnel delete") == 0)
        return "green";
    if (strcmp(name, "tunnel reoptimize") == 0)
        return "red";
    if (strcmp(name, "tunnel forget") == 0)
        return "aside";
    if (strcmp(name, "route") == 0)
        return "a c";
    if (strncmp(usage, "NAME", 4) == 0)
        return strncmp(name, "link", 4) == 0 ? "a-c" : "blue";
    if (strncmp(usage, "FILE", 4) == 0)
        return strcmp(name, "decode") == 0 ? lab_node("b", "pcap") : scratch_path("new.pcap");
    return "";
}

static const char *receiver;

/* Its notice that it listens goes to standard error, which is the first line here. */
static const char *hear_a_trap(void)
{
    struct process *traps = process_start(
        ARGV(PROGRAM("gmplsctl"), "--json", "traps", "--listen", receiver, "--count", "1"));

    process_await(traps, "listening");
    ASK("a", "link", "fail", "a-b");
    cr_assert_eq(process_wait(traps), 0);
    return strchr(process_output(traps), '\n') + 1;
}

static void try_as_json(const char *name, const char *usage)
{
    const char *argv[16] = {PROGRAM("gmplsctl"), "--json", "--node", "a"};
    char *rest = (char *)formatted("%s %s", name, arguments_for(name, usage));
    size_t count = strcmp(name, "decode") == 0 ? 2 : 4;

    argv[count] = NULL;
    for (const char *word; (word = strsep(&rest, " ")) && *word; argv[count] = NULL)
        argv[count++] = word;
    expect_json_lines(name, strcmp(name, "traps") == 0    ? hear_a_trap()
                            : strcmp(name, "events") == 0 ? process_await(process_start(argv), "\n")
                                                          : process_capture(argv));
}

/* --help is printed from the table of commands. */
Test(operate, every_command_answers_in_json)
{
    const char *help = process_capture(ARGV(PROGRAM("gmplsctl"), "--help"));
    size_t tried = 0;

    ASK("a", "capture", "stop");
    receiver = formatted("udp:127.0.0.1:%u", free_udp_port());
    edit("snmp: {", formatted("snmp: {traps: {to: '%s', community: public}, ", receiver));
    run_sql(scratch_path("lab/a.state"), "INSERT INTO tunnels VALUES (99, 'aside', '{}')");
    for (const char *line = strstr(help, "\n\n") + 2; *line == ' '; line = strchr(line, '\n') + 1) {
        const char *start = line + 2;
        int length = (int)strspn(start, "abcdefghijklmnopqrstuvwxyz ");
        const char *usage = length < 30 ? start + length : "";

        for (length = length < 30 ? length : 30; start[length - 1] == ' ';)
            length--;
        const char *name = formatted("%.*s", length, start);

        try_as_json(name, usage);
        tried++;
    }
    cr_assert_geq(tried, 26);
    triangle_stop();
}

Test(operate, show_tunnel_says_why_it_is_down_and_what_to_try)
{
    ASK("b", "link", "fail", "b-c");
    await_tunnel("a", "blue", "out.link", "a-c");
    lsp_in_use("blue");
    cr_assert_str_empty(tunnel_field("a", "blue", "advice"));
    ASK("a", "link", "fail", "a-c");
    WAIT_UNTIL(occurrences(tunnel_field("a", "blue", "errors"), "\"count\"") >= 2 &&
                   strtol(tunnel_field("a", "blue", "errors.0.count"), NULL, 10) >= 3,
               "retries");
    const char *shown = ASK("a", "show", "tunnel", "blue");

    expect_text(field(shown, "errors"),
                "\"reporter\":\"b\",\"reporter_address\":\"192.0.2.2\",\"link\":\"b-c\"");
    expect_text(field(shown, "errors"),
                "\"reporter\":\"a\",\"reporter_address\":\"192.0.2.1\",\"link\":\"a-c\"");
    cr_assert_lt(strcmp(field(shown, "errors.0.first_time"), field(shown, "errors.0.time")), 0);
    expect_text(field(shown, "failed_route.0.label"), "THz");
    expect_text(TRY("a", "show", "tunnel", "blue").output, "\nErrors  ");

    ASK("a", "link", "fail", "a-b");
    ASK("a", "tunnel", "add", "two words", "to", "b");
    await_tunnel("a", "two words", "status", "down");
    expect_text(TRY("a", "show", "tunnel", "two words").output, "`gmplsctl link repair a-b`.\n");
    expect_text(tunnel_field("a", "two words", "advice"), "`gmplsctl route a b KEY VALUE...`");
    ASK("a", "tunnel", "down", "two words");
    expect_text(tunnel_field("a", "two words", "advice"), "`gmplsctl tunnel up 'two words'`");
    expect_text(tunnel_field("b", "red", "advice"), "`gmplsctl show tunnel red` at a");
    triangle_stop();
}

static const char *names(const char *json)
{
    const char *all = "";

    for (const char *line = json; *line; line = strchr(line, '\n') + 1)
        all = formatted("%s%s%s", all, *all ? " " : "", field(line, "name"));
    return all;
}

Test(operate, listings_and_events_are_filtered_by_their_columns)
{
    struct process *events =
        process_start(ARGV(PROGRAM("gmplsctl"), "--node", "a", "events", "tunnel=red"));

    process_await(events, "listening");
    ASK("a", "tunnel", "down", "blue");
    cr_assert_str_eq(names(ASK("a", "show", "tunnels", "status=down")), "blue");
    cr_assert_str_eq(names(ASK("a", "show", "tunnels", "status!=DOWN", "--to=c")), "red");
    cr_assert_str_eq(names(ASK("a", "show", "tunnels", "name=x,b*,r?d")), "blue red");
    cr_assert_str_eq(names(ASK("a", "show", "tunnels", "last-error=*administratively*")), "blue");
    cr_assert_str_eq(names(ASK("a", "show", "links", "metric=9", "bandwidth=400G")), "a-c");
    cr_assert_str_eq(TRY("a", "show", "tunnels", "role=tail").output, "Nothing matches.\n");
    cr_assert_str_eq(
        field(ASK("a", "mib", "mplsTunnelTable", "adminstatus=down"), "mplsTunnelName"), "blue");
    expect_text(TRY("a", "show", "tunnels", "staus=up").errors, "did you mean \"status\"?");
    expect_text(TRY("a", "show", "tunnels", "red").errors,
                "a filter names its column, as in name=red");
    cr_assert_eq(TRY("a", "mib", "mplsTunnelTable", "colour=red").status, 2);
    ASK("a", "tunnel", "down", "red");
    cr_assert_null(strstr(process_await(events, "tunnel-down  red"), "blue"));
    triangle_stop();
}

Test(operate, a_capture_starts_and_stops_and_a_full_disk_ends_only_that)
{
    const struct rlimit nearly_full = {8192, 8192};

    cr_assert_eq(chdir(scratch_folder()), 0);
    expect_text(TRY("c", "capture", "start", "one.pcap").errors, "c.pcap is running");
    ASK("c", "capture", "stop");
    expect_text(TRY("c", "capture", "start", "triangle.yaml").errors, "triangle.yaml exists");
    expect_text(TRY("c", "capture", "start", "absent/one.pcap").errors, "No such file");
    ASK("c", "capture", "start", "one.pcap");
    ASK("a", "tunnel", "add", "green", "id", "77", "to", "c");
    lsp_in_use("green");
    cr_assert_gt(strtol(field(ASK("c", "capture", "stop"), "captured"), NULL, 10), 1);
    cr_assert_str_eq(DISSECT("one.pcap", "rsvp.resv", "rsvp.session.tunnel_id"), "77\n");

    cr_assert_eq(prlimit(lab_process("c"), RLIMIT_FSIZE, &nearly_full, NULL), 0);
    ASK("c", "capture", "start", "two.pcap");
    edit("hello: 0s", "hello: 0s, neighbors: {a: {hello: 5ms}}");
    ASK("c", "log", "error");
    reload("c");
    WAIT_UNTIL(strstr(lab_log("c"), "two.pcap, so the capture has stopped"), "a full disk");
    cr_assert_str_empty(field(ASK("c", "show", "daemon"), "capture"));
    cr_assert_str_eq(tunnel_field("c", "green", "status"), "up");
}
