#include "app/control/protocol.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/time.h>
#include <unistd.h>

enum { PATIENCE_SECONDS = 10 };

static void set_patience(int descriptor, time_t seconds)
{
    const struct timeval limit = {.tv_sec = seconds};

    setsockopt(descriptor, SOL_SOCKET, SO_SNDTIMEO, &limit, sizeof limit);
    setsockopt(descriptor, SOL_SOCKET, SO_RCVTIMEO, &limit, sizeof limit);
}

static FILE *connect_to(const char *path, struct phrase *why)
{
    struct sockaddr_un address;
    const int descriptor = unix_socket(path, 0, &address);
    FILE *stream = NULL;

    if (descriptor >= 0) {
        set_patience(descriptor, PATIENCE_SECONDS);
        if (connect(descriptor, (const struct sockaddr *)&address, sizeof address) == 0)
            stream = fdopen(descriptor, "r");
    }
    if (stream)
        return stream;
    *why = phrase("cannot reach a daemon at %s: %s; %s", path, strerror(errno),
                  errno == EACCES ? "run this as root, or as the user that runs gmplsd"
                                  : "start gmplsd, or name another with --node or --socket");
    if (descriptor >= 0)
        close(descriptor);
    return NULL;
}

/* If the daemon will not take it, its reply says why. */
static void send_line(int descriptor, const char *text)
{
    if (send(descriptor, text, strlen(text), MSG_NOSIGNAL) > 0)
        send(descriptor, "\n", 1, MSG_NOSIGNAL);
}

/* False if the reply has no end. */
static bool hear_reply(FILE *stream, const struct audience *audience, enum control_status *status)
{
    char *line = NULL;
    size_t capacity = 0;
    bool ended = false;

    errno = 0;
    while (!ended && getline(&line, &capacity, stream) > 0) {
        json_t *message = json_loads(line, 0, NULL);
        const json_t *record = json_object_get(message, "record");
        const char *error = json_string_value(json_object_get(message, "error"));
        const json_t *end = json_object_get(message, "status");
        if (!message)
            break;
        /* The daemon is alive, and events may be far apart. */
        if (json_object_get(record, "event"))
            set_patience(fileno(stream), 0);
        if (json_is_object(record))
            audience->record(audience->context, record);
        if (error)
            audience->error(audience->context, error);
        ended = json_is_integer(end);
        *status = (enum control_status)json_integer_value(end);
        json_decref(message);
    }
    free(line);
    return ended;
}

enum control_status control_ask(const char *path, const json_t *request,
                                const struct audience *audience)
{
    struct phrase why = phrase("out of memory");
    char *text = json_dumps(request, JSON_COMPACT);
    FILE *stream = text ? connect_to(path, &why) : NULL;
    enum control_status status = CONTROL_FAILED;
    bool ended = false;

    if (stream) {
        send_line(fileno(stream), text);
        ended = hear_reply(stream, audience, &status);
        why = ferror(stream) && errno == EAGAIN
                  ? phrase("the daemon at %s has not answered in %d seconds; see whether it is "
                           "stopped",
                           path, PATIENCE_SECONDS)
                  : phrase("the daemon at %s hung up before the end; see its log", path);
        fclose(stream);
    }
    free(text);
    if (!ended)
        audience->error(audience->context, why.text);
    return ended ? status : CONTROL_FAILED;
}
