/* Unix stream sockets, and one that listens in the event loop. */
#pragma once

#include "te/base/text.h"

#include <sys/un.h>

struct event_base;
struct unix_server;

/* A stream socket of the given SOCK_ flags, and the path's address. -1, with errno. */
int unix_socket(const char *path, int flags, struct sockaddr_un *address);

struct unix_user {
    void *context;
    const char *name;                               /* in messages: "control socket" */
    void (*welcome)(void *context, int descriptor); /* takes over a socket that does not block */
    void (*complain)(void *context, const char *text);
};

/*
 * The socket is owner-only, and replaces one that nobody listens on. From here on the process
 * ignores SIGPIPE. NULL, with the reason and its remedy.
 */
struct unix_server *unix_server_new(struct event_base *base, const char *path,
                                    const struct unix_user *user, struct phrase *why);
/* Removes the socket. */
void unix_server_free(struct unix_server *server);
