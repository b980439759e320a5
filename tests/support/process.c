#include "tests/support/process.h"

#include <criterion/criterion.h>
#include <fcntl.h>
#include <signal.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

enum { RUNNING = -1, CANNOT_RUN = 127, KILLED_BY = 128, PAUSE_MICROSECONDS = 10000 };

struct process {
    struct process *earlier;
    pid_t id;
    int status;
    const char *name, *output_path, *errors_path;
};

/* Criterion gives every test a process of its own, so these belong to one test. */
static struct process *latest_process;
static pid_t latest_janitor;
static int janitor_pipe = -1;

double seconds_now(void)
{
    struct timespec now;

    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

static bool pause_with_patience(double began)
{
    usleep(PAUSE_MICROSECONDS);
    return seconds_now() - began < PATIENCE_SECONDS;
}

void keep_waiting(double began, const char *format, ...)
{
    char what[4096];
    va_list arguments;

    if (pause_with_patience(began))
        return;
    va_start(arguments, format);
    vsnprintf(what, sizeof what, format, arguments);
    va_end(arguments);
    cr_assert_fail("waited %d s for %s", PATIENCE_SECONDS, what);
}

static bool has_ended(struct process *process)
{
    int status;

    if (process->status == RUNNING && waitpid(process->id, &status, WNOHANG) == process->id)
        process->status = WIFEXITED(status) ? WEXITSTATUS(status) : KILLED_BY + WTERMSIG(status);
    return process->status != RUNNING;
}

/* By SIGTERM if that will do, so that LeakSanitizer has its say. */
static void end_test(void)
{
    for (struct process *process = latest_process; process; process = process->earlier) {
        const double began = seconds_now();
        if (!has_ended(process))
            kill(process->id, SIGTERM);
        while (!has_ended(process))
            if (!pause_with_patience(began))
                kill(process->id, SIGKILL);
    }
    close(janitor_pipe);
    while (wait(NULL) > 0)
        continue;
}

static void redirect(int descriptor, const char *path, int flags)
{
    const int opened = open(path, flags | O_CLOEXEC, 0600);

    if (opened < 0 || dup2(opened, descriptor) < 0)
        _exit(CANNOT_RUN);
}

static _Noreturn void become(const char *const *argv)
{
    const char *path = getenv("PATH");
    sigset_t none;

    sigemptyset(&none);
    sigprocmask(SIG_SETMASK, &none, NULL);
    setenv("PATH", formatted("%s:/usr/sbin:/sbin", path ? path : "/usr/bin:/bin"), 1);
    /* It would make another Criterion program take itself for our worker. */
    unsetenv("BXFI_MAP");
    execvp(argv[0], (char *const *)argv);
    perror(argv[0]);
    _exit(CANNOT_RUN);
}

/*
 * A janitor is a shell that runs its command when its input closes. The test holds the input of
 * the latest, and each holds that of the one before it.
 */
void process_at_end(const char *const *argv)
{
    const char *command[32] = {"sh", "-c", "read -r _; \"$@\"; exit", "janitor"};
    int ends[2];

    for (size_t used = 4; *argv; used++) {
        cr_assert_lt(used + 1, COUNT_OF(command));
        command[used] = *argv++;
    }
    cr_assert_eq(pipe2(ends, O_CLOEXEC), 0);
    if (latest_janitor == 0)
        atexit(end_test);
    latest_janitor = fork();
    cr_assert_geq(latest_janitor, 0);
    if (latest_janitor == 0) {
        setsid();
        dup2(ends[0], STDIN_FILENO);
        redirect(STDOUT_FILENO, "/dev/null", O_WRONLY);
        fcntl(janitor_pipe, F_SETFD, 0);
        become(command);
    }
    close(ends[0]);
    if (janitor_pipe >= 0)
        close(janitor_pipe);
    janitor_pipe = ends[1];
}

static struct process *start(const char *const *argv, bool errors_apart)
{
    static unsigned count;
    const char *output = scratch_path(formatted("process-%u.out", ++count));
    const char *errors = errors_apart ? formatted("%s.errors", output) : output;
    struct process *process = malloc(sizeof *process);

    cr_assert_not_null(process);
    *process = (struct process){.earlier = latest_process,
                                .id = fork(),
                                .status = RUNNING,
                                .name = formatted("%s", argv[0]),
                                .output_path = output,
                                .errors_path = errors};
    cr_assert_geq(process->id, 0);
    if (process->id == 0) {
        prctl(PR_SET_PDEATHSIG, SIGKILL);
        redirect(STDIN_FILENO, "/dev/null", O_RDONLY);
        redirect(STDOUT_FILENO, output, O_WRONLY | O_CREAT | O_APPEND);
        redirect(STDERR_FILENO, errors, O_WRONLY | O_CREAT | O_APPEND);
        become(argv);
    }
    latest_process = process;
    return process;
}

struct process *process_start(const char *const *argv)
{
    return start(argv, false);
}

pid_t process_id(const struct process *process)
{
    return process->id;
}

const char *process_output(const struct process *process)
{
    return file_text(process->output_path);
}

const char *process_await(struct process *process, const char *text)
{
    for (const double began = seconds_now();;) {
        const bool ended = has_ended(process);
        const char *output = process_output(process);
        if (strstr(output, text))
            return output;
        cr_assert(!ended, "%s ended with status %d and never printed \"%s\", but:\n%s",
                  process->name, process->status, text, output);
        keep_waiting(began, "%s to print \"%s\". It printed:\n%s", process->name, text, output);
    }
}

int process_wait(struct process *process)
{
    WAIT_UNTIL(has_ended(process), "%s to end. It printed:\n%s", process->name,
               process_output(process));
    return process->status;
}

int process_stop(struct process *process, int signal_number)
{
    if (!has_ended(process))
        kill(process->id, signal_number);
    return process_wait(process);
}

struct outcome process_run(const char *const *argv)
{
    struct process *process = start(argv, true);
    const int status = process_wait(process);

    return (struct outcome){status, process_output(process), file_text(process->errors_path)};
}

const char *process_capture(const char *const *argv)
{
    const struct outcome outcome = process_run(argv);

    cr_assert_eq(outcome.status, 0, "%s ended with status %d:\n%s%s", argv[0], outcome.status,
                 outcome.output, outcome.errors);
    return outcome.output;
}
