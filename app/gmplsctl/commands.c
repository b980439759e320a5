#include "app/gmplsctl/commands.h"

#include "app/decode/command.h"
#include "app/gmplsctl/views.h"
#include "app/places.h"
#include "app/traps/command.h"
#include "te/base/text.h"

#include <string.h>

#define LISTS .takes_filters = true
#define ON_TUNNEL .least = 1, .most = 1, .settings = SETTINGS_HEAD

const struct command commands[] = {
    {"show tunnels", "", "tunnels that start, pass or end here", LISTS, .view = &tunnels_view},
    {"show tunnel", "NAME", "its routes and labels, or why it is down", ON_TUNNEL,
     .view = &tunnel_view},
    {"show links", "[NAME]", "state and unreserved bandwidth", .most = 1, LISTS,
     .view = &links_view, .detailed = &link_view},
    {"show spectrum", "[LINK]", "channels, lit (#) and free (.)", .most = 1, LISTS,
     .view = &spectrum_view},
    {"show neighbors", "", "control channels and their Hellos", LISTS, .view = &neighbors_view},
    {"show counters", "", "messages sent, received and dropped", .view = &counters_view},
    {"show daemon", "", "its files, totals, log level and capture", .view = &daemon_view},
    {"tunnel add", "NAME KEY VALUE...", "signal a new tunnel from this node", 1, 1, SETTINGS_NEEDED,
     .view = &result_view},
    {"tunnel set", "NAME KEY VALUE...", "change it, by make-before-break", 1, 1, SETTINGS_NEEDED,
     .view = &result_view},
    {"tunnel delete", "NAME", "delete it, or ask its head to", ON_TUNNEL, .view = &result_view},
    {"tunnel up", "NAME", "put it in service", ON_TUNNEL, .view = &result_view},
    {"tunnel down", "NAME", "take it out of service", ON_TUNNEL, .view = &result_view},
    {"tunnel testing", "NAME", "mark it as under test", ON_TUNNEL, .view = &result_view},
    {"tunnel reoptimize", "NAME", "move it if there is a better route", ON_TUNNEL,
     .view = &result_view},
    {"tunnel forget", "NAME", "drop a stored tunnel that was set aside", 1, 1,
     .view = &result_view},
    {"link fail", "NAME", "act as if its fibre were cut", 1, 1, .view = &result_view},
    {"link repair", "NAME", "undo that", 1, 1, .view = &result_view},
    {"route", "FROM TO [KEY VALUE...]", "the route that such a tunnel would take", 2, 2,
     SETTINGS_TUNNEL, .view = &route_view, .from_files = show_route},
    {"events", "", "follow tunnels and links as they change", LISTS, .view = &events_view},
    {"mib", "[TABLE [COLUMN...]]", "a MIB table, or the list of them", .most = SIZE_MAX, LISTS,
     .view = &mib_columns_view, .detailed = &mib_rows_view},
    {"reload", "", "read the files again, and apply what differs", .view = &changes_view},
    {"log", "[LEVEL]", "show or set: error, warning, info or debug", .most = 1,
     .view = &result_view},
    {"capture start", "FILE", "record RSVP messages in a new pcap file", 1, 1, .view = &result_view,
     .names_file = true},
    {"capture stop", "", "end that, or the capture of --pcap", .view = &result_view},
    {"traps", "...", "receive and explain traps (no daemon)", .run = traps_command},
    {"decode", "FILE", "print, check or draw captured RSVP (no daemon)", .run = decode_command},
    {0},
};

static const char options_help[] =
    "\nOptions:\n"
    "  --node NAME    ask that node of the running lab\n"
    "  --socket PATH  ask the daemon there, not at " DEFAULT_SOCKET "\n"
    "  --json         print a JSON object a line\n"
    "  -c FILE        answer \"route\" from a network file, with no daemon\n"
    "  --help, --version\n";

static const char settings_help[] =
    "\nKEY is a tunnel's key in the network file. --key value, key=value and a bare\n"
    "--flag work too, and a list has commas:\n"
    "  gmplsctl --node a tunnel add blue to d bandwidth 100G path b,c --bidirectional\n";

static const char filters_help[] =
    "\nA listing takes filters as COLUMN=VALUE or COLUMN!=VALUE, with * and commas:\n"
    "  gmplsctl --node a show tunnels status=down,dormant 'name=blue*'\n";

void print_help(FILE *stream, const char *words)
{
    bool has_settings = false;
    bool has_filters = false;

    fputs("Usage: gmplsctl [--socket PATH | --node NAME] [--json] COMMAND ...\n\n", stream);
    for (const struct command *command = commands; command->name; command++) {
        if (strncmp(command->name, words, strlen(words)) != 0)
            continue;
        fprintf(stream, "  %-30s %s\n", phrase("%s %s", command->name, command->usage).text,
                command->summary);
        has_filters |= command->takes_filters;
        has_settings |= command->settings >= SETTINGS_TUNNEL;
    }
    fprintf(stream, "%s%s%s", options_help, has_filters ? filters_help : "",
            has_settings ? settings_help : "");
}
