#include "te/switch.h"

#include "te/node.h"

enum switch_answer switch_connect(struct lsp *lsp)
{
    struct node *node = lsp->entry.node;
    const struct switch_driver *driver = &node->driver;

    if (lsp->cross_connect.number != 0)
        return lsp->connected ? SWITCH_CONNECTED : SWITCH_PENDING;
    index_add(&node->cross_connects, &lsp->cross_connect);
    const enum switch_answer answer =
        driver->connect ? driver->connect(driver->context, lsp) : SWITCH_CONNECTED;

    lsp->connected = answer == SWITCH_CONNECTED;
    if (answer == SWITCH_REFUSED)
        index_remove(&node->cross_connects, &lsp->cross_connect);
    return answer;
}

void switch_disconnect(struct lsp *lsp)
{
    struct node *node = lsp->entry.node;

    if (lsp->cross_connect.number != 0 && node->driver.disconnect)
        node->driver.disconnect(node->driver.context, lsp->cross_connect.number);
    index_remove(&node->cross_connects, &lsp->cross_connect);
    lsp->connected = false;
}

void switch_answered(struct node *node, uint32_t cross_connect, bool connected)
{
    struct indexed *found = index_find(&node->cross_connects, cross_connect);

    if (!found)
        return;
    struct lsp *lsp = CONTAINER_OF(found, struct lsp, cross_connect);

    lsp->connected = connected;
    if (!connected)
        index_remove(&node->cross_connects, found);
    node->protocol->switch_answered(lsp, connected);
}
