#include "app/traps/command.h"

#include "app/traps/receiver.h"

#include <event2/event.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>

enum { EXIT_WRONG_USAGE = 2 };

static void complain(void *context, const char *text)
{
    (void)context;
    fprintf(stderr, "%s\n", text);
}

static void stop(evutil_socket_t signal_number, short what, void *base)
{
    (void)signal_number, (void)what;
    event_base_loopbreak(base);
}

static int fail(const char *why)
{
    fprintf(stderr, "gmplsctl traps: %s\n", why);
    return EXIT_FAILURE;
}

static int receive(struct event_base *base, const struct directory *directory)
{
    struct phrase why;
    struct receiver *receiver = receiver_open(base, directory, &why);

    if (!receiver)
        return fail(why.text);
    fprintf(stderr, "gmplsctl traps: listening on %s\n",
            snmp_endpoint_text(&directory->options->listen).text);
    event_base_dispatch(base);
    return receiver_close(receiver) ? EXIT_SUCCESS : EXIT_FAILURE;
}

static int receive_until_stopped(const struct directory *directory)
{
    struct event_base *base = event_base_new();
    struct event *interrupt = base ? evsignal_new(base, SIGINT, stop, base) : NULL;
    struct event *terminate = base ? evsignal_new(base, SIGTERM, stop, base) : NULL;
    bool ready = interrupt && terminate && event_add(interrupt, NULL) == 0 &&
                 event_add(terminate, NULL) == 0;
    int status = ready ? receive(base, directory) : fail("cannot start the event loop");

    if (interrupt)
        event_free(interrupt);
    if (terminate)
        event_free(terminate);
    if (base)
        event_base_free(base);
    return status;
}

int traps_command(int argc, char **argv, bool json)
{
    struct traps_options options = {.json = json};
    struct directory directory = {.options = &options};
    enum traps_verdict verdict = traps_options_read(argc, argv, &options);
    int status;

    if (verdict != TRAPS_RUN)
        return verdict == TRAPS_HELP_GIVEN ? EXIT_SUCCESS : EXIT_WRONG_USAGE;
    if (options.file_count) {
        directory.network = network_load(options.files, options.file_count,
                                         &(struct complaints){.complain = complain});
        if (!directory.network)
            return EXIT_WRONG_USAGE;
    }
    status = receive_until_stopped(&directory);
    network_free(directory.network);
    return status;
}
