#include "app/linux/unix_server.h"

#include <errno.h>
#include <event2/event.h>
#include <event2/listener.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <unistd.h>

enum { BACKLOG = 64 };

struct unix_server {
    struct unix_user user;
    struct evconnlistener *listener;
    struct event *reopen;
    struct sockaddr_un address;
    struct stat file; /* so that a successor's socket is not taken for ours */
};

int unix_socket(const char *path, int flags, struct sockaddr_un *address)
{
    const size_t length = strlen(path);

    *address = (struct sockaddr_un){.sun_family = AF_UNIX};
    if (length == 0 || length >= sizeof address->sun_path) {
        errno = length ? ENAMETOOLONG : ENOENT;
        return -1;
    }
    memcpy(address->sun_path, path, length);
    return socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC | flags, 0);
}

static void on_client(struct evconnlistener *listener, evutil_socket_t descriptor,
                      struct sockaddr *address, int length, void *context)
{
    struct unix_server *server = context;

    (void)address;
    (void)length;
    (void)listener;
    server->user.welcome(server->user.context, descriptor);
}

/* Out of descriptors, the socket stays readable, and the loop would spin. */
static void on_accept_error(struct evconnlistener *listener, void *context)
{
    static const struct timeval pause = {.tv_sec = 1};
    struct unix_server *server = context;

    server->user.complain(
        server->user.context,
        phrase("the %s cannot take a client: %s", server->user.name, strerror(errno)).text);
    evconnlistener_disable(listener);
    evtimer_add(server->reopen, &pause);
}

static void on_reopen(evutil_socket_t unused, short what, void *context)
{
    const struct unix_server *server = context;

    (void)unused;
    (void)what;
    evconnlistener_enable(server->listener);
}

static bool is_abandoned(const char *path)
{
    struct sockaddr_un address;
    const int probe = unix_socket(path, SOCK_NONBLOCK, &address);

    if (probe < 0)
        return false;
    const bool refused = connect(probe, (const struct sockaddr *)&address, sizeof address) != 0 &&
                         errno == ECONNREFUSED;
    close(probe);
    return refused;
}

static bool make_way(const char *path, struct phrase *why)
{
    struct stat file;

    if (lstat(path, &file) != 0)
        return true;
    if (!S_ISSOCK(file.st_mode))
        *why = phrase("%s exists and is not a socket; move it, or choose another --socket", path);
    else if (!is_abandoned(path))
        *why =
            phrase("another daemon has the socket %s; stop it, or choose another --socket", path);
    else if (unlink(path) != 0)
        *why = phrase("cannot remove the stale socket %s: %s; choose another --socket", path,
                      strerror(errno));
    else
        return true;
    return false;
}

static bool start_listening(struct unix_server *server, struct event_base *base, const char *path)
{
    const int descriptor = unix_socket(path, SOCK_NONBLOCK, &server->address);

    if (descriptor < 0)
        return false;
    /* Linux gives the file the mode of the unbound socket, so it is never open to others. */
    if (fchmod(descriptor, S_IRUSR | S_IWUSR) == 0 &&
        bind(descriptor, (const struct sockaddr *)&server->address, sizeof server->address) == 0 &&
        lstat(path, &server->file) == 0)
        server->listener =
            evconnlistener_new(base, on_client, server,
                               LEV_OPT_CLOSE_ON_FREE | LEV_OPT_CLOSE_ON_EXEC, BACKLOG, descriptor);
    if (!server->listener) {
        const int error = errno;
        close(descriptor);
        errno = error;
        return false;
    }
    evconnlistener_set_error_cb(server->listener, on_accept_error);
    server->reopen = evtimer_new(base, on_reopen, server);
    return server->reopen != NULL;
}

struct unix_server *unix_server_new(struct event_base *base, const char *path,
                                    const struct unix_user *user, struct phrase *why)
{
    if (!make_way(path, why))
        return NULL;
    struct unix_server *server = calloc(1, sizeof *server);
    if (!server || !start_listening(server, base, path)) {
        *why = phrase("cannot make the %s %s: %s; give --socket a short path in a "
                      "folder that you can write to",
                      user->name, path, strerror(errno));
        unix_server_free(server);
        return NULL;
    }
    server->user = *user;
    signal(SIGPIPE, SIG_IGN);
    return server;
}

void unix_server_free(struct unix_server *server)
{
    struct stat file;

    if (!server)
        return;
    if (lstat(server->address.sun_path, &file) == 0 && file.st_ino == server->file.st_ino &&
        file.st_dev == server->file.st_dev)
        unlink(server->address.sun_path);
    if (server->reopen)
        event_free(server->reopen);
    if (server->listener)
        evconnlistener_free(server->listener);
    free(server);
}
