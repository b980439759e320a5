/* The programs in the environment that their units give them, as systemd.exec(5) describes it. */
#include "tests/install/words.h"

#include <signal.h>
#include <stdlib.h>

#define INTO_JOURNAL                                                                               \
    "sh", "-c", "JOURNAL_STREAM=$(stat -Lc %d:%i /proc/self/fd/2) exec \"$@\"", "sh"

Test(service, a_host_name_that_is_no_node_points_to_the_setting)
{
    setenv("GMPLSD_NODE", "router1", 1);
    const struct outcome outcome = process_run(
        ARGV(PROGRAM("gmplsd"), "-c", (SOURCE_DIR "/packaging/network.yaml"), "--node", "router1"));

    expect_text(outcome.errors, "set GMPLSD_NODE in /etc/default/gmplsd to one of: a b\n");
    expect_text(file_text(SOURCE_DIR "/packaging/gmplsd.service.in"),
                formatted("\nRestartPreventExitStatus=%d\n", outcome.status));
}

static const char *refusal_of_capture(const char *socket, const char *path)
{
    const struct outcome outcome =
        process_run(ARGV(PROGRAM("gmplsctl"), "--socket", socket, "capture", "start", path));

    cr_expect_eq(outcome.status, 1);
    return outcome.errors;
}

Test(service, a_capture_that_is_refused_elsewhere_points_to_the_logs_folder)
{
    const char *socket = scratch_path("a.sock");
    const char *file = scratch_file("lone.yaml",
                                    "nodes: {a: {router-id: 192.0.2.1, rsvp: {transport: udp, "
                                    "udp-address: 127.0.0.1, udp-port: %u}}}",
                                    free_udp_port());

    setenv("LOGS_DIRECTORY", scratch_path("logs"), 1);
    struct process *daemon =
        process_start(ARGV(PROGRAM("gmplsd"), "-c", file, "--node", "a", "--socket", socket));

    process_await(daemon, "is ready");
    expect_text(refusal_of_capture(socket, scratch_path("missing/today.pcap")),
                formatted("keeps its captures in %s\n", scratch_path("logs")));
    cr_expect_null(strstr(refusal_of_capture(socket, scratch_path("logs/today.pcap")), "keeps"));
    cr_expect_eq(process_stop(daemon, SIGTERM), 0);
}

Test(service, the_fabric_gives_priorities_only_to_the_journal)
{
    const char *socket = scratch_path("fabric.sock");
    struct process *fabric =
        process_start(ARGV(INTO_JOURNAL, PROGRAM("gmpls-fabric"), "--socket", socket));
    const char *taken = scratch_file("taken", "%s", "");

    process_await(fabric, "<6>ready at ");
    expect_text(process_run(ARGV(INTO_JOURNAL, PROGRAM("gmpls-fabric"), "--socket", taken)).errors,
                formatted("<3>%s exists", taken));
    expect_text(process_run(ARGV(PROGRAM("gmpls-fabric"), "--socket", taken)).errors,
                formatted("gmpls-fabric: %s exists", taken));
    cr_expect_eq(process_stop(fabric, SIGTERM), 0);
}
