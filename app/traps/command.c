#include "app/traps/command.h"

#include "app/traps/receiver.h"

#include <event2/event.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>

enum { EXIT_WRONG_USAGE = 2 };

struct listening {
    struct event_base *base;
    struct hook *hook; /* NULL without a command */
};

static void stop(evutil_socket_t signal_number, short what, void *context)
{
    const struct listening *listening = context;

    (void)signal_number, (void)what;
    if (listening->hook)
        hook_stop(listening->hook);
    event_base_loopbreak(listening->base);
}

static int fail(const char *why)
{
    fprintf(stderr, "gmplsctl traps: %s\n", why);
    return EXIT_FAILURE;
}

static int receive(const struct listening *listening, const struct directory *directory)
{
    struct phrase why;
    struct receiver *receiver = receiver_open(listening->base, directory, listening->hook, &why);

    if (!receiver)
        return fail(why.text);
    fprintf(stderr, "gmplsctl traps: listening on %s\n",
            snmp_endpoint_text(&directory->options->listen).text);
    event_base_dispatch(listening->base);
    return receiver_close(receiver) ? EXIT_SUCCESS : EXIT_FAILURE;
}

static int receive_until_stopped(const struct directory *directory)
{
    struct event_base *base = event_base_new();
    const struct hook_settings *command = &directory->options->hook;
    struct listening listening = {base, base && command->argv ? hook_open(base, command) : NULL};
    struct event *interrupt = base ? evsignal_new(base, SIGINT, stop, &listening) : NULL;
    struct event *terminate = base ? evsignal_new(base, SIGTERM, stop, &listening) : NULL;
    bool ready = (listening.hook || !command->argv) && interrupt && terminate &&
                 event_add(interrupt, NULL) == 0 && event_add(terminate, NULL) == 0;
    int status = ready ? receive(&listening, directory) : fail("cannot start the event loop");

    hook_close(listening.hook);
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
        directory.network =
            network_load(options.files, options.file_count, &complain_on_standard_error);
        if (!directory.network)
            return EXIT_WRONG_USAGE;
    }
    status = receive_until_stopped(&directory);
    network_free(directory.network);
    return status;
}
