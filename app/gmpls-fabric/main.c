#include "app/gmpls-fabric/log.h"
#include "app/gmpls-fabric/service.h"
#include "app/places.h"

#include <err.h>
#include <event2/event.h>
#include <getopt.h>
#include <libgen.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>

enum { EXIT_USAGE = 2 };

static const char help[] =
    "usage: gmpls-fabric [--socket PATH]\n"
    "\n"
    "A software switch for the one gmplsd that has `switch: {driver: fabric}`. It carries LSPs\n"
    "over UDP, with a TUN device at each end, and goes on while the daemon is away.\n"
    "It stays in the foreground, logs to standard error, and stops on SIGTERM or SIGINT.\n"
    "\n"
    "  --socket PATH  where the daemon finds it (default " DEFAULT_FABRIC_SOCKET ")\n"
    "  --help, --version\n"
    "\n"
    "Exit status: 0 done, 1 failed, 2 wrong usage.\n";

/* The socket, or NULL. Exits after --help, --version or wrong usage. */
static const char *read_options(int argc, char **argv)
{
    static const struct option options[] = {
        {"socket", required_argument, NULL, 's'},
        {"help", no_argument, NULL, 'h'},
        {"version", no_argument, NULL, 'V'},
        {0},
    };
    const char *path = NULL;
    int option;

    while ((option = getopt_long(argc, argv, "h", options, NULL)) == 's')
        path = optarg;
    if (option == 'h' || option == 'V') {
        fputs(option == 'h' ? help : "gmpls-fabric " GMPLS_VERSION "\n", stdout);
        exit(EXIT_SUCCESS);
    }
    if (option == -1 && optind == argc)
        return path;
    if (option == -1)
        warnx("unexpected \"%s\"", argv[optind]);
    fputs("Try `gmpls-fabric --help`.\n", stderr);
    exit(EXIT_USAGE);
}

static void stop(evutil_socket_t number, short what, void *base)
{
    (void)number;
    (void)what;
    event_base_loopbreak(base);
}

static bool serve(struct plane *plane, const char *path)
{
    struct phrase why;
    struct service *service = service_new(plane, path, &why);

    if (!service) {
        log_line(LOG_ERR, "%s", why.text);
        return false;
    }
    log_line(LOG_INFO, "ready at %s", path);
    const bool served = event_base_dispatch(plane->base) == 0;

    service_free(service);
    for (const struct circuit *circuit; (circuit = circuit_from(plane, 0));)
        circuit_disconnect(plane, circuit->listed.number);
    devices_free(plane);
    wires_free(plane);
    return served;
}

int main(int argc, char **argv)
{
    static const int stopping[] = {SIGTERM, SIGINT};
    const char *path = read_options(argc, argv);
    struct plane plane = {.base = event_base_new()};
    struct event *signals[COUNT_OF(stopping)];
    char folder[] = DEFAULT_FABRIC_SOCKET;

    for (size_t i = 0; i < COUNT_OF(stopping); i++) {
        signals[i] = plane.base ? evsignal_new(plane.base, stopping[i], stop, plane.base) : NULL;
        if (!signals[i] || event_add(signals[i], NULL) != 0)
            errx(EXIT_FAILURE, "out of memory or file descriptors");
    }
    if (!path)
        mkdir(dirname(folder), 0755); /* if this fails, the service says what to do */
    const bool served = serve(&plane, path ? path : DEFAULT_FABRIC_SOCKET);

    for (size_t i = 0; i < COUNT_OF(stopping); i++)
        event_free(signals[i]);
    event_base_free(plane.base);
    return served ? EXIT_SUCCESS : EXIT_FAILURE;
}
