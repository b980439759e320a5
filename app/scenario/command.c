#include "app/scenario/command.h"

#include "app/capture/writer.h"
#include "app/config/quantity.h"
#include "app/control/describe.h"
#include "app/scenario/page/album.h"
#include "app/scenario/transcript.h"

#include <errno.h>
#include <getopt.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

enum { EXIT_USAGE = 2, GO_ON = -1 };

static const char help[] =
    "usage: gmpls-lab sim [--seed N] [--pcap FILE] [--html FILE] [--verbose] [--json] FILE ...\n"
    "\n"
    "Runs a network file and its scenario in virtual time, and sends nothing to any network.\n"
    "Later files add to earlier ones, so the scenario can have a file of its own:\n"
    "\n"
    "  scenario:\n"
    "    events:\n"
    "      - {at: 5s, cut: b-c}\n"
    "      - {after: 1s, expect: {tunnel: blue, status: up, route: [a, d]}}\n"
    "\n"
    "  --seed N     instead of the scenario's own; one seed always gives the same bytes\n"
    "  --pcap FILE  write every packet that was sent\n"
    "  --html FILE  write a page with the topology, the wavelengths, the traps and the messages\n"
    "  --verbose    also print the nodes' logs, and the traps of transit nodes and tails\n"
    "  --json       print a line of JSON for each event, trap, expectation and tunnel\n"
    "\n"
    "Exit status: 0 all as expected, 1 not so, 2 wrong usage or a bad file.\n";

struct showing {
    const char *pcap_path, *page_path;
    bool json, verbose, has_seed;
    uint64_t seed;
    struct capture_writer *capture;
    FILE *page;
    struct album album;
    struct play play;
};

static void show_record(void *context, usec time, json_t *record)
{
    struct showing *showing = context;
    const json_t *instance = json_object_get(json_object_get(record, "tunnel"), "instance");

    if (showing->json || showing->verbose || json_integer_value(instance) == 0)
        transcript_write(stdout, record, showing->json);
    if (showing->page)
        album_record(&showing->album, time, record);
}

static void show_packet(void *context, usec time, const struct topology_node *from,
                        const struct topology_node *to, const struct packet *packet, bool lost)
{
    struct showing *showing = context;

    if (showing->capture)
        capture_write(showing->capture, packet, SIM_EPOCH + time);
    if (showing->page)
        album_packet(&showing->album, time, from, to, packet, lost);
}

static void show_pause(void *context)
{
    struct showing *showing = context;

    if (showing->page)
        album_pause(&showing->album);
}

static void sum_up(struct play *play, bool with_tunnels)
{
    const struct scenario *scenario = play->scenario;
    const struct tunnel_counts tunnels = count_tunnels(play);
    const size_t expectations = play->met + play->missed;
    const struct phrase verdict =
        play->missed > 0 ? phrase("%zu of %zu expectations FAILED", play->missed, expectations)
        : play->refused > 0
            ? phrase("%zu event%s FAILED", play->refused, play->refused == 1 ? "" : "s")
        : expectations > 0 ? phrase("%zu of %zu expectations met", play->met, expectations)
                           : phrase("Nothing was expected");
    json_t *record = play_record(play, "summary");

    for (size_t i = 0; with_tunnels && i < scenario->tunnel_count; i++)
        if (play->configs[i])
            play_tell(play, tunnel_record(play, &scenario->tunnels[i]));
    record_set(record, "seed", describe_count(scenario->seed));
    record_set(record, "met", describe_count(play->met));
    record_set(record, "missed", describe_count(play->missed));
    record_set(record, "refused", describe_count(play->refused));
    record_set(record, "tunnels", describe_count(tunnels.configured));
    record_set(record, "tunnels_up", describe_count(tunnels.active));
    record_set(record, "traps", describe_count(play->trap_count));
    record_set(record, "packets", describe_count(play->packets));
    record_set(record, "lost_packets", describe_count(play->lost_packets));
    record_set(record, "text",
               json_sprintf("%s. After %.9gs from seed %" PRIu64 ", %u of %u tunnels are up.",
                            verdict.text, (double)scenario->end / SECOND, scenario->seed,
                            tunnels.active, tunnels.configured));
    play_tell(play, record);
}

static int complain_of(int status, const char *text)
{
    fprintf(stderr, "gmpls-lab: %s\n", text);
    return status;
}

static int cannot_write(const char *what)
{
    fprintf(stderr, "gmpls-lab: cannot write %s: %s\n", what, strerror(errno));
    return EXIT_FAILURE;
}

static int run(struct showing *showing, const struct scenario *scenario, const char *title)
{
    const struct audience audience = {.context = showing,
                                      .record = show_record,
                                      .packet = show_packet,
                                      .pause = show_pause,
                                      .wants_logs = showing->verbose,
                                      .wants_all_traps =
                                          showing->json || showing->verbose || showing->page};
    struct play *play = &showing->play;

    if (showing->page && !album_open(&showing->album, play, scenario))
        return complain_of(EXIT_FAILURE, "out of memory");
    play_run(play, scenario, &audience);
    if (!play->out_of_memory)
        sum_up(play, showing->json);
    if (play->out_of_memory || showing->album.out_of_memory)
        return complain_of(EXIT_FAILURE, "out of memory; simulate fewer nodes or tunnels");
    if (showing->capture && !capture_flush(showing->capture))
        return cannot_write(showing->pcap_path);
    if (showing->page && !album_write_page(&showing->album, title, showing->page))
        return cannot_write(showing->page_path);
    if (fflush(stdout) != 0 || ferror(stdout))
        return cannot_write("the output");
    return play->missed + play->refused > 0 ? EXIT_FAILURE : EXIT_SUCCESS;
}

/* Before the run, which may be long, and after the reading, whose mistakes must lose nothing. */
static int open_outputs(struct showing *showing)
{
    struct phrase why;

    if (showing->page_path && !(showing->page = fopen(showing->page_path, "we")))
        return cannot_write(showing->page_path);
    if (showing->pcap_path && !(showing->capture = capture_create(showing->pcap_path, &why)))
        return complain_of(EXIT_FAILURE, why.text);
    return GO_ON;
}

static int refuse(const char *complaint)
{
    if (complaint)
        complain_of(EXIT_USAGE, complaint);
    fputs("Try `gmpls-lab sim --help`.\n", stderr);
    return EXIT_USAGE;
}

static bool is_same_file(const char *output, const char *input)
{
    struct stat a;
    struct stat b;

    return output && stat(output, &a) == 0 && stat(input, &b) == 0 && a.st_dev == b.st_dev &&
           a.st_ino == b.st_ino;
}

static int read_options(int argc, char **argv, struct showing *showing)
{
    static const struct option options[] = {
        {"seed", required_argument, NULL, 's'},
        {"pcap", required_argument, NULL, 'p'},
        {"html", required_argument, NULL, 'H'},
        {"verbose", no_argument, NULL, 'v'},
        {"json", no_argument, NULL, 'j'},
        {"help", no_argument, NULL, 'h'},
        {0},
    };

    optind = 0;
    for (int option; (option = getopt_long(argc, argv, "hv", options, NULL)) != -1;) {
        if (option == '?')
            return refuse(NULL);
        if (option == 'h')
            return fputs(help, stdout) < 0;
        if (option == 's' && !(number_parse(optarg, &showing->seed) && showing->seed <= INT64_MAX))
            return refuse("--seed takes a whole number below 2^63");
        showing->has_seed |= option == 's';
        showing->json |= option == 'j';
        showing->verbose |= option == 'v';
        showing->pcap_path = option == 'p' ? optarg : showing->pcap_path;
        showing->page_path = option == 'H' ? optarg : showing->page_path;
    }
    for (int i = optind; i < argc; i++)
        if (is_same_file(showing->pcap_path, argv[i]) || is_same_file(showing->page_path, argv[i]))
            return refuse(phrase("%s would be overwritten; name another output", argv[i]).text);
    return optind == argc ? refuse("sim takes a network file") : GO_ON;
}

int sim_command(int argc, char **argv, bool json)
{
    struct showing showing = {.json = json};
    int status = read_options(argc, argv, &showing);

    if (status != GO_ON)
        return status;
    struct scenario *scenario = scenario_load((const char *const *)argv + optind,
                                              (size_t)(argc - optind), &complain_on_standard_error);

    if (!scenario)
        return EXIT_USAGE;
    if (showing.has_seed)
        scenario->seed = showing.seed;
    status = open_outputs(&showing);
    if (status == GO_ON)
        status = run(&showing, scenario, basename(argv[argc - 1]));
    if (showing.page && fclose(showing.page) != 0 && status == EXIT_SUCCESS)
        status = cannot_write(showing.page_path);
    capture_close(showing.capture);
    album_close(&showing.album);
    play_close(&showing.play);
    scenario_free(scenario);
    return status;
}
