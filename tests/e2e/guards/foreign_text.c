/* Text from a neighbour, a switch, a manager or a trap's sender, wherever it comes out. */
#include "app/linux/datagram.h"
#include "tests/e2e/judges.h"
#include "tests/support/controls.h"
#include "tests/support/story/draft.h"
#include "tests/support/talk.h"

#include <signal.h>
#include <stdlib.h>
#include <unistd.h>

#define GMPLSCTL PROGRAM("gmplsctl")

/* A line break, ESC, DEL, CSI, a right-to-left override, and then a letter that must stay. */
#define CONTROLS "x\n\033\177\302\233\342\200\256\303\274"
#define CONTROLS_IN_JSON "x\\n\\u001b\\u007f\\u009b\\u202e\\u00fc"
#define SHOWN "x?????\303\274"
/* With a byte that is never UTF-8, and half a character. */
#define ANY_BYTES (CONTROLS "\377\342\200")

static const char *network_file, *agent;
static uint16_t rsvp_port;
static struct process *daemon_b;

static void expect_tamed(const char *text)
{
    const uint8_t *control = first_control((struct span){(const uint8_t *)text, strlen(text)});

    cr_assert_null(control, "byte %td is 0x%02x in:\n%s", (const char *)control - text, *control,
                   text);
    cr_assert(!strstr(text, "\\u00") && !strstr(text, "\\u20") && !strstr(text, "\\n"),
              "an escape stands for a control character in:\n%s", text);
    expect_text(text, SHOWN);
}

static void expect_tamed_in_both_forms(const char *const *words)
{
    expect_tamed(process_capture(joined(ARGV(GMPLSCTL, "--node", "b"), words)));
    expect_tamed(process_capture(joined(ARGV(GMPLSCTL, "--node", "b", "--json"), words)));
}

/* The test plays a, and b's switch. */
static int start_daemon(void)
{
    const int listener = talk_listen(scratch_path("switch"));

    rsvp_port = free_udp_port();
    agent = formatted("udp:127.0.0.1:%u", free_udp_port());
    network_file = scratch_file(
        "network.yaml",
        "nodes:\n"
        "  a: {router-id: 127.0.1.1, external: true, rsvp: {transport: udp, udp-port: %u}}\n"
        "  b: {router-id: 127.0.1.2, rsvp: {transport: udp, udp-port: %u},\n"
        "      snmp: {listen: '%s', write-community: private},\n"
        "      switch: {driver: external, socket: '%s', timeout: 60s}}\n"
        "links: [{name: a-b, ends: [{node: a, id: 1}, {node: b, id: 1}], ports: {count: 4, first: "
        "1}}]\n",
        free_udp_port(), rsvp_port, agent, scratch_path("switch"));
    setenv("GMPLS_LAB", scratch_folder(), 1);
    daemon_b =
        process_start(ARGV(PROGRAM("gmplsd"), "-c", network_file, "--node", "b", "--verbose",
                           "--socket", scratch_path("b.sock"), "--pcap", scratch_path("b.pcap")));
    const int program = talk_accept(listener);

    say(program, "{'type':'hello','version':1}");
    say(program, "{'type':'listed'}");
    process_await(daemon_b, "cross-connects found there");
    return program;
}

static void send_path_named(const char *name)
{
    struct story *story = story_of_file(file_text(network_file), 1);
    struct draft path = draft_path(story, "a", "a-b", "b");
    uint8_t buffer[1024];
    struct writer writer = WRITER_ON(buffer);
    const int socket = datagram_socket(AF_INET, SOCK_DGRAM, 0);

    DRAFT_SET(&path, CLASS_SESSION_ATTRIBUTE,
              .attribute = {.name = {(const uint8_t *)name, strlen(name)}});
    write_header(&writer, MESSAGE_PATH, 0, path.packet.ttl);
    write_span(&writer, (struct span){path.objects, path.length});
    finish_message(&writer);
    cr_assert(datagram_bind(socket, &(struct endpoint){.address = path.packet.source}));
    cr_assert(
        datagram_send(socket, &(struct datagram){.remote = {path.packet.destination, rsvp_port},
                                                 .bytes = written(&writer)}));
    close(socket);
    story_end(story);
}

Test(foreign_text, a_session_name)
{
    const int program = start_daemon();
    struct process *events = process_start(ARGV(GMPLSCTL, "--node", "b", "--json", "events"));

    process_await(events, "listening");
    send_path_named(ANY_BYTES);
    hear(program, "'type':'connect'");
    say(program, "{'type':'connected','id':1}");
    expect_tamed(process_await(events, "tunnel-up"));
    expect_tamed_in_both_forms(ARGV("show", "tunnels"));
    expect_tamed_in_both_forms(ARGV("show", "tunnel", SHOWN "???"));
    expect_tamed_in_both_forms(ARGV("mib", "mplsTunnelTable", "mplsTunnelName"));
    expect_text(process_capture(ARGV("snmpwalk", "-v2c", "-cprivate", "-Oqvx", agent,
                                     "1.3.6.1.2.1.10.166.3.2.2.1.5")),
                "\"78 3F 3F 3F 3F 3F C3 BC 3F 3F 3F \"");
    process_stop(daemon_b, SIGTERM);
    expect_tamed(process_output(daemon_b));
    expect_tamed(process_capture(ARGV(GMPLSCTL, "decode", scratch_path("b.pcap"))));
    expect_tamed(process_capture(ARGV(GMPLSCTL, "--json", "decode", scratch_path("b.pcap"))));
}

Test(foreign_text, what_a_switch_says)
{
    const int program = start_daemon();

    send_path_named("plain");
    hear(program, "'type':'connect'");
    say(program, "{'type':'refused','id':1,'reason':'" CONTROLS_IN_JSON "'}");
    await_tunnel("b", "plain", "status", "down");
    expect_tamed_in_both_forms(ARGV("show", "tunnel", "plain"));
    expect_tamed_in_both_forms(ARGV("mib", "gmplsTunnelErrorTable"));

    say(program, "{'type':'light','present':false,'link':'" CONTROLS_IN_JSON "'}");
    process_await(daemon_b, "the light of \"" SHOWN "\"");
    say(program, "\033[2J\302\233\377");
    expect_tamed(process_await(daemon_b, "in the line ?[2J??"));
}

Test(foreign_text, what_a_client_or_a_manager_sends)
{
    start_daemon();
    const int client = talk_dial(scratch_path("b.sock"));

    say(client, "{'command':'" CONTROLS_IN_JSON "'}");
    expect_tamed(hear(client, "'error'"));
    expect_tamed(process_run(ARGV(GMPLSCTL, "--node", "b", "link", "fail", CONTROLS)).errors);
    expect_text(
        process_run(ARGV("snmpset", "-v2c", "-cprivate", agent,
                         "1.3.6.1.2.1.10.166.3.2.2.1.5.1.0.2130706690.2130706689", "s", CONTROLS))
            .errors,
        "wrongValue");
}

Test(foreign_text, the_name_of_a_file_with_a_mistake)
{
    expect_tamed(
        process_run(ARGV(PROGRAM("gmplsd"), "--check", "-c", scratch_file(ANY_BYTES, "[]")))
            .errors);
}

Test(foreign_text, the_values_of_a_trap)
{
    static const char *const forms[] = {"--no-fetch", "--json"};

    for (size_t i = 0; i < COUNT_OF(forms); i++) {
        const char *address = formatted("udp:127.0.0.1:%u", free_udp_port());
        struct process *receiver =
            process_start(ARGV(GMPLSCTL, "traps", "--listen", address, "--count", "1", forms[i]));

        process_await(receiver, "listening");
        process_capture(ARGV("snmptrap", "-v2c", "-cpublic", address, "0",
                             "1.3.6.1.2.1.10.166.13.0.1", /* gmplsTunnelDown, its name and help */
                             "1.3.6.1.2.1.10.166.3.2.2.1.5.1.0.1.2", "s", ANY_BYTES,
                             "1.3.6.1.2.1.10.166.13.2.6.1.8.1.0.1.2", "s", ANY_BYTES));
        cr_assert_eq(process_wait(receiver), 0);
        expect_tamed(process_output(receiver));
        cr_expect_eq(occurrences(process_output(receiver), SHOWN), 2, "%s",
                     process_output(receiver));
    }
}
