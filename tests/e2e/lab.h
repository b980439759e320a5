/* A lab of real daemons in the test's own folder, taken down when the test ends. */
#pragma once

#include "tests/support/process.h"
#include "tests/support/texts.h"

#include <string.h>

#define EXAMPLE(name) (SOURCE_DIR "/examples/" name ".yaml")

/* Points GMPLS_LAB at that folder. lab_up does this itself. */
void lab_prepare(void);
void lab_up(const char *file);
/* It needs root. */
void lab_up_in_namespaces(const char *file);

/* What `gmpls-lab up` said of a node, or "". */
const char *lab_node(const char *node, const char *key);
pid_t lab_process(const char *node);
const char *lab_log(const char *node);
/* The command, to be run in the node's namespace if it has one. Valid as for `joined`. */
const char *const *at_node(const char *node, const char *const *argv);
/* The command, to be run with no privileges. Valid as for `joined`. */
const char *const *unprivileged(const char *const *argv);
/* Two lists of words as one, valid until the next call but three. */
const char *const *joined(const char *const *first, const char *const *second);

/* What gmplsctl prints, as JSON. It must succeed. */
#define ASK(node, ...)                                                                             \
    process_capture(ARGV(PROGRAM("gmplsctl"), "--json", "--node", node, __VA_ARGS__))

/* A value of the first line of JSON as text, by a path such as "messages.0.sent". "" if none. */
const char *field(const char *json, const char *path);

/* A field of `show tunnel`, or "" if the node has no such tunnel. */
const char *tunnel_field(const char *node, const char *tunnel, const char *path);
void await_tunnel(const char *node, const char *tunnel, const char *path, const char *value);
void await_link(const char *node, const char *link, const char *state);
/* From `show counters`. */
long messages_received(const char *node, const char *type);
long packets_dropped(const char *node, const char *reason);

/* It must end with that status, and that among its errors. */
void expect_refusal(const char *const *argv, int status, const char *complaint);
/* A zombie does not count. */
bool process_exists(pid_t id);
