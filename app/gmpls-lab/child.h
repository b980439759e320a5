/* The processes that a lab starts, known well enough to be found again by a later run. */
#pragma once

#include "app/places.h"
#include "te/base/text.h"

#include <stdio.h>
#include <sys/types.h>

/* Zeroed, it is no process. */
struct child {
    pid_t id;
    struct phrase birth; /* the boot and the tick at which it started: an ID alone gets reused */
};

struct launch {
    const char *const *argv; /* argv[0] is looked for beside this program, then in PATH and sbin */
    const char *log;         /* gets both of its outputs */
    const char *namespace;   /* the name of a network namespace to run in, or NULL */
    bool outlives_us;
};

#define ARGV(...) ((const char *const[]){__VA_ARGS__, NULL})

/* In a session of its own. False, with the reason. */
bool child_start(struct child *child, const struct launch *launch, struct phrase *why);
/* Runs it to its end. False, after showing its log, unless it succeeds. */
bool child_run(const struct launch *launch, struct phrase *why);

bool child_is_running(const struct child *child);
/* Sends SIGTERM, and returns at once. */
void child_ask_to_stop(const struct child *child);
/* Waits for it to end, and kills it if it will not. False if it is still there. */
bool child_await_end(const struct child *child);

/* Prints it indented. */
void copy_log(const char *path, FILE *to);
