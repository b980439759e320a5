/* The control protocol. Each line is the request of a new client of the first node. */
#include "app/control/connection.h"
#include "tests/fuzz/books.h"
#include "tests/fuzz/lines.h"

#include <event2/event.h>
#include <signal.h>
#include <sys/socket.h>
#include <unistd.h>

enum { MOST_LINES = 16 };

static struct event_base *base;

/* The client's socket, or -1 if the reply has ended. */
static int ask(struct connections *connections, struct node *node, struct span request)
{
    int ends[2];

    REQUIRE(socketpair(AF_UNIX, SOCK_STREAM | SOCK_NONBLOCK, 0, ends) == 0, "no socket");
    connection_open(connections, node, base, ends[0]);
    send(ends[1], request.data, request.length, 0);
    if (take_lines(base, ends[1]))
        return ends[1];
    close(ends[1]);
    return -1;
}

void fuzz_run(struct span input)
{
    struct scene scene = {0};
    struct connections connections = {0};
    int listeners[MOST_LINES];
    size_t listener_count = 0;
    struct span line;

    scene_begin(&scene);
    for (size_t i = 0; i < SCENE_NODES; i++)
        scene_start(&scene, i, NULL);
    for (size_t count = 0; count < MOST_LINES && take_line(&input, &line); count++) {
        if (!obey_direction(&scene, line)) {
            listeners[listener_count] = ask(&connections, scene_node(&scene, 0), line);
            listener_count += listeners[listener_count] >= 0;
        }
        sim_run_for(scene.sim, 2 * MILLISECOND);
        require_books_agree(scene_node(&scene, 0));
    }
    for (size_t i = 0; i < listener_count; i++) {
        take_lines(base, listeners[i]);
        close(listeners[i]);
    }
    connections_close(&connections);
    event_base_loop(base, EVLOOP_NONBLOCK); /* libevent closes sockets from there */
    scene_end(&scene);
}

void fuzz_make_seeds(void)
{
    read_files("docs/network-file.md", seed_words_of);
    read_files("tests/fuzz/seeds/control/*", seed);
}

void fuzz_prepare(void)
{
    signal(SIGPIPE, SIG_IGN);
    base = event_base_new();
    REQUIRE(base, "out of memory");
    scene_network();
}
