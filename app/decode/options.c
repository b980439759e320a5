#include "app/decode/options.h"

#include "app/next_option.h"

#include <errno.h>
#include <stdlib.h>

const char decode_usage[] =
    "usage: gmplsctl [--json] decode FILE [OPTION ...]\n"
    "       gmplsctl [--json] decode -i INTERFACE [OPTION ...]\n"
    "Prints the RSVP messages of a pcap or pcapng file, and flags what breaks the RFCs.\n"
    "A FILE of - is standard input.\n"
    "\n"
    "  -i, --interface NAME    listen there until interrupted; needs root or CAP_NET_RAW\n"
    "  --count N               stop after N packets\n"
    "  --tunnel NAME|ID        only the messages of that tunnel\n"
    "  --violations            only the messages that break a rule\n"
    "  --strict                exit with 1 if a message breaks a MUST\n"
    "  --ladder[=text|svg|html]  draw the exchange\n"
    "  -c FILE                 a network file, which names the ladder's routers\n"
    "  --rules                 list the rules\n";

static const struct keyword ladder_forms[] = {
    {"text", AS_LADDER}, {"svg", AS_SVG}, {"html", AS_HTML}, {0}};

static const char *take_count(struct decode_options *options, const char *text)
{
    char *end;

    errno = 0;
    options->count = strtoull(text, &end, 10);
    return *text < '1' || *text > '9' || *end || errno ? "--count takes a number from 1 up" : NULL;
}

/* What is wrong, or NULL. */
static const char *take_option(struct decode_options *options, int option)
{
    uint32_t form = AS_LADDER;

    switch (option) {
    case 'i':
        options->interface = optarg;
        return NULL;
    case 't':
        options->tunnel = optarg;
        return NULL;
    case 'n':
        return take_count(options, optarg);
    case 'c':
        if (options->network_file_count == DECODE_MAX_FILES)
            return "there are too many network files";
        options->network_files[options->network_file_count++] = optarg;
        return NULL;
    case 'l':
        if (optarg && !keyword_value(ladder_forms, optarg, &form))
            return "a ladder is drawn as text, svg or html";
        options->form = (enum decode_form)form;
        return NULL;
    default:
        options->help |= option == 'h';
        options->list_rules |= option == 'r';
        options->only_violations |= option == 'v';
        options->strict |= option == 's';
        return NULL;
    }
}

static const char *combination_fault(const struct decode_options *options, int files, bool json)
{
    if (options->help || options->list_rules)
        return NULL;
    if (files + (options->interface != NULL) != 1)
        return files > 1 && options->form == AS_LADDER
                   ? "give one FILE, and a ladder's form as --ladder=svg"
                   : "give one FILE or one interface";
    if (json && options->form != AS_JSON)
        return "a ladder is for people, and has no --json";
    if (options->network_file_count > 0 && options->form < AS_LADDER)
        return "-c names a ladder's routers, so it needs --ladder";
    return NULL;
}

bool decode_options_parse(struct decode_options *options, int argc, char **argv, bool json,
                          struct phrase *why)
{
    static const struct option known[] = {
        {"interface", required_argument, NULL, 'i'},
        {"count", required_argument, NULL, 'n'},
        {"tunnel", required_argument, NULL, 't'},
        {"violations", no_argument, NULL, 'v'},
        {"strict", no_argument, NULL, 's'},
        {"ladder", optional_argument, NULL, 'l'},
        {"rules", no_argument, NULL, 'r'},
        {"json", no_argument, NULL, 'j'},
        {"help", no_argument, NULL, 'h'},
        {0},
    };
    const char *fault = NULL;

    *options = (struct decode_options){0};
    optind = 0;
    for (int option;
         !fault && (option = next_option(argc, argv, ":i:c:h", known, why)) != OPTIONS_END;) {
        if (option == OPTION_MISTAKE)
            return false;
        json |= option == 'j';
        fault = take_option(options, option);
    }
    if (json && options->form == AS_TEXT)
        options->form = AS_JSON;
    options->path = optind < argc ? argv[optind] : NULL;
    if (!fault)
        fault = combination_fault(options, argc - optind, json);
    if (fault)
        *why = phrase("%s", fault);
    return !fault;
}
