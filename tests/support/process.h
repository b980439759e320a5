/*
 * Real programs under test. Whatever a test starts or makes here is stopped or removed when the
 * test ends, however it ends. All that is returned stays valid until then, and is not to be freed.
 * Anything that goes wrong fails the test.
 */
#pragma once

#include "te/base/language.h"

#include <sys/types.h>

#define ARGV(...) ((const char *const[]){__VA_ARGS__, NULL})
/* One of our own programs, as built beside the suite: PROGRAM("gmplsd"). */
#define PROGRAM(name) (PROGRAM_DIR "/" name)

/* How long any wait lasts before it fails the test. */
enum { PATIENCE_SECONDS = 30 };

/* Waits for an expression to hold: WAIT_UNTIL(is_up(name), "%s to come up", name). */
#define WAIT_UNTIL(condition, ...)                                                                 \
    for (const double wait_began = seconds_now(); !(condition);)                                   \
    keep_waiting(wait_began, __VA_ARGS__)

double seconds_now(void);
/* Pauses briefly, or fails the test, naming what it waited for, once patience is at an end. */
void keep_waiting(double began, const char *format, ...) PRINTF_LIKE(2, 3);

struct process;

/* Looks for argv[0] in PATH and the sbin folders. Both of its outputs go to one file. */
struct process *process_start(const char *const *argv);
pid_t process_id(const struct process *process);
/* All that it has printed so far. */
const char *process_output(const struct process *process);
/* Waits until it has printed the text, and returns all that it has printed. */
const char *process_await(struct process *process, const char *text);
/* Waits for it to end. Returns its exit status, or 128 plus the signal that killed it. */
int process_wait(struct process *process);
/* Sends the signal, and then the same. */
int process_stop(struct process *process, int signal_number);

struct outcome {
    int status;
    const char *output, *errors;
};

/* Runs a program to its end. */
struct outcome process_run(const char *const *argv);
/* Likewise, but it must succeed. Returns its standard output. */
const char *process_capture(const char *const *argv);
/* Has a command run when the test ends, even by a crash. The last one given runs first. */
void process_at_end(const char *const *argv);

/* A UDP port that is free on 127.0.0.1, and that no other test is given while this one runs. */
uint16_t free_udp_port(void);

/* The test's own temporary folder. */
const char *scratch_folder(void);
/* The path of a name in that folder. */
const char *scratch_path(const char *name);
/* Writes a file in that folder, and returns its path. */
const char *scratch_file(const char *name, const char *format, ...) PRINTF_LIKE(2, 3);

/* A file's contents, or "" if there is no such file. */
const char *file_text(const char *path);
const char *formatted(const char *format, ...) PRINTF_LIKE(1, 2);
