/* From a request to its command. */
#include "app/control/exchange.h"

#include <string.h>

static enum progress follow_events(struct exchange *exchange)
{
    exchange->follows_events = true;
    return PROGRESS_DONE;
}

static const struct command {
    const char *name;
    command_step *step;
    size_t least_arguments;
} commands[] = {
    {"show tunnels", show_tunnels, 0},
    {"show tunnel", show_tunnel, 1},
    {"show links", show_links, 0},
    {"show neighbors", show_neighbors, 0},
    {"show counters", show_counters, 0},
    {"show spectrum", show_spectrum, 0},
    {"tunnel add", create_tunnel, 1},
    {"tunnel set", set_tunnel, 1},
    {"tunnel delete", delete_tunnel, 1},
    {"tunnel up", raise_tunnel, 1},
    {"tunnel down", lower_tunnel, 1},
    {"tunnel testing", test_tunnel, 1},
    {"tunnel reoptimize", reoptimize_tunnel, 1},
    {"tunnel forget", forget_tunnel, 1},
    {"link fail", declare_link_failed, 1},
    {"link repair", declare_link_repaired, 1},
    {"route", show_route, 2},
    {"mib", show_mib, 0},
    {"show daemon", show_daemon, 0},
    {"reload", reload_files, 0},
    {"log", set_log_level, 0},
    {"capture start", start_capture, 1},
    {"capture stop", stop_capture, 0},
    {"events", follow_events, 0},
};

static enum progress run(struct exchange *exchange, const struct command *command)
{
    const json_t *settings = json_object_get(exchange->request, "settings");

    for (size_t i = 0; i < command->least_arguments; i++)
        if (!exchange_argument(exchange, i))
            return exchange_fail(exchange, CONTROL_MISUSED, "%s lacks an argument", command->name);
    if (settings && !json_is_object(settings))
        return exchange_fail(exchange, CONTROL_MISUSED, "\"settings\" must be an object");
    const enum progress progress = command->step(exchange);
    exchange->steps++;
    return exchange->status == CONTROL_DONE ? progress : PROGRESS_DONE;
}

enum progress exchange_step(struct exchange *exchange)
{
    const char *name = json_string_value(json_object_get(exchange->request, "command"));

    if (!name)
        return exchange_fail(exchange, CONTROL_MISUSED,
                             "a request is a line of JSON, such as {\"command\": \"show links\"}");
    for (size_t i = 0; i < COUNT_OF(commands); i++)
        if (strcmp(name, commands[i].name) == 0)
            return run(exchange, &commands[i]);
    return exchange_fail(exchange, CONTROL_MISUSED, "gmplsd %s has no command \"%s\"",
                         GMPLS_VERSION, name);
}
