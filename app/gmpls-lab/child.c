#include "app/gmpls-lab/child.h"

#include "app/gmpls-lab/namespaces.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/pidfd.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

enum { CANNOT_RUN = 127, GRACE_MILLISECONDS = 10000 };

/* Fields of /proc/PID/stat, as proc(5) numbers them. */
enum { STAT_STATE = 3, STAT_START_TIME = 22 };

static bool read_first_line(const char *path, char *line, int size)
{
    FILE *file = fopen(path, "re");

    if (!file)
        return false;
    const bool done = fgets(line, size, file) != NULL;
    fclose(file);
    line[done ? strcspn(line, "\n") : 0] = '\0';
    return done;
}

/* Empty if there is no such process, or only its zombie. */
static struct phrase birth_of(pid_t id)
{
    char status[1024];
    char boot[64];

    if (!read_first_line(phrase("/proc/%d/stat", id).text, status, sizeof status) ||
        !read_first_line("/proc/sys/kernel/random/boot_id", boot, sizeof boot))
        return (struct phrase){""};
    const char *field = strrchr(status, ')'); /* the name before it may hold anything */

    for (int number = STAT_STATE; field && (field = strchr(field + 1, ' ')); number++) {
        if (number == STAT_STATE && field[1] == 'Z')
            break;
        if (number == STAT_START_TIME)
            return phrase("%s/%.*s", boot, (int)strcspn(field + 1, " "), field + 1);
    }
    return (struct phrase){""};
}

bool child_is_running(const struct child *child)
{
    return child->id > 0 && *child->birth.text &&
           strcmp(birth_of(child->id).text, child->birth.text) == 0;
}

/* A descriptor that stays with that very process, or -1 if it has ended. */
static int take_hold(const struct child *child)
{
    const int descriptor = child->id > 0 ? pidfd_open(child->id, 0) : -1;

    if (descriptor >= 0 && !child_is_running(child)) {
        close(descriptor);
        return -1;
    }
    return descriptor;
}

void child_ask_to_stop(const struct child *child)
{
    const int descriptor = take_hold(child);

    if (descriptor < 0)
        return;
    pidfd_send_signal(descriptor, SIGTERM, NULL, 0);
    pidfd_send_signal(descriptor, SIGCONT, NULL, 0);
    close(descriptor);
}

static void await_exit(int descriptor)
{
    struct pollfd ending = {.fd = descriptor, .events = POLLIN};

    while (poll(&ending, 1, GRACE_MILLISECONDS) < 0 && errno == EINTR)
        continue;
}

bool child_await_end(const struct child *child)
{
    const int descriptor = take_hold(child);

    if (descriptor >= 0) {
        await_exit(descriptor);
        pidfd_send_signal(descriptor, SIGKILL, NULL, 0);
        await_exit(descriptor);
        close(descriptor);
    }
    if (child->id > 0)
        waitpid(child->id, NULL, WNOHANG);
    return !child_is_running(child);
}

static void execute_from(const char *folder, char *const *argv)
{
    char path[PATH_MAX];

    if (snprintf(path, sizeof path, "%s/%s", folder, argv[0]) < (int)sizeof path)
        execv(path, argv);
}

static _Noreturn void become(const struct launch *launch, int log)
{
    char *const *argv = (char *const *)launch->argv;
    char self[PATH_MAX] = "";

    setsid();
    if (!launch->outlives_us)
        prctl(PR_SET_PDEATHSIG, SIGTERM);
    dup2(log, STDOUT_FILENO);
    dup2(log, STDERR_FILENO);
    dup2(open("/dev/null", O_RDONLY), STDIN_FILENO);
    close_range(STDERR_FILENO + 1, ~0U, CLOSE_RANGE_CLOEXEC);
    if (chdir("/") == 0 && (!launch->namespace || namespace_enter(launch->namespace))) {
        if (readlink("/proc/self/exe", self, sizeof self - 1) > 0)
            execute_from(dirname(self), argv);
        execvp(argv[0], argv);
        execute_from("/usr/sbin", argv);
    }
    fprintf(stderr, "cannot run %s: %s\n", argv[0], strerror(errno));
    _exit(CANNOT_RUN);
}

/* Returns once the child runs its program, so that a signal to it cannot meet our handlers. */
static pid_t spawn(const struct launch *launch, int log)
{
    int ends[2];
    char nothing;

    if (pipe2(ends, O_CLOEXEC) != 0)
        return -1;
    const pid_t id = fork();

    if (id == 0)
        become(launch, log);
    close(ends[1]);
    while (read(ends[0], &nothing, 1) > 0)
        continue;
    close(ends[0]);
    return id;
}

bool child_start(struct child *child, const struct launch *launch, struct phrase *why)
{
    const int log = open(launch->log, O_WRONLY | O_CREAT | O_TRUNC | O_APPEND | O_CLOEXEC, 0600);

    if (log < 0) {
        *why = phrase("cannot write %s: %s", launch->log, strerror(errno));
        return false;
    }
    const pid_t id = spawn(launch, log);

    if (id < 0)
        *why = phrase("cannot start %s: %s", launch->argv[0], strerror(errno));
    else
        *child = (struct child){id, birth_of(id)};
    close(log);
    return id > 0;
}

bool child_run(const struct launch *launch, struct phrase *why)
{
    struct child child;
    int status;

    if (!child_start(&child, launch, why))
        return false;
    if (waitpid(child.id, &status, 0) == child.id && status == 0)
        return true;
    copy_log(launch->log, stderr);
    *why = phrase("%s failed, as shown above", launch->argv[0]);
    return false;
}

void copy_log(const char *path, FILE *to)
{
    FILE *log = fopen(path, "re");
    char *line = NULL;
    size_t size = 0;

    if (!log)
        return;
    while (getline(&line, &size, log) > 0)
        fprintf(to, "    %s", line);
    free(line);
    fclose(log);
}
