#include "app/probe/command.h"

#include "app/linux/clock.h"
#include "app/probe/live_port.h"
#include "app/probe/report_folder.h"
#include "app/probe/selection.h"
#include "app/probe/target.h"

#include <bsd/stdlib.h>

enum { EXIT_USAGE = 2, FAILURES_WITHOUT_A_WORD = 2 };

static int complain(int status, const struct phrase *why)
{
    fprintf(stderr, "gmpls-lab: %s\n", why->text);
    return status;
}

/* False, with the reason, if the run was cut short. */
static bool run_cases(const struct probe_options *options, const struct selection *selection,
                      const struct live_port *live, struct probe_report *report, struct phrase *why)
{
    for (size_t i = 0; i < selection->count; i++) {
        if (live->received == 0 && verdict_count(report, VERDICT_FAIL) == FAILURES_WITHOUT_A_WORD) {
            *why = phrase("%s has sent nothing at all; check that RSVP is enabled on it, and that "
                          "the addresses and the transport are as the network file says",
                          router_text(report).text);
            return false;
        }
        if (!options->json)
            print_progress(report, selection->cases[i]);
        const struct probe_result *result = probe_run(live->probe, selection->cases[i]);
        *why = phrase("%s", result ? "interrupted; the LSPs were torn down" : "out of memory");
        if (!result)
            return false;
        report->results[report->count++] = result;
        if (options->json)
            print_json_line(result_json(result));
        else
            print_result(report, options->verbose);
        if (probe_has_lost_router(live->probe))
            *why = phrase(
                "%s has not come back since %s; restart it, and leave that case out with --skip",
                router_text(report).text, result->script->name);
        if (result->verdict == VERDICT_INTERRUPTED || probe_has_lost_router(live->probe))
            return false;
    }
    return true;
}

static int run_and_report(const struct probe_options *options, const struct selection *selection,
                          struct live_port *live, struct probe_report *report)
{
    const char *folder = options->report_folder;
    const usec start = monotonic_time();
    struct phrase why;

    if (folder && !(live->capture = report_folder_open(folder, &why)))
        return complain(EXIT_FAILURE, &why);
    const bool finished = run_cases(options, selection, live, report, &why);

    report->duration = monotonic_time() - start;
    if (!options->json)
        print_summary(report);
    fflush(stdout);
    if (!finished)
        complain(EXIT_FAILURE, &why);
    if (folder && !report_folder_close(folder, live->capture, report, &why))
        return complain(EXIT_FAILURE, &why);
    if (folder && !options->json)
        printf("Open %s/probe.html. The JSON, JUnit XML and pcap are beside it.\n", folder);
    return finished && verdict_count(report, VERDICT_FAIL) == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}

static int probe_network(const struct probe_options *options, const struct selection *selection,
                         const struct network *network)
{
    struct probe_target target;
    struct live_port live = {0};
    struct probe_report report = {&target, time_of_day(), .planned = selection->count};
    struct phrase why;
    uint64_t seed;

    if (!target_find(network, options, &target, &why))
        return complain(EXIT_USAGE, &why);
    arc4random_buf(&seed, sizeof seed);
    if (live_port_open(&live, network, &target, &why)) {
        why = phrase("out of memory");
        report.results = calloc(selection->count, sizeof(struct probe_result *));
        live.probe = probe_new(&selection->library, &target, &options->timing, &live.port, seed);
    }
    const int status = live.probe && report.results
                           ? run_and_report(options, selection, &live, &report)
                           : complain(EXIT_FAILURE, &why);

    free(report.results);
    probe_free(live.probe);
    live_port_close(&live);
    return status;
}

static int use_selection(const struct probe_options *options, const struct selection *selection)
{
    if (options->list) {
        print_case_list(selection->cases, selection->count, options->json);
        return EXIT_SUCCESS;
    }
    struct network *network =
        network_load(options->files.at, options->files.count, &complain_on_standard_error);
    const int status = network ? probe_network(options, selection, network) : EXIT_USAGE;

    network_free(network);
    return status;
}

int probe_command(int argc, char **argv, bool json)
{
    struct probe_options options;
    struct selection selection = {0};
    struct phrase why;

    if (!probe_options_parse(argc, argv, &options, &why)) {
        complain(EXIT_USAGE, &why);
        fputs("Try `gmpls-lab probe --help`.\n", stderr);
        return EXIT_USAGE;
    }
    if (options.help) {
        fputs(probe_help, stdout);
        return EXIT_SUCCESS;
    }
    options.json |= json;
    const int status =
        selection_load(&selection, &options) ? use_selection(&options, &selection) : EXIT_USAGE;

    selection_clear(&selection);
    if (fflush(stdout) == 0 && !ferror(stdout))
        return status;
    fputs("gmpls-lab: cannot write the output\n", stderr);
    return status == EXIT_SUCCESS ? EXIT_FAILURE : status;
}
