#include "app/linux/ports.h"
#include "tests/e2e/judges.h"

#include <criterion/criterion.h>
#include <glob.h>
#include <netinet/in.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/stat.h>

static struct process *start_demo(const char *program)
{
    setenv("TMPDIR", scratch_folder(), 1);
    return process_start(ARGV(program, "demo"));
}

/* Every process of the demo has its folder on its command line. */
static size_t processes_of_demo(void)
{
    const struct outcome found =
        process_run(ARGV("sh", "-c", "grep -lsF \"$TMPDIR/gmpls-demo-\" /proc/[0-9]*/cmdline"));

    return occurrences(found.output, "\n");
}

static const char *demo_file(const char *name)
{
    glob_t files;

    cr_assert_eq(glob(scratch_path(formatted("gmpls-demo-*/%s", name)), 0, NULL, &files), 0);
    const char *path = formatted("%s", files.gl_pathv[0]);
    globfree(&files);
    return path;
}

static void expect_in_order(const char *text, const char *const *parts)
{
    for (const char *rest = text; *parts; parts++) {
        rest = strstr(rest, *parts);
        cr_assert_not_null(rest, "\"%s\" is missing or out of place in:\n%s", *parts, text);
    }
}

/* If the claim gives another port, somebody else has this one, which does as well. */
static void occupy(uint16_t port)
{
    struct endpoint endpoint = {address_from_ipv4(INADDR_LOOPBACK), port};
    struct phrase why;

    cr_assert(claim_port(&endpoint, &why), "%s", why.text);
    cr_assert(datagram_bind(datagram_socket(AF_INET, SOCK_DGRAM, 0), &endpoint));
}

Test(demo, tells_the_whole_story_though_the_examples_ports_are_taken)
{
    occupy(1161);
    occupy(1162);
    struct process *demo = start_demo(PROGRAM("gmpls-lab"));

    cr_assert_eq(process_wait(demo), 0, "%s", process_output(demo));
    expect_in_order(process_output(demo),
                    ARGV("Computed", "b     a-b   198.51.100.2", "c     b-c   198.51.100.6",
                         "d     c-d   198.51.100.10", "Recorded",
                         "b     a-b   198.51.100.2    193.1THz   193.1THz",
                         "c     b-c   198.51.100.6    193.1THz   193.1THz",
                         "d     c-d   198.51.100.10   193.1THz   193.1THz", "link fail b-c",
                         "gmplsTunnelDown from a: tunnel blue", "LSP Locally Failed (25/11)",
                         "reporter: b", "link:     b-c", "gmplsTunnelErrorCode           25",
                         "gmplsTunnelErrorSubcode        11", "mplsTunnelUp from a",
                         "d     d-a   198.51.100.13   193.1THz   193.1THz", demo_file("b.pcap"),
                         "snmpwalk -v2c"));
    cr_assert_eq(processes_of_demo(), 0);
    expect_sound_capture(demo_file("b.pcap"));
}

/* It finds its programs beside itself, and this trap receiver keeps it waiting. */
static struct process *stalled_demo(void)
{
    process_capture(ARGV("cp", PROGRAM("gmpls-lab"), PROGRAM("gmplsd"), scratch_folder()));
    cr_assert_eq(chmod(scratch_file("gmplsctl", "#!/bin/sh\nwhile sleep 0.1; do :; done\n"), 0700),
                 0);
    struct process *demo = start_demo(scratch_path("gmpls-lab"));

    WAIT_UNTIL(processes_of_demo() >= 5, "four daemons and the receiver");
    return demo;
}

Test(demo, stops_everything_on_an_interrupt)
{
    struct process *demo = stalled_demo();

    cr_assert_eq(process_stop(demo, SIGINT), 1, "%s", process_output(demo));
    expect_text(process_output(demo), "gmpls-lab: interrupted");
    cr_assert_eq(processes_of_demo(), 0);
}

Test(demo, leaves_nothing_running_even_when_killed)
{
    process_stop(stalled_demo(), SIGKILL);
    WAIT_UNTIL(processes_of_demo() == 0, "the daemons to stop");
}
