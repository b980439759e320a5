/*
 * The control socket's protocol: a JSON object on each line, and one request on each connection.
 *
 *   request   {"command": "tunnel set", "arguments": ["blue"], "settings": {"bandwidth": "10G"}}
 *   reply     any number of {"record": {...}} and {"error": "..."}, and then {"status": 0}
 */
#pragma once

#include "app/linux/unix_server.h"

#include <jansson.h>

enum { CONTROL_MAX_REQUEST = 65536, CONTROL_MAX_CONNECTIONS = 64 };

/* The programs' exit statuses. */
enum control_status { CONTROL_DONE = 0, CONTROL_FAILED = 1, CONTROL_MISUSED = 2 };

/* Hears a reply, and borrows what it is given. */
struct audience {
    void *context;
    void (*record)(void *context, const json_t *record);
    void (*error)(void *context, const char *text);
};

/* Asks a daemon, and blocks until its reply has ended. A failure to reach it is an error too. */
enum control_status control_ask(const char *path, const json_t *request,
                                const struct audience *audience);
