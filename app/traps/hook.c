#include "app/traps/hook.h"

#include "app/traps/environment.h"
#include "te/base/text.h"

#include <event2/event.h>
#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#define GRACE (2 * SECOND) /* between SIGTERM and SIGKILL */

enum { MOST_WAITING = 4096 };

struct job {
    const struct hook *hook;
    pid_t id; /* also of its process group; 0 while the place is free */
    bool ending;
    struct event *deadline;
};

struct hook {
    struct event_base *base;
    const struct hook_settings *settings;
    struct event *child_ended;
    struct job jobs[HOOK_MAX_JOBS];
    size_t running;
    char **waiting[MOST_WAITING]; /* a ring of environments */
    size_t first, count;
    size_t skipped; /* since that was last told */
    bool stopped;
};

static void tell(const struct hook *hook, struct phrase what)
{
    fprintf(stderr, "gmplsctl traps: %s %s\n", hook->settings->argv[0], what.text);
}

static void set_deadline(struct job *job, usec delay)
{
    const struct timeval wait = {delay / SECOND, delay % SECOND};

    evtimer_add(job->deadline, &wait);
}

static void end(struct job *job)
{
    kill(-job->id, job->ending ? SIGKILL : SIGTERM);
    job->ending = true;
    set_deadline(job, GRACE);
}

static void on_deadline(evutil_socket_t descriptor, short what, void *context)
{
    struct job *job = context;

    (void)descriptor, (void)what;
    if (!job->ending)
        tell(job->hook, phrase("takes too long, and is ended; see --exec-timeout"));
    end(job);
}

/* Its output goes to standard error, apart from the notifications. Gives 0 or an errno. */
static int spawn(pid_t *id, char *const *argv, char *const *environment)
{
    posix_spawn_file_actions_t files;
    posix_spawnattr_t attributes;
    sigset_t all;

    sigfillset(&all);
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setsigdefault(&attributes, &all);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSID | POSIX_SPAWN_SETSIGDEF);
    posix_spawn_file_actions_init(&files);
    int error = posix_spawn_file_actions_addopen(&files, STDIN_FILENO, "/dev/null", O_RDONLY, 0);

    if (!error)
        error = posix_spawn_file_actions_adddup2(&files, STDERR_FILENO, STDOUT_FILENO);
    if (!error)
        error = posix_spawn_file_actions_addclosefrom_np(&files, STDERR_FILENO + 1);
    /* Unlike execvp, this hands no file to a shell. */
    if (!error)
        error = posix_spawnp(id, argv[0], &files, &attributes, argv, environment);
    posix_spawn_file_actions_destroy(&files);
    posix_spawnattr_destroy(&attributes);
    return error;
}

static char **take_waiting(struct hook *hook)
{
    char **environment = hook->waiting[hook->first];

    hook->first = (hook->first + 1) % MOST_WAITING;
    hook->count--;
    return environment;
}

static void start(struct hook *hook, struct job *job)
{
    char **environment = take_waiting(hook);
    pid_t id = 0;
    const int error = spawn(&id, hook->settings->argv, environment);

    free(environment);
    if (error) {
        tell(hook, phrase("cannot be run: %s", strerror(error)));
        return;
    }
    job->id = id;
    job->ending = false;
    set_deadline(job, hook->settings->timeout);
    hook->running++;
}

static void tell_of_skipped(struct hook *hook)
{
    if (hook->skipped)
        tell(hook, phrase("was not run for %zu of the notifications", hook->skipped));
    hook->skipped = 0;
}

static void start_waiting(struct hook *hook)
{
    for (size_t i = 0; i < hook->settings->jobs; i++)
        while (hook->count && !hook->jobs[i].id)
            start(hook, &hook->jobs[i]);
    if (hook->count == 0)
        tell_of_skipped(hook);
}

static void reap(struct hook *hook, struct job *job)
{
    siginfo_t ended = {0};

    if (waitid(P_PID, (id_t)job->id, &ended, WEXITED | WNOHANG | WNOWAIT) != 0 || !ended.si_pid)
        return;
    /* Until it is reaped, its number cannot be another group's. */
    if (job->ending)
        kill(-job->id, SIGKILL);
    else if (ended.si_code != CLD_EXITED)
        tell(hook, phrase("was killed: %s", strsignal(ended.si_status)));
    else if (ended.si_status != 0)
        tell(hook, phrase("failed with status %d", ended.si_status));
    waitpid(job->id, NULL, 0);
    evtimer_del(job->deadline);
    job->id = 0;
    hook->running--;
}

static void on_child_ended(evutil_socket_t signal_number, short what, void *context)
{
    struct hook *hook = context;

    (void)signal_number, (void)what;
    for (size_t i = 0; i < hook->settings->jobs; i++)
        if (hook->jobs[i].id)
            reap(hook, &hook->jobs[i]);
    start_waiting(hook);
}

struct hook *hook_open(struct event_base *base, const struct hook_settings *settings)
{
    struct hook *hook = calloc(1, sizeof *hook);

    if (!hook)
        return NULL;
    hook->base = base;
    hook->settings = settings;
    hook->child_ended = evsignal_new(base, SIGCHLD, on_child_ended, hook);
    bool ready = hook->child_ended && event_add(hook->child_ended, NULL) == 0;

    for (struct job *job = hook->jobs; ready && job < hook->jobs + settings->jobs; job++) {
        *job = (struct job){.hook = hook, .deadline = evtimer_new(base, on_deadline, job)};
        ready = job->deadline != NULL;
    }
    if (ready)
        return hook;
    hook_close(hook);
    return NULL;
}

void hook_run(struct hook *hook, json_t *facts)
{
    const bool is_full = hook->count == MOST_WAITING;
    char **environment = facts && !is_full && !hook->stopped ? environment_of(facts) : NULL;

    json_decref(facts);
    if (is_full && hook->skipped == 0)
        tell(hook, phrase("cannot keep up, and misses notifications; see --exec-jobs"));
    if (environment)
        hook->waiting[(hook->first + hook->count++) % MOST_WAITING] = environment;
    else
        hook->skipped++;
    if (!hook->stopped)
        start_waiting(hook);
}

void hook_stop(struct hook *hook)
{
    hook->stopped = true;
    for (; hook->count; hook->skipped++)
        free(take_waiting(hook));
    for (size_t i = 0; i < hook->settings->jobs; i++)
        if (hook->jobs[i].id)
            end(&hook->jobs[i]);
}

void hook_close(struct hook *hook)
{
    if (!hook)
        return;
    while (hook->running && event_base_loop(hook->base, EVLOOP_ONCE) == 0)
        continue;
    tell_of_skipped(hook);
    for (size_t i = 0; i < hook->settings->jobs && hook->jobs[i].deadline; i++)
        event_free(hook->jobs[i].deadline);
    if (hook->child_ended)
        event_free(hook->child_ended);
    free(hook);
}
