/* Files of probe cases. The last case of one that is accepted is run against a simulated router. */
#include "app/probe/report.h"
#include "app/probe/target.h"
#include "sim/sim.h"
#include "tests/fuzz/harness.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_IN_FLIGHT = 16, LONGEST_MESSAGE = 1024, MOST_WAITS = 300 };

static struct network *network;
static struct probe_target target;
static struct span templates;

static struct run {
    struct sim *sim;
    struct probe *probe;
    struct packet answers[MOST_IN_FLIGHT];
    uint8_t bytes[MOST_IN_FLIGHT][LONGEST_MESSAGE];
    size_t answer_count, waits;
} run;

static bool keep_answer(void *context, const struct topology_node *from,
                        const struct topology_node *to, const struct packet *packet)
{
    (void)context;
    (void)from;
    (void)to;
    if (run.answer_count < MOST_IN_FLIGHT && packet->message.length <= LONGEST_MESSAGE) {
        run.answers[run.answer_count] = *packet;
        run.answers[run.answer_count].message.data =
            memcpy(run.bytes[run.answer_count], packet->message.data, packet->message.length);
        run.answer_count++;
    }
    return false;
}

static usec port_now(void *context)
{
    (void)context;
    return sim_now(run.sim);
}

static bool port_send(void *context, enum probe_side side, const struct packet *packet,
                      struct phrase *why)
{
    (void)context;
    (void)side;
    (void)why;
    sim_inject(run.sim, target.router, packet);
    return true;
}

/* A case may wait for days, so in the end it is interrupted. */
static bool port_wait(void *context, usec until)
{
    (void)context;
    if (run.answer_count == 0)
        sim_step(run.sim, until);
    for (size_t i = 0; i < run.answer_count; i++)
        probe_receive(run.probe, &run.answers[i]);
    run.answer_count = 0;
    return ++run.waits != MOST_WAITS;
}

static void write_reports(const struct probe_result *result)
{
    const struct probe_report report = {&target, .planned = 1, .results = &result, .count = 1};

    start_listening();
    print_result(&report, true);
    REQUIRE(write_json_report(&report, stdout) && write_junit_report(&report, stdout) &&
                write_html_report(&report, stdout),
            "a report could not be written");
    require_printable_lines(stop_listening());
}

static void run_case(const struct case_library *library, const struct script *script)
{
    const struct node_config *config = &network->nodes[target.router->position];
    const struct probe_port port = {.now = port_now, .send = port_send, .wait = port_wait};

    run.answer_count = run.waits = 0;
    run.sim = sim_new(network->topology, 1, &(struct sim_watcher){.packet = keep_answer});
    run.probe = probe_new(library, &target, &probe_default_timing, &port, 1);
    REQUIRE(run.sim && run.probe &&
                sim_start(run.sim, target.router, &config->node, &config->rsvp, NULL),
            "out of memory");
    write_reports(probe_run(run.probe, script));
    probe_free(run.probe);
    sim_free(run.sim);
}

void fuzz_run(struct span input)
{
    size_t count = 0;
    const struct case_complaints complaints = {&count, count_complaint};
    struct case_library library = {0};

    REQUIRE(library_read(&library, "base.case", templates, &complaints), "base.case is refused");
    const bool accepted = library_read(&library, "fuzz.case", input, &complaints);

    REQUIRE(accepted == (count == 0), "the outcome does not match %zu complaints", count);
    if (accepted && library.scripts[library.count - 1]->kind == SCRIPT_CASE)
        run_case(&library, library.scripts[library.count - 1]);
    library_clear(&library);
}

static void seed_each_paragraph(struct span file)
{
    for (const uint8_t *end; (end = memmem(file.data, file.length, "\n\n", 2));) {
        const size_t length = (size_t)(end - file.data) + 2;
        seed((struct span){file.data, length});
        file = (struct span){file.data + length, file.length - length};
    }
    seed(file);
}

void fuzz_make_seeds(void)
{
    read_files("docs/probe-cases.md", seed_words_of);
    read_files("sim/probe/cases/*.case", seed_each_paragraph);
}

static void keep_templates(struct span file)
{
    templates = (struct span){memcpy(malloc(file.length), file.data, file.length), file.length};
}

void fuzz_prepare(void)
{
    static const char *const path = SOURCE_DIR "/examples/probe/network.yaml";
    struct phrase why;

    read_files("sim/probe/cases/base.case", keep_templates);
    network = network_load(&path, 1, &complain_on_standard_error);
    REQUIRE(network, "cannot use %s", path);
    REQUIRE(target_find(network, &(struct probe_options){0}, &target, &why), "%s", why.text);
}
