/* The switch driver, which makes a node's cross-connects real. */
#pragma once

#include "te/language.h"

struct lsp;
struct node;
struct static_connect;

enum switch_answer {
    SWITCH_CONNECTED,
    SWITCH_REFUSED,
    SWITCH_PENDING, /* the driver will call switch_answered */
};

/*
 * An LSP's cross-connect is its claims, under the number `lsp->cross_connect.number`. A node
 * without a driver keeps its cross-connects as a table and moves no traffic.
 */
struct switch_driver {
    void *context;
    enum switch_answer (*connect)(void *context, const struct lsp *lsp);
    /* Also cancels one that is pending. */
    void (*disconnect)(void *context, uint32_t cross_connect);
    /* Under static_connect_number. A driver that has only `connect` refuses static LSPs. */
    enum switch_answer (*connect_static)(void *context, const struct static_connect *connect);
};

enum switch_answer switch_connect(struct lsp *lsp);
void switch_disconnect(struct lsp *lsp);
/* An answer about a cross-connect that is gone is ignored. */
void switch_answered(struct node *node, uint32_t cross_connect, bool connected);
