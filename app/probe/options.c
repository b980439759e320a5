#include "app/probe/options.h"

#include "app/config/quantity.h"
#include "app/next_option.h"

#define LONGEST_TIME (3600 * SECOND)

const char probe_help[] =
    "usage: gmpls-lab probe [OPTION ...] FILE ...\n"
    "       gmpls-lab probe --list [OPTION ...]\n"
    "\n"
    "Tests the external router of a network file against the RSVP-TE RFCs, by playing its\n"
    "upstream and downstream neighbours. It sends to that router's addresses only.\n"
    "\n"
    "  --list               list the cases, and send nothing\n"
    "  --only PATTERN       run only the cases that match: a name such as 'ero-*', an RFC such as\n"
    "                       rfc3473, tail or transit, or a case file's name; may be repeated\n"
    "  --skip PATTERN       leave out those that match; may be repeated\n"
    "  --cases PATH         add the cases of a file, or of a folder's *.case; may be repeated\n"
    "  --report FOLDER      write probe.html, probe.json, probe.xml (JUnit) and probe.pcap there\n"
    "  --json               print a line of JSON for each case\n"
    "  --verbose            print every expectation, and the messages of a case that fails\n"
    "  --router NODE        the router to test, if it is not the only external node\n"
    "  --upstream NODE, --downstream NODE\n"
    "                       the neighbours to play; by default its first two\n"
    "  --patience TIME      how long to wait for an answer (2s)\n"
    "  --silence TIME       how long to wait for one that should not come (500ms)\n"
    "  --short-refresh TIME the refresh period that timeout cases announce (1s)\n"
    "  --revive TIME        how long to wait for a router that has stopped answering (60s)\n"
    "\n"
    "Exit status: 0 no case failed, 1 one did or the run was cut short, 2 wrong usage or a bad "
    "file.\n";

static bool add_value(struct option_values *values, const char *value, struct phrase *why)
{
    if (values->count == PROBE_MOST_VALUES) {
        *why = phrase("\"%s\" is one too many: at most %d of a kind may be given", value,
                      PROBE_MOST_VALUES);
        return false;
    }
    values->at[values->count++] = value;
    return true;
}

static bool read_time(const char *text, usec *time, struct phrase *why)
{
    if (duration_parse(text, time) && *time >= MILLISECOND && *time <= LONGEST_TIME)
        return true;
    *why = phrase("\"%s\" is not a time from 1ms to 1h", text);
    return false;
}

static bool read_option(int option, struct probe_options *options, struct phrase *why)
{
    switch (option) {
    case 'o':
        return add_value(&options->only, optarg, why);
    case 'x':
        return add_value(&options->skip, optarg, why);
    case 'c':
        return add_value(&options->cases, optarg, why);
    case 'p':
        return read_time(optarg, &options->timing.patience, why);
    case 's':
        return read_time(optarg, &options->timing.quiet, why);
    case 'R':
        return read_time(optarg, &options->timing.short_refresh, why);
    case 'w':
        return read_time(optarg, &options->timing.revival, why);
    case 'f':
        options->report_folder = optarg;
        return true;
    case 'r':
        options->router = optarg;
        return true;
    case 'u':
    case 'd':
        options->neighbors[option == 'u' ? SIDE_UP : SIDE_DOWN] = optarg;
        return true;
    default:
        options->help |= option == 'h';
        options->list |= option == 'l';
        options->json |= option == 'j';
        options->verbose |= option == 'v';
        return option != OPTION_MISTAKE;
    }
}

bool probe_options_parse(int argc, char **argv, struct probe_options *options, struct phrase *why)
{
    static const struct option known[] = {
        {"help", no_argument, NULL, 'h'},
        {"list", no_argument, NULL, 'l'},
        {"json", no_argument, NULL, 'j'},
        {"verbose", no_argument, NULL, 'v'},
        {"only", required_argument, NULL, 'o'},
        {"skip", required_argument, NULL, 'x'},
        {"cases", required_argument, NULL, 'c'},
        {"report", required_argument, NULL, 'f'},
        {"router", required_argument, NULL, 'r'},
        {"upstream", required_argument, NULL, 'u'},
        {"downstream", required_argument, NULL, 'd'},
        {"patience", required_argument, NULL, 'p'},
        {"silence", required_argument, NULL, 's'},
        {"short-refresh", required_argument, NULL, 'R'},
        {"revive", required_argument, NULL, 'w'},
        {0},
    };

    *options = (struct probe_options){.timing = probe_default_timing};
    optind = 0;
    for (int option; (option = next_option(argc, argv, ":h", known, why)) != OPTIONS_END;)
        if (!read_option(option, options, why))
            return false;
    for (int i = optind; i < argc; i++)
        if (!add_value(&options->files, argv[i], why))
            return false;
    *why = phrase("probe needs a network file, such as examples/probe/network.yaml, or --list");
    return options->help || options->list || options->files.count > 0;
}
