/*
 * The switch protocol. Each line goes to the middle node as from its switch, and to gmpls-fabric as
 * from its daemon: each ignores the other's types. "#close" hangs up on both.
 */
#include "app/linux/unix_server.h"
#include "app/switch/external.h"
#include "tests/fuzz/books.h"
#include "tests/fuzz/fabric.h"
#include "tests/fuzz/lines.h"

#include <errno.h>
#include <event2/event.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

enum { DRIVEN = 1, MOST_LINES = 32 };

static char folder[] = "/tmp/gmpls-fuzz-XXXXXX";
static struct phrase path, fabric_path;
static struct event_base *base;
static int listener, program;

static void hang_up(void)
{
    if (program >= 0)
        close(program);
    program = -1;
}

static void take_turn(struct scene *scene)
{
    sim_run_for(scene->sim, 2 * MILLISECOND);
    if (program < 0)
        program = accept4(listener, NULL, NULL, SOCK_NONBLOCK);
    if (!take_lines(base, program))
        hang_up();
    require_books_agree(scene_node(scene, DRIVEN));
}

void fuzz_run(struct span input)
{
    static const char close_line[] = "#close\n";
    const struct switch_settings settings = {DRIVER_EXTERNAL, path.text, 2 * SECOND};
    struct scene scene = {0};
    struct span line;

    scene_begin(&scene);
    for (size_t i = 0; i < SCENE_NODES; i++)
        scene_start(&scene, i, NULL);
    struct external_switch *external =
        external_switch_new(scene_node(&scene, DRIVEN), base, &settings);

    program = -1;
    start_listening();
    fabric_begin(base, fabric_path.text);
    take_turn(&scene);
    for (size_t count = 0; count < MOST_LINES && take_line(&input, &line); count++) {
        if (line.length == strlen(close_line) && memcmp(line.data, close_line, line.length) == 0) {
            hang_up();
            fabric_hang_up();
        } else if (!obey_direction(&scene, line) && !fabric_take_frame(line)) {
            send(program, line.data, line.length, 0);
            fabric_send(line);
        }
        take_lines(base, program);
        take_turn(&scene);
    }
    fabric_end();
    require_printable_lines(stop_listening());
    external_switch_free(external);
    event_base_loop(base, EVLOOP_NONBLOCK); /* libevent closes sockets from there */
    do
        hang_up();
    while ((program = accept(listener, NULL, NULL)) >= 0);
    scene_end(&scene);
}

void fuzz_make_seeds(void)
{
    read_files("docs/switch-drivers.md", seed_words_of);
    read_files("tests/fuzz/seeds/driver/*", seed);
}

static void remove_socket(void)
{
    unlink(path.text);
    unlink(fabric_path.text);
    rmdir(folder);
}

void fuzz_prepare(void)
{
    struct sockaddr_un address;

    signal(SIGPIPE, SIG_IGN);
    base = event_base_new();
    REQUIRE(base && mkdtemp(folder), "cannot make %s: %s", folder, strerror(errno));
    path = phrase("%s/switch", folder);
    fabric_path = phrase("%s/fabric", folder);
    atexit(remove_socket);
    listener = unix_socket(path.text, SOCK_NONBLOCK, &address);
    REQUIRE(bind(listener, (const struct sockaddr *)&address, sizeof address) == 0 &&
                listen(listener, SOMAXCONN) == 0,
            "cannot listen on %s: %s", path.text, strerror(errno));
    scene_network();
}
