/*
 * A program for gmplsd's external switch driver, to copy for a ROADM or OXC of your own: replace
 * the bodies of the two functions named hardware_*. It needs only jansson:
 *
 *     cc -o example-switch switch.c -ljansson
 *     ./example-switch /run/roadm.sock 2000
 *
 * The number is how many milliseconds its pretended mirrors take to settle. Type "dark LINK" to
 * raise a loss-of-light alarm, and "lit LINK" to clear it.
 */
#include <err.h>
#include <jansson.h>
#include <poll.h>
#include <signal.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/un.h>
#include <unistd.h>

enum { VERSION = 1, LINE_SIZE = 16384, ID_SIZE = 24 };

struct roadm {
    int daemon; /* the socket, or -1 while gmplsd is away */
    int settling_ms;
    json_t *made;   /* by id, the "connect" messages that were carried out */
    json_t *alarms; /* by link, the last "light" message */
};

static const char *text_of(const json_t *object, const char *key)
{
    const char *text = json_string_value(json_object_get(object, key));

    return text ? text : "";
}

static void show_direction(const char *verb, const json_t *direction)
{
    const json_t *in = json_object_get(direction, "in");
    const json_t *out = json_object_get(direction, "out");

    if (direction)
        printf("%s %s: %s -> %s\n", verb, text_of(in ? in : out, "text"),
               in ? text_of(in, "link") : "add", out ? text_of(out, "link") : "drop");
}

/* NULL once light passes, or else why it cannot. */
static const char *hardware_connect(const struct roadm *roadm, const json_t *cross_connect)
{
    if (json_is_true(json_object_get(cross_connect, "packet")))
        return "a ROADM switches no packets";
    poll(NULL, 0, roadm->settling_ms);
    show_direction("connected", json_object_get(cross_connect, "forward"));
    show_direction("connected", json_object_get(cross_connect, "reverse"));
    return NULL;
}

static void hardware_disconnect(const json_t *cross_connect)
{
    show_direction("disconnected", json_object_get(cross_connect, "forward"));
    show_direction("disconnected", json_object_get(cross_connect, "reverse"));
}

/* Takes over the message. If the daemon has gone, the next read says so. */
static void say(const struct roadm *roadm, json_t *message)
{
    if (roadm->daemon >= 0 && json_dumpfd(message, roadm->daemon, JSON_COMPACT) == 0)
        dprintf(roadm->daemon, "\n");
    json_decref(message);
}

static void list(const struct roadm *roadm)
{
    const char *key;
    json_t *value;

    json_object_foreach(roadm->alarms, key, value)
        say(roadm, json_incref(value));
    json_object_foreach(roadm->made, key, value) {
        json_object_set_new(value, "type", json_string("entry"));
        say(roadm, json_incref(value));
    }
    say(roadm, json_pack("{s:s}", "type", "listed"));
}

static void obey(const struct roadm *roadm, json_t *message)
{
    const char *type = text_of(message, "type");
    const json_int_t id = json_integer_value(json_object_get(message, "id"));
    const bool connecting = strcmp(type, "connect") == 0;
    char key[ID_SIZE];

    snprintf(key, sizeof key, "%" JSON_INTEGER_FORMAT, id);
    if (strcmp(type, "hello") == 0)
        say(roadm, json_pack("{s:s, s:i}", "type", "hello", "version", VERSION));
    if (strcmp(type, "list") == 0)
        list(roadm);
    if ((connecting || strcmp(type, "disconnect") == 0) && json_object_get(roadm->made, key)) {
        hardware_disconnect(json_object_get(roadm->made, key));
        json_object_del(roadm->made, key);
    }
    if (!connecting)
        return;
    const char *refusal = hardware_connect(roadm, message);

    if (!refusal)
        json_object_set(roadm->made, key, message);
    say(roadm, json_pack("{s:s, s:I, s:s*}", "type", refusal ? "refused" : "connected", "id", id,
                         "reason", refusal));
}

static void raise_alarm(const struct roadm *roadm, const char *line)
{
    const bool lit = strncmp(line, "lit ", strlen("lit ")) == 0;

    if (!lit && strncmp(line, "dark ", strlen("dark ")) != 0) {
        warnx("type \"dark LINK\" or \"lit LINK\"");
        return;
    }
    const char *link = strchr(line, ' ') + 1;
    json_t *alarm = json_pack("{s:s, s:s, s:b}", "type", "light", "link", link, "present", lit);

    json_object_set(roadm->alarms, link, alarm);
    say(roadm, alarm);
}

/* A byte at a time, so that poll sees all that is unread. False at the end of the input. */
static bool read_line(int descriptor, char *line)
{
    for (size_t length = 0; length < LINE_SIZE && read(descriptor, &line[length], 1) == 1; length++)
        if (line[length] == '\n') {
            line[length] = '\0';
            return true;
        }
    return false;
}

/* The cross-connects stay when the daemon goes: it will ask for a list when it is back. */
static void hear_daemon(struct roadm *roadm, int listener)
{
    char line[LINE_SIZE];

    if (roadm->daemon < 0) {
        roadm->daemon = accept(listener, NULL, NULL);
    } else if (read_line(roadm->daemon, line)) {
        json_t *message = json_loads(line, 0, NULL);
        obey(roadm, message);
        json_decref(message);
    } else {
        close(roadm->daemon);
        roadm->daemon = -1;
    }
}

static int listen_at(const char *path)
{
    struct sockaddr_un address = {.sun_family = AF_UNIX};
    struct stat old;
    const int listener = socket(AF_UNIX, SOCK_STREAM, 0);

    if (strlen(path) >= sizeof address.sun_path)
        errx(EXIT_FAILURE, "the path %s is too long for a socket", path);
    memcpy(address.sun_path, path, strlen(path));
    if (lstat(path, &old) == 0 && S_ISSOCK(old.st_mode))
        unlink(path);
    umask(S_IRWXG | S_IRWXO);
    if (listener < 0 || bind(listener, (struct sockaddr *)&address, sizeof address) != 0 ||
        listen(listener, 1) != 0)
        err(EXIT_FAILURE, "cannot listen at %s", path);
    return listener;
}

int main(int argc, char **argv)
{
    char *rest = NULL;
    const long settling_ms = argc == 3 ? strtol(argv[2], &rest, 10) : -1;

    if (settling_ms < 0 || settling_ms != (int)settling_ms || *rest)
        errx(2, "usage: example-switch SOCKET MILLISECONDS");
    const int listener = listen_at(argv[1]);
    struct roadm roadm = {-1, (int)settling_ms, json_object(), json_object()};
    struct pollfd inputs[] = {{.fd = listener, .events = POLLIN},
                              {.fd = STDIN_FILENO, .events = POLLIN}};
    char line[LINE_SIZE];

    signal(SIGPIPE, SIG_IGN);
    setlinebuf(stdout);
    printf("listening at %s\n", argv[1]);
    while (poll(inputs, 2, -1) > 0) {
        if (inputs[0].revents)
            hear_daemon(&roadm, listener);
        inputs[0].fd = roadm.daemon < 0 ? listener : roadm.daemon;
        if (inputs[1].revents && read_line(STDIN_FILENO, line))
            raise_alarm(&roadm, line);
        else if (inputs[1].revents)
            inputs[1].fd = -1;
    }
    err(EXIT_FAILURE, "cannot wait for input");
}
