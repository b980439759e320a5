/* The daemon's side of the control socket, which gmplsctl talks to. */
#pragma once

#include "te/node.h"

struct event_base;
struct control_server;
struct controls;

/*
 * The socket is owner-only, and replaces one that nobody listens on. The node needs its speaker.
 * From here on the process ignores SIGPIPE. NULL, with the reason and its remedy.
 */
struct control_server *control_server_new(struct node *node, struct event_base *base,
                                          const char *path, struct phrase *why);
/* Lets clients reload, capture and so on. The controls must outlive the server. */
void control_server_offer(struct control_server *server, struct controls *controls);
/* Removes the socket. */
void control_server_free(struct control_server *server);
