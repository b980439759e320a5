#include "te/switch.h"

#include "te/node.h"

static void set_connected(struct lsp *lsp, bool connected)
{
    struct observer *observer;

    if (connected == lsp->connected)
        return;
    lsp->connected = connected;
    LIST_FOREACH(observer, &lsp->entry.node->observers, list)
        if (observer->switched)
            observer->switched(observer, lsp, connected);
}

static void forget(struct lsp *lsp)
{
    set_connected(lsp, false);
    segments_unlist(lsp);
    index_remove(&lsp->entry.node->cross_connects, &lsp->cross_connect);
}

enum switch_answer switch_connect(struct lsp *lsp)
{
    struct node *node = lsp->entry.node;
    const struct switch_driver *driver = &node->driver;
    const bool asked = lsp->cross_connect.number != 0;

    index_add(&node->cross_connects, &lsp->cross_connect);
    const bool listed = segments_list(lsp);
    if (asked)
        return lsp->connected ? SWITCH_CONNECTED : SWITCH_PENDING;
    const enum switch_answer answer = !listed           ? SWITCH_REFUSED
                                      : driver->connect ? driver->connect(driver->context, lsp)
                                                        : SWITCH_CONNECTED;

    set_connected(lsp, answer == SWITCH_CONNECTED);
    if (answer == SWITCH_REFUSED)
        forget(lsp);
    return answer;
}

void switch_disconnect(struct lsp *lsp)
{
    struct node *node = lsp->entry.node;

    if (lsp->cross_connect.number != 0 && node->driver.disconnect)
        node->driver.disconnect(node->driver.context, lsp->cross_connect.number);
    forget(lsp);
}

void switch_answered(struct node *node, uint32_t cross_connect, bool connected)
{
    struct indexed *found = index_find(&node->cross_connects, cross_connect);

    if (cross_connect & STATIC_CONNECT_BIT)
        static_connect_answered(node, cross_connect, connected);
    if (!found)
        return;
    struct lsp *lsp = CONTAINER_OF(found, struct lsp, cross_connect);

    if (connected)
        set_connected(lsp, true);
    else
        forget(lsp);
    node->protocol->switch_answered(lsp, connected);
}
