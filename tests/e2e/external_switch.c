/* The external driver at b, with the example program, and with a switch that the test plays. */
#include "app/switch/line_stream.h"
#include "tests/e2e/judges.h"
#include "tests/support/talk.h"

#include <criterion/criterion.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <sys/stat.h>
#include <unistd.h>

#define SOCKET scratch_path("roadm")
#define HELLO "{'type':'hello','version':1}"
#define LINK                                                                                       \
    "descriptors: [{switching: lsc}, {switching: psc1}], channels: {spacing: 50GHz, first: "       \
    "193.1THz, count: 4}"

static void start_chain(void (*start)(const char *file), const char *timeout, const char *traps)
{
    start(scratch_file("chain.yaml",
                       "defaults: {rsvp: {retry-first: 60s}}\n"
                       "nodes:\n"
                       "  a: {router-id: 192.0.2.1, %s}\n"
                       "  b: {router-id: 192.0.2.2,\n"
                       "      switch: {driver: external, socket: '%s', timeout: %s}}\n"
                       "  c: {router-id: 192.0.2.3}\n"
                       "links:\n"
                       "  - {name: a-b, ends: [{node: a, id: 1}, {node: b, id: 1}], " LINK "}\n"
                       "  - {name: b-c, ends: [{node: b, id: 2}, {node: c, id: 1}], " LINK "}\n",
                       traps, SOCKET, timeout));
}

static void await_log(const char *text, size_t times)
{
    WAIT_UNTIL(occurrences(lab_log("b"), text) >= times, "\"%s\" in:\n%s", text, lab_log("b"));
}

static struct process *start_example(const char *keyboard)
{
    struct process *example = process_start(ARGV("sh", "-c", "exec \"$0\" \"$1\" 20 <\"$2\"",
                                                 PROGRAM("example-switch"), SOCKET, keyboard));

    process_await(example, "listening");
    return example;
}

static void add_lambda(const char *name)
{
    ASK("a", "tunnel", "add", name, "to=c", "switching=lsc", "bidirectional=true");
}

Test(external_switch, the_example_connects_is_reconciled_and_reports_loss_of_light)
{
    struct process *example = start_example("/dev/null");

    start_chain(lab_up, "20s", "");
    add_lambda("blue");
    await_tunnel("a", "blue", "status", "up");
    process_await(example, "connected 193.1THz: a-b -> b-c\n"
                           "connected 193.1THz: b-c -> a-b\n");
    process_stop(example, SIGKILL);
    await_log("no contact with the switch", 1);
    add_lambda("red");
    await_tunnel("c", "red", "status", "up");
    cr_assert_str_eq(tunnel_field("a", "red", "status"), "dormant");

    cr_assert_eq(mkfifo(scratch_path("keyboard"), 0600), 0);
    const int keyboard = open(scratch_path("keyboard"), O_RDWR | O_CLOEXEC);
    example = start_example(scratch_path("keyboard"));
    process_await(example, "connected 193.1THz: a-b -> b-c");
    await_tunnel("a", "red", "status", "up");
    cr_assert_not(strstr(lab_log("a"), "is down"));

    dprintf(keyboard, "dark b-c\n");
    await_tunnel("a", "blue", "last_error.value", "11");
    expect_text(ASK("b", "show", "links", "b-c"), "\"light\"");
    process_await(example, "disconnected 193.1THz: a-b -> b-c");
    dprintf(keyboard, "lit b-c\n");
    await_link("b", "b-c", "up");
}

Test(external_switch, a_refusal_and_a_timeout_reach_the_heads_trap_receiver)
{
    struct process *example = start_example("/dev/null");

    start_chain(lab_up_in_namespaces, "1s",
                "snmp: {traps: [{to: 'udp:127.0.0.1:1162', community: public}]}");
    struct process *receiver = snmp_receiver("a");

    await_log("is ready; cross-connects", 1);
    ASK("a", "tunnel", "add", "grey", "id=1", "to=c", "switching=psc1");
    process_await(receiver, "gmplsTunnelErrorCode.1.0.3221225985.3221225987 = 22");
    process_await(receiver, "gmplsTunnelErrorSubcode.1.0.3221225985.3221225987 = 1");
    expect_text(tunnel_field("b", "grey", "last_error"), "a ROADM switches no packets");

    kill(process_id(example), SIGSTOP);
    ASK("a", "tunnel", "add", "blue", "id=2", "to=c", "switching=lsc");
    process_await(receiver, "gmplsTunnelErrorCode.2.0.3221225985.3221225987 = 22");
    process_await(receiver, "gmplsTunnelErrorSubcode.2.0.3221225985.3221225987 = 2");
    kill(process_id(example), SIGCONT);
    process_await(example, "disconnected 193.1THz"); /* what it made too late */
}

/* The protocol is in docs/switch-drivers.md. 24000000 is 193.1 THz (RFC 6205 section 3.2). */
Test(external_switch, what_is_listed_is_kept_or_removed_and_what_is_lost_goes_down)
{
    const int listener = talk_listen(SOCKET);

    start_chain(lab_up, "20s", "");
    int daemon = talk_accept(listener);
    cr_assert_str_eq(field(hear(daemon, "'hello'"), "version"), "1");
    hear(daemon, "'list'");
    say(daemon, HELLO "\n{'type':'of a later version'}\n{'type':'listed'}");
    add_lambda("blue");
    const char *connect = hear(daemon, "'connect'");
    expect_text(connect, "\"forward\":{\"in\":{\"link\":\"a-b\",\"label\":\"24000000\"");
    cr_assert_str_eq(field(connect, "lsp.role"), "transit");
    cr_assert_eq(messages_received("a", "Resv"), 0);
    say(daemon, "{'type':'connected','id':1}");
    await_tunnel("a", "blue", "status", "up");

    close(daemon);
    daemon = talk_accept(listener);
    hear(daemon, "'list'");
    say(daemon, formatted(HELLO "\n{'type':'entry'%s", strchr(connect, ',')));
    say(daemon, formatted("{'type':'entry','id':9%s", strchr(strchr(connect, ',') + 1, ',')));
    say(daemon, "{'type':'listed'}");
    cr_assert_str_eq(hear(daemon, ""), "{\"type\":\"disconnect\",\"id\":9}");
    ASK("b", "link", "fail", "a-b");
    expect_text(hear(daemon, ""), "\"link\":\"a-b\",\"up\":false");
    cr_assert_str_eq(hear(daemon, ""), "{\"type\":\"disconnect\",\"id\":1}");

    ASK("a", "tunnel", "delete", "blue");
    ASK("b", "link", "repair", "a-b");
    add_lambda("red");
    const char *id = field(hear(daemon, "'connect'"), "id");
    say(daemon, formatted("{'type':'connected','id':%s}", id));
    await_tunnel("a", "red", "status", "up");
    say(daemon, formatted("{'type':'refused','id':%s,'reason':'mirror\\u001b stuck'}", id));
    await_tunnel("a", "red", "last_error.code", "22");
    await_log("mirror? stuck", 1);
}

Test(external_switch, a_program_that_breaks_the_protocol_is_hung_up_on_and_tried_again)
{
    const struct {
        const char *said, *logged;
    } faults[] = {
        {"{'type':'hello','version':2}", "it must begin with a hello of version 1"},
        {HELLO "\nOK", "it is not a JSON object, in the line OK"},
        {HELLO "\n{'type':'entry','id':-1}", "a member is missing or wrong"},
        {formatted(HELLO "\n%*s", LINE_MAX_SIZE + 1, ""), "a line is longer than 16384 bytes"},
        {HELLO, "it has not listed its cross-connects in time"},
    };
    const int listener = talk_listen(SOCKET);

    start_chain(lab_up, "1500ms", "");
    /* It may have run out of patience with these while the lab started. */
    while (poll(&(struct pollfd){.fd = listener, .events = POLLIN}, 1, 0) > 0)
        close(talk_accept(listener));
    for (size_t i = 0; i < COUNT_OF(faults); i++) {
        say(talk_accept(listener), faults[i].said);
        await_log(faults[i].logged, 1);
    }
}
