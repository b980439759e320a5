#include "tests/support/talk.h"

#include "app/linux/unix_server.h"
#include "app/switch/line_stream.h"

#include <criterion/criterion.h>
#include <poll.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

static void await_input(int socket, const char *what)
{
    cr_assert_eq(poll(&(struct pollfd){.fd = socket, .events = POLLIN}, 1, PATIENCE_SECONDS * 1000),
                 1, "waited in vain for %s", what);
}

int talk_listen(const char *path)
{
    struct sockaddr_un address;
    const int listener = unix_socket(path, 0, &address);

    cr_assert(bind(listener, (struct sockaddr *)&address, sizeof address) == 0 &&
              listen(listener, 1) == 0);
    return listener;
}

int talk_accept(int listener)
{
    await_input(listener, "the daemon");
    return accept4(listener, NULL, NULL, SOCK_CLOEXEC);
}

int talk_dial(const char *path)
{
    struct sockaddr_un address;
    const int socket = unix_socket(path, 0, &address);

    cr_assert_eq(connect(socket, (struct sockaddr *)&address, sizeof address), 0);
    return socket;
}

static const char *with_quotes(const char *text)
{
    char *copy = (char *)formatted("%s", text);

    for (char *at = copy; (at = strchr(at, '\''));)
        *at = '"';
    return copy;
}

void say(int socket, const char *line)
{
    const char *text = formatted("%s\n", with_quotes(line));

    cr_assert_eq(send(socket, text, strlen(text), MSG_NOSIGNAL), (ssize_t)strlen(text));
}

const char *hear(int socket, const char *part)
{
    const double began = seconds_now();
    char line[LINE_MAX_SIZE];

    do {
        size_t length = 0;
        cr_assert_lt(seconds_now() - began, PATIENCE_SECONDS, "heard much, but not %s", part);
        do {
            await_input(socket, part);
            cr_assert(length < sizeof line && read(socket, &line[length], 1) == 1,
                      "the talk ended before %s", part);
        } while (line[length++] != '\n');
        line[length - 1] = '\0';
    } while (!strstr(line, with_quotes(part)));
    return formatted("%s", line);
}
