#include "app/linux/carrier.h"

#include <errno.h>
#include <event2/event.h>
#include <libmnl/libmnl.h>
#include <linux/if.h>
#include <linux/rtnetlink.h>
#include <stdlib.h>
#include <string.h>

enum { READS_PER_TURN = 64, BUFFER_SIZE = 32768 };

struct carrier_watch {
    struct node *node;
    struct mnl_socket *socket;
    struct event *readable;
    bool lost_news; /* the socket overflowed */
    int indexes[];  /* by a link's position: the ifindex that last had its interface's name */
};

static void set_carrier(struct link *link, bool present, const char *lack)
{
    if (present == !(link->faults & FAULT_CARRIER))
        return;
    node_log(link->node, present ? LEVEL_INFO : LEVEL_WARNING, "link %s: interface %s %s",
             link->config->name, link->local->interface, present ? "has carrier" : lack);
    link_set_fault(link, FAULT_CARRIER, !present);
}

static int find_name(const struct nlattr *attribute, void *context)
{
    if (mnl_attr_get_type(attribute) == IFLA_IFNAME &&
        mnl_attr_validate(attribute, MNL_TYPE_NUL_STRING) == 0)
        *(const char **)context = mnl_attr_get_str(attribute);
    return MNL_CB_OK;
}

static void hear_of_interface(struct carrier_watch *watch, const struct nlmsghdr *message)
{
    const struct ifinfomsg *interface = mnl_nlmsg_get_payload(message);
    const char *name = "";

    /* AF_BRIDGE messages are about a port of a bridge, and not the interface itself. */
    if (mnl_nlmsg_get_payload_len(message) < sizeof *interface ||
        interface->ifi_family != AF_UNSPEC)
        return;
    mnl_attr_parse(message, sizeof *interface, find_name, &name);
    for (size_t i = 0; i < watch->node->link_count; i++) {
        struct link *link = watch->node->links[i];
        if (!link->local->interface)
            continue;
        if (message->nlmsg_type == RTM_NEWLINK && strcmp(link->local->interface, name) == 0) {
            watch->indexes[i] = interface->ifi_index;
            set_carrier(link, interface->ifi_flags & IFF_LOWER_UP,
                        interface->ifi_flags & IFF_UP ? "has no carrier" : "is down");
        } else if (watch->indexes[i] == interface->ifi_index) {
            watch->indexes[i] = 0;
            set_carrier(link, false, "is gone");
        }
    }
}

static void hear(struct carrier_watch *watch, const struct nlmsghdr *message)
{
    if (message->nlmsg_type == RTM_NEWLINK || message->nlmsg_type == RTM_DELLINK)
        hear_of_interface(watch, message);
    else if (message->nlmsg_type == NLMSG_ERROR && message->nlmsg_seq < watch->node->link_count)
        set_carrier(watch->node->links[message->nlmsg_seq], false, "does not exist");
}

/* After an overflow it reads all, to make room for the answers to ask_about_all. */
static void read_news(struct carrier_watch *watch)
{
    _Alignas(struct nlmsghdr) char buffer[BUFFER_SIZE];

    for (unsigned i = 0; i < READS_PER_TURN || watch->lost_news; i++) {
        int left = (int)mnl_socket_recvfrom(watch->socket, buffer, sizeof buffer);
        if (left < 0 && errno != ENOBUFS)
            return;
        watch->lost_news |= left < 0;
        for (const struct nlmsghdr *message = (void *)buffer; mnl_nlmsg_ok(message, left);
             message = mnl_nlmsg_next(message, &left))
            hear(watch, message);
    }
}

/* The kernel answers before the send returns. An error names the link by its sequence number. */
static bool ask_about(struct carrier_watch *watch, const struct link *link)
{
    _Alignas(struct nlmsghdr) char buffer[128] = {0};
    struct nlmsghdr *request = mnl_nlmsg_put_header(buffer);

    request->nlmsg_type = RTM_GETLINK;
    request->nlmsg_flags = NLM_F_REQUEST;
    request->nlmsg_seq = (uint32_t)link->position;
    mnl_nlmsg_put_extra_header(request, sizeof(struct ifinfomsg));
    /* A name that is too long is left out, and the kernel then refuses the request. */
    mnl_attr_put_strz_check(request, sizeof buffer, IFLA_IFNAME, link->local->interface);
    if (mnl_socket_sendto(watch->socket, request, request->nlmsg_len) < 0)
        return false;
    read_news(watch);
    return true;
}

static bool ask_about_all(struct carrier_watch *watch)
{
    watch->lost_news = false;
    for (size_t i = 0; i < watch->node->link_count; i++)
        if (watch->node->links[i]->local->interface && !ask_about(watch, watch->node->links[i]))
            return false;
    return true;
}

static void on_readable(evutil_socket_t descriptor, short what, void *context)
{
    struct carrier_watch *watch = context;

    (void)descriptor;
    (void)what;
    read_news(watch);
    while (watch->lost_news)
        if (!ask_about_all(watch))
            node_log(watch->node, LEVEL_ERROR, "cannot ask about interfaces: %s", strerror(errno));
}

static bool follows_an_interface(const struct node *node)
{
    for (size_t i = 0; i < node->link_count; i++)
        if (node->links[i]->local->interface)
            return true;
    return false;
}

static bool subscribe(struct carrier_watch *watch, struct event_base *base)
{
    watch->socket = mnl_socket_open2(NETLINK_ROUTE, SOCK_NONBLOCK | SOCK_CLOEXEC);
    if (!watch->socket || mnl_socket_bind(watch->socket, RTMGRP_LINK, MNL_SOCKET_AUTOPID) != 0)
        return false;
    watch->readable =
        event_new(base, mnl_socket_get_fd(watch->socket), EV_READ | EV_PERSIST, on_readable, watch);
    return watch->readable && event_add(watch->readable, NULL) == 0 && ask_about_all(watch);
}

struct carrier_watch *carrier_watch_new(struct node *node, struct event_base *base,
                                        struct phrase *why)
{
    struct carrier_watch *watch = calloc(1, sizeof *watch + node->link_count * sizeof(int));

    if (watch)
        watch->node = node;
    if (watch && (!follows_an_interface(node) || subscribe(watch, base)))
        return watch;
    *why = phrase("cannot follow the carrier of interfaces by netlink: %s", strerror(errno));
    carrier_watch_free(watch);
    return NULL;
}

void carrier_watch_free(struct carrier_watch *watch)
{
    if (!watch)
        return;
    if (watch->readable)
        event_free(watch->readable);
    if (watch->socket)
        mnl_socket_close(watch->socket);
    free(watch);
}
