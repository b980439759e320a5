/* One client of the control socket. It frees itself once its reply is sent, or it has gone. */
#pragma once

#include "te/node.h"

struct event_base;

/* Zeroed, it is empty. */
struct connections {
    LIST_HEAD(, connection) list;
    size_t count;
    struct controls *controls; /* may be NULL */
};

/* Takes over the descriptor, and closes it at once if there is no room for it. */
void connection_open(struct connections *connections, struct node *node, struct event_base *base,
                     int descriptor);
void connections_close(struct connections *connections);
