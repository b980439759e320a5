/*
 * Three nodes in one program, on a virtual clock: signal a lambda, cut its fibre, and see it move.
 *
 *     cc embed.c $(pkg-config --cflags --libs gmpls) -o embed
 */
#include <gmpls/gmpls.h>

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char triangle[] =
    "nodes: {a: {router-id: 192.0.2.1}, b: {router-id: 192.0.2.2}, c: {router-id: 192.0.2.3}}\n"
    "links:\n"
    "  - name: a-b\n"
    "    ends: [{node: a, id: 1}, {node: b, id: 1}]\n"
    "    channels: &c-band {spacing: 50GHz, first: 193.1THz, count: 40}\n"
    "  - {name: b-c, ends: [{node: b, id: 2}, {node: c, id: 1}], channels: *c-band}\n"
    "  - {name: c-a, ends: [{node: c, id: 2}, {node: a, id: 2}], channels: *c-band, metric: 9}\n";

enum { A, B, C, ROUTERS, INBOX_SIZE = 16 };

static struct router {
    const char *name;
    struct gmpls_node *node;
    int64_t wake_at;
    struct letter {
        struct gmpls_address source, destination;
        uint8_t message[1500];
        size_t length;
    } inbox[INBOX_SIZE];
    size_t waiting;
} routers[ROUTERS] = {{.name = "a"}, {.name = "b"}, {.name = "c"}};

static struct gmpls_network *network;
static int64_t virtual_time;

static int64_t now(void *context)
{
    (void)context;
    return virtual_time;
}

static void wake(void *context, int64_t at)
{
    ((struct router *)context)->wake_at = at;
}

/* Good enough for a simulation. On a network, use getrandom. */
static uint64_t draw(void *context)
{
    static uint64_t state;

    (void)context;
    return state = state * 6364136223846793005U + 1442695040888963407U;
}

static void post(void *context, const struct gmpls_packet *packet)
{
    const char *name = gmpls_network_node_at(network, &packet->next_hop);

    (void)context;
    for (struct router *to = routers; name && to < routers + ROUTERS; to++) {
        if (strcmp(to->name, name) != 0 || to->waiting == INBOX_SIZE ||
            packet->length > sizeof to->inbox->message)
            continue;
        struct letter *letter = &to->inbox[to->waiting++];
        *letter = (struct letter){packet->source, packet->destination, .length = packet->length};
        memcpy(letter->message, packet->message, packet->length);
    }
}

static void complain(void *context, const char *text)
{
    (void)context;
    fprintf(stderr, "%s\n", text);
}

static void notice(void *context, const struct gmpls_event *event)
{
    if (event->type != GMPLS_EVENT_TUNNEL_UP && event->type != GMPLS_EVENT_TUNNEL_DOWN)
        return;
    struct gmpls_report *report =
        gmpls_tunnel_report(((struct router *)context)->node, event->name);

    if (report && report->status == GMPLS_STATUS_UP) {
        printf("%s is up:", event->name);
        for (size_t i = 0; i < report->hop_count; i++)
            printf(" %s (%s)", report->hops[i]->link, report->hops[i]->label);
        printf("\n");
    } else if (report && report->last_error) {
        printf("%s is down: %s\n", event->name, report->last_error->help);
    }
    gmpls_report_free(report);
}

static void run_for_a_second(void)
{
    for (const int64_t end = virtual_time + 1000000; virtual_time < end; virtual_time += 100) {
        for (struct router *router = routers; router < routers + ROUTERS; router++) {
            for (size_t i = 0; i < router->waiting; i++) {
                const struct letter *letter = &router->inbox[i];
                gmpls_node_receive(router->node, &letter->source, &letter->destination,
                                   letter->message, letter->length);
            }
            router->waiting = 0;
            if (router->wake_at <= virtual_time) {
                router->wake_at = INT64_MAX;
                gmpls_node_run_timers(router->node);
            }
        }
    }
}

int main(void)
{
    struct gmpls_host host = {.size = sizeof host,
                              .now = now,
                              .wall_clock = now,
                              .wake = wake,
                              .random = draw,
                              .send = post,
                              .complain = complain,
                              .notice = notice};

    network = gmpls_network_parse("triangle", triangle, complain, NULL);
    if (!network)
        return EXIT_FAILURE;
    for (struct router *router = routers; router < routers + ROUTERS; router++) {
        host.context = router;
        router->node = gmpls_node_new(network, router->name, &host);
        if (!router->node)
            return EXIT_FAILURE;
    }
    gmpls_tunnel_add(routers[A].node, "{name: blue, to: c, bandwidth: 100G, bidirectional: true}");
    run_for_a_second();
    gmpls_link_fail(routers[B].node, "b-c");
    run_for_a_second();

    for (struct router *router = routers; router < routers + ROUTERS; router++)
        gmpls_node_free(router->node);
    gmpls_network_free(network);
    return EXIT_SUCCESS;
}
