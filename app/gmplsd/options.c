#include "app/gmplsd/options.h"

#include "app/places.h"
#include "te/base/text.h"

#include <getopt.h>
#include <stdio.h>
#include <stdlib.h>

static const char help[] =
    "usage: gmplsd -c FILE [-c FILE ...] --node NAME [OPTION ...]\n"
    "       gmplsd -c FILE [-c FILE ...] --check\n"
    "\n"
    "Runs one node of a network file as a GMPLS RSVP-TE speaker with an SNMP agent.\n"
    "It stays in the foreground and logs to standard error. SIGHUP makes it read its\n"
    "files again, and SIGTERM or SIGINT stops it.\n"
    "\n"
    "  -c, --config FILE   the network file; later files add to earlier ones\n"
    "  --node NAME         which of its nodes this is\n"
    "  --state-dir DIR     keep added tunnels, nonVolatile rows and counters across restarts\n"
    "  --socket PATH       the socket for gmplsctl (default " DEFAULT_SOCKET ")\n"
    "  --pcap FILE         record every RSVP message sent and received\n"
    "  --user NAME         when started as root, run as that user\n"
    "  --check             only check the files\n"
    "  --log-level LEVEL   error, warning, info (the default) or debug\n"
    "  --verbose           the same as --log-level debug\n"
    "  --help, --version\n"
    "\n"
    "Exit status: 0 done, 1 failed, 2 wrong usage or a bad file.\n";

static const struct option long_options[] = {
    {"config", required_argument, NULL, 'c'},    {"node", required_argument, NULL, 'n'},
    {"state-dir", required_argument, NULL, 'd'}, {"socket", required_argument, NULL, 's'},
    {"pcap", required_argument, NULL, 'p'},      {"check", no_argument, NULL, 'k'},
    {"verbose", no_argument, NULL, 'v'},         {"help", no_argument, NULL, 'h'},
    {"version", no_argument, NULL, 'V'},         {"log-level", required_argument, NULL, 'l'},
    {"user", required_argument, NULL, 'u'},      {0},
};

/* getopt_long has already said what is wrong if `complaint` is NULL. */
static _Noreturn void refuse(const char *complaint)
{
    if (complaint)
        fprintf(stderr, "gmplsd: %s\n", complaint);
    fputs("Try `gmplsd --help`.\n", stderr);
    exit(EXIT_USAGE);
}

static enum log_level level_named(const char *name)
{
    uint32_t level;

    if (!keyword_value(log_level_names, name, &level))
        refuse("--log-level is one of error, warning, info and debug");
    return level;
}

static void take_option(struct options *options, int option)
{
    switch (option) {
    case 'c':
        if (options->file_count == MOST_FILES)
            refuse(phrase("at most %d files may be given", MOST_FILES).text);
        options->files[options->file_count++] = optarg;
        break;
    case 'n':
        options->node = optarg;
        break;
    case 'd':
        options->state_folder = optarg;
        break;
    case 's':
        options->socket = optarg;
        break;
    case 'p':
        options->pcap = optarg;
        break;
    case 'u':
        options->user = optarg;
        break;
    case 'k':
        options->check = true;
        break;
    case 'v':
        options->log_level = LEVEL_DEBUG;
        break;
    case 'l':
        options->log_level = level_named(optarg);
        break;
    case 'h':
        fputs(help, stdout);
        exit(EXIT_SUCCESS);
    case 'V':
        puts("gmplsd " GMPLS_VERSION);
        exit(EXIT_SUCCESS);
    default:
        refuse(NULL);
    }
}

struct options read_options(int argc, char **argv)
{
    struct options options = {.log_level = LEVEL_INFO};

    for (int option; (option = getopt_long(argc, argv, "c:h", long_options, NULL)) != -1;)
        take_option(&options, option);
    if (optind < argc)
        refuse(phrase("unexpected \"%s\"; a network file follows -c", argv[optind]).text);
    if (options.file_count == 0)
        refuse("give the network file with -c FILE");
    if (!options.node && !options.check)
        refuse("say which node of the file this is with --node NAME");
    return options;
}
