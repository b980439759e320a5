#include "app/replay/options.h"

#include "app/next_option.h"

const char replay_usage[] =
    "usage: gmpls-lab [--json] replay CAPTURE ... [--as ROUTER] [OPTION ...]\n"
    "\n"
    "Feeds captures to a simulated gmplsd that stands in for one of their routers, and shows its\n"
    "answers and MIB rows beside what the real router did. Nothing is sent to any network.\n"
    "Without --as, it lists the routers. Several captures are merged by time.\n"
    "\n"
    "  --as ROUTER       an address of the router, several with commas, or its name in -c\n"
    "  -c FILE           a network file, in place of the network that the capture suggests\n"
    "  --print-network   print that suggested network, to correct it and give it as -c\n"
    "  --tunnel NAME|ID  only the messages of that tunnel\n"
    "  --html FILE       also write a page, with ladders\n"
    "  --json            print a line of JSON for each record\n";

static const char *combination_fault(const struct replay_options *options)
{
    if (options->help)
        return NULL;
    if (options->capture_count == 0)
        return "replay takes a capture";
    if (!options->router && (options->html || options->print_network))
        return "name the router to stand in for with --as; without options, the routers are listed";
    if (options->print_network &&
        (options->network_file_count > 0 || options->html || options->json))
        return "--print-network goes with none of -c, --html and --json";
    return NULL;
}

bool replay_options_parse(struct replay_options *options, int argc, char **argv, struct phrase *why)
{
    static const struct option known[] = {
        {"as", required_argument, NULL, 'a'},
        {"tunnel", required_argument, NULL, 't'},
        {"html", required_argument, NULL, 'H'},
        {"print-network", no_argument, NULL, 'p'},
        {"json", no_argument, NULL, 'j'},
        {"help", no_argument, NULL, 'h'},
        {0},
    };

    optind = 0;
    for (int option; (option = next_option(argc, argv, ":c:h", known, why)) != OPTIONS_END;) {
        if (option == OPTION_MISTAKE)
            return false;
        if (option == 'c' && options->network_file_count == REPLAY_MAX_NETWORK_FILES) {
            *why = phrase("replay takes at most %d network files", REPLAY_MAX_NETWORK_FILES);
            return false;
        }
        if (option == 'c')
            options->network_files[options->network_file_count++] = optarg;
        options->router = option == 'a' ? optarg : options->router;
        options->tunnel = option == 't' ? optarg : options->tunnel;
        options->html = option == 'H' ? optarg : options->html;
        options->print_network |= option == 'p';
        options->json |= option == 'j';
        options->help |= option == 'h';
    }
    options->captures = argv + optind;
    options->capture_count = (size_t)(argc - optind);

    const char *fault = combination_fault(options);
    if (fault)
        *why = phrase("%s", fault);
    return !fault;
}
