#include "te/switch/switch.h"

#include "te/node.h"

#include <stdlib.h>

static struct lsp *owner_of(const struct node *node, uint32_t number)
{
    struct indexed *found = index_find(&node->cross_connects, number);

    return found ? CONTAINER_OF(found, struct lsp, cross_connect) : NULL;
}

static struct leftover *leftover_numbered(const struct node *node, uint32_t number)
{
    struct indexed *found = index_find(&node->leftovers, number);

    return found ? CONTAINER_OF(found, struct leftover, listed) : NULL;
}

static void set_connected(struct lsp *lsp, bool connected)
{
    struct observer *observer;

    if (lsp->extras)
        node_stop_timer(lsp->entry.node, &lsp->extras->switch_deadline);
    if (connected == lsp->connected)
        return;
    lsp->connected = connected;
    session_update_interface(lsp->entry.node, lsp->session);
    LIST_FOREACH(observer, &lsp->entry.node->observers, list)
        if (observer->switched)
            observer->switched(observer, lsp, connected);
}

static void forget(struct lsp *lsp)
{
    set_connected(lsp, false);
    segments_unlist(lsp);
    index_remove(&lsp->entry.node->cross_connects, &lsp->cross_connect);
    if (lsp->session->selected == lsp)
        lsp->session->selected = NULL;
}

/* With its segments listed. False when out of memory. */
static bool give_number(struct lsp *lsp)
{
    struct node *node = lsp->entry.node;

    segments_unlist(lsp);
    do {
        index_remove(&node->cross_connects, &lsp->cross_connect);
        if (!index_add(&node->cross_connects, &lsp->cross_connect))
            return false;
    } while (index_find(&node->leftovers, lsp->cross_connect.number));
    return segments_list(lsp);
}

static void give_up(struct timer *timer)
{
    struct lsp *lsp = CONTAINER_OF(timer, struct lsp_extras, switch_deadline)->lsp;

    switch_disconnect(lsp);
    lsp->entry.node->protocol->switch_answered(lsp, SWITCH_TIMED_OUT, NULL);
}

static enum switch_answer ask(struct lsp *lsp)
{
    struct node *node = lsp->entry.node;
    const struct switch_driver *driver = &node->driver;

    if (!driver->connect)
        return SWITCH_CONNECTED;
    if (driver->timeout > 0 && !lsp_extras(lsp))
        return SWITCH_REFUSED;
    const struct cross_connect wanted = cross_connect_of(lsp);
    const enum switch_answer answer = driver->connect(driver->context, &wanted);

    if (answer == SWITCH_PENDING && driver->timeout > 0)
        node_start_timer(node, &lsp->extras->switch_deadline, driver->timeout, give_up);
    return answer;
}

enum switch_answer switch_connect(struct lsp *lsp)
{
    session_update_interface(lsp->entry.node, lsp->session);
    if (lsp->cross_connect.number != 0) {
        segments_list(lsp);
        return lsp->connected ? SWITCH_CONNECTED : SWITCH_PENDING;
    }
    const enum switch_answer answer = give_number(lsp) ? ask(lsp) : SWITCH_REFUSED;

    if (answer == SWITCH_CONNECTED)
        set_connected(lsp, true);
    else if (answer == SWITCH_REFUSED)
        forget(lsp);
    return answer;
}

static void release(struct node *node, uint32_t number)
{
    if (number != 0 && node->driver.disconnect)
        node->driver.disconnect(node->driver.context, number);
}

void switch_disconnect(struct lsp *lsp)
{
    release(lsp->entry.node, lsp->cross_connect.number);
    forget(lsp);
}

void switch_select(struct lsp *lsp)
{
    const struct switch_driver *driver = &lsp->entry.node->driver;

    if (lsp->session->selected == lsp)
        return;
    lsp->session->selected = lsp;
    if (lsp->cross_connect.number != 0 && driver->select)
        driver->select(driver->context, lsp->cross_connect.number);
}

void switch_refused(struct node *node, uint32_t number, const char *reason)
{
    struct lsp *lsp = owner_of(node, number);
    struct leftover *leftover = leftover_numbered(node, number);

    if (leftover)
        leftover->gone = true;
    if (number & STATIC_CONNECT_BIT)
        static_connect_answered(node, number, false);
    if (!lsp)
        return;
    forget(lsp);
    node->protocol->switch_answered(lsp, SWITCH_REFUSED, reason);
}

void switch_answered(struct node *node, uint32_t number, bool connected)
{
    struct lsp *lsp = owner_of(node, number);

    if (!connected)
        switch_refused(node, number, NULL);
    else if (number & STATIC_CONNECT_BIT)
        static_connect_answered(node, number, true);
    if (!lsp || !connected)
        return;
    const bool news = !lsp->connected;

    set_connected(lsp, true);
    if (news)
        node->protocol->switch_answered(lsp, SWITCH_CONNECTED, NULL);
}

struct leftover *leftover_from(const struct node *node, uint32_t number)
{
    struct indexed *found = index_from(&node->leftovers, number);

    return found ? CONTAINER_OF(found, struct leftover, listed) : NULL;
}

static void leftover_free(struct node *node, struct leftover *leftover)
{
    index_remove(&node->leftovers, &leftover->listed);
    free(leftover);
}

bool leftover_adopt(struct leftover *leftover, struct lsp *lsp)
{
    struct node *node = lsp->entry.node;
    const struct cross_connect wanted = cross_connect_of(lsp);

    if (wanted.number != 0 || leftover->gone ||
        !cross_connect_same_ports(&wanted, &leftover->cross_connect) ||
        !index_insert(&node->cross_connects, &lsp->cross_connect, leftover->listed.number))
        return false;
    if (!segments_list(lsp)) {
        index_remove(&node->cross_connects, &lsp->cross_connect);
        return false;
    }
    if (leftover->cross_connect.selected)
        switch_select(lsp); /* another may have been selected while this one was unknown */
    leftover_free(node, leftover);
    set_connected(lsp, true);
    return true;
}

void leftover_remove(struct node *node, struct leftover *leftover)
{
    release(node, leftover->listed.number);
    leftover_free(node, leftover);
}

void leftovers_forget(struct node *node)
{
    for (struct leftover *leftover; (leftover = leftover_from(node, 0));)
        leftover_free(node, leftover);
}

static bool keep_leftover(struct node *node, const struct cross_connect *listed)
{
    struct lsp *namesake = owner_of(node, listed->number);

    if (!node->keeps_leftovers || cross_connect_is_static(listed) ||
        (namesake && namesake->connected))
        return false;
    struct leftover *leftover = leftover_numbered(node, listed->number);

    if (leftover) {
        leftover->gone = !cross_connect_same_ports(&leftover->cross_connect, listed);
        return true;
    }
    leftover = calloc(1, sizeof *leftover);
    if (!leftover || !index_insert(&node->leftovers, &leftover->listed, listed->number)) {
        free(leftover);
        return false;
    }
    leftover->cross_connect = *listed;
    /* It was numbered before we knew what the switch has. */
    if (namesake && !give_number(namesake)) {
        forget(namesake);
        node->protocol->switch_answered(namesake, SWITCH_REFUSED, NULL);
    }
    return true;
}

static bool is_as_wanted(const struct node *node, const struct cross_connect *listed)
{
    const struct lsp *lsp = owner_of(node, listed->number);
    const struct static_connect *connect = static_connect_numbered(node, listed->number);

    if (!lsp && !connect)
        return false;
    const struct cross_connect wanted =
        lsp ? cross_connect_of(lsp) : cross_connect_of_static(connect);
    return cross_connect_same(&wanted, listed);
}

/* An LSP may yet adopt one, and take it to be there. */
static void remake_leftovers(struct node *node, const struct index *standing)
{
    for (const struct leftover *leftover = leftover_from(node, 0); leftover;
         leftover = leftover_from(node, leftover->listed.number + 1))
        if (!index_find(standing, leftover->listed.number))
            node->driver.connect(node->driver.context, &leftover->cross_connect);
}

/* What is in the way goes first. An answer may end any LSP, so the walk is by number. */
void switch_listed(struct node *node, const struct cross_connect *listed, size_t count)
{
    struct index standing = {0};

    for (struct leftover *each = leftover_from(node, 0); each;
         each = leftover_from(node, each->listed.number + 1))
        each->gone = true;
    for (size_t i = 0; i < count; i++)
        if (is_as_wanted(node, &listed[i]) || keep_leftover(node, &listed[i]))
            index_mark(&standing, listed[i].number, true);
        else
            release(node, listed[i].number);
    remake_leftovers(node, &standing);
    uint32_t number = 0;
    for (struct lsp *lsp; (lsp = cross_connect_from(node, number + 1));) {
        number = lsp->cross_connect.number;
        const enum switch_answer answer =
            index_find(&standing, number) ? SWITCH_CONNECTED : ask(lsp);
        if (answer != SWITCH_PENDING)
            switch_answered(node, number, answer == SWITCH_CONNECTED);
    }
    static_connects_reconcile(node, &standing);
    for (const struct indexed *mark; (mark = index_from(&standing, 0));)
        index_mark(&standing, mark->number, false);
    node->switch_listed = true;
    if (node->protocol && node->protocol->switch_listed)
        node->protocol->switch_listed(node);
}
