/* Runs a user's command for each notification, without a shell and without waiting for it. */
#pragma once

#include "te/base/timer.h"

#include <jansson.h>

enum { HOOK_MAX_JOBS = 64 };

struct hook_settings {
    char *const *argv;
    size_t jobs; /* that may run at once */
    usec timeout;
};

struct event_base;
struct hook;

/* The settings must outlive it. NULL when out of memory. */
struct hook *hook_open(struct event_base *base, const struct hook_settings *settings);
/* Takes the facts, which are NULL if memory ran out. What goes wrong goes to standard error. */
void hook_run(struct hook *hook, json_t *facts);
/* Ends the commands that run, and starts no more. */
void hook_stop(struct hook *hook);
/* Runs the loop until no command is left. The hook may be NULL. */
void hook_close(struct hook *hook);
