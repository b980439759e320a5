#include "tests/install/examples/session.h"

#include "tests/install/words.h"
#include "tests/support/needs.h"

#include <sched.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/mount.h>
#include <unistd.h>

#define LASTS "^(cd |export |[A-Z_]+=)"
#define ONLY_LOOKS "( show | ping |(^| )snmp(get|walk|bulkwalk) |^curl )"

enum { ENDED_BY_SIGTERM = 128 + SIGTERM };

/* Criterion gives every test a process of its own, so these belong to one test. */
static const char *lasting_lines = "";
static const char *transcript = "";
static struct job {
    const char *command;
    struct process *process;
    size_t printed_before; /* the latest command */
} jobs[8];
static size_t job_count;

void session_open(void)
{
    cr_assert_eq(chdir(scratch_folder()), 0);
}

/* The build is done, the reader is root, and net-snmp's tools load no modules, as on Debian. */
static void furnish_folder(void)
{
    static const char script[] = "mkdir -p bin build snmp/cert_indexes\n"
                                 "cp -r \"$SOURCE/examples\" .\n"
                                 "ln -s \"$SOURCE/mib\" .\n"
                                 "ln -s \"$BUILD/bin\" build\n"
                                 "ln -s /bin/true run\n"
                                 "printf '#!/bin/sh\\nexec \"$@\"\\n' >bin/sudo\n"
                                 "chmod +x bin/sudo\n"
                                 "echo 'mibs :' >snmp/snmp.conf\n";

    setenv("SOURCE", SOURCE_DIR, 1);
    setenv("BUILD", PROGRAM_DIR "/..", 1);
    setenv("COMPILER_FLAGS", COMPILER_FLAGS, 1);
    setenv("PATH", formatted("%s:" PROGRAM_DIR ":%s", scratch_path("bin"), getenv("PATH")), 1);
    setenv("TMPDIR", scratch_folder(), 1);
    setenv("GMPLS_LAB", scratch_path("lab"), 1);
    setenv("SNMPCONFPATH", scratch_path("snmp"), 1);
    setenv("SNMP_PERSISTENT_DIR", scratch_path("snmp"), 1);
    setenv("no_proxy", "*", 1);
    process_capture(ARGV("sh", "-ec", script));
}

static void isolate(void)
{
    static bool isolated;

    if (isolated)
        return;
    isolated = true;
    need_root();
    cr_assert_eq(unshare(CLONE_NEWNET | CLONE_NEWNS), 0);
    cr_assert_eq(mount(NULL, "/", NULL, MS_REC | MS_PRIVATE, NULL), 0);
    cr_assert_eq(mount("run", "/run", "tmpfs", 0, "mode=755"), 0);
    process_capture(ARGV("ip", "link", "set", "lo", "up"));
    furnish_folder();
    process_at_end(ARGV(PROGRAM("gmpls-lab"), "down"));
}

static struct process *start(const char *command)
{
    return process_start(
        ARGV("bash", "-eo", "pipefail", "-c", formatted("%s%s", lasting_lines, command)));
}

static struct outcome run(const char *command)
{
    struct process *process = start(command);
    const int status = process_wait(process);

    return (struct outcome){.status = status, .output = process_output(process)};
}

static const char *output_of_jobs(bool only_new)
{
    const char *output = "";

    for (const struct job *job = jobs; job < jobs + job_count; job++)
        output = formatted("%s%s", output,
                           process_output(job->process) + (only_new ? job->printed_before : 0));
    return output;
}

static bool is_as_shown(struct outcome outcome, struct shown shown)
{
    return outcome.status == 0 &&
           (!*shown.text || is_all_of(shown, outcome.output) ||
            is_all_of(shown, formatted("%s%s", outcome.output, output_of_jobs(true))));
}

static void start_job(const char *command)
{
    cr_assert_lt(job_count, COUNT_OF(jobs));
    jobs[job_count++] =
        (struct job){command, start(formatted("exec %.*s", (int)strlen(command) - 1, command)), 0};
    setenv("LATEST_JOB", formatted("%d", process_id(jobs[job_count - 1].process)), 1);
}

void session_type(const char *place, const char *command, struct shown shown)
{
    const bool only_looks = words_in(command, ONLY_LOOKS).count > 0;
    struct outcome outcome = {.output = ""};

    if (strstr(command, "$SHARED"))
        setenv("SHARED", need_shared("."), 1);
    isolate();
    for (struct job *job = jobs; job < jobs + job_count; job++)
        job->printed_before = strlen(process_output(job->process));
    if (words_in(command, LASTS).count > 0)
        lasting_lines = formatted("%s%s\n", lasting_lines, command);
    else if (command[strlen(command) - 1] == '&')
        start_job(command);
    else
        outcome = run(command);

    for (const double began = seconds_now(); !is_as_shown(outcome, shown);) {
        const char *story =
            formatted("%s: `%s` to succeed and print:\n%sIts status was %d, after:\n%s%s", place,
                      command, shown.text, outcome.status, outcome.output, output_of_jobs(true));

        cr_assert(only_looks || (job_count > 0 && outcome.status == 0), "expected %s", story);
        keep_waiting(began, "%s", story);
        if (only_looks)
            outcome = run(command);
    }
    transcript = formatted("%s%s", transcript, outcome.output);
}

void session_await(const char *place, struct shown excerpt)
{
    for (const double began = seconds_now();;) {
        const char *printed = formatted("%s%s", transcript, output_of_jobs(false));

        if (is_excerpt_of(excerpt, printed))
            return;
        const char *story = formatted("%s:\n%sto be among:\n%s", place, excerpt.text, printed);

        cr_assert_gt(job_count, 0, "expected %s", story);
        keep_waiting(began, "%s", story);
    }
}

void session_close(void)
{
    for (const struct job *job = jobs; job < jobs + job_count; job++) {
        const int status = process_stop(job->process, SIGTERM);

        cr_expect(status == 0 || status == ENDED_BY_SIGTERM, "`%s` ended with status %d:\n%s",
                  job->command, status, process_output(job->process));
    }
}
