/* The log, and systemd, of a daemon that is started by hand. */
#include "tests/e2e/lab.h"

#include <criterion/criterion.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/un.h>
#include <unistd.h>

static const char *write_network(const char *more)
{
    static uint16_t ports[2];

    for (size_t i = 0; i < COUNT_OF(ports); i++)
        ports[i] = ports[i] ? ports[i] : free_udp_port();
    return scratch_file("network.yaml",
                        "defaults: {rsvp: {transport: udp, udp-address: 127.0.0.1, hello: 50ms}}\n"
                        "nodes:\n"
                        "  a: {router-id: 192.0.2.1, rsvp: {udp-port: %u}}\n"
                        "  b: {router-id: 192.0.2.2, rsvp: {udp-port: %u}}\n"
                        "links: [{name: a-b, ends: [{node: a, id: 1}, {node: b, id: 1}]}]\n%s",
                        ports[0], ports[1], more);
}

/* By a script, which ends by running its arguments. */
static struct process *start(const char *script, const char *level)
{
    setenv("GMPLS_LAB", scratch_folder(), 1);
    struct process *daemon = process_start(ARGV("sh", "-c", script, "sh", PROGRAM("gmplsd"), "-c",
                                                write_network(""), "--node", "a", "--socket",
                                                scratch_path("a.sock"), "--log-level", level));

    WAIT_UNTIL(process_run(ARGV(PROGRAM("gmplsctl"), "--node", "a", "log")).status == 0,
               "the daemon, after:\n%s", process_output(daemon));
    return daemon;
}

Test(log, the_level_changes_while_the_daemon_runs)
{
    struct process *daemon = start("exec \"$@\"", "error");

    ASK("a", "link", "fail", "a-b");
    cr_assert_str_empty(process_output(daemon));
    cr_assert_str_eq(field(ASK("a", "log", "Warning"), "log_level"), "warning");
    ASK("a", "link", "repair", "a-b");
    ASK("a", "link", "fail", "a-b");
    process_await(daemon, "Z a warning: link a-b is down\n");
    cr_assert_null(strstr(process_output(daemon), "is up"));
    ASK("a", "log", "debug");
    process_await(daemon, "a debug: sent Hello to 192.0.2.2, 20 bytes");
    expect_text(process_run(ARGV(PROGRAM("gmplsctl"), "--node", "a", "log", "debgu")).errors,
                "did you mean \"debug\"?");
    cr_assert_str_eq(field(ASK("a", "show", "daemon"), "log_level"), "debug");
    cr_assert_eq(process_stop(daemon, SIGTERM), 0);
}

/* systemd.exec(5) and sd-daemon(3). */
Test(log, the_journal_gets_priorities_and_no_times)
{
    struct process *daemon =
        start("JOURNAL_STREAM=$(stat -Lc %d:%i /proc/self/fd/2) exec \"$@\"", "info");

    ASK("a", "link", "fail", "a-b");
    expect_text(process_output(daemon), "\n<6>gmplsd " GMPLS_VERSION " is ready");
    process_await(daemon, "\n<4>link a-b is down\n");
    cr_assert_eq(process_stop(daemon, SIGTERM), 0);

    daemon = start("JOURNAL_STREAM=1:2 exec \"$@\"", "info");
    expect_text(process_output(daemon), "Z a info: gmplsd");
}

static const char *heard(int descriptor)
{
    static char bytes[1 << 17];
    const ssize_t length = read(descriptor, bytes, sizeof bytes - 1);

    bytes[length > 0 ? length : 0] = '\0';
    return bytes;
}

Test(log, a_reader_that_stalls_loses_lines_and_holds_up_nothing)
{
    enum { MISTAKES = 4000 };
    const char *pipe = scratch_path("log");
    char *mistakes = calloc(MISTAKES + 1, strlen("- 7\n"));

    cr_assert(mistakes && mkfifo(pipe, 0600) == 0);
    const int reader = open(pipe, O_RDWR | O_NONBLOCK | O_CLOEXEC);
    struct process *daemon = start(formatted("exec \"$@\" 2>%s", pipe), "info");

    for (char *end = mistakes; end < mistakes + MISTAKES * strlen("- 7\n");)
        end = stpcpy(end, "- 7\n");
    write_network(formatted("tunnels:\n%s", mistakes));
    free(mistakes);
    cr_assert_eq(process_run(ARGV(PROGRAM("gmplsctl"), "--node", "a", "reload")).status, 2);
    await_link("a", "a-b", "up");

    const char *log = "";
    WAIT_UNTIL(strstr(log = formatted("%s%s", log, heard(reader)), "read too slowly\n"),
               "the count");
    const long lost = strtol(strrchr(log, ':') + 1, NULL, 10);

    cr_assert_gt(lost, 0);
    cr_assert_eq(lost + (long)occurrences(log, " a error: reload: "), MISTAKES + 1);
    cr_assert_eq(process_stop(daemon, SIGTERM), 0);
}

static const char *next_state(int descriptor)
{
    const char *state;

    WAIT_UNTIL(*(state = heard(descriptor)), "a notification");
    return state;
}

/* sd_notify(3). */
Test(log, systemd_hears_of_readiness_reloading_and_stopping)
{
    struct sockaddr_un address = {.sun_family = AF_UNIX};
    const int manager = socket(AF_UNIX, SOCK_DGRAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);

    snprintf(address.sun_path, sizeof address.sun_path, "%s", scratch_path("notify"));
    cr_assert_eq(bind(manager, (struct sockaddr *)&address, sizeof address), 0);
    struct process *daemon =
        start(formatted("NOTIFY_SOCKET=%s exec \"$@\"", address.sun_path), "info");
    const double before = seconds_now();

    cr_assert_str_eq(next_state(manager), "READY=1\nSTATUS=running");
    write_network("tunnels: 7\n");
    kill(process_id(daemon), SIGHUP);
    const char *reloading = next_state(manager);

    expect_text(reloading, "RELOADING=1\nMONOTONIC_USEC=");
    const double when = strtod(strrchr(reloading, '=') + 1, NULL) / 1e6;

    cr_assert(when >= before && when <= seconds_now());
    expect_text(next_state(manager), "READY=1\nSTATUS=running; the last reload failed");
    cr_assert_eq(process_stop(daemon, SIGTERM), 0);
    cr_assert_str_eq(next_state(manager), "STOPPING=1");
}
