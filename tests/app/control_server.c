/* The control socket, on a node that does not signal, with clients that behave badly. */
#include "app/control/protocol.h"
#include "app/control/server.h"
#include "tests/app/network_text.h"
#include "tests/support/process.h"

#include <criterion/criterion.h>
#include <event2/event.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <unistd.h>

static struct event_base *base;
static struct node *node;
static struct control_server *server;
static const char *path;

static usec at_noon(void *context)
{
    (void)context;
    return 43200 * SECOND;
}

static void never_wake(void *context, usec at)
{
    (void)context;
    (void)at;
}

static void log_nothing(void *context, enum log_level level, const char *text)
{
    (void)context;
    (void)level;
    (void)text;
}

static void start(void)
{
    const struct network *network = accepted(three_nodes);
    const struct host host = {
        .now = at_noon, .wall_clock = at_noon, .wake = never_wake, .log = log_nothing};
    struct phrase why;

    path = scratch_path("control.sock");
    base = event_base_new();
    node = node_new(network->topology, network->topology->nodes[0], &network->nodes[0].node, &host,
                    NULL);
    server = control_server_new(node, base, path, &why);
    cr_assert_not_null(server, "%s", why.text);
}

static void stop(void)
{
    control_server_free(server);
    for (struct entry *entry; (entry = entry_from(node, &(struct entry_index){0}, false));)
        tunnel_free(entry->tunnel);
    node_free(node);
    event_base_free(base);
}

TestSuite(control_server, .init = start, .fini = stop);

static void turn(void)
{
    event_base_loop(base, EVLOOP_ONCE | EVLOOP_NONBLOCK);
}

static int client_sending(const char *text)
{
    struct sockaddr_un address;
    const int client = unix_socket(path, SOCK_NONBLOCK, &address);

    cr_assert_eq(connect(client, (struct sockaddr *)&address, sizeof address), 0);
    cr_assert_eq(write(client, text, strlen(text)), (ssize_t)strlen(text));
    turn();
    return client;
}

/* All that comes up to the line with `last` in it. */
static const char *read_until(int client, const char *last)
{
    static char text[4 << 20];
    const double began = seconds_now();
    size_t length = 0;

    for (text[0] = '\0'; length == 0 || text[length - 1] != '\n' ||
                         !strstr(text + (length > 256 ? length - 256 : 0), last);) {
        turn();
        const ssize_t got = read(client, text + length, sizeof text - 1 - length);
        cr_assert(got != 0 && seconds_now() < began + PATIENCE_SECONDS, "no %s in %s", last, text);
        length += got > 0 ? got : 0;
        text[length] = '\0';
    }
    return text;
}

static const char *reply_on(int client)
{
    const char *reply = read_until(client, "{\"status\":");

    close(client);
    return reply;
}

static size_t count_of(const char *text, const char *part)
{
    const char *end = text + strlen(text);
    size_t count = 0;

    for (; (text = memmem(text, end - text, part, strlen(part))); text++)
        count++;
    return count;
}

static void add_tunnels(unsigned count)
{
    struct tunnel_config config = tunnel_config_default(SWITCHING_LSC);
    struct phrase why;

    config.endpoint = node->topology->nodes[2]->router_id;
    for (config.id = 1; config.id <= count; config.id++) {
        config.name = phrase("t%u", config.id);
        cr_assert_not_null(tunnel_add(node, &config, &why), "%s", why.text);
    }
}

Test(control_server, the_socket_is_owner_only_and_goes_with_the_server)
{
    struct stat file;

    cr_assert_eq(stat(path, &file), 0);
    cr_expect_eq(file.st_mode & 0777, 0600);
    control_server_free(server);
    server = NULL;
    cr_expect_neq(access(path, F_OK), 0);
}

Test(control_server, only_a_stale_socket_is_replaced)
{
    const char *stale = scratch_path("stale.sock");
    struct sockaddr_un address;
    struct phrase why;
    const int abandoned = unix_socket(stale, 0, &address);

    cr_expect_null(control_server_new(node, base, path, &why));
    EXPECT_HOLDS(why.text, "another daemon has the socket");
    EXPECT_HOLDS(reply_on(client_sending("{\"command\": \"show links\"}\n")), "\"a-b\"");
    cr_expect_null(control_server_new(node, base, scratch_file("notes", "keep"), &why));
    cr_expect_str_eq(file_text(scratch_path("notes")), "keep");
    cr_expect_null(control_server_new(node, base, scratch_path(formatted("%0200d", 0)), &why));
    cr_assert_eq(bind(abandoned, (struct sockaddr *)&address, sizeof address), 0);
    close(abandoned);
    struct control_server *successor = control_server_new(node, base, stale, &why);
    cr_expect_not_null(successor, "%s", why.text);
    control_server_free(successor);
}

Test(control_server, a_bad_request_gets_its_reason_and_status_2)
{
    const char *const cases[][2] = {
        {"show links\n", "a request is a line of JSON"},
        {"[]\n", "a request is a line of JSON"},
        {"{\"command\": \"dance\"}\n", "has no command"},
        {"{\"command\": \"link fail\", \"arguments\": [7]}\n", "lacks an argument"},
        {"{\"command\": \"tunnel add\", \"arguments\": [\"t\"], \"settings\": 1}\n", "an object"},
        {formatted("%*s", CONTROL_MAX_REQUEST, ""), "a request has at most"},
    };

    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const char *reply = reply_on(client_sending(cases[i][0]));
        EXPECT_HOLDS(reply, cases[i][1]);
        EXPECT_HOLDS(reply, "{\"status\":2}");
    }
}

Test(control_server, clients_beyond_the_limit_are_turned_away_until_one_leaves)
{
    int clients[CONTROL_MAX_CONNECTIONS];

    for (size_t i = 0; i < COUNT_OF(clients); i++)
        clients[i] = client_sending("");
    EXPECT_HOLDS(reply_on(client_sending("")), "no room for another client");
    close(clients[0]);
    turn();
    EXPECT_HOLDS(reply_on(client_sending("{\"command\": \"show links\"}\n")), "{\"status\":0}");
}

Test(control_server, a_long_reply_waits_for_its_reader_while_tunnels_go)
{
    add_tunnels(3000);
    const int slow = client_sending("{\"command\": \"show tunnels\"}\n");
    const int gone = client_sending("{\"command\": \"show tunnels\"}\n");
    for (int i = 0; i < 200; i++)
        turn();
    close(gone);
    for (uint16_t id = 1; id < 3000; id++)
        tunnel_free(tunnel_with_id(node, id));
    const char *reply = reply_on(slow);
    const size_t listed = count_of(reply, "{\"record\"");
    cr_expect(listed > 100 && listed < 2000, "%zu", listed);
    cr_expect_eq(count_of(reply, "\"t3000\""), 1);
    EXPECT_HOLDS(reply, "{\"status\":0}");
}

Test(control_server, many_listings_at_once_share_one_slice_of_the_loop)
{
    static char bytes[1 << 20];
    int clients[8];
    size_t listed = 0;

    add_tunnels(300);
    for (size_t i = 0; i < COUNT_OF(clients); i++)
        clients[i] = client_sending("");
    for (size_t i = 0; i < COUNT_OF(clients); i++)
        dprintf(clients[i], "{\"command\": \"show tunnels\"}\n");
    for (int turns = 0; turns < 1000 && listed < 301 * COUNT_OF(clients); turns++) {
        const size_t before = listed;

        turn();
        for (size_t i = 0; i < COUNT_OF(clients); i++) {
            const ssize_t length = read(clients[i], bytes, sizeof bytes - 1);

            bytes[length > 0 ? length : 0] = '\0';
            listed += count_of(bytes, "\n");
        }
        cr_assert_leq(listed - before, 256);
    }
    cr_assert_eq(listed, 301 * COUNT_OF(clients)); /* with the status */
}

Test(control_server, a_search_goes_on_over_many_slices)
{
    add_tunnels(1000);
    EXPECT_HOLDS(
        reply_on(client_sending("{\"command\": \"show tunnel\", \"arguments\": [\"t777x\"]}\n")),
        "did you mean \\\"t777\\\"?");
}

Test(control_server, events_that_are_not_read_are_counted_and_not_kept)
{
    enum { CHANGES = 20000 };
    const int client = client_sending("{\"command\": \"events\"}\n");

    EXPECT_HOLDS(read_until(client, "listening"), "\"1970-01-01T12:00:00.000Z\"");
    for (int i = 0; i < CHANGES; i++)
        link_set_fault(node->links[0], FAULT_OPERATOR, i % 2 == 0);
    const char *events = read_until(client, "\"lost\"");
    const size_t lost = strtoul(strstr(events, "\"count\":") + strlen("\"count\":"), NULL, 10);
    cr_expect(lost > 0 && lost + count_of(events, "\"link-") == CHANGES, "%zu lost", lost);
    close(client);
    turn();
    cr_expect(LIST_EMPTY(&node->observers));
}
