#include "app/control/server.h"

#include "app/control/connection.h"
#include "app/control/json_memory.h"
#include "app/linux/unix_server.h"

#include <stdlib.h>

struct control_server {
    struct node *node;
    struct event_base *base;
    struct unix_server *socket;
    struct connections connections;
};

static void welcome(void *context, int descriptor)
{
    struct control_server *server = context;

    connection_open(&server->connections, server->node, server->base, descriptor);
}

static void complain(void *context, const char *text)
{
    node_log(((const struct control_server *)context)->node, LEVEL_WARNING, "%s", text);
}

struct control_server *control_server_new(struct node *node, struct event_base *base,
                                          const char *path, struct phrase *why)
{
    struct control_server *server = malloc(sizeof *server);

    if (!server) {
        *why = phrase("out of memory");
        return NULL;
    }
    json_memory_watch();
    *server = (struct control_server){.node = node, .base = base};
    server->socket = unix_server_new(
        base, path, &(struct unix_user){server, "control socket", welcome, complain}, why);
    if (server->socket)
        return server;
    free(server);
    return NULL;
}

void control_server_offer(struct control_server *server, struct controls *controls)
{
    server->connections.controls = controls;
}

void control_server_free(struct control_server *server)
{
    if (!server)
        return;
    connections_close(&server->connections);
    unix_server_free(server->socket);
    free(server);
}
